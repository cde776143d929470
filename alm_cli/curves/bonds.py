"""Fixed-coupon bonds: their payments, accrued interest and yield, per 1 of face value."""

import calendar
import re
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, CashFlows
from alm_cli.curves.curve import coupon_periods
from alm_cli.roots import newton

Frequency = Literal[1, 2, 4, 12]
DayCount = Literal["actual/actual", "actual/365", "actual/360", "30/360", "30e/360", "30/360 us"]
_DAY_COUNT_SPELLINGS: dict[str, DayCount] = {
    r"act(ual)?/act(ual)?( (icma|isma|bond))?": "actual/actual",
    r"act(ual)?/365 ?(f|fixed)?": "actual/365",
    r"act(ual)?/360": "actual/360",
    r"30/360( (isda|bond basis))?|bond basis": "30/360",
    r"30e/360( (icma|isma))?|30/360 (icma|isma|european|eurobond( basis)?)|eurobond basis": "30e/360",
    r"(icma|isma).30/360": "30e/360",
    r"30u/360|30/360 (us|sia|nasd)|us 30/360": "30/360 us",
}


def day_count_named(text: str) -> DayCount | None:
    plain = " ".join(re.sub(r"[()]", " ", text.casefold()).split())
    return next((name for pattern, name in _DAY_COUNT_SPELLINGS.items() if re.fullmatch(pattern, plain)), None)


@dataclass(frozen=True, eq=False)
class Payments:
    """What a buyer receives."""

    flows: CashFlows
    """Timed from settlement, as actual/365."""
    accrued: float
    """The dirty price less the clean price: negative when the bond is ex-dividend."""
    periods: Vector
    """The time to each payment in coupon periods, as yields are quoted."""

    def compound_yield(self, dirty_price: float, frequency: int) -> float:
        """The yield, compounded at each coupon, at which the payments are worth the price."""

        def log_price_error(force: Vector) -> tuple[Vector, Vector]:
            """The error in the logarithm of the price, and its derivative, both multiplied by the value."""
            present_values = self.flows.amounts * np.exp(-force * self.periods)
            value = present_values.sum(keepdims=True)
            return np.log(value / dirty_price) * value, -(present_values @ self.periods)

        (force,) = newton(log_price_error, np.zeros(1), "a bond's yield")
        return float(frequency * np.expm1(force))


@dataclass(frozen=True)
class TermBond:
    """A bond known by its years to maturity. Coupons are counted back from then."""

    coupon: float
    maturity: float
    frequency: int

    def payments(self) -> Payments:
        times = coupon_periods(self.maturity, self.frequency).times
        amounts = np.full(len(times), self.coupon / self.frequency)
        amounts[-1] += 1
        accrued = self.coupon * max(1 / self.frequency - times[0], 0)
        return Payments(CashFlows(times, amounts), accrued, times * self.frequency)

    def quoted_yield(self, dirty_price: float) -> float:
        return self.payments().compound_yield(dirty_price, self.frequency)


