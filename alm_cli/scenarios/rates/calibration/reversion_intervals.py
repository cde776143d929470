"""Confidence intervals for a first-order autoregression that is close to a random walk.

The t-statistics of its slope and its mean are far from Student's. Their distribution depends only on the total
reversion, which is the speed of mean reversion times the history's length. So they are simulated at a range of total
reversions, and the interval holds every one that the data do not reject. This is the idea of Hansen (1999, "The grid
bootstrap and the autoregressive model"), with normal residuals.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Paths, Vector

_TOTAL_REVERSIONS = np.array([0.01, 0.5, 1, 2, 3, 5, 8, 12, 20, 35, 60, 120, 300])
"""The total reversions at which histories are simulated. Critical values are interpolated between them."""
_SIMULATED_HISTORIES = 2000
_MOST_SIMULATED_STEPS = 120
_CANDIDATE_COUNT = 3000


class ReversionLimits(NamedTuple):
    """What the data allow, at a level of confidence."""

    least: float
    """The least total reversion that the data do not reject."""
    most: float
    """The most total reversion that the data do not reject."""
    critical_value_of_mean: float
    """The number of its standard errors by which the long-run mean may be out."""


class _CriticalValues(NamedTuple):
    """Quantiles at each total reversion: three of the slope's t-statistic, and one of the size of the mean's."""

    lower: Vector
    median: Vector
    upper: Vector
    of_mean: Vector


def reversion_limits(persistence: float, standard_error: float, count: int, confidence: float) -> ReversionLimits:
    """The limits that a slope and its standard error imply, from a regression on `count` changes.

    The mean's critical value is taken at the median-unbiased estimate of the total reversion.
    """
    critical_values = _critical_values(min(count, _MOST_SIMULATED_STEPS), confidence)
    candidates = np.append(0, np.geomspace(0.01, 10 * count, _CANDIDATE_COUNT))
    t_statistics = (persistence - np.exp(-candidates / count)) / standard_error

    def reversion_at(quantiles: Vector) -> float:
        """The first candidate whose t-statistic reaches its own quantile, or else the last candidate."""
        excess = t_statistics - np.interp(candidates, _TOTAL_REVERSIONS, quantiles)
        position = int(np.searchsorted(excess, 0))
        return float(candidates[min(position, len(candidates) - 1)])

    median_unbiased = reversion_at(critical_values.median)
    return ReversionLimits(
        least=reversion_at(critical_values.lower),
        most=reversion_at(critical_values.upper),
        critical_value_of_mean=float(np.interp(median_unbiased, _TOTAL_REVERSIONS, critical_values.of_mean)),
    )


@lru_cache
def _critical_values(count: int, confidence: float) -> _CriticalValues:
    """The quantiles of the t-statistics, from regressions on simulated histories of `count` changes and of mean 0."""
    true_slopes = np.exp(-_TOTAL_REVERSIONS / count)[:, None]
    histories = _simulate_autoregressions(true_slopes, count)

    earlier_means = histories[:-1].mean(axis=0)
    later_means = histories[1:].mean(axis=0)
    earlier = histories[:-1] - earlier_means
    later = histories[1:] - later_means
    sums_of_squares = (earlier**2).sum(axis=0)
    slopes = (earlier * later).sum(axis=0) / sums_of_squares
    intercepts = later_means - slopes * earlier_means
    residuals = later - slopes * earlier
    residual_scales = np.sqrt((residuals**2).sum(axis=0) / (count - 2))

    slope_statistics = (slopes - true_slopes) * np.sqrt(sums_of_squares) / residual_scales
    long_run_means = intercepts / (1 - slopes)
    leverages = 1 / count + (long_run_means - earlier_means) ** 2 / sums_of_squares
    mean_statistics = abs(intercepts) / (residual_scales * np.sqrt(leverages))

    levels = [(1 - confidence) / 2, 0.5, (1 + confidence) / 2]
    lower, median, upper = np.quantile(slope_statistics, levels, axis=1)
    return _CriticalValues(lower, median, upper, of_mean=np.quantile(mean_statistics, confidence, axis=1))


def _simulate_autoregressions(slopes: Paths, count: int) -> Paths:
    """Stationary histories with standard normal shocks, by time, slope and history. The seed is fixed."""
    shocks = np.random.default_rng(0).standard_normal((count + 1, 1, _SIMULATED_HISTORIES))
    histories: Paths = shocks * np.ones_like(slopes)
    histories[0] /= np.sqrt(1 - slopes**2)
    for step in range(count):
        histories[step + 1] += slopes * histories[step]
    return histories
