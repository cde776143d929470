"""A sector's parameters, from its index (Djehiche and Horfelt 2004, sections 3.2, 3.3 and 6)."""

from math import sqrt
from typing import NamedTuple

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval, regression, standard_deviation, student_interval


class LognormalFit(NamedTuple):
    """The estimated parameters of a lognormal sector, each per year."""

    volatility: Interval
    risk_premium: Interval


def fit_lognormal(excess_returns: Vector, step: float, confidence: float) -> LognormalFit:
    """The parameters, from n log returns over cash that are each for `step` years, with mean m and variance v.

        volatility = sqrt(v / step)
        risk_premium = (m + v / 2) / step

    For normal returns, m + v / 2 has the sampling variance v / n + v^2 / (2 (n - 1)).
    """
    count = len(excess_returns)
    mean = excess_returns.mean()
    deviation = standard_deviation(excess_returns - mean, parameter_count=1, confidence=confidence)
    variance = deviation.value**2

    standard_error = sqrt(variance / count + variance**2 / 2 / (count - 1))
    premium = student_interval(mean + variance / 2, standard_error, count - 1, confidence)
    return LognormalFit(volatility=deviation * (1 / sqrt(step)), risk_premium=premium * (1 / step))


def smoothing_weight(appraised_returns: Vector, confidence: float) -> Interval:
    """Geltner's weight on the true return, if true returns are independent.

    It is 1 less the slope of the regression of each appraised return on the one before.
    """
    slope = regression(x=appraised_returns[:-1], y=appraised_returns[1:], confidence=confidence).slope
    if not 0 < 1 - slope.value <= 1:
        raise InputError(
            f"its returns have a persistence of {slope.value:.2f}, which is not smoothing. Remove unsmoothing, or "
            "give the weight."
        )
    return Interval(1 - slope.value, 1 - slope.high, 1 - slope.low)


def unsmoothed_returns(appraised_returns: Vector, weight: float) -> Vector:
    """The true returns behind those of an appraisal index (equation 3.23). The first period is lost.

    appraised(t) = weight x true(t) + (1 - weight) x appraised(t - 1)
    """
    true_returns: Vector = (appraised_returns[1:] - (1 - weight) * appraised_returns[:-1]) / weight
    if true_returns.min() <= -1:
        raise InputError(
            f"unsmoothing with a weight of {weight:.3g} gives a loss of 100% or more. Use a larger weight, or a "
            "lower frequency."
        )
    return true_returns


def dividend_duration(dividend_yield: float, growth: float) -> float:
    """The duration of yearly dividends that grow for ever (equations 3.18 and 3.19).

    The yield is next year's dividend over the price. So the dividends are discounted at i = yield + growth, and their
    duration is (1 + i) / (i - growth).
    """
    return (1 + dividend_yield + growth) / dividend_yield
