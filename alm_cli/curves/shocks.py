"""Solvency II's shocks to interest rates, before and from 30 January 2027.

Each annual zero rate r changes by amounts that depend on its term.

    Until then (Regulation 2015/35, articles 166 and 167):
        up:    max(|r| x rise, 1 percentage point)
        down:  -max(r, 0) x fall

    From then (Regulation 2026/269):
        up:    r x rise + added
        down:  -r x fall - taken, with a floor on the shocked rate

From 2027 only the market's rates are shocked in this way. The curve is then extrapolated afresh, to an ultimate forward
rate that is 15 basis points higher or lower.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.adjustments import MovedCurve, with_annual_rates_moved
from alm_cli.curves.curve import Curve, discount_at_rates
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.ultimate_rate import EURO_SMOOTHING_POINT

Regime = Literal[2016, 2027]
"""The year from which a set of rules applies."""
Direction = Literal["up", "down"]
_REVISION_DAY = date(2027, 1, 30)
UNCONFIRMED_2027_NOTE = "The 2027 table was not checked against the Official Journal."

# Regulation 2015/35, articles 166 and 167, in percent.
_TERMS_2016 = (*range(1, 21), 90)
_RISES_2016 = (70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26, 20)
_FALLS_2016 = (75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29, 20)
_LEAST_RISE_2016 = 0.01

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
_FLOOR_TERMS_2027 = (7, 20)
_FLOORS_2027 = (-0.0125, -0.00893)
"""The floor on a rate after its fall. It is linear between its two terms, and level beyond them."""
_ULTIMATE_RATE_SHOCKS = {"up": 0.0015, "down": -0.0015}
_LONGEST_MARKET_TERM = 60
"""A table of rates that runs past this term has been extrapolated by somebody."""


def regime_on(day: date | None) -> Regime:
    """The rules in force on a day. Without a day, those of 2016 apply."""
    return 2027 if day and day >= _REVISION_DAY else 2016


def shock_table(regime: Regime) -> dict[str, Vector]:
    """The shocks by term, as decimals: the shares by which a rate rises and falls, and what is added and taken besides.

    In the 2027 table the additions run out at 60 years, and the shares reach 20% at 90.
    """
    if regime == 2016:
        zeros = np.zeros(len(_TERMS_2016))
        return {
            "term": np.array(_TERMS_2016, float),
            "rise": np.divide(_RISES_2016, 100),
            "added": zeros,
            "fall": np.divide(_FALLS_2016, 100),
            "taken": zeros,
        }

    tabled_terms = range(1, 51)
    terms = np.array([*tabled_terms, 60, 90], float)
    return {
        "term": terms,
        "rise": np.interp(terms, [*tabled_terms, 90], [*_RISES_2027, 20]) / 100,
        "added": np.array([*_ADDED_2027, 0, 0]) / 1e4,
        "fall": np.interp(terms, [*tabled_terms, 90], [*_FALLS_2027, 20]) / 100,
        "taken": np.array([*_TAKEN_2027, 0, 0]) / 1e4,
    }


class QuotedCurves(NamedTuple):
    """A currency's curves before any shock or spread."""

    basic: FittedCurve
    """The basic risk-free curve."""
    adjusted: Curve
    """The basic curve with any volatility adjustment."""


@dataclass(frozen=True, eq=False)
class InterestShock:
    """The rise or the fall in interest rates of the standard formula.

    It is sized on the basic curve's annual zero rates, so a volatility adjustment is not itself shocked.
    """

    direction: Direction
    regime: Regime
    table: Mapping[str, Vector]
    """The sizes of the shocks, with the columns of `shock_table`."""

    def applied_to(self, curve: Curve, basic: FittedCurve) -> Curve:
        """The shocked version of the basic curve, or of that curve with a volatility adjustment.

        From 2027 the adjustment is held in the forward rates, and the floor comes last.
        """
        if self.regime == 2016:
            return with_annual_rates_moved(curve, before=basic.curve, after=_ShockedTermByTerm(basic.curve, self))
        before, after = self._basic_before_and_after(basic)
        shocked = MovedCurve(curve, before=before, after=after)
        if self.direction == "down":
            return _FlooredCurve(shocked=shocked, unshocked=curve)
        return shocked

    def _basic_before_and_after(self, basic: FittedCurve) -> tuple[Curve, Curve]:
        """The basic curve before and after the shock of 2027, which extrapolates it afresh if that can be done."""
        tail = basic.tail
        if tail is None:
            return basic.curve, _ShockedTermByTerm(basic.curve, self)
        shocked_tail = replace(
            tail,
            market=_ShockedTermByTerm(tail.market, self),
            ultimate_rate=tail.ultimate_rate + _ULTIMATE_RATE_SHOCKS[self.direction],
        )
        return tail.curve, shocked_tail.curve

    def rate_changes(self, rates: Vector, terms: Vector) -> Vector:
        """What the table adds to annual zero rates at these terms, before the floor of 2027."""

        def column(name: str) -> Vector:
            return np.interp(terms, self.table["term"], self.table[name])

        if self.direction == "down":
            rates_that_fall = np.maximum(rates, 0) if self.regime == 2016 else rates
            return -rates_that_fall * column("fall") - column("taken")
        if self.regime == 2016:
            return np.maximum(abs(rates) * column("rise") + column("added"), _LEAST_RISE_2016)
        return rates * column("rise") + column("added")


def shocked_one_by_one_from(basic: FittedCurve) -> float | None:
    """The term past which a curve is extrapolated in a way that cannot be redone, so that each rate is shocked."""
    if basic.tail or not basic.extrapolated_from:
        return None
    return basic.extrapolated_from if basic.extrapolated_from <= _LONGEST_MARKET_TERM else EURO_SMOOTHING_POINT


def extrapolation_note(basic: FittedCurve) -> str:
    """What a reader must know of a curve's long end under the shocks of 2027. It is empty if there is nothing."""
    if basic.tail and basic.tail.is_recovered:
        return (
            f"The curve has no market rates past {basic.tail.smoothing_point:.3g} years, so its last liquid forward "
            "rate is recovered from its extrapolated part before it is shocked."
        )
    term = shocked_one_by_one_from(basic)
    if term:
        return f"The curve has no ultimate forward rate, so rates past {term:.3g} years are shocked one by one."
    return ""


@dataclass(frozen=True, eq=False)
class _ShockedTermByTerm(Curve):
    """A curve with the table's change added to the annual zero rate at every term."""

    curve: Curve
    shock: InterestShock

    def discount(self, times: Vector) -> Vector:
        rates = self.curve.zero_rate(times, "annual")
        return discount_at_rates(rates + self.shock.rate_changes(rates, times), times, "annual")


@dataclass(frozen=True, eq=False)
class _FlooredCurve(Curve):
    """A shocked curve with the floor of 2027. A rate that was already below the floor stays where it was."""

    shocked: Curve
    unshocked: Curve

    def discount(self, times: Vector) -> Vector:
        tabled_floors = np.interp(times, _FLOOR_TERMS_2027, _FLOORS_2027)
        floors = np.minimum(tabled_floors, self.unshocked.zero_rate(times, "annual"))
        rates = np.maximum(self.shocked.zero_rate(times, "annual"), floors)
        return discount_at_rates(rates, times, "annual")
