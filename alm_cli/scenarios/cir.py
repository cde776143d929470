"""Cox-Ingersoll-Ross: dr = mean_reversion (long_run_mean - r) dt + volatility sqrt(r) dW."""

from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.decay import annuity, annuity_integral
from alm_cli.curves.short_rate import CirCurve
from alm_cli.scenarios.affine import AffinePrices
from alm_cli.scenarios.joint_moments import CirMoments, JointMoments
from alm_cli.scenarios.rates import RATE_SOURCE, Draws, RatePaths

_MONTH = 1.001 / 12
_TINY = 1e-100


@dataclass(frozen=True)
class CirRates:
    curve: CirCurve
    """Bond prices, on the risk-neutral mean."""
    long_run_mean: float

    @property
    def is_random(self) -> bool:
        return self.curve.volatility > 0

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        lengths = np.diff(times)
        rates = self._short_rates(lengths, draws)
        return RatePaths(times, self._integrals(rates, lengths, draws), AffinePrices(times, [rates], self._loadings))

    def expected_discount(self, times: Vector) -> Vector:
        return replace(self.curve, mean=self.long_run_mean).discount(times)

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        return CirMoments(replace(self.curve, mean=self.long_run_mean), times, horizon)

    def _short_rates(self, lengths: Vector, draws: Draws) -> Paths:
        speed = self.curve.mean_reversion
        shocks = draws.normals(RATE_SOURCE)
        rates = np.full((len(lengths) + 1, shocks.shape[1]), self.curve.initial_rate)
        for step, decay in enumerate(annuity(speed, lengths)):
            carried, pull = rates[step] * np.exp(-speed * lengths[step]), self.long_run_mean * speed * decay
            variance = self.curve.volatility**2 * decay * (carried + pull / 2)
            rates[step + 1] = _quadratic_exponential(carried + pull, variance, shocks[step])
        return rates

    def _integrals(self, rates: Paths, lengths: Vector, draws: Draws) -> Paths:
        """Each step's integral, given its two ends, weighted so that its mean is exact."""
        speed, step = self.curve.mean_reversion, lengths[:, None]
        end_weight = annuity(speed, step) / (1 + np.exp(-speed * step))
        pull = (
            self.long_run_mean
            * speed
            * np.maximum(annuity_integral(speed, step) - end_weight * annuity(speed, step), 0)
        )
        integrals: Paths = pull + end_weight * (rates[:-1] + rates[1:])
        if lengths.max(initial=0) > _MONTH:
            # What the rate does between the ends matters only over long steps. A lognormal keeps it positive.
            spread = np.log1p(self.curve.volatility**2 * step**2 / 12 / (integrals + _TINY))
            integrals *= np.exp(np.sqrt(spread) * draws.minor_normals(f"{RATE_SOURCE} within steps") - spread / 2)
        return integrals

    def _loadings(self, times: Vector, maturities: Vector) -> tuple[Vector, list[Vector]]:
        intercept, slope = self.curve.intercept_and_slope(maturities - times)
        return intercept, [slope]


def _quadratic_exponential(mean: Vector, variance: Vector, normal: Vector) -> Vector:
    """Andersen's QE step: a non-negative draw with this mean and variance, whether or not Feller's condition holds.

    It is a scaled square of a shifted normal or, close to zero, an exponential with a mass at zero.
    """
    ratio = variance / (mean * mean + _TINY)
    square_share = np.sqrt(1 - np.minimum(ratio, 1.5) / 2)
    draw: Vector = mean * (np.sqrt(square_share) + np.sqrt(1 - square_share) * normal) ** 2
    if (near_zero := ratio > 1.5).any():
        from scipy.special import log_ndtr

        positive = 2 / (ratio[near_zero] + 1)
        draw[near_zero] = mean[near_zero] / positive * np.maximum(np.log(positive) - log_ndtr(-normal[near_zero]), 0)
    return draw
