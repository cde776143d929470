"""Estimates from independent observations, with their confidence intervals."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from math import atanh, exp, sqrt, tanh

import numpy as np

from alm_cli.arrays import Vector


@dataclass(frozen=True)
class Interval:
    value: float
    low: float
    high: float

    def __mul__(self, factor: float) -> "Interval":
        low, high = sorted((self.low * factor, self.high * factor))
        return Interval(self.value * factor, low, high)


def around(value: float, error: float, freedom: float, confidence: float) -> Interval:
    from scipy.special import stdtrit

    width = float(stdtrit(freedom, (1 + confidence) / 2)) * error
    return Interval(float(value), float(value - width), float(value + width))


def deviation(residuals: Vector, fitted: int, confidence: float) -> Interval:
    """The standard deviation of residuals left by `fitted` parameters. Fat tails widen the interval."""
    freedom = len(residuals) - fitted
    kurtosis = max(float(np.mean(residuals**4) / np.mean(residuals**2) ** 2), 3)
    log = around(
        float(np.log(residuals @ residuals / freedom)) / 2, sqrt((kurtosis - 1) / freedom) / 2, freedom, confidence
    )
    return Interval(exp(log.value), exp(log.low), exp(log.high))


def correlation(first: Vector, second: Vector, confidence: float) -> Interval:
    """By Fisher's transformation."""
    value = float(np.corrcoef(first, second)[0, 1])
    score = around(atanh(np.clip(value, -1 + 1e-15, 1 - 1e-15)), 1 / sqrt(len(first) - 3), np.inf, confidence)
    return Interval(value, tanh(score.low), tanh(score.high))


@dataclass(frozen=True, eq=False)
class Line:
    intercept: Interval
    slope: Interval
    residuals: Vector


def regression(x: Vector, y: Vector, confidence: float) -> Line:
    centred, freedom = x - x.mean(), len(x) - 2
    slope = centred @ y / (centred @ centred)
    residuals = y - y.mean() - slope * centred
    error = sqrt(residuals @ residuals / freedom / (centred @ centred))
    intercept = around(y.mean() - slope * x.mean(), error * sqrt(np.mean(x**2)), freedom, confidence)
    return Line(intercept, around(slope, error, freedom, confidence), residuals)


def hidden_yearly_risk(returns: Vector, per_year: int) -> float | None:
    """The yearly standard deviation, as a multiple of what independent periods imply; None unless it is clearly more.

    Its square is the variance ratio of Lo and MacKinlay (1988). Either that or the first autocorrelation must be three
    standard errors out. Averages over each period have a first autocorrelation of about a quarter (Working 1960).
    """
    centred, count, lags = returns - returns.mean(), len(returns), np.arange(1, per_year)
    if not 1 < per_year < count:
        return None
    correlations = np.array([centred[lag:] @ centred[:-lag] for lag in lags]) / (centred @ centred)
    weights = 2 * (1 - lags / per_year)
    ratio, error = 1 + float(weights @ correlations), sqrt(weights @ weights / count)
    is_clear = correlations[0] > 3 / sqrt(count) or ratio - 1 > 3 * error
    return sqrt(ratio) if is_clear and ratio > 1.1 else None


def correlations(shocks: Mapping[str, Vector], confidence: float) -> dict[str, dict[str, Interval]]:
    """Of every pair, over the last periods that they all have."""
    count, table = min(map(len, shocks.values()), default=0), dict[str, dict[str, Interval]]()
    for first, second in combinations(shocks, 2):
        table.setdefault(first, {})[second] = correlation(shocks[first][-count:], shocks[second][-count:], confidence)
    return table
