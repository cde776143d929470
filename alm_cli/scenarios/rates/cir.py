"""Cox-Ingersoll-Ross: dr = mean_reversion (long_run_mean - r) dt + volatility sqrt(r) dW."""

from dataclasses import dataclass, replace
from math import ceil, sqrt
from threading import Lock

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.curves.decay import annuity, annuity_integral, annuity_product_integral
from alm_cli.curves.short_rate import CirCurve
from alm_cli.scenarios.market import Draws, RatePaths
from alm_cli.scenarios.rates.affine import AffinePrices
from alm_cli.scenarios.rates.joint_moments import CirMoments, JointMoments
from alm_cli.scenarios.rates.model import RATE_SOURCE, RateModel
from alm_cli.scenarios.rates.one_factor import Dynamics

_MONTH = 1.001 / 12
_TINY = 1e-100
_WIDEST_SQUARE = 1.5
_STEPPING = Lock()
"""Threads that all make thousands of short NumPy calls spend their time handing the interpreter to each other."""


@dataclass(frozen=True)
class CirRates(RateModel):
    curve: CirCurve
    """Bond prices, on the risk-neutral mean."""
    long_run_mean: float
    lacks = frozenset([Capability.LOGNORMAL])

    @property
    def one_factor(self) -> Dynamics:
        prices, speed = self.curve, self.curve.mean_reversion
        real_drift = speed * (self.long_run_mean - prices.mean)
        return Dynamics(speed, prices.volatility, prices.initial_rate, prices.mean, True, real_drift)

    def integral_covariance(self, speed: float, terms: Vector) -> Vector:
        """An approximation, which holds the rate's volatility at its mean for a rate around the term's zero rate."""
        prices, own = self.curve, self.curve.mean_reversion
        level = np.maximum(prices.zero_rate(terms), _TINY)
        mean_root = np.sqrt(level) * np.exp(-(prices.volatility**2) * annuity(2 * own, terms / 2) / (8 * level))
        covariance: Vector = prices.volatility * mean_root * annuity_product_integral(own, speed, terms)
        return covariance

    @property
    def is_random(self) -> bool:
        return self.curve.volatility > 0

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        lengths, shocks = np.diff(times), draws.normals(RATE_SOURCE)
        parts = ceil(lengths.max(initial=0) / _MONTH)
        if parts > 1:
            rates, growth = self._in_parts(lengths, shocks, parts, draws)
        else:
            rates = self._short_rates(np.full(draws.paths, self.curve.initial_rate), lengths, shocks)
            growth = self._integrals(rates, lengths)
        return RatePaths(times, growth, AffinePrices(times, [rates], self._loadings))

    def _in_parts(self, lengths: Vector, shocks: Paths, parts: int, draws: Draws) -> tuple[Paths, Paths]:
        """The scheme matches two moments, which over more than a month is not enough for a tail.

        So a long step is taken in equal parts. Their normals are bridged to add up to the step's own.
        """
        noise = np.stack([draws.minor_normals(f"{RATE_SOURCE} in part {part}") for part in range(parts)], axis=1)
        rates, growth = np.full((len(lengths) + 1, draws.paths), self.curve.initial_rate), np.empty(shocks.shape)
        for step, length in enumerate(lengths):
            bridged = shocks[step] / sqrt(parts) + noise[step] - noise[step].mean(axis=0)
            short = np.full(parts, length / parts)
            within = self._short_rates(rates[step], short, bridged)
            rates[step + 1], growth[step] = within[-1], self._integrals(within, short).sum(axis=0)
        return rates, growth

    def expected_discount(self, times: Vector) -> Vector:
        return replace(self.curve, mean=self.long_run_mean).discount(times)

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        return CirMoments(replace(self.curve, mean=self.long_run_mean), times, horizon)

    def _short_rates(self, start: Vector, lengths: Vector, shocks: Paths) -> Paths:
        speed = self.curve.mean_reversion
        rates = np.empty((len(lengths) + 1, shocks.shape[1]))
        rates[0] = start
        decay = annuity(speed, lengths)
        terms = np.exp(-speed * lengths), self.long_run_mean * speed * decay, self.curve.volatility**2 * decay / 2
        # The variance over the squared mean is greatest from a rate of zero.
        is_tame = self.curve.volatility**2 < 2 * _WIDEST_SQUARE * speed * self.long_run_mean
        draw = _quadratic if is_tame else _quadratic_exponential
        with _STEPPING:
            for step, (kept, pull, half_noise) in enumerate(np.transpose(terms).tolist()):
                mean = rates[step] * kept + pull
                rates[step + 1] = draw(mean, (mean - pull / 2) * half_noise, shocks[step])
        return rates

    def _integrals(self, rates: Paths, lengths: Vector) -> Paths:
        """Each step's integral, given its two ends, weighted so that its mean is exact."""
        speed, step = self.curve.mean_reversion, lengths[:, None]
        end_weight = annuity(speed, step) / (1 + np.exp(-speed * step))
        pull = (
            self.long_run_mean
            * speed
            * np.maximum(annuity_integral(speed, step) - end_weight * annuity(speed, step), 0)
        )
        integrals: Paths = rates[:-1] + rates[1:]
        integrals *= end_weight
        integrals += pull
        return integrals

    def _loadings(self, times: Vector, maturities: Vector) -> tuple[Vector, list[Vector]]:
        intercept, slope = self.curve.intercept_and_slope(maturities - times)
        return intercept, [slope]


def _quadratic(mean: Vector, half_variance: Vector, normal: Vector) -> Vector:
    """The square of a normal, with this mean and variance."""
    centre_squared = np.sqrt(mean * mean - half_variance)
    draw: Vector = np.square(np.sqrt(mean - centre_squared) * normal + np.sqrt(centre_squared))
    return draw


def _quadratic_exponential(mean: Vector, half_variance: Vector, normal: Vector) -> Vector:
    """Andersen's QE step: a non-negative draw with this mean and variance, whether or not Feller's condition holds.

    It is the square of a normal or, close to zero, an exponential with a mass at zero.
    """
    widest = _WIDEST_SQUARE / 2 * mean * mean
    draw = _quadratic(mean, np.minimum(half_variance, widest), normal)
    if (near_zero := half_variance > widest).any():
        from scipy.special import log_ndtr

        mean = mean[near_zero]
        positive = 2 / (2 * half_variance[near_zero] / (mean * mean + _TINY) + 1)
        draw[near_zero] = mean / positive * np.maximum(np.log(positive) - log_ndtr(-normal[near_zero]), 0)
    return draw
