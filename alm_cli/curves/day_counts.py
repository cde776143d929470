"""Day counts, which turn two dates into years of interest, and business days."""

import calendar
import re
from datetime import date
from itertools import pairwise
from typing import Literal

import numpy as np

DayCount = Literal["actual/actual", "actual/365", "actual/360", "30/360", "30e/360", "30/360 us"]
DAYS_IN_FIXED_YEAR = {"actual/365": 365, "actual/360": 360}
"""The day counts that divide the actual days by a fixed number, and that number."""
_SPELLINGS: dict[str, DayCount] = {
    r"act(ual)?/act(ual)?( (icma|isma|bond))?": "actual/actual",
    r"act(ual)?/365 ?(f|fixed)?": "actual/365",
    r"act(ual)?/360": "actual/360",
    r"30/360( (isda|bond basis))?|bond basis": "30/360",
    r"30e/360( (icma|isma))?|30/360 (icma|isma|european|eurobond( basis)?)|eurobond basis": "30e/360",
    r"(icma|isma).30/360": "30e/360",
    r"30u/360|30/360 (us|sia|nasd)|us 30/360": "30/360 us",
}


def day_count_named(text: str) -> DayCount | None:
    """The day count that a text names, in any of its usual spellings."""
    words = re.sub(r"[()]", " ", text.casefold()).split()
    spelling = " ".join(words)
    for pattern, day_count in _SPELLINGS.items():
        if re.fullmatch(pattern, spelling):
            return day_count
    return None


def coupon_periods_between(start: date, end: date, coupon_dates: list[date]) -> float:
    """The coupon periods between two dates by ICMA's actual/actual: the days in each count as a share of its length."""
    shares = []
    for period_start, period_end in pairwise(coupon_dates):
        if period_start < end and period_end > start:
            overlap = min(period_end, end) - max(period_start, start)
            shares.append(overlap.days / (period_end - period_start).days)
    return sum(shares)


def years_of_30_day_months(start: date, end: date, day_count: DayCount) -> float:
    """The years between two dates by a 30/360 day count: (Y2 - Y1) + (M2 - M1) / 12 + (D2 - D1) / 360.

    A start on the 31st counts as the 30th. So does an end on the 31st: always under 30e/360, and otherwise only if the
    start counts as the 30th. The US rule also takes a start on the last day of February as the 30th, and then an end on
    such a day too.
    """
    start_day = min(start.day, 30)
    end_day = end.day
    if day_count == "30/360 us" and _ends_february(start):
        start_day = 30
        if _ends_february(end):
            end_day = 30
    if start_day == 30 or day_count == "30e/360":
        end_day = min(end_day, 30)
    years = end.year - start.year
    months = end.month - start.month
    return years + months / 12 + (end_day - start_day) / 360


def business_day(day: date, days_later: int, holidays: tuple[date, ...]) -> date:
    """The date this many business days after a day, or before it if the number is negative."""
    if not days_later:
        return day
    roll: Literal["forward", "backward"] = "forward" if days_later < 0 else "backward"
    result = np.busday_offset(day, days_later, roll=roll, holidays=list(holidays))
    return date.fromisoformat(str(result))


def is_month_end(day: date) -> bool:
    """Whether a day is the last of its month."""
    return day.day == days_in_month(day.year, day.month)


def days_in_month(year: int, month: int) -> int:
    """The number of days in a month, where January is month 1."""
    _, days = calendar.monthrange(year, month)
    return days


def _ends_february(day: date) -> bool:
    return day.month == 2 and is_month_end(day)
