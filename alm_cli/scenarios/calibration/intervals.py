"""Estimates from independent observations, with their confidence intervals."""

from dataclasses import dataclass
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
