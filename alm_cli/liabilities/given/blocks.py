"""Cash flows whose uncertainty was assessed elsewhere.

Nothing is known of how fast that uncertainty resolves, so a revaluation date is taken to reveal all of it. That is
prudent.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import log1p, sqrt

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.liabilities.liability import AMOUNTS, Cumulants, Liability, Risks
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True, eq=False)
class _SumOfShapes:
    """Cumulants that are weighted sums over columns of their outer products."""

    shapes: Paths
    second_weight: float
    third_weight: float

    @property
    def covariance(self) -> Matrix:
        return self.second_weight * self.shapes @ self.shapes.T

    def third(self, middle: int) -> Matrix:
        third: Matrix = (self.third_weight * self.shapes[middle] * self.shapes[: middle + 1]) @ self.shapes[middle:].T
        return third


@dataclass(frozen=True, eq=False)
class ScaledCashFlows(Liability):
    """Every payment is multiplied by one lognormal factor, of mean 1."""

    expected: CashFlows
    variation: float
    risks = Risks(process_risks=(AMOUNTS,))

    @property
    def without_process_risk(self) -> Liability:
        """The factor is a normal of the path's own, which the sampling can steer."""
        return self

    def aged(self, years: float) -> Liability:
        return replace(self, expected=self.expected.aged(years))

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        return replace(self, expected=self.expected.scaled(1 + stress.claims)) if stress.claims else self

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        mean, spread = context.grid.place(self.expected, context.curve)[:, None], sqrt(log1p(self.variation**2))

        def sample(market: Market, draws: Draws) -> Outgo:
            paid = mean * np.exp(spread * draws.normal(stream) - spread**2 / 2)
            return Outgo(paid, paid, mean)

        return sample

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        mean, variance = context.grid.place(self.expected, context.curve)[points, None], self.variation**2
        yield _SumOfShapes(mean, variance, variance**2 * (variance + 3))


@dataclass(frozen=True, eq=False)
class SimulatedCashFlows(Liability):
    """Each path takes one of the user's vectors at random."""

    times: Vector
    vectors: Paths
    risks = Risks(process_risks=(AMOUNTS,))

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows(self.times, self.vectors.mean(axis=1))

    def aged(self, years: float) -> Liability:
        due = self.times > years + MINUTE
        if not due.any():
            return SimulatedCashFlows(np.zeros(1), np.zeros((1, 1)))
        return SimulatedCashFlows(self.times[due] - years, self.vectors[due])

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        return replace(self, vectors=self.vectors * (1 + stress.claims)) if stress.claims else self

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        placement = context.grid.placement(self.times, context.curve)
        mean = placement.of(self.expected.amounts[:, None])

        def sample(market: Market, draws: Draws) -> Outgo:
            paid = placement.of(
                self.vectors[:, draws.generator(stream).integers(self.vectors.shape[1], size=draws.paths)]
            )
            return Outgo(paid, paid, mean)

        return sample

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        deviations = context.grid.placement(self.times, context.curve).of(self.vectors - self.expected.amounts[:, None])
        yield _SumOfShapes(deviations[points], 1 / self.vectors.shape[1], 1 / self.vectors.shape[1])
