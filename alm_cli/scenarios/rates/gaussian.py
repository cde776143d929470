"""Gaussian rate models: a curve, and mean-reverting states that move it.

With no state, rates follow the forward curve. One state on today's curve is Hull-White, and on Vasicek's own
curve it is Vasicek. Several make a Heath-Jarrow-Morton model whose forward-rate volatilities are sums of decaying
exponentials.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.decay import annuity, annuity_integral, annuity_product_integral
from alm_cli.curves.short_rate import VasicekCurve
from alm_cli.scenarios.market import Draws, RatePaths
from alm_cli.scenarios.rates.affine import AffinePrices
from alm_cli.scenarios.rates.joint_moments import JointMoments, LognormalMoments
from alm_cli.scenarios.rates.linear_steps import LinearSteps
from alm_cli.scenarios.rates.model import RATE_SOURCE, RateModel
from alm_cli.scenarios.rates.one_factor import Dynamics


@dataclass(frozen=True, eq=False)
class GaussianRates(RateModel):
    """Each state follows dx = (drift - speed x) dt + the sum of volatility dW, from 0, and adds to the short rate.

    Bonds are priced as if the drifts were 0. The short rate's other part is whatever then reprices the curve, which
    is the no-arbitrage drift.
    """

    curve: Curve
    speeds: tuple[float, ...] = ()
    volatilities: Matrix = field(default_factory=lambda: np.zeros((0, 0)))
    """A row per independent Brownian motion, the short rate's own first; a column per state."""
    drifts: tuple[float, ...] = ()

    @property
    def is_random(self) -> bool:
        return bool(self.volatilities.any())

    @property
    def one_factor(self) -> Dynamics | None:
        if len(self.speeds) != 1:
            return None
        return Dynamics(self.speeds[0], float(np.linalg.norm(self.volatilities)), real_drift=self.drifts[0])

    def bond_shortfall(self, terms: Matrix) -> tuple[Matrix, Matrix]:
        if not self.speeds:
            return np.zeros_like(terms), np.zeros((*terms.shape, 1))
        slopes = np.stack([annuity(speed, terms) for speed in self.speeds], axis=-1)
        volatilities: Matrix = slopes @ self.volatilities.T
        return slopes @ self.drifts + (volatilities**2).sum(axis=-1) / 2, volatilities

    def integral_covariance(self, speed: float, terms: Vector) -> Vector:
        loadings = zip(self.speeds, self.volatilities[:1].ravel(), strict=True)
        return sum((size * annuity_product_integral(own, speed, terms) for own, size in loadings), np.zeros_like(terms))

    @cached_property
    def _covariance(self) -> Matrix:
        return self.volatilities.T @ self.volatilities

    @property
    def _pairs(self) -> list[tuple[int, int]]:
        return list(product(range(len(self.speeds)), range(len(self.speeds))))

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        normals = [draws.normals(_source(motion)) for motion in np.flatnonzero(self.volatilities.any(axis=1)).tolist()]
        normals += [draws.minor_normals(f"{_source(i)} within steps") for i in range(len(self.speeds) * self.is_random)]
        states, growth = _stepper(self, times.tobytes()).run(normals)
        return RatePaths(times, growth, self.prices(times, states))

    def prices(self, times: Vector, states: Sequence[Paths]) -> AffinePrices:
        return AffinePrices(times, states, self._loadings)

    def _steps(self, times: Vector) -> Paths:
        """The states and the short rate's integral over each step, as multiples of (states, normals, 1). It is exact.

        A state's integral over a step is regressed on the step's Brownian increments, and further normals supply the
        residual. The equation of motion then gives the state: it changes by drift h - speed x integral + shock.
        """
        step, count = np.diff(times)[:, None], len(self.speeds)
        motions = self.volatilities[self.volatilities.any(axis=1)]
        unit = np.eye(count + len(motions) + count * self.is_random + 1)
        starts, shocks, within, one = np.split(unit, [count, count + len(motions), -1])
        residual_roots = self._residual_roots(step[:, 0])[..., : len(within)]
        states, growth = [], np.diff(self.convexity(times) - self.curve.log_discount(times))[:, None] * one
        for index, speed in enumerate(self.speeds):
            change = self.drifts[index] * step * one + np.sqrt(step) * (motions[:, index] @ shocks)
            integral = annuity_integral(speed, step) / step * change + residual_roots[:, index] @ within
            states.append(np.exp(-speed * step) * starts[index] + change - speed * integral)
            growth = growth + integral + annuity(speed, step) * starts[index]
        return np.stack([*states, growth], axis=1)

    def convexity(self, times: Vector) -> Vector:
        """Half the variance of the short rate's integral from time 0."""
        parts = (
            self._covariance[m, n] * annuity_product_integral(self.speeds[m], self.speeds[n], times)
            for m, n in self._pairs
        )
        return sum(parts, np.zeros_like(times)) / 2

    def expected_discount(self, times: Vector) -> Vector:
        drift = sum(
            drift * annuity_integral(speed, times) for speed, drift in zip(self.speeds, self.drifts, strict=True)
        )
        return np.exp(self.curve.log_discount(times) - drift)

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        ends = np.append(times, horizon or 0.0)
        ahead = np.maximum(ends - ends[:, None], 0)
        carried = np.zeros_like(ahead)
        for index, speed in enumerate(self.speeds):
            carried += self.state_with_integral(index, ends)[:, None] * annuity(speed, ahead)
        variances = 2 * self.convexity(ends)
        covariance = np.minimum.outer(variances, variances) + carried + carried.T
        log_means = np.log(self.expected_discount(ends)) - variances / 2
        # Either kind of factor is the discount factor to its time over the discount factor to the last of `ends`.
        covariance = covariance - covariance[-1] - covariance[-1][:, None] + covariance[-1, -1]
        return LognormalMoments((log_means - log_means[-1])[:-1], covariance[:-1, :-1])

    def state_with_integral(self, index: int, times: Vector) -> Vector:
        """The covariance of a state with the short rate's integral from time 0."""
        speed, total = self.speeds[index], np.zeros_like(times)
        for other, covariance in zip(self.speeds, self._covariance[index], strict=True):
            total += covariance * (
                annuity_integral(other, times) - speed * annuity_product_integral(speed, other, times)
            )
        return total

    def _residual_roots(self, lengths: Vector) -> Paths:
        """For each step, the root of the covariance that the Brownian increments leave in the states' integrals."""
        residual = np.zeros((len(lengths), *self._covariance.shape))
        for m, n in self._pairs:
            a, b = self.speeds[m], self.speeds[n]
            explained = annuity_integral(a, lengths) * annuity_integral(b, lengths) / lengths
            residual[:, m, n] = self._covariance[m, n] * (annuity_product_integral(a, b, lengths) - explained)
        variances, directions = np.linalg.eigh(residual)
        roots: Paths = directions * np.sqrt(np.maximum(variances, 0))[:, None, :] @ directions.transpose(0, 2, 1)
        return roots

    def _loadings(self, times: Vector, maturities: Vector) -> tuple[Vector, list[Vector]]:
        intercept = self.curve.log_discount(maturities) - self.curve.log_discount(times)
        slopes = [annuity(speed, maturities - times) for speed in self.speeds]
        for index, slope in enumerate(slopes):
            intercept = intercept - slope * self.state_with_integral(index, times)
        for m, n in self._pairs:
            intercept = intercept - slopes[m] * slopes[n] * (
                self._covariance[m, n] / 2 * annuity(self.speeds[m] + self.speeds[n], times)
            )
        return intercept, slopes


