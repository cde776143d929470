"""Gaussian rate models: a curve, and mean-reverting states that move it.

    r(t) = f(t) + V'(t) / 2 + the sum over i of x_i(t)
    dx_i = (drift_i - k_i x_i) dt + the sum over m of s_mi dW_m,    x_i(0) = 0

Here f is the curve's instantaneous forward rate, k_i is a speed of mean reversion, and the W_m are independent. V(t) is
the variance of the integral of r from 0 to t. The term V'(t) / 2 is the no-arbitrage drift: with it, the model reprices
the curve when the drifts are 0. Bonds are priced as if they were, so the drifts belong to the real world alone.

- With no state, rates follow the forward curve.
- One state on today's curve is the model of Hull and White (1990, "Pricing interest-rate-derivative securities").
- One state on Vasicek's own curve is that of Vasicek (1977, "An equilibrium characterization of the term structure").
- Several states make a model of Heath, Jarrow and Morton (1992, "Bond pricing and the term structure of interest
  rates"), whose forward-rate volatilities are sums of decaying exponentials.

The states and the integral of r are jointly normal, and are simulated exactly at any length of step.

Below, C_ij = the sum over m of s_mi s_mj, and B_i(t) = (1 - exp(-k_i t)) / k_i. I_i(t) is the integral of B_i from 0 to
t, and I_ij(t) is that of B_i B_j.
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
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.affine import AffinePrices
from alm_cli.scenarios.rates.joint_moments import JointMoments, LognormalMoments
from alm_cli.scenarios.rates.linear_steps import LinearSteps
from alm_cli.scenarios.rates.model import RATE_DRIVER, RateModel
from alm_cli.scenarios.rates.one_factor import OneFactorDynamics


@dataclass(frozen=True, eq=False)
class GaussianRates(RateModel):
    """A Gaussian rate model with any number of states, in the notation of this module."""

    curve: Curve
    speeds: tuple[float, ...] = ()
    """The speed of mean reversion k_i of each state."""
    volatilities: Matrix = field(default_factory=lambda: np.zeros((0, 0)))
    """The matrix s: a row for each Brownian motion, the short rate's driver first, and a column for each state."""
    drifts: tuple[float, ...] = ()
    """The real-world drift of each state."""

    @property
    def is_random(self) -> bool:
        return bool(self.volatilities.any())

    @property
    def one_factor(self) -> OneFactorDynamics | None:
        if len(self.speeds) != 1:
            return None
        volatility = float(np.linalg.norm(self.volatilities))
        return OneFactorDynamics(speed=self.speeds[0], volatility=volatility, real_drift=self.drifts[0])

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        """One batch of real-world paths. Each step takes a normal for each Brownian motion, and one for each state."""
        active_motions = np.flatnonzero(self.volatilities.any(axis=1)).tolist()
        normals = [draws.normals(_stream_name(motion)) for motion in active_motions]
        normals += [draws.minor_normals(f"{_stream_name(i)} within steps") for i in range(self._residual_count)]
        states, log_growth = _cached_steps(self, times.tobytes()).run(normals)
        return RatePaths(times, log_growth, self.bond_prices(times, states))

    def bond_prices(self, times: Vector, states: Sequence[Paths]) -> AffinePrices:
        """The prices of zero-coupon bonds, where the states have these values at these times."""
        return AffinePrices(times, states, self._loadings)

    def convexity(self, times: Vector) -> Vector:
        """V(t) / 2, which is half the variance of the short rate's integral. V(t) = the sum of C_ij I_ij(t)."""
        terms = (
            self._covariance[i, j] * annuity_product_integral(self.speeds[i], self.speeds[j], times)
            for i, j in self._state_pairs
        )
        return sum(terms, np.zeros_like(times)) / 2

    def expected_discount(self, times: Vector) -> Vector:
        """The real-world mean of 1 / cash account, which is P(0, t) exp(-the sum of drift_i I_i(t))."""
        speeds_and_drifts = zip(self.speeds, self.drifts, strict=True)
        drift_integral = sum(drift * annuity_integral(speed, times) for speed, drift in speeds_and_drifts)
        return np.exp(self.curve.log_discount(times) - drift_integral)

    def bond_shortfall(self, terms: Matrix) -> tuple[Matrix, Matrix]:
        """The drift below cash's, and the volatilities, of the log return on zero-coupon bonds of these terms.

        volatility_m = the sum over i of s_mi B_i(term)
        shortfall = the sum of drift_i B_i(term) + the sum of volatility_m^2 / 2
        """
        if not self.speeds:
            return np.zeros_like(terms), np.zeros((*terms.shape, 1))
        slopes = np.stack([annuity(speed, terms) for speed in self.speeds], axis=-1)
        bond_volatilities: Matrix = slopes @ self.volatilities.T
        shortfall = slopes @ self.drifts + (bond_volatilities**2).sum(axis=-1) / 2
        return shortfall, bond_volatilities

    def integral_covariance(self, speed: float, terms: Vector) -> Vector:
        """The sum over i of s_0i x the integral of B_i B, where B has Y's speed. Only the driver W_0 moves Y."""
        driver_volatilities = self.volatilities[:1].ravel()
        covariances = (
            volatility * annuity_product_integral(state_speed, speed, terms)
            for state_speed, volatility in zip(self.speeds, driver_volatilities, strict=True)
        )
        return sum(covariances, np.zeros_like(terms))

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        """The moments of the discount or accumulation factors, which are jointly lognormal.

        With R(t) the short rate's integral from time 0, and for t <= u,

            Cov(R(t), R(u)) = V(t) + the sum of Cov(x_i(t), R(t)) B_i(u - t)
        """
        all_times = np.append(times, horizon or 0.0)
        years_ahead = np.maximum(all_times - all_times[:, None], 0)
        carried_by_states = np.zeros_like(years_ahead)
        for i, speed in enumerate(self.speeds):
            carried_by_states += self._state_integral_covariance(i, all_times)[:, None] * annuity(speed, years_ahead)
        variances = 2 * self.convexity(all_times)
        covariance = np.minimum.outer(variances, variances) + carried_by_states + carried_by_states.T
        log_means = np.log(self.expected_discount(all_times)) - variances / 2

        # Either kind of factor is the discount factor to its time, over that to the last of `all_times`.
        ratio_log_means = log_means - log_means[-1]
        ratio_covariance = covariance - covariance[-1] - covariance[-1][:, None] + covariance[-1, -1]
        return LognormalMoments(ratio_log_means[:-1], ratio_covariance[:-1, :-1])

    @cached_property
    def _covariance(self) -> Matrix:
        """The matrix C: the yearly covariance of the states' shocks."""
        return self.volatilities.T @ self.volatilities

    @property
    def _state_pairs(self) -> list[tuple[int, int]]:
        states = range(len(self.speeds))
        return list(product(states, states))

    @property
    def _residual_count(self) -> int:
        """The number of normals in each step for what the Brownian increments leave open in the states' integrals."""
        return len(self.speeds) if self.is_random else 0

    def _state_integral_covariance(self, i: int, times: Vector) -> Vector:
        """The covariance of x_i(t) with the short rate's integral to t: the sum over j of C_ij (I_j - k_i I_ij)."""
        speed = self.speeds[i]
        total = np.zeros_like(times)
        for other_speed, covariance in zip(self.speeds, self._covariance[i], strict=True):
            product_integral = annuity_product_integral(speed, other_speed, times)
            total += covariance * (annuity_integral(other_speed, times) - speed * product_integral)
        return total

    def _step_matrices(self, times: Vector) -> Paths:
        """The exact transition over each step: a matrix from (states, normals, 1) to (states, the integral of r).

        Over a step of length h, a state's integral is regressed on the step's Brownian increments, and further normals
        supply the residual. The state's own equation then gives its new value:

            shock_i = drift_i h + the sum over m of s_mi dW_m
            integral_i = I_i(h) / h x shock_i + residual_i          (the part that does not depend on the starting x_i)
            new x_i = exp(-k_i h) x_i + shock_i - k_i integral_i
            integral of r = the change in (V / 2 - log P(0, t)) + the sum of (integral_i + B_i(h) x_i)

        Each input is written as a unit vector, so each of these formulas gives a row of coefficients.
        """
        lengths = np.diff(times)[:, None]
        state_count = len(self.speeds)
        active_volatilities = self.volatilities[self.volatilities.any(axis=1)]
        motion_count = len(active_volatilities)

        inputs = np.eye(state_count + motion_count + self._residual_count + 1)
        boundaries = [state_count, state_count + motion_count, -1]
        starting_states, motion_normals, residual_normals, one = np.split(inputs, boundaries)
        residual_roots = self._residual_roots(lengths[:, 0])[..., : len(residual_normals)]

        new_states = []
        log_growth = np.diff(self.convexity(times) - self.curve.log_discount(times))[:, None] * one
        for i, speed in enumerate(self.speeds):
            diffusion = np.sqrt(lengths) * (active_volatilities[:, i] @ motion_normals)
            shock = self.drifts[i] * lengths * one + diffusion
            residual = residual_roots[:, i] @ residual_normals
            integral = annuity_integral(speed, lengths) / lengths * shock + residual
            new_states.append(np.exp(-speed * lengths) * starting_states[i] + shock - speed * integral)
            log_growth = log_growth + integral + annuity(speed, lengths) * starting_states[i]
        return np.stack([*new_states, log_growth], axis=1)

    def _residual_roots(self, lengths: Vector) -> Paths:
        """The symmetric root, for each step, of the covariance that the Brownian increments leave in the integrals.

        That covariance is C_ij (I_ij(h) - I_i(h) I_j(h) / h).
        """
        residual_covariance = np.zeros((len(lengths), *self._covariance.shape))
        for i, j in self._state_pairs:
            total = annuity_product_integral(self.speeds[i], self.speeds[j], lengths)
            explained = annuity_integral(self.speeds[i], lengths) * annuity_integral(self.speeds[j], lengths) / lengths
            residual_covariance[:, i, j] = self._covariance[i, j] * (total - explained)

        eigenvalues, eigenvectors = np.linalg.eigh(residual_covariance)
        root_eigenvalues = np.sqrt(np.maximum(eigenvalues, 0))
        roots: Paths = (eigenvectors * root_eigenvalues[:, None, :]) @ eigenvectors.transpose(0, 2, 1)
        return roots

    def _loadings(self, times: Vector, maturities: Vector) -> tuple[Vector, list[Vector]]:
        """The intercept and the slopes B_i = B_i(T - t) of the log price at t of a bond that matures at T.

        log P(t, T) = intercept - the sum of B_i x_i(t)
        intercept = log(P(0, T) / P(0, t)) - the sum of B_i Cov(x_i(t), the integral of r to t)
                    - the sum of B_i B_j Cov(x_i(t), x_j(t)) / 2
        """
        intercept = self.curve.log_discount(maturities) - self.curve.log_discount(times)
        slopes = [annuity(speed, maturities - times) for speed in self.speeds]
        for i, slope in enumerate(slopes):
            intercept = intercept - slope * self._state_integral_covariance(i, times)
        for i, j in self._state_pairs:
            half_state_covariance = self._covariance[i, j] / 2 * annuity(self.speeds[i] + self.speeds[j], times)
            intercept = intercept - slopes[i] * slopes[j] * half_state_covariance
        return intercept, slopes


