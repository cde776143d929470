"""When payments fall: a column of terms, dates or calendar periods, as years from the valuation date."""

import re
from calendar import monthrange
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, LONGEST_TERM
from alm_cli.date_spellings import looks_like_date, possible_dates
from alm_cli.errors import InputError
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates, read_dates
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.periods import is_period, read_periods
from alm_cli.loaders.terms import UNITS_PER_YEAR, read_terms, term_in, time_unit, unit_named
from alm_cli.loaders.text import words

SHARE_OF_PERIOD_ELAPSED = {"start": 0.0, "middle": 0.5, "end": 1.0}
_NUMPY_EPOCH = date(1970, 1, 1)
_YEARS_LOOKED_BACK = 10
"""A year of two digits is taken in the century that starts this long before the valuation date."""
_DATE_AS_NUMBER = re.compile(r"[3-9]\d{4}|\d{8}")
"""A spreadsheet's count of days, or a date such as 20271231."""
_TIME_OF_PAST_PERIOD = -1.0


@dataclass(frozen=True)
class Timing:
    """What the spec says of when amounts are paid."""

    within_period: str | None = None
    """The point in its period at which each amount is paid: start, middle or end."""
    spread_over: float | None = None
    """The years over which each amount will be spread."""

    def fills_periods(self, lengths: Vector | float) -> bool:
        """Whether each amount is spread over its whole period, so that no one time in it need be chosen."""
        return self.spread_over is not None and bool(np.allclose(lengths, self.spread_over, rtol=0, atol=1e-6))


_UNSTATED_TIMING = Timing()


def holds_dates(column: Column) -> bool:
    """Whether the first cell is a date. A bare number is one if the heading says so, or if too large for a term."""
    first_cell = column.cells[first_row(column.cells.is_filled)]
    is_called_date = (
        column.name == "date" or column.source.options.date_format or "date" in words(column.heading).split()
    )
    is_too_large_for_term = _DATE_AS_NUMBER.match(first_cell) and not time_unit(column)
    if looks_like_date(first_cell):
        return True
    return bool((is_called_date or is_too_large_for_term) and possible_dates(first_cell))


def is_time(text: str) -> bool:
    """Whether the text could say when: it is a number, a date, a period, or a term with no other words."""
    if looks_like_number(text) or looks_like_date(text) or is_period(text):
        return True
    term = term_in(text)
    return term is not None and not term.series


def require_valuation_date(column: Column, valuation_date: date | None) -> date:
    """The valuation date, without which a column of dates cannot be read."""
    if valuation_date is None:
        top_level = replace(column.source.at, key=())
        raise InputError(
            f'{column.sheet.label}, column "{column.heading}": it holds dates, and the spec has no valuation_date.\n'
            + top_level.cure_by_adding("valuation_date: YYYY-MM-DD")
        )
    return valuation_date


def read_times(column: Column, valuation_date: date | None, timing: Timing = _UNSTATED_TIMING) -> Vector:
    """The time of each payment, in years from the valuation date."""
    column.refuse_blanks()
    if holds_dates(column):
        times = _times_of_dates(column, require_valuation_date(column, valuation_date), timing)
    elif _holds_periods(column):
        times = _times_of_periods(column, require_valuation_date(column, valuation_date), timing)
    else:
        times = _times_of_terms(column, timing)

    start = f"the valuation date, {valuation_date}" if valuation_date else "the valuation date"
    column.refuse(times < 0, f"{{}} is before {start}. Correct the date, or exclude payments that have been made.")
    column.refuse(times > LONGEST_TERM, f"{{}} is more than {LONGEST_TERM} years away. Correct the cell.")
    return times


def read_instants(column: Column, valuation_date: date | None) -> Vector:
    """The times of things that are not paid over a period, in years from the valuation date."""
    if not holds_dates(column) and _holds_periods(column):
        raise column.error(
            0, "{} is a calendar period, not a time. Write a date, or the years from the valuation date."
        )
    return read_times(column, valuation_date)


def _holds_periods(column: Column) -> bool:
    """A number such as 2026 is a calendar year, unless the column counts days."""
    return is_period(column.cells[0]) and time_unit(column) != "days"


def _times_of_dates(column: Column, valuation_date: date, timing: Timing) -> Vector:
    """Dates keep their own times, unless the spec gives a timing and they all are the first of a month.

    They then stand for periods, since a spreadsheet stores Jan-26 as the first of the month.
    """
    dates = read_dates(column, valuation_date.year - _YEARS_LOOKED_BACK)
    if timing.within_period:
        months = dates.astype("datetime64[M]")
        if (dates == months).all():
            first_months = months.astype(np.intp) + _NUMPY_EPOCH.year * 12
            lengths = np.full(len(first_months), _months_per_period(first_months))
            return _times_within_periods(column, first_months, lengths, valuation_date, timing)
        if timing.within_period != "end":
            raise column.error(
                0, "{} is a date, which keeps its own time. Remove payment_timing, or list periods instead."
            )

    times = _years_after(valuation_date, dates)
    column.note(f"dates from {dates[times.argmin()]} to {dates[times.argmax()]}, as actual/365")
    return times


