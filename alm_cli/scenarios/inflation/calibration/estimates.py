"""The inflation model's parameters, from a price index, by the method of simulated moments.

Monthly changes in prices are mostly noise that is gone in a few months, while a liability feels the part that lasts.
So the model is fitted to two statistics of the log index:

    the standard deviation of its changes over one year
    the variance ratio: the variance of its changes over five years, over that of its changes over one

The ratio depends only on the mean reversion. Given that, the standard deviation is in proportion to the volatility.
Both are biased in a history of ordinary length, so each is matched to its own median on simulated histories of the same
length, and other quantiles give the intervals. That is the approach of Andrews (1993, "Exactly median-unbiased
estimation of first order autoregressive/unit root models").
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, running_sum
from alm_cli.curves.decay import annuity
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval

FEWEST_YEARS = 15
_NEGLIGIBLE = 1e-12
_LONG_SPAN_YEARS = 5
_SPEEDS = np.geomspace(0.01, 8, 25)
"""The speeds of mean reversion at which histories are simulated."""
_SIMULATED_HISTORIES = 600
_SIMULATED_STEPS_PER_YEAR = 24


class InflationFit(NamedTuple):
    """The estimated parameters of inflation, each per year."""

    volatility: Interval
    mean_reversion: Interval


def fit_inflation(log_index: Vector, periods_per_year: int, confidence: float) -> InflationFit:
    """The parameters, from the logarithm of a price index that has 1, 4 or 12 periods in a year."""
    if len(log_index) <= FEWEST_YEARS * periods_per_year:
        raise InputError(f"inflation lasts for years, so it needs at least {FEWEST_YEARS} of history. Give more.")
    if np.ptp(np.diff(log_index)) < _NEGLIGIBLE:
        raise InputError("prices follow a formula exactly, so there is no volatility to estimate. Give observed ones.")
    (deviation,), (ratio,) = _statistics(log_index[:, None], periods_per_year)
    simulated_deviations, simulated_ratios = _simulated_statistics(len(log_index), periods_per_year)

    # Each quantile of the ratio falls as the speed rises. Sampling noise must not break that, so it is enforced.
    lower_level = (1 - confidence) / 2
    upper_level = (1 + confidence) / 2
    ratio_quantiles = np.quantile(simulated_ratios, [0.5, lower_level, upper_level], axis=1)
    median_ratios, lower_ratios, upper_ratios = np.minimum.accumulate(ratio_quantiles, axis=1)
    mean_reversion = _opened_at_grid_ends(
        Interval(_speed_at(ratio, median_ratios), _speed_at(ratio, lower_ratios), _speed_at(ratio, upper_ratios))
    )

    log_unit_deviations = np.log(np.median(simulated_deviations, axis=1))
    volatility = float(deviation / np.exp(np.interp(-ratio, -median_ratios, log_unit_deviations)))

    # Each simulated history is estimated as the real one was, so the interval allows for the error in the speed.
    log_distances = abs(np.log(_SPEEDS / mean_reversion.value))
    nearest_speed = int(np.argmin(log_distances))
    log_fitted_deviations = np.interp(-simulated_ratios[nearest_speed], -median_ratios, log_unit_deviations)
    log_errors = np.log(simulated_deviations[nearest_speed]) - log_fitted_deviations
    low, high = volatility / np.exp(np.quantile(log_errors, [upper_level, lower_level]))
    return InflationFit(Interval(volatility, float(low), float(high)), mean_reversion)


def _speed_at(ratio: float, ratios_by_speed: Vector) -> float:
    """The speed at which a falling curve of variance ratios passes through this one, interpolated in its logarithm."""
    log_speed = np.interp(-ratio, -ratios_by_speed, np.log(_SPEEDS))
    return float(np.exp(log_speed))


def _opened_at_grid_ends(speed: Interval) -> Interval:
    """The interval, carried on to 0 or to infinity where it reaches an end of the simulated speeds."""
    low = 0.0 if speed.low <= _SPEEDS[0] * 1.001 else speed.low
    high = speed.high if speed.high < _SPEEDS[-1] * 0.999 else np.inf
    return Interval(speed.value, low, high)


def _statistics(log_indices: Paths, periods_per_year: int) -> tuple[Vector, Vector]:
    """The standard deviation of a year's inflation, and the variance ratio, for each column's history."""

    def variance_over(periods: int) -> Vector:
        return np.asarray((log_indices[periods:] - log_indices[:-periods]).var(axis=0))

    one_year_variance = variance_over(periods_per_year)
    long_variance = variance_over(_LONG_SPAN_YEARS * periods_per_year)
    return np.sqrt(one_year_variance), long_variance / one_year_variance


@lru_cache(4)
def _simulated_statistics(observation_count: int, periods_per_year: int) -> tuple[Matrix, Matrix]:
    """The two statistics at a volatility of 1, each by speed and simulated history. The seed is fixed."""
    steps_per_period = _SIMULATED_STEPS_PER_YEAR // periods_per_year
    point_count = (observation_count - 1) * steps_per_period + 1
    normals = np.random.default_rng(0).standard_normal((point_count, _SIMULATED_HISTORIES))

    statistics_by_speed = []
    for speed in _SPEEDS:
        log_indices = _simulate_log_indices(speed, normals)[::steps_per_period]
        statistics_by_speed.append(_statistics(log_indices, periods_per_year))
    deviations, ratios = np.array(statistics_by_speed).transpose(1, 0, 2)
    return deviations, ratios


def _simulate_log_indices(speed: float, normals: Paths) -> Paths:
    """Log price indices in half-monthly steps, as the trapezium integral of a stationary rate that steps exactly."""
    step_length = np.array(1 / _SIMULATED_STEPS_PER_YEAR)
    decay = np.exp(-speed / _SIMULATED_STEPS_PER_YEAR)
    rates = normals * np.sqrt(annuity(2 * speed, step_length))
    rates[0] = normals[0] / np.sqrt(2 * speed)
    for step in range(1, len(rates)):
        rates[step] += decay * rates[step - 1]
    return running_sum((rates[1:] + rates[:-1]) / (2 * _SIMULATED_STEPS_PER_YEAR))