@lru_cache(8)
def _cached_steps(model: GaussianRates, times: bytes) -> LinearSteps:
    """A model's steps on one grid, which every batch shares. The times come as bytes so that they can be hashed."""
    return LinearSteps(model._step_matrices(np.frombuffer(times)))


def _stream_name(motion: int) -> str:
    return RATE_DRIVER if motion == 0 else f"{RATE_DRIVER} factor {motion + 1}"


def forward_path(curve: Curve, times: Vector) -> RatePaths:
    """The one path on which rates follow today's forward curve."""
    log_growth = -np.diff(curve.log_discount(times))[:, None]
    return RatePaths(times, log_growth, GaussianRates(curve).bond_prices(times, states=()))


def heath_jarrow_morton(
    curve: Curve, factors: Sequence[Mapping[float, float]], prices_of_risk: Sequence[float]
) -> GaussianRates:
    """The Heath-Jarrow-Morton model with independent factors, each of which maps speeds of decay to volatilities.

    Factor m gives the forward rate at term u the volatility: the sum over i of s_mi exp(-k_i u). Each distinct speed
    makes a state, with drift_i = -the sum over m of price_of_risk_m s_mi. So a positive price rewards holding bonds.
    """
    speeds = sorted({speed for factor in factors for speed in factor})
    volatilities = np.array([[factor.get(speed, 0.0) for speed in speeds] for factor in factors])
    drifts = -np.array(prices_of_risk) @ volatilities
    if len(factors) > 1 or volatilities.sum() < 0:
        # Rotate the factors so that the first is the short rate's whole shock, with which other risks are correlated.
        short_rate_volatilities = volatilities.sum(axis=1, keepdims=True)
        rotation, rotated = np.linalg.qr(short_rate_volatilities, mode="complete")
        sign = np.copysign(1, rotated[0, 0])
        volatilities = sign * rotation.T @ volatilities
    return GaussianRates(curve, speeds=tuple(speeds), volatilities=volatilities, drifts=tuple(drifts.tolist()))


def hull_white(curve: Curve, mean_reversion: float, volatility: float, price_of_risk: float = 0.0) -> GaussianRates:
    """The Hull-White model, dr = (theta(t) - mean_reversion r) dt + volatility dW, where theta fits the curve.

    The real world adds -price_of_risk x volatility to the drift.
    """
    return heath_jarrow_morton(curve, factors=[{mean_reversion: volatility}], prices_of_risk=[price_of_risk])


def vasicek(prices: VasicekCurve, long_run_mean: float) -> GaussianRates:
    """Vasicek's model, dr = mean_reversion (long_run_mean - r) dt + volatility dW.

    Bonds are priced as if the short rate reverted to the risk-neutral `prices.mean`.
    """
    drift = prices.mean_reversion * (long_run_mean - prices.mean)
    volatilities = np.array([[prices.volatility]])
    return GaussianRates(prices, speeds=(prices.mean_reversion,), volatilities=volatilities, drifts=(drift,))