@lru_cache(8)
def _stepper(model: GaussianRates, times: bytes) -> LinearSteps:
    return LinearSteps(model._steps(np.frombuffer(times)))


def forward_path(curve: Curve, times: Vector) -> RatePaths:
    """Rates that follow today's forward curve."""
    growth = -np.diff(curve.log_discount(times))[:, None]
    return RatePaths(times, growth, GaussianRates(curve).prices(times, ()))


def _source(motion: int) -> str:
    return f"{RATE_SOURCE} factor {motion + 1}" if motion else RATE_SOURCE


def heath_jarrow_morton(
    curve: Curve, factors: Sequence[Mapping[float, float]], prices_of_risk: Sequence[float]
) -> GaussianRates:
    """Each factor maps speeds of decay to volatilities. A positive price of risk rewards holding bonds."""
    speeds = sorted({speed for factor in factors for speed in factor})
    volatilities = np.array([[factor.get(speed, 0.0) for speed in speeds] for factor in factors])
    drifts = -np.array(prices_of_risk) @ volatilities
    if len(factors) > 1 or volatilities.sum() < 0:
        # Turn the factors so that the first is the short rate's whole shock.
        turn, sizes = np.linalg.qr(volatilities.sum(axis=1, keepdims=True), mode="complete")
        volatilities = np.copysign(1, sizes[0, 0]) * turn.T @ volatilities
    return GaussianRates(curve, tuple(speeds), volatilities, tuple(drifts.tolist()))


def hull_white(curve: Curve, mean_reversion: float, volatility: float, price_of_risk: float = 0.0) -> GaussianRates:
    return heath_jarrow_morton(curve, [{mean_reversion: volatility}], [price_of_risk])


def vasicek(prices: VasicekCurve, long_run_mean: float) -> GaussianRates:
    """The short rate reverts to `long_run_mean`, while bonds are priced on the risk-neutral `prices.mean`."""
    drift = prices.mean_reversion * (long_run_mean - prices.mean)
    return GaussianRates(prices, (prices.mean_reversion,), np.array([[prices.volatility]]), (drift,))
