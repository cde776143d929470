"""Sector parameters from an index (Djehiche and Horfelt 2004, sections 3.2, 3.3 and 6)."""

from math import sqrt

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import Interval, around, deviation, regression


def smoothing_weight(returns: Vector, confidence: float) -> Interval:
    """Geltner's weight, if true returns are independent: one less the appraised returns' persistence."""
    slope = regression(returns[:-1], returns[1:], confidence).slope
    if not 0 < 1 - slope.value <= 1:
        raise InputError(
            f"its returns have a persistence of {slope.value:.2f}, which is not smoothing. Remove unsmoothing, or "
            "give the weight."
        )
    return Interval(1 - slope.value, 1 - slope.high, 1 - slope.low)


def unsmoothed(returns: Vector, weight: float) -> Vector:
    """Eq. 3.23. The first period is lost."""
    true: Vector = (returns[1:] - (1 - weight) * returns[:-1]) / weight
    if true.min() <= -1:
        raise InputError(
            f"unsmoothing with a weight of {weight:.3g} gives a loss of 100% or more. Use a larger weight, or a "
            "lower frequency."
        )
    return true


def lognormal_sector(excess: Vector, step: float, confidence: float) -> tuple[Interval, Interval]:
    """The volatility and the risk premium, from log returns over cash."""
    spread, count = deviation(excess - excess.mean(), 1, confidence), len(excess)
    variance = spread.value**2
    premium = around(
        excess.mean() + variance / 2, sqrt(variance / count + variance**2 / 2 / (count - 1)), count - 1, confidence
    )
    return spread * (1 / sqrt(step)), premium * (1 / step)


def dividend_duration(dividend_yield: float, growth: float) -> float:
    """Eq. 3.18 and 3.19, for yearly dividends that grow for ever. The yield is next year's dividend over the price."""
    return (1 + dividend_yield + growth) / dividend_yield
