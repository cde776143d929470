"""The longevity model's two volatilities, from an index of a population's log mortality.

    index(t) = a + b t + K(t) + noise(t)

K is the model's own process, and the noise is passing, such as a hard winter, which no liability feels for long. That
is the local linear trend of Harvey (1989, "Forecasting, structural time series models and the Kalman filter"). The
index is normal, and for s <= t has the covariance

    volatility^2 s + trend_volatility^2 s^2 (3 t - s) / 6 + noise^2 if s = t

The likelihood is the restricted one: that of the contrasts of the index which do not depend on a and b. Any year can
be left out of it. It often peaks at a volatility of exactly 0, which would mean no risk at all. So each estimate is the
root of its posterior mean square, with every size equally likely beforehand, and the intervals are the posterior's.
"""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval

_FEWEST_YEARS = 20

# The posterior is summed over a grid that is polar in the two volatilities, so that one decomposition serves each
# angle: volatility = radius cos(angle), and trend_volatility = _TREND_SCALE radius sin(angle).
_RADII = np.geomspace(0.001, 0.15, 80)
_ANGLES = (np.arange(24) + 0.5) * np.pi / 48
_TREND_SCALE = 0.2
_NOISES = _RADII[::2]

_VAGUE_LEVEL_VARIANCE = 100
"""The prior variance of a in a forecast. That of b is 1. Both are so wide that the data decide them."""


@dataclass(frozen=True, eq=False)
class TrendFit:
    """The estimated volatilities, and the history from which they forecast."""

    volatility: Interval
    trend_volatility: Interval
    noise: float
    """The standard deviation of the passing noise."""
    years: Vector
    index: Vector

    def forecast(self, years: Vector) -> tuple[Vector, Vector]:
        """The index's mean and standard deviation in later years, the errors of today's level and trend included.

        They are those of a multivariate normal, conditional on the history.
        """
        past = self.years - self.years[0]
        future = years - self.years[0]
        cross_covariance = self._covariance(past, future)
        weights = np.linalg.solve(self._covariance(past, past), cross_covariance).T
        variances = np.diag(self._covariance(future, future) - weights @ cross_covariance)
        return weights @ self.index, np.sqrt(variances)

    def _covariance(self, first_times: Vector, second_times: Vector) -> Matrix:
        variances = np.array([self.volatility.value, self.trend_volatility.value, self.noise]) ** 2
        about_the_line = np.tensordot(variances, _unit_covariances(first_times, second_times), 1)
        return np.asarray(about_the_line + _VAGUE_LEVEL_VARIANCE + np.outer(first_times, second_times))


def fit_trend(years: Vector, index: Vector, confidence: float) -> TrendFit:
    """The volatilities, from an index of log mortality in these calendar years, which may have gaps."""
    if len(years) < _FEWEST_YEARS:
        raise InputError(f"it has {len(years)} years, and a trend's volatility needs {_FEWEST_YEARS}. Give more.")
    log_likelihoods = _log_likelihoods(years - years[0], index)

    # A flat prior gives each cell the weight of its volume, which on this grid is in proportion to radius^2 x noise.
    posterior = np.exp(log_likelihoods - log_likelihoods.max()) * _RADII[:, None] ** 2 * _NOISES
    posterior /= posterior.sum()

    probabilities = posterior.sum(axis=2).ravel()
    volatilities = np.outer(np.cos(_ANGLES), _RADII).ravel()
    trend_volatilities = _TREND_SCALE * np.outer(np.sin(_ANGLES), _RADII).ravel()
    return TrendFit(
        volatility=_posterior_interval(volatilities, probabilities, confidence),
        trend_volatility=_posterior_interval(trend_volatilities, probabilities, confidence),
        noise=float(np.sqrt((posterior * _NOISES**2).sum())),
        years=years,
        index=index,
    )


def _unit_covariances(first_times: Vector, second_times: Vector) -> Matrix:
    """Three matrices of covariances between two sets of times, at unit volatility: from level, trend and noise."""
    earlier = np.minimum.outer(first_times, second_times)
    later = np.maximum.outer(first_times, second_times)
    return np.array([earlier, earlier**2 * (3 * later - earlier) / 6, earlier == later])


def _log_likelihoods(times: Vector, index: Vector) -> Matrix:
    """The restricted log likelihood, without its constant, by angle, radius and noise.

    Along the eigenvectors of their covariance the contrasts are independent, with values z and variances v. So it is
    minus half the sum of log v + z^2 / v.
    """
    line_basis = np.column_stack([np.ones_like(times), times])
    orthonormal_basis, _ = np.linalg.qr(line_basis, mode="complete")
    contrasts = orthonormal_basis[:, 2:]
    level_covariance, trend_covariance, _ = contrasts.T @ _unit_covariances(times, times) @ contrasts

    log_likelihoods = np.empty((len(_ANGLES), len(_RADII), len(_NOISES)))
    for row, angle in enumerate(_ANGLES):
        level_weight = np.cos(angle) ** 2
        trend_weight = (_TREND_SCALE * np.sin(angle)) ** 2
        eigenvalues, eigenvectors = np.linalg.eigh(level_weight * level_covariance + trend_weight * trend_covariance)
        values = eigenvectors.T @ contrasts.T @ index
        variances = _RADII[:, None, None] ** 2 * eigenvalues + _NOISES[:, None] ** 2
        log_likelihoods[row] = -(np.log(variances) + values**2 / variances).sum(axis=2) / 2
    return log_likelihoods


def _posterior_interval(values: Vector, probabilities: Vector, confidence: float) -> Interval:
    """The root mean square of a discrete distribution, and its central interval."""
    order = np.argsort(values)
    levels = [(1 - confidence) / 2, (1 + confidence) / 2]
    low, high = np.interp(levels, np.cumsum(probabilities[order]), values[order]).tolist()
    return Interval(float(np.sqrt(probabilities @ values**2)), low, high)
