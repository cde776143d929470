"""The short rate of Cox, Ingersoll and Ross (1985, "A theory of the term structure of interest rates").

    dr = k (m - r) dt + s sqrt(r) dW

Here k is the mean reversion, m the long-run mean and s the volatility. Paths use the real-world mean, and bonds are
priced on the risk-neutral one. Below, B(h) = (1 - exp(-k h)) / k.

The rate steps by the quadratic-exponential (QE) scheme of Andersen (2008, "Simple and efficient simulation of the
Heston stochastic volatility model"), a month at most at a time. Each draw is non-negative, and has the exact
conditional mean and variance, whether or not Feller's condition holds.
"""

from dataclasses import dataclass, replace
from math import ceil, sqrt
from threading import Lock

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.curves.decay import annuity, annuity_integral, annuity_product_integral
from alm_cli.curves.short_rate import CirCurve
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.affine import AffinePrices
from alm_cli.scenarios.rates.joint_moments import CirMoments, JointMoments
from alm_cli.scenarios.rates.model import RATE_DRIVER, RateModel
from alm_cli.scenarios.rates.one_factor import OneFactorDynamics

_LONGEST_STEP = 1.001 / 12
"""A month, with room for rounding."""
_TINY = 1e-100
_CRITICAL_PSI = 1.5
"""Andersen's switching level. Where psi = variance / mean^2 is above it, a step is exponential and not quadratic."""
_STEPPING_LOCK = Lock()
"""One thread steps at a time. Threads that all make thousands of short NumPy calls would spend their time handing the
interpreter to each other.
"""


