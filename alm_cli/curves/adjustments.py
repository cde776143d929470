"""Spreads and shocks, as changes to a curve's zero rates."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Compounding, Curve, log_growth

SHOCKS_LAST_DAY = date(2027, 1, 29)
"""After this day Solvency II's shocks take another form."""

# Regulation 2015/35, articles 166 and 167, in percent, as tabulated in EIOPA's monthly workbook.
_SHOCK_TERMS = (*range(1, 21), 90)
_RISES = (70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26, 20)
_FALLS = (75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29, 20)
_LEAST_RISE = 0.01


@dataclass(frozen=True, eq=False)
class SpreadCurve(Curve):
    """The spread is linear between its terms and level beyond them."""

    curve: Curve
    terms: Vector
    spreads: Vector
    compounding: Compounding

    def discount(self, times: Vector) -> Vector:
        rates = self.curve.zero_rate(times, self.compounding) + np.interp(times, self.terms, self.spreads)
        return np.exp(-log_growth(rates, times, self.compounding))


@dataclass(frozen=True)
class ShockedCurve(Curve):
    """The shock is sized on the `basic` curve's annual rates, so a volatility adjustment is not itself shocked."""

    curve: Curve
    basic: Curve
    direction: Literal["up", "down"]

    def discount(self, times: Vector) -> Vector:
        basic = self.basic.zero_rate(times, "annual")
        if self.direction == "up":
            change = np.maximum(abs(basic) * np.interp(times, _SHOCK_TERMS, _RISES) / 100, _LEAST_RISE)
        else:
            change = -np.maximum(basic, 0) * np.interp(times, _SHOCK_TERMS, _FALLS) / 100
        return np.exp(-log_growth(self.curve.zero_rate(times, "annual") + change, times, "annual"))