def _years_after(start: date, dates: Dates) -> Vector:
    """The years from `start` to each date, as actual/365."""
    years: Vector = np.subtract(dates.view(np.int64), (start - _NUMPY_EPOCH).days, dtype=float)
    years /= DAYS_PER_YEAR
    return years


def _months_per_period(first_months: Indices) -> int:
    """The longest period that divides a year and every gap between these months. One month alone is a month."""
    gaps = first_months - first_months[0]
    if not gaps.any():
        return 1
    return int(np.gcd.reduce(np.append(gaps, 12)))


def _times_of_terms(column: Column, timing: Timing) -> Vector:
    """Terms are the payments' own times, unless the spec gives a timing. They then number periods from 1."""
    unit = time_unit(column)
    may_count_any_period = column.name == "date" or re.search(r"period|step", words(column.heading))
    if may_count_any_period and not unit and not term_in(column.cells[0]):
        raise column.error(
            0, "{} could be in years, quarters or months." + column.cure_by_adding("units: years", "units: months")
        )
    times = read_terms(column)
    if timing.within_period is None:
        return times

    first_words = re.findall("[a-z]+", column.cells[0].lower())
    units_in_cell = filter(None, map(unit_named, first_words))
    period_length = 1 / UNITS_PER_YEAR[unit or next(units_in_cell, "years")]
    period_numbers = times / period_length
    is_fractional = abs(period_numbers - period_numbers.round()) > 1e-9
    column.refuse(
        is_fractional | (period_numbers < 0.5),
        "{} is not a period counted from 1. Remove payment_timing if these are the payments' own times.",
    )
    return times - period_length * (1 - _share_elapsed(column, timing, period_length, "periods"))


def _times_of_periods(column: Column, valuation_date: date, timing: Timing) -> Vector:
    first_months, lengths = read_periods(column, valuation_date.year - _YEARS_LOOKED_BACK)
    _refuse_overlaps(column, first_months, lengths)
    return _times_within_periods(column, first_months, lengths, valuation_date, timing)


def _refuse_overlaps(column: Column, first_months: Indices, lengths: Indices) -> None:
    """Stops if a period, such as a year, is listed beside a shorter one that starts within it."""
    for length in np.unique(lengths)[1:]:
        longer_starts = np.unique(first_months[lengths == length])
        shorter_starts = np.unique(first_months[lengths < length])
        months_after_start = shorter_starts[:, None] - longer_starts
        is_inside = (months_after_start >= 0) & (months_after_start < length)
        overlapping_starts = longer_starts[is_inside.any(axis=0)]
        column.refuse(
            (lengths == length) & np.isin(first_months, overlapping_starts),
            "{} takes in shorter periods that are also listed. Remove it, or them.",
        )


def _times_within_periods(
    column: Column, first_months: Indices, lengths: Indices, valuation_date: date, timing: Timing
) -> Vector:
    """The time of payment in each calendar period: start + share elapsed * (end - start).

    Whole months are twelfths of a year. The period under way is the part of it that remains, and a period that has
    ended gets a negative time.
    """
    valuation_month: float = valuation_date.year * 12 + valuation_date.month - 1
    if valuation_date.day > 1:  # The first of a month is taken as its start, and any other day as its close.
        _, days_in_month = monthrange(valuation_date.year, valuation_date.month)
        valuation_month += valuation_date.day / days_in_month

    ends = (first_months + lengths - valuation_month) / 12
    starts = np.maximum((first_months - valuation_month) / 12, 0)
    share = _share_elapsed(column, timing, ends - starts, "calendar periods")
    return np.where(ends > 0, starts + share * (ends - starts), _TIME_OF_PAST_PERIOD)


def _share_elapsed(column: Column, timing: Timing, lengths: Vector | float, kind_of_periods: str) -> float:
    """How far through its period each amount is paid. The periods' `lengths` are in years."""
    fills_periods = timing.fills_periods(lengths)
    if fills_periods and timing.within_period:
        column.warn("payment_timing has no effect, as spread_over pays each amount over its whole period. Remove it.")
    if not (timing.within_period or fills_periods):
        cure = column.cure_by_adding("payment_timing: middle", "payment_timing: start", "payment_timing: end")
        raise column.error(0, "{} is a calendar period, and nothing says when in it the amount is paid." + cure)

    point = timing.within_period or "end"
    column.note(f"{kind_of_periods}, paid at the {point} of each")
    return SHARE_OF_PERIOD_ELAPSED[point]