@dataclass(frozen=True)
class CirRates(RateModel):
    """The Cox-Ingersoll-Ross model. Its one state variable is the short rate itself."""

    curve: CirCurve
    """The model's bond prices, which hold k, s, the initial rate and the risk-neutral mean."""
    long_run_mean: float
    """The real-world mean to which the short rate reverts."""
    lacks = frozenset([Capability.LOGNORMAL])

    @property
    def is_random(self) -> bool:
        return self.curve.volatility > 0

    @property
    def one_factor(self) -> OneFactorDynamics:
        speed = self.curve.mean_reversion
        return OneFactorDynamics(
            speed=speed,
            volatility=self.curve.volatility,
            start=self.curve.initial_rate,
            mean=self.curve.mean,
            is_square_root=True,
            real_drift=speed * (self.long_run_mean - self.curve.mean),
        )

    def expected_discount(self, times: Vector) -> Vector:
        return self._real_world_curve().discount(times)

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        return CirMoments(self._real_world_curve(), times, horizon)

    def integral_covariance(self, speed: float, terms: Vector) -> Vector:
        """The covariance of a Gaussian short rate whose volatility is s E[sqrt(r)]. The approximation is our own.

        It takes r as lognormal about the term's zero rate z, with the variance that it has at half the term:

            E[sqrt(r)] = sqrt(z) exp(-Var r / (8 z^2)),    Var r = s^2 z (1 - exp(-k term)) / (2 k)
        """
        rate_speed = self.curve.mean_reversion
        volatility = self.curve.volatility
        zero_rates = np.maximum(self.curve.zero_rate(terms), _TINY)
        variance_over_rate = volatility**2 * annuity(2 * rate_speed, terms / 2)
        mean_root_rate = np.sqrt(zero_rates) * np.exp(-variance_over_rate / (8 * zero_rates))
        covariance: Vector = volatility * mean_root_rate * annuity_product_integral(rate_speed, speed, terms)
        return covariance

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        """One batch of real-world paths. If any step is longer than a month, every step is taken in sub-steps."""
        step_lengths = np.diff(times)
        normals = draws.normals(RATE_DRIVER)
        substep_count = ceil(step_lengths.max(initial=0) / _LONGEST_STEP)
        if substep_count > 1:
            short_rates, log_growth = self._simulate_in_substeps(step_lengths, normals, substep_count, draws)
        else:
            initial_rates = np.full(draws.paths, self.curve.initial_rate)
            short_rates = self._short_rates(initial_rates, step_lengths, normals)
            log_growth = self._integrals(short_rates, step_lengths)
        return RatePaths(times, log_growth, AffinePrices(times, [short_rates], self._loadings))

    def _real_world_curve(self) -> CirCurve:
        return replace(self.curve, mean=self.long_run_mean)

    def _simulate_in_substeps(
        self, step_lengths: Vector, normals: Paths, substep_count: int, draws: Draws
    ) -> tuple[Paths, Paths]:
        """The short rate at each grid point, and its integral over each step, from n equal sub-steps to a step.

        The QE scheme matches two moments, which over more than a month is not enough for a tail. The sub-steps' normals
        are Z / sqrt(n) + e - mean(e), for independent e. That is a Brownian bridge, which adds up to the step's own Z.
        """
        streams = [f"{RATE_DRIVER} in part {substep}" for substep in range(substep_count)]
        bridge_normals = np.stack([draws.minor_normals(stream) for stream in streams], axis=1)

        short_rates = np.full((len(step_lengths) + 1, draws.paths), self.curve.initial_rate)
        log_growth = np.empty(normals.shape)
        for step, length in enumerate(step_lengths):
            noise = bridge_normals[step]
            substep_normals = normals[step] / sqrt(substep_count) + noise - noise.mean(axis=0)
            substep_lengths = np.full(substep_count, length / substep_count)
            substep_rates = self._short_rates(short_rates[step], substep_lengths, substep_normals)
            short_rates[step + 1] = substep_rates[-1]
            log_growth[step] = self._integrals(substep_rates, substep_lengths).sum(axis=0)
        return short_rates, log_growth

    def _short_rates(self, initial_rates: Vector, step_lengths: Vector, normals: Paths) -> Paths:
        """The short rate at the start and after each step. After a step of length h from r, it has

        mean = r exp(-k h) + m k B(h)
        variance = s^2 B(h) (mean - m k B(h) / 2)
        """
        speed = self.curve.mean_reversion
        annuities = annuity(speed, step_lengths)
        decays = np.exp(-speed * step_lengths)
        pulls = self.long_run_mean * speed * annuities
        half_variance_scales = self.curve.volatility**2 * annuities / 2
        coefficients = zip(decays.tolist(), pulls.tolist(), half_variance_scales.tolist(), strict=True)

        # Psi is greatest from a rate of zero, where it is s^2 / (2 k m).
        is_always_quadratic = self.curve.volatility**2 < 2 * _CRITICAL_PSI * speed * self.long_run_mean
        draw = _quadratic_draw if is_always_quadratic else _quadratic_exponential_draw

        short_rates = np.empty((len(step_lengths) + 1, normals.shape[1]))
        short_rates[0] = initial_rates
        with _STEPPING_LOCK:
            for step, (decay, pull, half_variance_scale) in enumerate(coefficients):
                mean = short_rates[step] * decay + pull
                half_variance = (mean - pull / 2) * half_variance_scale
                short_rates[step + 1] = draw(mean, half_variance, normals[step])
        return short_rates

    def _integrals(self, short_rates: Paths, step_lengths: Vector) -> Paths:
        """The short rate's integral over each step, by a trapezium rule that is weighted so that its mean is exact.

        integral = w (r_start + r_end) + m k (the integral of B over the step - w B(h))
        w = B(h) / (1 + exp(-k h))
        """
        speed = self.curve.mean_reversion
        lengths = step_lengths[:, None]
        annuities = annuity(speed, lengths)
        end_weights = annuities / (1 + np.exp(-speed * lengths))
        pull_weights = np.maximum(annuity_integral(speed, lengths) - end_weights * annuities, 0)

        integrals: Paths = short_rates[:-1] + short_rates[1:]
        integrals *= end_weights
        integrals += self.long_run_mean * speed * pull_weights
        return integrals

    def _loadings(self, times: Vector, maturities: Vector) -> tuple[Vector, list[Vector]]:
        intercept, slope = self.curve.intercept_and_slope(maturities - times)
        return intercept, [slope]


def _quadratic_draw(mean: Vector, half_variance: Vector, normals: Vector) -> Vector:
    """The draw (a Z + b)^2, with b^2 = sqrt(mean^2 - variance / 2) and a^2 = mean - b^2 to match both moments."""
    centre_squared = np.sqrt(mean * mean - half_variance)
    draw: Vector = np.square(np.sqrt(mean - centre_squared) * normals + np.sqrt(centre_squared))
    return draw


def _quadratic_exponential_draw(mean: Vector, half_variance: Vector, normals: Vector) -> Vector:
    """Andersen's QE step: the quadratic draw or, close to zero, an exponential draw with a mass at zero.

    The exponential draw is positive with probability q = 2 / (psi + 1). With U = N(Z), it is

        mean / q x max(log(q / (1 - U)), 0)
    """
    critical_half_variance = _CRITICAL_PSI / 2 * mean * mean
    draw = _quadratic_draw(mean, np.minimum(half_variance, critical_half_variance), normals)

    is_near_zero = half_variance > critical_half_variance
    if is_near_zero.any():
        from scipy.special import log_ndtr

        small_mean = mean[is_near_zero]
        psi = 2 * half_variance[is_near_zero] / (small_mean * small_mean + _TINY)
        probability_positive = 2 / (psi + 1)
        log_ratio = np.log(probability_positive) - log_ndtr(-normals[is_near_zero])
        draw[is_near_zero] = small_mean / probability_positive * np.maximum(log_ratio, 0)
    return draw
