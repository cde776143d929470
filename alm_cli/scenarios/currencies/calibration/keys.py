"""The keys of `model.currencies` that a history of exchange rates gives."""

from math import sqrt

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import standard_deviation
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.spec.nodes import KeyPath

_NEGLIGIBLE = 1e-12


def currency_series_name(code: str) -> str:
    """The name that a currency's series has in a `History`."""
    return f"calibration.currencies.{code}"


def calibrate_currency(result: Calibration, code: str, at: KeyPath) -> Vector:
    """Adds a currency's volatility to the result, and gives its shocks, which are its log changes.

    The volatility is the standard deviation of the log changes, over the square root of a period's length.
    """
    prices = result.history.values[currency_series_name(code)][:, 0]
    log_changes = np.diff(np.log(prices))
    if np.ptp(log_changes) < _NEGLIGIBLE:
        raise InputError(f"{at}: the rate never varies, so nothing can be estimated. For a peg, judge its volatility.")
    deviation = standard_deviation(log_changes - log_changes.mean(), parameter_count=1, confidence=result.confidence)
    volatility = deviation * (1 / sqrt(result.history.step))

    result.keys["model"].setdefault("currencies", {})[code] = {"volatility": volatility}
    result.warn_if_averaged(str(at), log_changes, noun="changes", cure="Use closing rates, or  frequency: yearly")
    return log_changes
