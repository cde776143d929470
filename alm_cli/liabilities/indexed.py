"""A block whose amounts are in today's money, or in another currency."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Figure, Finding, notes
from alm_cli.liabilities.liability import (
    Cumulants,
    Liability,
    LifeLosses,
    Outgo,
    ReserveEstimate,
    Sampler,
    SamplingContext,
)
from alm_cli.scenarios.indices import Index, Multiples, expected_growth
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.risk import Stress


@dataclass(frozen=True, eq=False)
class Indexed(Liability):
    """Its sampler gives the payments at the indices' expected course. `on_paths` applies the rest."""

    block: Liability
    indices: tuple[Index, ...] = ()
    size: float = 1.0
    """What the indices have added since the amounts were stated."""
    bears_claims = False

    def _growth(self, times: Vector) -> Vector:
        return self.size * expected_growth(self.indices, times)

    @cached_property
    def expected(self) -> CashFlows:
        own = self.block.expected
        return CashFlows(own.times, own.amounts * self._growth(own.times))

    @property
    def is_random(self) -> bool:
        return self.block.is_random

    @property
    def exposures(self) -> tuple[str, ...]:
        return (*self.block.exposures, *(index.exposure for index in self.indices))

    @property
    def luck(self) -> tuple[str, ...]:
        return self.block.luck

    @property
    def lacks(self) -> frozenset[Capability]:
        return self.block.lacks

    @property
    def reserve(self) -> ReserveEstimate | None:
        own, paid = self.block.reserve, self.block.expected.amounts.sum()
        return _Converted(own, float(self.expected.amounts.sum() / paid) if paid else 1.0) if own else None

    def _in_own_money(self, context: SamplingContext) -> SamplingContext:
        """So that a payment between two grid points keeps its value."""
        return replace(context, curve=OwnCurve(context.curve, self.indices))

    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        own = self.block.sampler(self._in_own_money(context), source)
        growth = self._growth(context.grid.times)[:, None]

        def sample(market: Market, draws: Draws) -> Outgo:
            outgo = own(market, draws)
            return multiplied(outgo, growth, growth)

        return sample

    def on_paths(self, context: SamplingContext) -> Callable[[Outgo, Market], Outgo]:
        own, growth = self.block.on_paths(self._in_own_money(context)), self._growth(context.grid.times)[:, None]

        def moved(outgo: Outgo, market: Market) -> Outgo:
            if self.block.follows & market.states.keys():
                outgo = multiplied(own(multiplied(outgo, *[1 / growth] * 2), market), growth, growth)
            return _on_indices(outgo, market, self.indices, context)

        return moved

    @property
    def follows(self) -> set[str]:
        return super().follows | self.block.follows

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        """In the block's own currency."""
        return self.block.details(name, OwnCurve(curve, self.indices))

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        growth = self._growth(context.grid.times[points])
        return (ScaledCumulants(part, growth) for part in self.block.cumulants(self._in_own_money(context), points))

    @property
    def without_process_risk(self) -> "Indexed":
        return replace(self, block=self.block.without_process_risk)

    def stressed(self, stress: Stress) -> "Indexed":
        return replace(self, block=under(stress, self.block), indices=tuple(i.stressed(stress) for i in self.indices))

    def life_losses(self, curve: Curve) -> LifeLosses | None:
        own = self.block.life_losses(OwnCurve(curve, self.indices))
        return own.scaled(float(self._growth(np.zeros(1))[0])) if own else None

    def aged(self, years: float) -> "Indexed":
        size = self.size * float(np.prod([index.carried(years) for index in self.indices]))
        return replace(self, block=self.block.aged(years), size=size)

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        return self.block.cautions(name, paths)

    def checks(self, name: str, curve: Curve) -> Iterator[Finding]:
        return self.block.checks(name, OwnCurve(curve, self.indices))


def under(stress: Stress, block: Liability) -> Liability:
    """The block restated, with its payments multiplied if they are claims."""
    stressed = block.stressed(stress)
    return Indexed(stressed, (), 1 + stress.claims) if stress.claims and block.bears_claims else stressed


def _on_indices(outgo: Outgo, market: Market, indices: tuple[Index, ...], context: SamplingContext) -> Outgo:
    """Each payment is multiplied by what the indices reach or, after the review, by what is then expected of them."""
    if (multiples := Multiples.of(indices, market)) is None:
        return outgo
    times, paying = context.grid.times, np.flatnonzero(outgo.paid.any(axis=1) | outgo.reestimated.any(axis=1))
    paying = np.union1d(paying, np.flatnonzero(outgo.systematic.any(axis=1)))

    def seen_from(point: int) -> Paths:
        reached, later = multiples.reached(slice(point + 1)), paying[paying > point]
        rows = np.zeros((len(times), reached.shape[1]))
        rows[: point + 1], rows[later] = reached, multiples.projected(point, times[later])
        return rows

    last, revaluation_date = context.seen_from(market)
    at_last = seen_from(last)
    return multiplied(outgo, at_last, at_last if revaluation_date == last else seen_from(revaluation_date))


def multiplied(outgo: Outgo, reached: Paths, reestimated: Paths) -> Outgo:
    paid = outgo.paid * reached
    is_same = reestimated is reached
    systematic = paid if outgo.systematic is outgo.paid else outgo.systematic * reached
    revaluation = outgo.revaluation * reestimated if np.ndim(outgo.revaluation) else 0.0
    if not is_same:
        revaluation = revaluation + outgo.systematic * (reestimated - reached)
    return Outgo(
        paid,
        paid if is_same and outgo.reestimated is outgo.paid else outgo.reestimated * reestimated,
        systematic,
        revaluation,
    )


@dataclass(frozen=True)
class OwnCurve(Curve):
    """Discounts amounts that are yet to be multiplied by the indices."""

    curve: Curve
    indices: tuple[Index, ...]

    def discount(self, times: Vector) -> Vector:
        today = expected_growth(self.indices, np.zeros(1))[0]
        factors: Vector = self.curve.discount(times) * expected_growth(self.indices, times) / today
        return factors


@dataclass(frozen=True, eq=False)
class ScaledCumulants:
    own: Cumulants
    growth: Vector

    @property
    def covariance(self) -> Matrix:
        return self.own.covariance * np.outer(self.growth, self.growth)

    def third(self, middle: int) -> Matrix:
        third: Matrix = self.own.third(middle) * np.outer(self.growth[: middle + 1], self.growth[middle:])
        return third * float(self.growth[middle])


@dataclass(frozen=True, eq=False)
class _Converted:
    """A reserve's errors in the spec's currency. Its workings stay in the triangle's."""

    own: ReserveEstimate
    rate: float

    @property
    def why_not_simulated(self) -> str:
        return self.own.why_not_simulated

    @property
    def method(self) -> str:
        return self.own.method

    @property
    def caution(self) -> str:
        return self.own.caution

    def prediction_errors(self, segment: str) -> Iterator[Figure]:
        for row in self.own.prediction_errors(segment):
            if row.value is None or self.rate == 1:
                yield row
            else:
                note = notes(row.note, "Converted at the reserve's mean forward exchange rate.")
                yield replace(row, value=row.value * self.rate, note=note)

    def workings(self, name: str) -> Iterator[Finding]:
        return self.own.workings(name)
