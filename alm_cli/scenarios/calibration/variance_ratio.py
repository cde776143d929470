"""The test of whether a series varies more over a year than its shorter periods imply."""

from math import sqrt

import numpy as np

from alm_cli.arrays import Vector

_STANDARD_ERRORS = 3
_LEAST_MATERIAL_RATIO = 1.1


def hidden_yearly_risk(returns: Vector, periods_per_year: int) -> float | None:
    """The yearly standard deviation as a multiple of what independent periods imply, or None unless it is clearly more.

    Its square is the variance ratio of Lo and MacKinlay (1988, "Stock market prices do not follow random walks"). With
    q periods in a year,

        ratio = 1 + the sum over lags k < q of 2 (1 - k / q) x the autocorrelation at k

    Either that or the first autocorrelation must be three standard errors out. Averages over each period have a first
    autocorrelation of about a quarter (Working 1960).
    """
    count = len(returns)
    if not 1 < periods_per_year < count:
        return None
    centred = returns - returns.mean()
    lags = np.arange(1, periods_per_year)
    lagged_products = np.array([centred[lag:] @ centred[:-lag] for lag in lags])
    autocorrelations = lagged_products / (centred @ centred)

    weights = 2 * (1 - lags / periods_per_year)
    ratio = 1 + float(weights @ autocorrelations)
    standard_error = sqrt(weights @ weights / count)

    is_autocorrelated = autocorrelations[0] > _STANDARD_ERRORS / sqrt(count)
    is_significant = is_autocorrelated or ratio - 1 > _STANDARD_ERRORS * standard_error
    return sqrt(ratio) if is_significant and ratio > _LEAST_MATERIAL_RATIO else None
