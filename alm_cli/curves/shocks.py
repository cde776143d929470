"""Solvency II's shocks to interest rates, before and from 30 January 2027."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.adjustments import MovedCurve, moved_annually
from alm_cli.curves.curve import Curve, log_growth
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.ultimate_rate import EURO_POINT

Regime = Literal[2016, 2027]
Direction = Literal["up", "down"]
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
_ULTIMATE_RATE_SHOCKS = {"up": 0.0015, "down": -0.0015}
_LONGEST_MARKET_TERM = 60
"""A table of rates that runs past this term has been extrapolated by somebody."""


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


class QuotedCurves(NamedTuple):
    """A currency's curves before any shock or spread."""

    basic: FittedCurve
    adjusted: Curve
    """The basic curve with any volatility adjustment."""


@dataclass(frozen=True, eq=False)
class InterestShock:
    """A shock is sized on the basic curve's annual zero rates, so a volatility adjustment is not itself shocked."""

    direction: Direction
    regime: Regime
    table: Mapping[str, Vector]

    def applied_to(self, curve: Curve, basic: FittedCurve) -> Curve:
        """The shocked version of the basic curve, or of that curve with a volatility adjustment.

        From 2027 the adjustment is held in the forward rates, and the floor comes last.
        """
        if self.regime == 2016:
            return moved_annually(curve, basic.curve, _TermByTerm(basic.curve, self))
        shocked = MovedCurve(curve, *self._before_and_after(basic))
        return _Floored(shocked, curve) if self.direction == "down" else shocked

    def _before_and_after(self, basic: FittedCurve) -> tuple[Curve, Curve]:
        """From 2027 the market's rates are shocked, and then extrapolated afresh to a shocked ultimate rate."""
        tail = basic.tail
        if tail is None:
            return basic.curve, _TermByTerm(basic.curve, self)
        ultimate = tail.ultimate + _ULTIMATE_RATE_SHOCKS[self.direction]
        return tail.curve, replace(tail, market=_TermByTerm(tail.market, self), ultimate=ultimate).curve

    def changes(self, rates: Vector, terms: Vector) -> Vector:
        """What the table adds to annual zero rates at these terms, before the floor of 2027."""

        def column(name: str) -> Vector:
            return np.interp(terms, self.table["term"], self.table[name])

        if self.direction == "down":
            shocked_part = np.maximum(rates, 0) if self.regime == 2016 else rates
            return -shocked_part * column("fall") - column("taken")
        if self.regime == 2016:
            return np.maximum(abs(rates) * column("rise") + column("added"), _LEAST_RISE)
        return rates * column("rise") + column("added")


def shocked_one_by_one_from(basic: FittedCurve) -> float | None:
    """The term past which a curve is extrapolated in a way that cannot be redone, so that each rate is shocked."""
    if basic.tail or not basic.market_end:
        return None
    return basic.market_end if basic.market_end <= _LONGEST_MARKET_TERM else EURO_POINT


def extrapolation_note(basic: FittedCurve) -> str:
    """What must be known of a curve's long end under the shocks of 2027."""
    if basic.tail and basic.tail.is_recovered:
        return (
            f"The curve has no market rates past {basic.tail.point:.3g} years, so its last liquid forward rate is "
            "recovered from its extrapolated part before it is shocked."
        )
    if term := shocked_one_by_one_from(basic):
        return f"The curve has no ultimate forward rate, so rates past {term:.3g} years are shocked one by one."
    return ""


@dataclass(frozen=True, eq=False)
class _TermByTerm(Curve):
    curve: Curve
    shock: InterestShock

    def discount(self, times: Vector) -> Vector:
        rates = self.curve.zero_rate(times, "annual")
        return np.exp(-log_growth(rates + self.shock.changes(rates, times), times, "annual"))


@dataclass(frozen=True, eq=False)
class _Floored(Curve):
    """The floor of 2027. A rate that was already below it stays where it was."""

    shocked: Curve
    unshocked: Curve

    def discount(self, times: Vector) -> Vector:
        floors = np.minimum(np.interp(times, *_FLOORS_2027), self.unshocked.zero_rate(times, "annual"))
        rates = np.maximum(self.shocked.zero_rate(times, "annual"), floors)
        return np.exp(-log_growth(rates, times, "annual"))