@dataclass(frozen=True)
class DatedBond:
    """Coupon dates are counted back from maturity, and are not moved for weekends."""

    coupon: float
    maturity: date
    frequency: int
    settlement: date
    day_count: DayCount = "actual/actual"
    end_of_month: bool = True
    ex_dividend_days: int = 0
    holidays: tuple[date, ...] = ()
    issue_date: date | None = None
    """With `first_coupon`, makes the first period short or long."""
    first_coupon: date | None = None

    def payments(self) -> Payments:
        """The coupons and principal due after settlement, with any irregular first coupon, and the interest accrued."""
        cycle = self.cycle(min(self.settlement, self.issue_date or self.settlement))
        first = self.first_coupon or next(day for day in cycle if day > (self.issue_date or cycle[0]))
        due = [day for day in cycle if day > self.settlement and day >= first]
        in_first_period = self.issue_date is not None and due[0] == first
        start = self.issue_date if self.issue_date and in_first_period else cycle[cycle.index(due[0]) - 1]
        amounts = np.full(len(due), self.coupon / self.frequency)
        if self.day_count.startswith("actual/3"):
            amounts[:] = [self.coupon * self._years(a, b, cycle) for a, b in pairwise([start, *due])]
        elif start != cycle[cycle.index(due[0]) - 1]:
            amounts[0] = self.coupon * self._years(start, due[0], cycle)
        accrued = self.coupon * self._years(start, max(start, self.settlement), cycle)
        if self.ex_dividend_days and self.settlement > business_day(due[0], -self.ex_dividend_days, self.holidays):
            amounts[0], accrued = 0.0, -self.coupon * self._years(self.settlement, due[0], cycle)
        amounts[-1] += 1
        times = np.array([(day - self.settlement).days for day in due]) / DAYS_PER_YEAR
        return Payments(CashFlows(times, amounts), accrued, self._periods(due, cycle))

    def _periods(self, due: list[date], cycle: list[date]) -> Vector:
        """Coupon periods to each payment, by the bond's own day count. The first is the part not yet accrued."""
        if self.day_count == "actual/actual":
            return _periods_between(self.settlement, due[0], cycle) + np.arange(len(due), dtype=np.float64)
        start = max(day for day in cycle if day <= self.settlement)
        years = np.cumsum([self._years(a, b, cycle) for a, b in pairwise([start, *due])])
        periods: Vector = (years - self._years(start, self.settlement, cycle)) * self.frequency
        return periods

    def quoted_yield(self, dirty_price: float) -> float:
        """Within a year of maturity, markets quote simple interest up to the business days on which the
        money arrives.
        """
        payments = self.payments()
        if payments.flows.end > 1:
            return payments.compound_yield(dirty_price, self.frequency)
        today, amounts = np.datetime64(self.settlement), payments.flows.amounts
        due = today + np.rint(payments.flows.times * DAYS_PER_YEAR).astype(int)
        arrivals = np.busday_offset(due, 0, "forward", holidays=list(self.holidays))
        times = (arrivals - today).astype(float) / DAYS_PER_YEAR
        if self.day_count != "actual/actual":
            times = np.array([self._years(self.settlement, day, []) for day in arrivals.tolist()])
        return float((amounts.sum() - dirty_price) / (dirty_price * times[-1] - amounts @ (times[-1] - times)))

    def cycle(self, start: date) -> list[date]:
        """The regular coupon dates, from the last on or before `start` to maturity."""
        to_month_ends = self.end_of_month and _is_month_end(self.maturity)
        months, dates = self.maturity.year * 12 + self.maturity.month - 1, [self.maturity]
        while dates[-1] > start:
            months -= 12 // self.frequency
            year, month = months // 12, months % 12 + 1
            last_day = calendar.monthrange(year, month)[1]
            dates.append(date(year, month, last_day if to_month_ends else min(self.maturity.day, last_day)))
        return dates[::-1]

    def _years(self, start: date, end: date, cycle: list[date]) -> float:
        if self.day_count == "actual/actual":
            return _periods_between(start, end, cycle) / self.frequency
        if self.day_count.startswith("actual"):
            return (end - start).days / int(self.day_count[-3:])
        first, last = min(start.day, 30), end.day
        if self.day_count == "30/360 us" and _ends_february(start):
            first, last = 30, 30 if _ends_february(end) else last
        if first == 30 or self.day_count == "30e/360":
            last = min(last, 30)
        return end.year - start.year + (end.month - start.month) / 12 + (last - first) / 360


def business_day(day: date, days_later: int, holidays: tuple[date, ...]) -> date:
    if not days_later:
        return day
    roll: Literal["forward", "backward"] = "forward" if days_later < 0 else "backward"
    return date.fromisoformat(str(np.busday_offset(day, days_later, roll=roll, holidays=list(holidays))))


def _periods_between(start: date, end: date, cycle: list[date]) -> float:
    """ICMA's actual/actual: the days in each coupon period count as a share of that period."""
    overlapping = ((a, b) for a, b in pairwise(cycle) if a < end and b > start)
    return sum((min(b, end) - max(a, start)).days / (b - a).days for a, b in overlapping)


def _ends_february(day: date) -> bool:
    return day.month == 2 and _is_month_end(day)


def _is_month_end(day: date) -> bool:
    return day.day == calendar.monthrange(day.year, day.month)[1]
