"""Dates and calendar periods as month numbers, which count whole months from the start of year 0.

A month's number also stands for the instant at which it starts, so the end of 2025 is 2026 x 12.
"""

from datetime import date, timedelta

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates, read_dates
from alm_cli.loaders.periods import is_period, read_periods
from alm_cli.loaders.times import holds_dates

PERIOD_MONTHS = {"year": 12, "half_year": 6, "quarter": 3, "month": 1}
"""The months in each `origin_period`."""
_EARLIEST_YEAR = 1960
_NUMPY_EPOCH = 1970 * 12
"""The number of the month from which NumPy counts."""
_LONGEST_WEEKEND = 3
"""The most days that can follow a month's last business day: a weekend with a holiday."""
HALF_A_MONTH = 15
"""The days after which a date is nearer to the next month's start than to its own."""


def is_calendar(column: Column) -> bool:
    """Whether the labels are dates or calendar periods, and not numbers or lags."""
    return holds_dates(column) or is_period(column.cells[0])


def dates_in(column: Column) -> Dates:
    """The dates that a column of a table of claims holds."""
    return read_dates(column, _EARLIEST_YEAR)


def calendar_months(column: Column) -> tuple[Indices, int]:
    """The month that each label starts, and the months that a label spans.

    Dates go to the nearest month's start, and span none.
    """
    if holds_dates(column):
        return months_of(dates_in(column) + HALF_A_MONTH), 0
    starts, lengths = read_periods(column, _EARLIEST_YEAR)
    column.refuse(lengths != lengths[0], "{} is not a period like the others. Correct the cell.")
    return starts, int(lengths[0])


def first_and_last_days(column: Column) -> tuple[Dates, Dates]:
    """The first and the last day of each label's period. A date is both."""
    if holds_dates(column):
        dates = dates_in(column)
        return dates, dates
    months, length = calendar_months(column)
    starts = (months - _NUMPY_EPOCH).astype("datetime64[M]")
    ends = starts + length
    return starts.astype("datetime64[D]"), ends.astype("datetime64[D]") - 1


def months_of(dates: Dates) -> Indices:
    """The number of the month that each date is in."""
    return dates.astype("datetime64[M]").astype(np.intp) + _NUMPY_EPOCH


def months_completed(day: date) -> int:
    """The last month's end that the day has reached. A month's last business day stands for its end."""
    after_any_weekend = day + timedelta(1 + _LONGEST_WEEKEND)
    return after_any_weekend.year * 12 + after_any_weekend.month - 1


def day_before(month: int) -> np.datetime64:
    """The last day before a month starts."""
    first_day = np.datetime64(month - _NUMPY_EPOCH, "M").astype("datetime64[D]")
    last_day: np.datetime64 = first_day - 1
    return last_day


def month_name(month: int) -> str:
    """A month as messages name it, such as 2025-12."""
    return f"{month // 12}-{month % 12 + 1:02}"


def period_name(months: int) -> str | None:
    """The `origin_period` that is this many months long, if there is one."""
    return next((name for name, length in PERIOD_MONTHS.items() if length == months), None)
