"""Estimates from independent observations, with their confidence intervals."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from math import atanh, exp, sqrt, tanh

import numpy as np

from alm_cli.arrays import Vector

_NORMAL_KURTOSIS = 3
_ROUNDING = 1e-15


@dataclass(frozen=True)
class Interval:
    """An estimate, and the two ends of its confidence interval."""

    value: float
    low: float
    high: float

    def __mul__(self, factor: float) -> "Interval":
        low, high = sorted((self.low * factor, self.high * factor))
        return Interval(self.value * factor, low, high)


def student_interval(estimate: float, standard_error: float, degrees_of_freedom: float, confidence: float) -> Interval:
    """The estimate, plus or minus its standard error times a quantile of Student's t distribution."""
    from scipy.special import stdtrit

    half_width = float(stdtrit(degrees_of_freedom, (1 + confidence) / 2)) * standard_error
    return Interval(float(estimate), float(estimate - half_width), float(estimate + half_width))


def standard_deviation(residuals: Vector, parameter_count: int, confidence: float) -> Interval:
    """The standard deviation s of the residuals that are left by fitting some parameters.

        s^2 = the sum of squared residuals / f,    f = their number - parameter_count

    The interval is for log s, whose standard error is sqrt((kurtosis - 1) / f) / 2 by the delta method. So fat tails
    widen it. The kurtosis is taken to be at least that of a normal.
    """
    degrees_of_freedom = len(residuals) - parameter_count
    variance = residuals @ residuals / degrees_of_freedom
    sample_kurtosis = float(np.mean(residuals**4) / np.mean(residuals**2) ** 2)
    kurtosis = max(sample_kurtosis, _NORMAL_KURTOSIS)

    log_deviation = float(np.log(variance)) / 2
    standard_error = sqrt((kurtosis - 1) / degrees_of_freedom) / 2
    logs = student_interval(log_deviation, standard_error, degrees_of_freedom, confidence)
    return Interval(exp(logs.value), exp(logs.low), exp(logs.high))


def correlation(first: Vector, second: Vector, confidence: float) -> Interval:
    """The sample correlation r. The interval takes Fisher's atanh(r) as normal, with variance 1 / (n - 3)."""
    estimate = float(np.corrcoef(first, second)[0, 1])
    fisher_score = atanh(np.clip(estimate, -1 + _ROUNDING, 1 - _ROUNDING))
    standard_error = 1 / sqrt(len(first) - 3)
    scores = student_interval(fisher_score, standard_error, degrees_of_freedom=np.inf, confidence=confidence)
    return Interval(estimate, tanh(scores.low), tanh(scores.high))


def correlations(shocks: Mapping[str, Vector], confidence: float) -> dict[str, dict[str, Interval]]:
    """The correlation of every pair of series, nested as in a spec, over the last periods that they all have."""
    count = min(map(len, shocks.values()), default=0)
    table: dict[str, dict[str, Interval]] = {}
    for first, second in combinations(shocks, 2):
        row = table.setdefault(first, {})
        row[second] = correlation(shocks[first][-count:], shocks[second][-count:], confidence)
    return table


@dataclass(frozen=True, eq=False)
class Regression:
    """A fitted line, y = intercept + slope x + residual."""

    intercept: Interval
    slope: Interval
    residuals: Vector


def regression(x: Vector, y: Vector, confidence: float) -> Regression:
    """The regression of y on x by ordinary least squares, with Student's intervals on n - 2 degrees of freedom."""
    degrees_of_freedom = len(x) - 2
    centred_x = x - x.mean()
    sum_of_squares = centred_x @ centred_x
    slope = centred_x @ y / sum_of_squares
    intercept = y.mean() - slope * x.mean()
    residuals = y - y.mean() - slope * centred_x

    slope_error = sqrt(residuals @ residuals / degrees_of_freedom / sum_of_squares)
    intercept_error = slope_error * sqrt(np.mean(x**2))
    return Regression(
        intercept=student_interval(intercept, intercept_error, degrees_of_freedom, confidence),
        slope=student_interval(slope, slope_error, degrees_of_freedom, confidence),
        residuals=residuals,
    )
