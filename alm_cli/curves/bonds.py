"""Fixed-coupon bonds: their payments, accrued interest and yield, per 1 of face value."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, CashFlows
from alm_cli.curves.curve import coupon_periods
from alm_cli.curves.day_counts import (
    DAYS_IN_FIXED_YEAR,
    DayCount,
    business_day,
    coupon_periods_between,
    days_in_month,
    is_month_end,
    years_of_30_day_months,
)
from alm_cli.roots import newton

Frequency = Literal[1, 2, 4, 12]
"""The number of coupons in a year."""


@dataclass(frozen=True, eq=False)
class BuyersPayments:
    """What the buyer of a bond receives."""

    flows: CashFlows
    """The coupons and principal, timed from settlement as actual/365."""
    accrued: float
    """The dirty price less the clean price: negative when the bond is ex-dividend."""
    periods: Vector
    """The time to each payment in coupon periods, as yields are quoted."""

    def compound_yield(self, dirty_price: float, frequency: int) -> float:
        """The yield y, compounded at each coupon, at which the payments are worth the price.

        price = the sum of amount x (1 + y / frequency)^-periods
        """

        def log_price_error(force_per_period: Vector) -> tuple[Vector, Vector]:
            """The error in the logarithm of the price, and its derivative, both multiplied by the value."""
            present_values = self.flows.amounts * np.exp(-force_per_period * self.periods)
            value = present_values.sum(keepdims=True)
            return np.log(value / dirty_price) * value, -(present_values @ self.periods)

        (force_per_period,) = newton(log_price_error, np.zeros(1), "a bond's yield")
        return float(frequency * np.expm1(force_per_period))


@dataclass(frozen=True)
class TermBond:
    """A bond known by its years to maturity. Coupons are counted back from then."""

    coupon: float
    maturity: float
    frequency: int

    def payments(self) -> BuyersPayments:
        """The coupons and principal. The first coupon is paid in full, so part of it may have accrued."""
        times = coupon_periods(self.maturity, self.frequency).times
        amounts = np.full(len(times), self.coupon / self.frequency)
        amounts[-1] += 1
        years_accrued = max(1 / self.frequency - times[0], 0)
        return BuyersPayments(
            CashFlows(times, amounts), accrued=self.coupon * years_accrued, periods=times * self.frequency
        )

    def quoted_yield(self, dirty_price: float) -> float:
        """The yield at a price, compounded at each coupon."""
        return self.payments().compound_yield(dirty_price, self.frequency)


@dataclass(frozen=True)
class DatedBond:
    """A bond known by its maturity date. Coupon dates are counted back from then, and are not moved for weekends."""

    coupon: float
    maturity: date
    frequency: int
    settlement: date
    day_count: DayCount = "actual/actual"
    end_of_month: bool = True
    """Whether a bond that matures on a month's last day pays every coupon on a last day."""
    ex_dividend_days: int = 0
    """A buyer who settles after this many business days before a coupon does not get it."""
    holidays: tuple[date, ...] = ()
    issue_date: date | None = None
    """The day from which interest accrues. With `first_coupon`, it makes the first period short or long."""
    first_coupon: date | None = None

    def payments(self) -> BuyersPayments:
        """The coupons and principal due after settlement, with any irregular first coupon, and the interest accrued."""
        coupon_dates = self.coupon_dates(min(self.settlement, self.issue_date or self.settlement))
        first_accrual_day = self.issue_date or coupon_dates[0]
        first_coupon = self.first_coupon or next(day for day in coupon_dates if day > first_accrual_day)
        due_dates = [day for day in coupon_dates if day > self.settlement and day >= first_coupon]
        next_coupon = due_dates[0]

        regular_start = coupon_dates[coupon_dates.index(next_coupon) - 1]
        accrual_start = self.issue_date if self.issue_date and next_coupon == first_coupon else regular_start

        def interest(start: date, end: date) -> float:
            return self.coupon * self._years_between(start, end, coupon_dates)

        amounts = np.full(len(due_dates), self.coupon / self.frequency)
        if self.day_count in DAYS_IN_FIXED_YEAR:
            amounts[:] = [interest(start, end) for start, end in pairwise([accrual_start, *due_dates])]
        elif accrual_start != regular_start:
            amounts[0] = interest(accrual_start, next_coupon)

        accrued = interest(accrual_start, max(accrual_start, self.settlement))
        if self._is_ex_dividend(next_coupon):
            amounts[0] = 0.0
            accrued = -self.coupon * self._years_between(self.settlement, next_coupon, coupon_dates)

        amounts[-1] += 1
        times = np.array([(day - self.settlement).days for day in due_dates]) / DAYS_PER_YEAR
        return BuyersPayments(CashFlows(times, amounts), accrued, self._periods_until(due_dates, coupon_dates))

    def _is_ex_dividend(self, next_coupon: date) -> bool:
        if not self.ex_dividend_days:
            return False
        return self.settlement > business_day(next_coupon, -self.ex_dividend_days, self.holidays)

    def _periods_until(self, due_dates: list[date], coupon_dates: list[date]) -> Vector:
        """The coupon periods to each payment, by the bond's own day count. The first is the part not yet accrued."""
        if self.day_count == "actual/actual":
            until_next_coupon = coupon_periods_between(self.settlement, due_dates[0], coupon_dates)
            return until_next_coupon + np.arange(len(due_dates), dtype=np.float64)

        last_coupon = max(day for day in coupon_dates if day <= self.settlement)
        lengths = [self._years_between(start, end, coupon_dates) for start, end in pairwise([last_coupon, *due_dates])]
        years_accrued = self._years_between(last_coupon, self.settlement, coupon_dates)
        periods: Vector = (np.cumsum(lengths) - years_accrued) * self.frequency
        return periods

    def quoted_yield(self, dirty_price: float) -> float:
        """The yield at a price, as markets quote it: compounded at each coupon, or simple within a year of maturity."""
        payments = self.payments()
        if payments.flows.end > 1:
            return payments.compound_yield(dirty_price, self.frequency)
        return self._simple_yield(payments.flows, dirty_price)

    def _simple_yield(self, flows: CashFlows, dirty_price: float) -> float:
        """The rate y of simple interest, up to the business days on which the money arrives.

        With T the time of the last payment: price (1 + y T) = the sum of amount x (1 + y (T - t)).
        """
        settlement = np.datetime64(self.settlement)
        due_dates = settlement + np.rint(flows.times * DAYS_PER_YEAR).astype(int)
        arrival_dates = np.busday_offset(due_dates, 0, "forward", holidays=list(self.holidays))
        if self.day_count == "actual/actual":
            times = (arrival_dates - settlement).astype(float) / DAYS_PER_YEAR
        else:
            times = np.array([self._years_between(self.settlement, day, []) for day in arrival_dates.tolist()])

        interest = flows.amounts.sum() - dirty_price
        amount_times_years = dirty_price * times[-1] - flows.amounts @ (times[-1] - times)
        return float(interest / amount_times_years)

    def coupon_dates(self, start: date) -> list[date]:
        """The regular coupon dates, from the last on or before `start` to maturity."""
        pays_at_month_ends = self.end_of_month and is_month_end(self.maturity)
        months_from_year_0 = self.maturity.year * 12 + self.maturity.month - 1
        dates = [self.maturity]
        while dates[-1] > start:
            months_from_year_0 -= 12 // self.frequency
            year = months_from_year_0 // 12
            month = months_from_year_0 % 12 + 1
            last_day = days_in_month(year, month)
            day = last_day if pays_at_month_ends else min(self.maturity.day, last_day)
            dates.append(date(year, month, day))
        return dates[::-1]

    def _years_between(self, start: date, end: date, coupon_dates: list[date]) -> float:
        """The years of interest between two dates, by the bond's day count. Only actual/actual uses coupon dates."""
        if self.day_count == "actual/actual":
            return coupon_periods_between(start, end, coupon_dates) / self.frequency
        if self.day_count in DAYS_IN_FIXED_YEAR:
            return (end - start).days / DAYS_IN_FIXED_YEAR[self.day_count]
        return years_of_30_day_months(start, end, self.day_count)
