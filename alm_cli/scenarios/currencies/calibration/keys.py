"""`calibration.currencies`, and the keys of `model.currencies` that they give."""

from math import sqrt

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.intervals import deviation
from alm_cli.scenarios.calibration.result import Calibration
from alm_cli.spec.document import At
from alm_cli.spec.tables import Table


class CurrencyHistory(Table):
    """The price of one unit of the currency by date; or the European Central Bank's table of every currency."""

    inverted: bool | None = None
    """The series is how many units of the currency one of ours buys."""


def series_of(code: str) -> str:
    return f"calibration.currencies.{code}"


def calibrate_currency(result: Calibration, code: str, at: At) -> Vector:
    """Adds the currency's volatility, and gives its shocks."""
    changes = np.diff(np.log(result.history.values[series_of(code)][:, 0]))
    if np.ptp(changes) < 1e-12:
        raise InputError(f"{at}: the rate never varies, so nothing can be estimated. For a peg, judge its volatility.")
    volatility = deviation(changes - changes.mean(), 1, result.confidence) * (1 / sqrt(result.history.step))
    result.keys["model"].setdefault("currencies", {})[code] = {"volatility": volatility}
    result.warn_if_averaged(str(at), "changes", changes, "Use closing rates, or  frequency: yearly")
    return changes
