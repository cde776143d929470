"""The keys of `model.inflation` that a history of a price index gives."""

from math import expm1

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import regression
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.calibration.series import PERIODS_PER_YEAR, Series
from alm_cli.scenarios.inflation.calibration.estimates import fit_inflation

SERIES = "calibration.inflation"
"""The name that the price index has in a `History`."""

_HIGHEST_VOLATILITY = 0.2
"""The highest volatility that `model.inflation` accepts."""
_MONTHS_PER_GAP = 100
"""Gaps are filled only if there is at most one in this many months."""


def with_months_filled(series: Series, warnings: list[str]) -> Series:
    """A monthly price index, with each lone missing month taken as the geometric mean of its neighbours.

    Offices of statistics have missed a month, as in the US in October 2025. That hardly bears on yearly inflation.
    """
    if series.frequency != "monthly":
        return series
    months = series.dates.astype("datetime64[M]")
    rows_before = np.flatnonzero(np.diff(months).astype(int) == 2)
    if not 0 < len(rows_before) <= len(months) / _MONTHS_PER_GAP:
        return series
    warnings.append(
        f"{series.label}: {months[rows_before[0]] + 1} has no value, and is taken as midway between its neighbours."
    )

    rows_after = rows_before + 1
    missing_dates = series.dates[rows_before] + (series.dates[rows_after] - series.dates[rows_before]) // 2
    missing_values = np.sqrt(series.values[rows_before] * series.values[rows_after])
    dates = np.insert(series.dates, rows_after, missing_dates)
    values = np.insert(series.values, rows_after, missing_values, axis=0)
    return Series(series.label, dates, values)


def calibrate_inflation(result: Calibration) -> Vector:
    """Adds the keys of `model.inflation` to the result, and gives its shocks.

    The shocks are the residuals of each period's inflation, regressed on that of the period before.
    """
    history = result.history
    periods_per_year = int(PERIODS_PER_YEAR[history.frequency])
    if periods_per_year > 12:
        raise InputError(f"the history is {history.frequency}. Add  frequency: monthly  to calibration.")

    log_index = np.log(history.values[SERIES][:, 0])
    volatility, mean_reversion = fit_inflation(log_index, periods_per_year, result.confidence)
    if volatility.value > _HIGHEST_VOLATILITY:
        raise InputError(f"it gives a volatility of {volatility.value:.0%}. Check that the column is a price index.")
    result.keys["model"]["inflation"] = {"volatility": volatility, "mean_reversion": mean_reversion}

    log_changes = np.diff(log_index)
    result.others["mean inflation in the history"] = expm1(float(log_changes.mean()) * periods_per_year)
    return regression(x=log_changes[:-1], y=log_changes[1:], confidence=result.confidence).residuals
