"""Indices that payments follow: prices and exchange rates. Each is its expected course, times a random multiple."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.adjustments import SpreadCurve
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.risk import Stress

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

    def expected(self, times: Vector) -> Vector:
        values = np.full(times.shape, self.today)
        if self.own:
            values = values * self.own.discount(times)
        return values / self.other.discount(times) if self.other else values

    def stressed(self, stress: Stress) -> "Index":
        if self.own:
            return (
                replace(self, today=self.today * (1 + stress.currencies[self.name]))
                if self.name in stress.currencies
                else self
            )
        expected = self.other or FlatCurve(0.0, "annual")
        return (
            replace(self, other=SpreadCurve(expected, np.zeros(1), np.array([stress.inflation]), "annual"))
            if stress.inflation
            else self
        )

    def carried(self, years: float) -> float:
        """What an amount grows by if the valuation date moves on: today's money ages, and a currency does not."""
        return 1.0 if self.own else float(self.expected(np.array([years]))[0])


ABOVE_EXPECTATION = Index(INFLATION, INFLATION)
"""For amounts that already allow for expected inflation."""


@dataclass(frozen=True, eq=False)
class Indices:
    """Those that the spec gives market data for."""

    home: str | None = None
    """The code of the spec's own currency."""
    inflation: Index | None = None
    currencies: Mapping[str, Index] = field(default_factory=dict)

    def of(self, currency: str | None, is_indexed: bool) -> tuple[Index, ...]:
        found = self.currencies.get(currency or ""), self.inflation if is_indexed else None
        return tuple(index for index in found if index)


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
