"""The inputs of target capital's `duration` method, from history (Djehiche and Horfelt 2004, section 6.1)."""

from math import expm1, sqrt
from typing import Any

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.scenarios.calibration.intervals import correlations, regression, standard_deviation
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.scenarios.rates.calibration.short_rates import fit_short_rate


def duration_model_keys(result: Calibration, returns: dict[str, Vector]) -> dict[str, Any]:
    """The keys of `duration_model`, each per year, from each sector's total returns by period.

        return = expected_return x the period's length - duration x the change in the short rate + residual

    That is fitted by ordinary least squares. A duration that was found from dividends replaces the regression's.
    """
    short_rates = result.history.values["rates"][:, 0]
    step = result.history.step
    confidence = result.confidence
    rate_fit = fit_short_rate(short_rates, step, is_square_root=False, confidence=confidence)
    rate_changes = np.diff(short_rates)

    sector_keys = {}
    residuals = {}
    for name, sector_returns in returns.items():
        line = regression(x=rate_changes[-len(sector_returns) :], y=sector_returns, confidence=confidence)
        residual_deviation = standard_deviation(line.residuals, parameter_count=2, confidence=confidence)
        residuals[name] = line.residuals
        sector_keys[name] = {
            "duration": result.others.get(f"{name} duration by dividends", line.slope * -1),
            "expected_return": line.intercept * (1 / step),
            "residual_sd": residual_deviation * (1 / sqrt(step)),
        }
    return {
        "interest_rate": expm1(short_rates[-1]),
        "rate_change_sd": rate_fit.stationary_deviation,
        "sectors": sector_keys,
        "residual_correlation": correlations(residuals, confidence),
    }
