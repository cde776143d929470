"""The two volatilities of K, from an index of a population's mortality.

The index is K plus a line and a passing noise, such as a hard winter, which no liability feels for long. That is
Harvey's (1989) local linear trend, and any year can be left out of it. Its likelihood often peaks at a volatility of
exactly 0, which would mean no risk at all. So each estimate is the root of its mean square over the likelihood, with
every size equally likely beforehand, and the intervals are those of that distribution.
"""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval

_FEWEST_YEARS = 20
_SIZES = np.geomspace(0.001, 0.15, 80)
_ANGLES = (np.arange(24) + 0.5) * np.pi / 48
_TREND_SCALE = 0.2
"""The grid is polar in the volatility and the trend's over this, so that one decomposition serves each angle."""


def _parts(first: Vector, second: Vector) -> Matrix:
    """The covariances between two sets of times, at unit volatility: of the level's shocks, the trend's, and
    the noise.
    """
    early, late = np.minimum.outer(first, second), np.maximum.outer(first, second)
    return np.array([early, early**2 * (3 * late - early) / 6, early == late])


@dataclass(frozen=True, eq=False)
class Trend:
    volatility: Interval
    trend_volatility: Interval
    noise: float
    years: Vector
    index: Vector

    def forecast(self, years: Vector) -> tuple[Vector, Vector]:
        """The index's mean and standard deviation in later years, the errors of today's level and trend included."""
        sizes = np.array([self.volatility.value, self.trend_volatility.value, self.noise]) ** 2
        known, later = self.years - self.years[0], years - self.years[0]

        def covariance(first: Vector, second: Vector) -> Matrix:
            return np.asarray(np.tensordot(sizes, _parts(first, second), 1) + 100 + np.outer(first, second))

        weights = np.linalg.solve(covariance(known, known), covariance(known, later)).T
        variances = np.diag(covariance(later, later) - weights @ covariance(known, later))
        return weights @ self.index, np.sqrt(variances)


def fit_trend(years: Vector, index: Vector, confidence: float) -> Trend:
    if len(years) < _FEWEST_YEARS:
        raise InputError(f"it has {len(years)} years, and a trend's volatility needs {_FEWEST_YEARS}. Give more.")
    times, noises = years - years[0], _SIZES[::2]
    contrasts = np.linalg.qr(np.column_stack([np.ones_like(times), times]), mode="complete")[0][:, 2:]
    level, trend, _ = contrasts.T @ _parts(times, times) @ contrasts
    logs = np.empty((len(_ANGLES), len(_SIZES), len(noises)))
    for row, angle in enumerate(_ANGLES):
        variances, directions = np.linalg.eigh(np.cos(angle) ** 2 * level + (_TREND_SCALE * np.sin(angle)) ** 2 * trend)
        totals = _SIZES[:, None, None] ** 2 * variances + noises[:, None] ** 2
        logs[row] = -(np.log(totals) + (directions.T @ contrasts.T @ index) ** 2 / totals).sum(axis=2) / 2
    weights = np.exp(logs - logs.max()) * _SIZES[:, None] ** 2 * noises
    weights /= weights.sum()

    def interval(sizes: Matrix) -> Interval:
        order, chances = np.argsort(sizes.ravel()), weights.sum(axis=2).ravel()
        limits = np.interp(
            [(1 - confidence) / 2, (1 + confidence) / 2], np.cumsum(chances[order]), sizes.ravel()[order]
        )
        return Interval(float(np.sqrt(chances @ sizes.ravel() ** 2)), *limits.tolist())

    sizes = np.outer(np.cos(_ANGLES), _SIZES), _TREND_SCALE * np.outer(np.sin(_ANGLES), _SIZES)
    return Trend(interval(sizes[0]), interval(sizes[1]), float(np.sqrt((weights * noises**2).sum())), years, index)
