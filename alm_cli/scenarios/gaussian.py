"""Gaussian rate models: a curve, and mean-reverting factors that move it.

With no factor, rates follow the forward curve. One factor on today's curve is Hull-White.
One factor on Vasicek's own curve is Vasicek.
"""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.decay import annuity, annuity_integral, squared_annuity_integral
from alm_cli.curves.short_rate import VasicekCurve
from alm_cli.scenarios.affine import AffinePrices
from alm_cli.scenarios.joint_moments import JointMoments, LognormalMoments
from alm_cli.scenarios.rates import RATE_SOURCE, Draws, RatePaths


@dataclass(frozen=True)
class Factor:
    """dx = (drift - mean_reversion x) dt + volatility dW, from x = 0. Prices are set as if the drift were 0."""

    mean_reversion: float
    volatility: float
    drift: float = 0.0
    source: str = RATE_SOURCE

    def simulate(self, lengths: Vector, draws: Draws) -> tuple[Paths, Paths]:
        """The factor at each point and its integral over each step, exactly for steps of any length.

        The integral is regressed on the step's Brownian increment, and a second normal supplies the
        residual. The equation of motion then gives the factor: its change is drift h - mean_reversion
        x integral + volatility x increment.
        """
        speed, step = self.mean_reversion, lengths[:, None]
        covariance = annuity_integral(speed, step)
        integral, change = self.drift * covariance, self.drift * step
        if self.volatility:
            residual = np.sqrt(np.maximum(squared_annuity_integral(speed, step) - covariance**2 / step, 0))
            shocks = draws.normals(self.source)
            integral = integral + (self.volatility * covariance / np.sqrt(step)) * shocks
            integral += (self.volatility * residual) * draws.normals(f"{self.source} within steps")
            change = change + (self.volatility * np.sqrt(step)) * shocks
        state = np.zeros((len(lengths) + 1, integral.shape[1]))
        np.subtract(change, speed * integral, out=state[1:])
        for point, persistence in enumerate(np.exp(-speed * lengths)):
            state[point + 1] += persistence * state[point]
        integral += annuity(speed, step) * state[:-1]
        return state, integral

    def integral_covariance(self, times: Vector) -> Matrix:
        """Between the factor's integrals from time 0 to each pair of times."""
        earlier, gap = np.minimum.outer(times, times), abs(np.subtract.outer(times, times)).astype(np.float64)
        with_state = self.volatility**2 / 2 * annuity(self.mean_reversion, earlier) ** 2
        variances = 2 * self.convexity(times)
        covariance: Matrix = np.minimum.outer(variances, variances) + with_state * annuity(self.mean_reversion, gap)
        return covariance

    def convexity(self, times: Vector) -> Vector:
        """Half the variance of the factor's integral from time 0."""
        return self.volatility**2 / 2 * squared_annuity_integral(self.mean_reversion, times)


@dataclass(frozen=True)
class GaussianRates:
    curve: Curve
    factors: tuple[Factor, ...] = ()

    @property
    def is_random(self) -> bool:
        return any(factor.volatility for factor in self.factors)

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        mean_growth = sum((f.convexity(times) for f in self.factors), -self.curve.log_discount(times))
        growth, states = np.diff(mean_growth)[:, None], []
        for factor in self.factors:
            state, integral = factor.simulate(np.diff(times), draws)
            growth = growth + integral
            states.append(state)
        return RatePaths(times, growth, AffinePrices(times, states, self._loadings))

    def expected_discount(self, times: Vector) -> Vector:
        drift = sum(factor.drift * annuity_integral(factor.mean_reversion, times) for factor in self.factors)
        return np.exp(self.curve.log_discount(times) - drift)

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        ends = np.append(times, horizon or 0.0)
        covariance = sum(
            (factor.integral_covariance(ends) for factor in self.factors), np.zeros((len(ends), len(ends)))
        )
        log_means = np.log(self.expected_discount(ends)) - np.diag(covariance) / 2
        # Either kind of factor is the discount factor to its time over the discount factor to the last of `ends`.
        covariance = covariance - covariance[-1] - covariance[-1][:, None] + covariance[-1, -1]
        return LognormalMoments((log_means - log_means[-1])[:-1], covariance[:-1, :-1])

    def _loadings(self, times: Vector, maturities: Vector) -> tuple[Vector, list[Vector]]:
        intercept = self.curve.log_discount(maturities) - self.curve.log_discount(times)
        slopes = []
        for factor in self.factors:
            speed = factor.mean_reversion
            slope = annuity(speed, maturities - times)
            convexity = slope * annuity(speed, times) ** 2 + slope**2 * annuity(2 * speed, times)
            intercept = intercept - factor.volatility**2 / 2 * convexity
            slopes.append(slope)
        return intercept, slopes


def vasicek(prices: VasicekCurve, long_run_mean: float) -> GaussianRates:
    """The short rate reverts to `long_run_mean`, while bonds are priced on the risk-neutral `prices.mean`."""
    drift = prices.mean_reversion * (long_run_mean - prices.mean)
    return GaussianRates(prices, (Factor(prices.mean_reversion, prices.volatility, drift),))
