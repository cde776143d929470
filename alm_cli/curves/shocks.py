"""Solvency II's shocks to interest rates, before and from 30 January 2027."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve, log_growth

Regime = Literal[2016, 2027]
_REVISION_DAY = date(2027, 1, 30)
UNCONFIRMED = "The 2027 table was not checked against the Official Journal."

# Regulation 2015/35, articles 166 and 167, in percent.
_TERMS = (*range(1, 21), 90)
_RISES = (70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26, 20)
_FALLS = (75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29, 20)
_LEAST_RISE = 0.01

# Regulation 2026/269, for 1 to 50 years: shares of the rate in percent, and additions in basis points.
_RISES_2027 = (
    61, 53, 49, 46, 45, 41, 37, 34, 32, 30, 30, 30, 30, 29, 28, 28, 27, 26, 26, 25, 25, 24, 24, 23, 22, 22, 21, 21,
    20, 20, 20, 20, 20, 20, 20, 20, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21, 21,
)  # fmt: skip
_ADDED_2027 = (
    214, 186, 172, 161, 158, 144, 130, 119, 112, 105, 105, 105, 105, 102, 98, 98, 95, 91, 91, 88, 87, 85, 82, 80,
    78, 76, 74, 72, 70, 69, 70, 71, 71, 71, 71, 72, 72, 72, 73, 73, 74, 74, 75, 75, 75, 75, 75, 74, 74, 73,
)  # fmt: skip
_FALLS_2027 = (
    58, 51, 44, 40, 40, 38, 37, 38, 39, 40, 41, 42, 43, 44, 45, 47, 48, 49, 49, 50, 49, 50, 51, 51, 52, 52, 53, 53,
    53, 53, 53, 53, 54, 54, 54, 54, 55, 55, 56, 57, 57, 58, 59, 61, 62, 62, 63, 64, 64, 65,
)  # fmt: skip
_TAKEN_2027 = (
    116, 99, 83, 74, 71, 67, 63, 62, 61, 61, 60, 60, 59, 58, 57, 56, 55, 54, 52, 50, 49, 49, 48, 48, 47, 46, 45, 44,
    42, 41, 40, 39, 37, 36, 35, 34, 33, 32, 31, 30, 29, 28, 27, 26, 25, 23, 22, 21, 19, 18,
)  # fmt: skip
_FLOORS_2027 = (7, 20), (-0.0125, -0.00893)


def regime_on(day: date | None) -> Regime:
    return 2027 if day and day >= _REVISION_DAY else 2016


def shock_table(regime: Regime) -> dict[str, Vector]:
    """By term: the shares by which a rate rises and falls, and what is added and taken besides.

    In the 2027 table the additions run out at 60 years, and the shares reach 20% at 90.
    """
    if regime == 2016:
        none = np.zeros(len(_TERMS))
        columns = np.array(_TERMS, float), np.divide(_RISES, 100), none, np.divide(_FALLS, 100), none
    else:
        terms = np.array([*range(1, 51), 60, 90], float)
        rises, falls = (np.interp(terms, [*range(1, 51), 90], [*s, 20]) / 100 for s in (_RISES_2027, _FALLS_2027))
        added, taken = (np.array([*points, 0, 0]) / 1e4 for points in (_ADDED_2027, _TAKEN_2027))
        columns = terms, rises, added, falls, taken
    return dict(zip(("term", "rise", "added", "fall", "taken"), columns, strict=True))


@dataclass(frozen=True, eq=False)
class ShockedCurve(Curve):
    """The shock is sized on the `basic` curve's annual rates, so a volatility adjustment is not itself shocked."""

    curve: Curve
    basic: Curve
    direction: Literal["up", "down"]
    regime: Regime
    table: dict[str, Vector]

    def discount(self, times: Vector) -> Vector:
        basic, names = (
            self.basic.zero_rate(times, "annual"),
            ("rise", "added") if self.direction == "up" else ("fall", "taken"),
        )
        share, fixed = (np.interp(times, self.table["term"], self.table[name]) for name in names)
        if self.direction == "up":
            change = (
                np.maximum(abs(basic) * share + fixed, _LEAST_RISE) if self.regime == 2016 else basic * share + fixed
            )
        elif self.regime == 2016:
            change = -np.maximum(basic, 0) * share - fixed
        else:
            change = np.maximum(-basic * share - fixed, np.minimum(np.interp(times, *_FLOORS_2027) - basic, 0))
        return np.exp(-log_growth(self.curve.zero_rate(times, "annual") + change, times, "annual"))
