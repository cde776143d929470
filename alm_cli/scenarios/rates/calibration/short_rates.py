"""Vasicek and CIR parameters, by regressing each rate on the one before (Djehiche and Horfelt 2004, section 6.2).

With observations h years apart, mean reversion k, long-run mean m and volatility s, either model has

    r(t + h) = m + p (r(t) - m) + residual,    p = exp(-k h)

The slope p is the persistence. The residual's variance is s^2 times

    (1 - p^2) / (2 k)                               under Vasicek
    (1 - p) / k x (p r(t) + m (1 - p) / 2)          under CIR

So Vasicek is fitted by ordinary least squares, and CIR by least squares that are weighted by the inverse of that
variance, and repeated.

The regression overstates mean reversion in any history of ordinary length, and its textbook intervals are too narrow.
So the intervals of k and m come from `reversion_intervals`.
"""

from dataclasses import dataclass
from math import log, sqrt

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval, standard_deviation
from alm_cli.scenarios.rates.calibration.reversion_intervals import reversion_limits

_NEGLIGIBLE = 1e-12
_CIR_PASSES = 4
_FLOOR_DIVISOR = 20
"""The mean rate over this keeps CIR's variances away from zero."""


@dataclass(frozen=True, eq=False)
class ShortRateFit:
    """The estimated parameters of a short rate, each per year."""

    mean_reversion: Interval
    long_run_mean: Interval
    volatility: Interval
    stationary_deviation: Interval
    """The standard deviation of the rate about its mean in the long run: that of the residuals / sqrt(1 - p^2)."""
    shocks: Vector
    """The residuals, each scaled to have the volatility as its standard deviation."""


@dataclass(frozen=True, eq=False)
class _Autoregression:
    """A weighted regression of each rate on the one before."""

    weights: Vector
    regressor_mean: float
    """The weighted mean of the earlier rates."""
    sum_of_squares: float
    """The weighted sum of the earlier rates' squared deviations from that mean."""
    persistence: float
    long_run_mean: float


def fit_short_rate(rates: Vector, step: float, is_square_root: bool, confidence: float) -> ShortRateFit:
    """The parameters of Vasicek's model or, with `is_square_root`, of CIR, from rates that are `step` years apart."""
    earlier_rates = rates[:-1]
    later_rates = rates[1:]
    count = len(later_rates)
    if np.ptp(earlier_rates) < _NEGLIGIBLE:
        raise InputError("the rate never moves, so nothing can be estimated from it. Give a longer history.")
    line, unit_variances = _regress_cir(rates, step) if is_square_root else _regress_vasicek(rates, step)
    persistence = line.persistence
    mean = line.long_run_mean
    speed = -log(persistence) / step

    residuals = later_rates - mean - persistence * (earlier_rates - mean)
    if abs(residuals).max() < _NEGLIGIBLE:
        raise InputError(
            "the rate follows a formula exactly, so it has no volatility to estimate. Give observed rates."
        )
    shocks = residuals / np.sqrt(unit_variances)

    # These are the regression's standard errors, that of the mean by the delta method.
    residual_scale = sqrt(line.weights @ residuals**2 / (count - 2))
    persistence_error = residual_scale / sqrt(line.sum_of_squares)
    leverage_at_mean = 1 / line.weights.sum() + (mean - line.regressor_mean) ** 2 / line.sum_of_squares
    mean_error = residual_scale * sqrt(leverage_at_mean) / (1 - persistence)

    limits = reversion_limits(persistence, persistence_error, count, confidence)
    least_speed = min(limits.least / count / step, speed)
    most_speed = max(limits.most / count / step, speed)
    mean_reversion = Interval(speed, least_speed, most_speed)
    mean_margin = limits.critical_value_of_mean * mean_error
    return ShortRateFit(
        mean_reversion=mean_reversion,
        long_run_mean=Interval(float(mean), float(mean - mean_margin), float(mean + mean_margin)),
        volatility=standard_deviation(shocks, parameter_count=2, confidence=confidence),
        stationary_deviation=_stationary_deviation(residuals, persistence, mean_reversion),
        shocks=shocks,
    )


def _regress_vasicek(rates: Vector, step: float) -> tuple[_Autoregression, Vector]:
    """The regression, and each residual's variance at a volatility of 1."""
    count = len(rates) - 1
    line = _autoregression(rates, weights=np.ones(count))
    speed = -log(line.persistence) / step
    return line, np.full(count, (1 - line.persistence**2) / (2 * speed))


def _regress_cir(rates: Vector, step: float) -> tuple[_Autoregression, Vector]:
    """The regression, and each residual's variance at a volatility of 1. Each pass is weighted by the one before."""
    earlier_rates = rates[:-1]
    floor = rates.mean() / _FLOOR_DIVISOR
    unit_variances = earlier_rates + floor
    for _ in range(_CIR_PASSES):
        line = _autoregression(rates, weights=1 / unit_variances)
        persistence = line.persistence
        speed = -log(persistence) / step
        typical_rates = earlier_rates * persistence + max(line.long_run_mean, floor) * (1 - persistence) / 2
        unit_variances = (1 - persistence) / speed * typical_rates
    return line, unit_variances


def _autoregression(rates: Vector, weights: Vector) -> _Autoregression:
    """The weighted regression of each rate on the one before. Raises InputError unless the slope is between 0 and 1."""
    earlier_rates = rates[:-1]
    later_rates = rates[1:]
    earlier_mean = weights @ earlier_rates / weights.sum()
    later_mean = weights @ later_rates / weights.sum()
    deviations = earlier_rates - earlier_mean
    sum_of_squares = weights @ deviations**2
    persistence = weights @ (deviations * later_rates) / sum_of_squares
    if not 0 < persistence < 1:
        symptom = "no mean reversion" if persistence >= 1 else "no memory from one period to the next"
        raise InputError(
            f"the rate shows {symptom}: each is {persistence:.4f} times the one before, plus a constant. "
            "Use another span or frequency, or set the parameters by judgement."
        )
    return _Autoregression(
        weights=weights,
        regressor_mean=earlier_mean,
        sum_of_squares=sum_of_squares,
        persistence=persistence,
        long_run_mean=(later_mean - persistence * earlier_mean) / (1 - persistence),
    )


def _stationary_deviation(residuals: Vector, persistence: float, mean_reversion: Interval) -> Interval:
    """The rate's long-run standard deviation. It is in proportion to 1 / sqrt(k), which gives its interval."""
    residual_variance = residuals @ residuals / (len(residuals) - 2)
    deviation = sqrt(residual_variance / (1 - persistence**2))
    low = deviation * sqrt(mean_reversion.value / mean_reversion.high)
    high = deviation * sqrt(mean_reversion.value / mean_reversion.low) if mean_reversion.low else np.inf
    return Interval(deviation, low, high)
