"""Curves that are made from others: with a spread, as of a later day, or moved with another."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Compounding, Curve, discount_at_rates


@dataclass(frozen=True, eq=False)
class SpreadCurve(Curve):
    """A curve with a spread added to its zero rates. The spread is linear between its terms and level beyond them."""

    curve: Curve
    terms: Vector
    spreads: Vector
    compounding: Compounding
    """The compounding of the zero rates that the spread is added to."""

    def discount(self, times: Vector) -> Vector:
        rates = self.curve.zero_rate(times, self.compounding) + np.interp(times, self.terms, self.spreads)
        return discount_at_rates(rates, times, self.compounding)


def with_parallel_shift(curve: Curve, shift: float, compounding: Compounding = "annual") -> Curve:
    """The curve with one amount added to every zero rate."""
    if not shift:
        return curve
    return SpreadCurve(curve, terms=np.zeros(1), spreads=np.array([shift]), compounding=compounding)


@dataclass(frozen=True)
class ForwardCurve(Curve):
    """The curve that today's forward rates imply for a later day: P(years + t) / P(years)."""

    curve: Curve
    years: float

    def discount(self, times: Vector) -> Vector:
        return self.curve.discount(times + self.years) / self.curve.discount(np.array([self.years]))


@dataclass(frozen=True)
class MovedCurve(Curve):
    """A curve whose zero rates have moved as another's did, from `before` to `after`."""

    curve: Curve
    before: Curve
    after: Curve
    compounding: Compounding = "continuous"
    """The compounding of the zero rates whose move is copied."""

    def discount(self, times: Vector) -> Vector:
        if self.compounding == "continuous":
            return self.curve.discount(times) * self.after.discount(times) / self.before.discount(times)
        moves = self.after.zero_rate(times, self.compounding) - self.before.zero_rate(times, self.compounding)
        rates = self.curve.zero_rate(times, self.compounding) + moves
        return discount_at_rates(rates, times, self.compounding)


def with_annual_rates_moved(curve: Curve, before: Curve, after: Curve) -> Curve:
    """The curve with the change from `before` to `after` added to its annual zero rates."""
    return after if curve is before else MovedCurve(curve, before, after, "annual")
