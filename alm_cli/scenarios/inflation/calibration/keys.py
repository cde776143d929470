"""`calibration.inflation`, and the keys of `model.inflation` that it gives."""

from math import expm1

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.alignment import PER_YEAR, Series
from alm_cli.scenarios.calibration.intervals import regression
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.inflation.calibration.estimates import fit_inflation

SERIES = "calibration.inflation"


def with_months_filled(series: Series, warnings: list[str]) -> Series:
    """Offices of statistics have missed a month, as in the US in October 2025. It hardly bears on yearly inflation."""
    months = series.dates.astype("datetime64[M]")
    gaps = np.flatnonzero(np.diff(months).astype(int) == 2) if series.frequency == "monthly" else np.zeros(0, np.intp)
    if not 0 < len(gaps) <= len(months) / 100:
        return series
    warnings.append(
        f"{series.label}: {months[gaps[0]] + 1} has no value, and is taken as midway between its neighbours."
    )
    between = np.sqrt(series.values[gaps] * series.values[gaps + 1])
    dates = np.insert(series.dates, gaps + 1, series.dates[gaps] + (series.dates[gaps + 1] - series.dates[gaps]) // 2)
    return Series(series.label, dates, np.insert(series.values, gaps + 1, between, axis=0))


def calibrate_inflation(result: Calibration) -> Vector:
    """Adds the keys, and gives the shocks: the part of each period's inflation that the one before did not foretell."""
    history = result.history
    if (per_year := int(PER_YEAR[history.frequency])) > 12:
        raise InputError(f"the history is {history.frequency}. Add  frequency: monthly  to calibration.")
    log_index = np.log(history.values[SERIES][:, 0])
    volatility, reversion = fit_inflation(log_index, per_year, result.confidence)
    if volatility.value > 0.2:
        raise InputError(f"it gives a volatility of {volatility.value:.0%}. Check that the column is a price index.")
    result.keys["model"]["inflation"] = {"volatility": volatility, "mean_reversion": reversion}
    changes = np.diff(log_index)
    result.others["mean inflation in the history"] = expm1(float(changes.mean()) * per_year)
    return regression(changes[:-1], changes[1:], result.confidence).residuals
