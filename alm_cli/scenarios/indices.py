"""Indices that payments follow: prices and exchange rates. Each is its expected course, times a random multiple."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.adjustments import ForwardCurve, MovedCurve, shifted
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.stress import Stress

INFLATION = "inflation"


def exchange_rate_of(currency: str) -> str:
    """An exposure."""
    return f"the {currency} exchange rate"


@dataclass(frozen=True, eq=False)
class Index:
    """Expected to be `today` x own discount factor / other discount factor, as a forward exchange rate is."""

    name: str
    """That of the process that moves it."""
    exposure: str
    today: float = 1.0
    own: Curve | None = None
    other: Curve | None = None
    is_departure: bool = False
    """Whether it is only inflation's departure from what is expected."""

    @property
    def is_currency(self) -> bool:
        return self.name != INFLATION

    def expected(self, times: Vector) -> Vector:
        values = np.full(times.shape, self.today)
        if self.own:
            values = values * self.own.discount(times)
        return values / self.other.discount(times) if self.other else values

    def carried(self, years: float) -> float:
        """What an amount grows by if the valuation date moves on: today's money ages, and a currency does not."""
        return 1.0 if self.is_currency else float(self.expected(np.array([years]))[0])

    def rising_faster(self, inflation: float) -> "Index":
        """A price index with this much added to its annual rate of growth."""
        return replace(self, other=shifted(self.other or FlatCurve(0.0, "annual"), inflation))

    def rolled_forward(self, years: float) -> "Index":
        """A price index that starts from 1 on a later day."""
        return replace(self, other=ForwardCurve(self.other, years)) if self.other else self


ABOVE_EXPECTATION = Index(INFLATION, INFLATION, is_departure=True)
"""The index for amounts that already allow for expected inflation."""


@dataclass(frozen=True, eq=False)
class Indices:
    """The indices for which the spec gives market data."""

    home: str | None = None
    """The code of the spec's own currency."""
    inflation: Index | None = None
    currencies: Mapping[str, Index] = field(default_factory=dict)
    above_expectation: Index = ABOVE_EXPECTATION

    def of(self, currency: str | None, is_indexed: bool) -> tuple[Index, ...]:
        found = self.currencies.get(currency or ""), self.inflation if is_indexed else None
        return tuple(index for index in found if index)

    def counterpart(self, index: Index) -> Index:
        """This market's own version of an index that was taken from another market."""
        if index.is_currency:
            return self.currencies.get(index.name, index)
        return self.above_expectation if index.is_departure else self.inflation or index

    def moved_with(self, before: Curve, after: Curve) -> "Indices":
        """The indices once every currency's rates have moved as the spec's own did."""
        if after is before:
            return self
        currencies = {
            code: replace(index, own=index.own and MovedCurve(index.own, before, after), other=after)
            for code, index in self.currencies.items()
        }
        return replace(self, currencies=currencies)

    def with_curves(self, own_curves: Mapping[str | None, Curve], home: Curve) -> "Indices":
        """The indices once some currencies have these curves, and the spec's own has `home`. Spot rates stay."""
        currencies = dict(self.currencies)
        for code, index in self.currencies.items():
            if code in own_curves or index.other is not home:
                currencies[code] = replace(index, own=own_curves.get(code, index.own), other=home)
        return replace(self, currencies=currencies)

    def stressed(self, stress: Stress, curve: Curve) -> "Indices":
        """The indices under a stress, in which the spec's own currency has this curve."""
        currencies = dict(self.currencies)
        for code, index in self.currencies.items():
            if stress.rates or code in stress.currencies:
                price = index.today * (1 + stress.currencies.get(code, 0.0))
                own = index.own and shifted(index.own, stress.rates)
                currencies[code] = replace(index, today=price, own=own, other=curve)
        if not stress.inflation:
            return replace(self, currencies=currencies)
        prices = self.inflation and self.inflation.rising_faster(stress.inflation)
        return Indices(self.home, prices, currencies, self.above_expectation.rising_faster(stress.inflation))

    def rolled_forward(self, years: float, curve: Curve) -> "Indices":
        """The indices on a later day, on which the spec's own currency has this curve."""
        currencies = {}
        for code, index in self.currencies.items():
            price = float(index.expected(np.array([years]))[0])
            own = index.own and ForwardCurve(index.own, years)
            currencies[code] = replace(index, today=price, own=own, other=curve)
        prices = self.inflation and self.inflation.rolled_forward(years)
        return Indices(self.home, prices, currencies, self.above_expectation.rolled_forward(years))


@dataclass(frozen=True, eq=False)
class IndexPaths:
    log_multiple: Paths
    """At each grid point, the index over its expected course."""
    log_onward: Callable[[int, Vector], Paths] | None = None
    """At a point, what the multiple is then expected to grow by until each of some later times."""


def expected_growth(indices: Iterable[Index], times: Vector) -> Vector:
    growth = np.ones(times.shape)
    for index in indices:
        growth = growth * index.expected(times)
    return growth


def carried_growth(indices: Iterable[Index], years: float) -> float:
    """What an amount that follows all these indices grows by, if the valuation date moves on."""
    return float(np.prod([index.carried(years) for index in indices]))


@dataclass(frozen=True)
class OwnCurve(Curve):
    """The curve that discounts amounts which are yet to be multiplied by some indices."""

    curve: Curve
    indices: tuple[Index, ...]

    def discount(self, times: Vector) -> Vector:
        today = expected_growth(self.indices, np.zeros(1))[0]
        factors: Vector = self.curve.discount(times) * expected_growth(self.indices, times) / today
        return factors


@dataclass(frozen=True, eq=False)
class Multiples:
    """What some indices together multiply expected payments by, along a batch of paths."""

    paths: Sequence[IndexPaths]

    @classmethod
    def of(cls, indices: Iterable[Index], market: Market) -> "Multiples | None":
        """None if none of them is random."""
        paths = [market.states[index.name] for index in indices if index.name in market.states]
        return cls(paths) if paths else None

    def reached(self, points: slice) -> Paths:
        """For payments at these grid points."""
        first, *others = (index.log_multiple[points] for index in self.paths)
        return np.exp(sum(others, first))

    def projected(self, point: int, times: Vector) -> Paths:
        """For payments at later times, as a grid point sees them."""
        onward = (index.log_onward(point, times) for index in self.paths if index.log_onward)
        multiples: Paths = self.reached(slice(point, point + 1)) * np.exp(sum(onward, np.zeros((len(times), 1))))
        return multiples
