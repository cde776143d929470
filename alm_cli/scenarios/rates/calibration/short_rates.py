"""Vasicek and CIR parameters, by regressing each rate on the one before (Djehiche and Horfelt 2004, section 6.2).

The regression overstates mean reversion in any history of ordinary length, and its textbook intervals are too narrow.
So the intervals invert the simulated distribution of its t-statistics instead.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import log, sqrt

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval, deviation

_REVERSIONS = np.array([0.01, 0.5, 1, 2, 3, 5, 8, 12, 20, 35, 60, 120, 300])
"""Mean reversion times the history's length, which is all that the t-statistics' distribution depends on."""


@dataclass(frozen=True, eq=False)
class ShortRateFit:
    mean_reversion: Interval
    long_run_mean: Interval
    volatility: Interval
    stationary_deviation: Interval
    shocks: Vector


def fit_short_rate(rates: Vector, step: float, square_root: bool, confidence: float) -> ShortRateFit:
    """With `square_root`, the model is CIR, and each step is weighted by its own variance."""
    before, after, count = rates[:-1], rates[1:], len(rates) - 1
    if np.ptp(before) < 1e-12:
        raise InputError("the rate never moves, so nothing can be estimated from it. Give a longer history.")
    variances = before + rates.mean() / 20 if square_root else np.ones(count)
    for _ in range(4 if square_root else 1):
        weights = 1 / variances
        centre = weights @ before / weights.sum()
        information = weights @ (before - centre) ** 2
        persistence = weights @ ((before - centre) * after) / information
        if not 0 < persistence < 1:
            what = "no mean reversion" if persistence >= 1 else "no memory from one period to the next"
            raise InputError(
                f"the rate shows {what}: each is {persistence:.4f} times the one before, plus a constant. "
                "Use another span or frequency, or set the parameters by judgement."
            )
        mean = (weights @ after / weights.sum() - persistence * centre) / (1 - persistence)
        speed = -log(persistence) / step
        variances = np.full(count, (1 - persistence**2) / (2 * speed))
        if square_root:
            variances = (
                (1 - persistence)
                / speed
                * (before * persistence + max(mean, rates.mean() / 20) * (1 - persistence) / 2)
            )
    residuals = after - mean - persistence * (before - mean)
    if abs(residuals).max() < 1e-12:
        raise InputError(
            "the rate follows a formula exactly, so it has no volatility to estimate. Give observed rates."
        )
    scale = sqrt(weights @ residuals**2 / (count - 2))
    mean_error = scale * sqrt(1 / weights.sum() + (mean - centre) ** 2 / information) / (1 - persistence)
    reversion, mean_scores = _inverted(persistence, scale / sqrt(information), count, confidence)
    speeds = Interval(speed, min(reversion[0] / count / step, speed), max(reversion[1] / count / step, speed))
    volatility = deviation(residuals / np.sqrt(variances), 2, confidence)
    spread = sqrt(residuals @ residuals / (count - 2) / (1 - persistence**2))
    return ShortRateFit(
        speeds,
        Interval(float(mean), float(mean - mean_scores * mean_error), float(mean + mean_scores * mean_error)),
        volatility,
        Interval(
            spread, spread * sqrt(speed / speeds.high), spread * sqrt(speed / speeds.low) if speeds.low else np.inf
        ),
        residuals / np.sqrt(variances),
    )


def _inverted(persistence: float, error: float, count: int, confidence: float) -> tuple[tuple[float, float], float]:
    """The least and most reversion that the data do not reject, and how many of its errors the mean may be out."""
    lower, middle, upper, of_mean = _critical_values(min(count, 120), confidence)
    tried = np.append(0, np.geomspace(0.01, 10 * count, 3000))
    scores = (persistence - np.exp(-tried / count)) / error
    least, most, likeliest = (
        tried[min(int(np.searchsorted(scores - np.interp(tried, _REVERSIONS, limit), 0)), len(tried) - 1)]
        for limit in (lower, upper, middle)
    )
    return (float(least), float(most)), float(np.interp(likeliest, _REVERSIONS, of_mean))


@lru_cache
def _critical_values(count: int, confidence: float) -> Matrix:
    """For each of the reversions: quantiles of the persistence's t-statistic, and of the size of the mean's."""
    shocks = np.random.default_rng(0).standard_normal((count + 1, 1, 2000))
    persistence = np.exp(-_REVERSIONS / count)[:, None]
    series = shocks * np.ones_like(persistence)
    series[0] /= np.sqrt(1 - persistence**2)
    for step in range(count):
        series[step + 1] += persistence * series[step]
    centre = series[:-1].mean(axis=0)
    before, after = series[:-1] - centre, series[1:] - series[1:].mean(axis=0)
    information = (before**2).sum(axis=0)
    slope = (before * after).sum(axis=0) / information
    scale = np.sqrt(((after - slope * before) ** 2).sum(axis=0) / (count - 2))
    intercept = series[1:].mean(axis=0) - slope * centre
    of_mean = abs(intercept) / (scale * np.sqrt(1 / count + (intercept / (1 - slope) - centre) ** 2 / information))
    levels = [(1 - confidence) / 2, 0.5, (1 + confidence) / 2]
    return np.vstack(
        [
            np.quantile((slope - persistence) * np.sqrt(information) / scale, levels, axis=1),
            np.quantile(of_mean, confidence, axis=1),
        ]
    )
