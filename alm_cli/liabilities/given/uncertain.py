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
from alm_cli.liabilities.liability import PAYMENT_AMOUNT_RISK, Cumulants, KnownCashFlows, Liability, Risks
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True, eq=False)
class _OuterProductCumulants:
    """Cumulants that are sums over some vectors x, each of which has a value at every point.

    covariance(i, k) = second_weight x the sum of x[i] x[k]
    third(i, j, k)   = third_weight x the sum of x[i] x[j] x[k]
    """

    vectors: Matrix
    """The vectors, with a row for each point and a column for each vector."""
    second_weight: float
    third_weight: float

    @property
    def covariance(self) -> Matrix:
        return self.second_weight * self.vectors @ self.vectors.T

    def third_cumulants(self, middle: int) -> Matrix:
        weighted_earlier = self.third_weight * self.vectors[middle] * self.vectors[: middle + 1]
        third: Matrix = weighted_earlier @ self.vectors[middle:].T
        return third


@dataclass(frozen=True, eq=False)
class LognormalCashFlows(Liability):
    """Payments that are all multiplied by one lognormal factor, which has a mean of 1.

    With v the coefficient of variation, the factor is exp(s Z - s^2 / 2), where s^2 = log(1 + v^2) and Z is a standard
    normal. Its variance is v^2, and its third cumulant v^4 (v^2 + 3).
    """

    expected: CashFlows
    coefficient_of_variation: float
    risks = Risks(process_risks=(PAYMENT_AMOUNT_RISK,))

    @property
    def without_process_risk(self) -> Liability:
        """The source itself, since Z is one of the path's own normals, which importance sampling can shift."""
        return self

    def aged(self, years: float) -> Liability:
        return replace(self, expected=self.expected.aged(years))

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        if not stress.claims:
            return self
        return replace(self, expected=self.expected.scaled(1 + stress.claims))

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        mean = context.grid.place(self.expected, context.curve)[:, None]
        log_deviation = sqrt(log1p(self.coefficient_of_variation**2))

        def sample(market: MarketPaths, draws: Draws) -> Outgo:
            factors = np.exp(log_deviation * draws.normal(stream) - log_deviation**2 / 2)
            paid = mean * factors
            return Outgo(paid, reestimated=paid, systematic=mean)

        return sample

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        mean = context.grid.place(self.expected, context.curve)[points, None]
        variance = self.coefficient_of_variation**2
        yield _OuterProductCumulants(mean, second_weight=variance, third_weight=variance**2 * (variance + 3))


def with_variation(flows: CashFlows, coefficient_of_variation: float) -> Liability:
    """The flows as a source of payments: lognormal, or certain if the coefficient of variation is zero."""
    return LognormalCashFlows(flows, coefficient_of_variation) if coefficient_of_variation else KnownCashFlows(flows)


@dataclass(frozen=True, eq=False)
class SimulatedCashFlows(Liability):
    """The user's own simulations of the payments. Each path takes one of them at random."""

    times: Vector
    simulations: Paths
    """The payments, with a row for each time and a column for each simulation."""
    risks = Risks(process_risks=(PAYMENT_AMOUNT_RISK,))

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows(self.times, self.simulations.mean(axis=1))

    def aged(self, years: float) -> Liability:
        is_still_due = self.times > years + MINUTE
        if not is_still_due.any():
            return SimulatedCashFlows(np.zeros(1), np.zeros((1, 1)))
        return SimulatedCashFlows(self.times[is_still_due] - years, self.simulations[is_still_due])

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        if not stress.claims:
            return self
        return replace(self, simulations=self.simulations * (1 + stress.claims))

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        placement = context.grid.placement(self.times, context.curve)
        mean = placement.place_paths(self.expected.amounts[:, None])

        def sample(market: MarketPaths, draws: Draws) -> Outgo:
            picks = draws.generator(stream).integers(self.simulations.shape[1], size=draws.paths)
            paid = placement.place_paths(self.simulations[:, picks])
            return Outgo(paid, reestimated=paid, systematic=mean)

        return sample

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        placement = context.grid.placement(self.times, context.curve)
        deviations = placement.place_paths(self.simulations - self.expected.amounts[:, None])
        probability = 1 / self.simulations.shape[1]
        yield _OuterProductCumulants(deviations[points], second_weight=probability, third_weight=probability)
