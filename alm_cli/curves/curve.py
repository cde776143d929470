"""A curve is a discount function P(t); every kind of rate derives from it.

Times and terms are in years, and rates are decimals.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows

Compounding = Literal["continuous", "annual", "semiannual", "quarterly", "monthly", "simple"]
PERIODS_PER_YEAR = {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12}
INSTANT = 1e-5
"""The span, in years, over which an instantaneous forward rate is measured."""


def log_growth(rates: Vector, terms: Vector, compounding: Compounding) -> Vector:
    """The logarithm of what 1 grows to, at each rate r over its term t.

    The growth is exp(r t) if continuous, 1 + r t if simple, and (1 + r / m)^(m t) if compounded m times a year.
    """
    if compounding == "continuous":
        return rates * terms
    if compounding == "simple":
        return np.log1p(rates * terms)
    periods_per_year = PERIODS_PER_YEAR[compounding]
    return periods_per_year * terms * np.log1p(rates / periods_per_year)


def rate_from_log_growth(log_growths: Vector, terms: Vector, compounding: Compounding) -> Vector:
    """The rate that gives each logarithm of growth over its term: the inverse of `log_growth`."""
    if compounding == "continuous":
        return log_growths / terms
    if compounding == "simple":
        return np.expm1(log_growths) / terms
    periods_per_year = PERIODS_PER_YEAR[compounding]
    return periods_per_year * np.expm1(log_growths / (periods_per_year * terms))


def discount_at_rates(rates: Vector, terms: Vector, compounding: Compounding) -> Vector:
    """The discount factor at each zero rate over its term."""
    return np.exp(-log_growth(rates, terms, compounding))


def coupon_periods(term: float, frequency: int) -> CashFlows:
    """Coupon times counted back from `term`, each with the years it pays for. The first period may be short."""
    coupons = max(1, int(np.ceil(term * frequency - 1e-6)))
    periods_before_maturity = np.arange(coupons - 1, -1, -1)
    times = term - periods_before_maturity / frequency
    return CashFlows(times, np.diff(times, prepend=0.0))


class Curve(ABC):
    """A term structure of interest rates. A kind of curve supplies `discount`, and inherits the rest."""

    @abstractmethod
    def discount(self, times: Vector) -> Vector:
        """Today's price of 1 paid at each time."""

    def log_discount(self, times: Vector) -> Vector:
        return np.log(self.discount(times))

    def value(self, flows: CashFlows) -> float:
        """The present value of the flows."""
        present_values = flows.amounts * self.discount(flows.times)
        return float(present_values.sum())

    def forward_values(self, flows: CashFlows, after: Vector, times: Vector) -> Vector:
        """The value at each time, on today's forward curve, of the flows from the corresponding `after` onwards."""
        present_values = flows.amounts * self.discount(flows.times)
        value_from_each_payment = np.append(np.cumsum(present_values[::-1])[::-1], 0.0)
        first_payments = np.searchsorted(flows.times, after)
        values: Vector = value_from_each_payment[first_payments] / self.discount(times)
        return values

    def nearly_all_paid_by(self, flows: CashFlows, share_left: float) -> float:
        """The first time after which no more than this share of the value, of income and outgo alike, is left."""
        value_paid = np.cumsum(abs(flows.amounts) * self.discount(flows.times))
        payment = np.searchsorted(value_paid, (1 - share_left) * value_paid[-1])
        return float(flows.times[payment])

    def money_duration(self, flows: CashFlows) -> float:
        """The fall in value per unit rise in every continuous rate: the sum of t x amount x P(t)."""
        return self.value(CashFlows(flows.times, flows.amounts * flows.times))

    def zero_rate(self, terms: Vector, compounding: Compounding = "continuous") -> Vector:
        """The spot rate for each term. At a term of 0 it is the rate over the first instant."""
        terms = np.maximum(terms, INSTANT)
        return rate_from_log_growth(-self.log_discount(terms), terms, compounding)

    def forward_rate(self, starts: Vector, ends: Vector, compounding: Compounding = "continuous") -> Vector:
        """The rate at which 1 grows to P(start) / P(end), from each start to its end."""
        log_growths = self.log_discount(starts) - self.log_discount(ends)
        return rate_from_log_growth(log_growths, ends - starts, compounding)

    def forward_intensity(self, time: float) -> float:
        """The instantaneous forward rate just before `time`, or just after 0."""
        start = np.array([max(time - INSTANT, 0.0)])
        return float(self.forward_rate(start, start + INSTANT)[0])

    def par_rate(self, terms: Vector, frequency: int = 1) -> Vector:
        """The coupon at which a bond of each term is worth its face: (1 - P(term)) / the annuity of its coupons."""
        schedules = [coupon_periods(term, frequency) for term in terms]
        annuities = np.array([self.value(schedule) for schedule in schedules])
        rates: Vector = (1 - self.discount(terms)) / annuities
        return rates


@dataclass(frozen=True)
class FlatCurve(Curve):
    """A curve with the same zero rate at every term."""

    rate: float
    compounding: Compounding

    def discount(self, times: Vector) -> Vector:
        return discount_at_rates(np.asarray(self.rate), times, self.compounding)
