"""Terms, dates and calendar periods, as years from the valuation date."""

import re
from calendar import monthrange
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, LONGEST_TERM
from alm_cli.date_spellings import looks_like_date, meanings
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates, read_dates
from alm_cli.loaders.headings import words
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.periods import is_period, read_periods
from alm_cli.loaders.sheet import Cells
from alm_cli.loaders.units import TIME_UNITS, stated_unit

_UNIT_NAMES = {
    "years": r"y|yrs?|years?|j|jahre?n?|ans?|annees?",
    "quarters": r"q|qtrs?|quarters?|quartale?",
    "months": r"m|mos?|mths?|months?|monate?n?|mois",
    "weeks": r"w|wks?|weeks?",
    "days": r"d|days?|tage?n?",
}
_PER_YEAR = TIME_UNITS | {"weeks": DAYS_PER_YEAR / 7}
_ANY_UNIT = "|".join(_UNIT_NAMES.values())
_TERM = re.compile(rf"(?<![\d.,])(\d+(?:[.,]\d+)?)[ _-]*({_ANY_UNIT})(?![a-z])")
_SHARE_ELAPSED = {"start": 0.0, "middle": 0.5, "end": 1.0}


@dataclass(frozen=True)
class Timing:
    """What the spec says of when amounts are paid."""

    within_period: str | None = None
    """start, middle or end."""
    spread_over: float | None = None
    """Years over which each amount will be spread."""

    def fills(self, lengths: Vector | float) -> bool:
        """Whether each amount is spread over its whole period, so that no one time in it need be chosen."""
        return self.spread_over is not None and bool(np.allclose(lengths, self.spread_over, rtol=0, atol=1e-6))


_UNSTATED = Timing()


def _unit_of(word: str) -> str | None:
    return next((unit for unit, names in _UNIT_NAMES.items() if re.fullmatch(names, word)), None)


def term_in(text: str) -> tuple[float, str] | None:
    """The years in 3M, "1.5 Month", 1Y6M, "Year 2" or SR_10Y, and the rest of the text, which names the series."""
    text = text.casefold()
    if text in ("on", "o/n", "overnight"):
        return 1 / DAYS_PER_YEAR, ""
    if match := re.fullmatch(r"zc(\d{3,4})yr", text):  # The Bank of Canada counts hundredths of a year.
        return int(match[1]) / 100, "zc"
    if match := re.fullmatch(rf"({_ANY_UNIT})[ _]?(\d+)", text):
        text = match[2] + match[1]
    parts = _TERM.findall(text)
    units = [_unit_of(word) or "" for _, word in parts]
    rest = _TERM.sub("", text)
    if not parts or units[1:] not in ([], ["months"]) or units == ["months"] * 2 or re.search(r"(?<!\w)[-−]\d", text):
        return None
    years = sum(float(count.replace(",", ".")) / _PER_YEAR[u] for (count, _), u in zip(parts, units, strict=True))
    return years, words(rest)


def time_unit(column: Column) -> str | None:
    """The unit of the column's bare numbers, if the spec or the heading gives one."""
    named = [_unit_of(word) for word in words(column.hint).split()]
    return stated_unit(column, TIME_UNITS) or next(filter(None, reversed(named)), None)


def read_terms(column: Column) -> Vector:
    """Years, from bare numbers or terms that carry their unit."""
    column.refuse_blanks()
    unit, years = time_unit(column) or "years", np.full(len(column), np.nan)
    if any(term_in(column.cells[row]) for row in {*range(min(len(column), 200)), len(column) - 1}):
        texts, which = column.cells.distinct()
        terms = [term_in(text) for text in texts]
        if len({term[1] for term in terms if term}) > 1:
            series = np.array([term[1] if term else "" for term in terms])[which]
            column.refuse(series != series[0], "{} is not a term like those above it. Write it like 3M or 10Y.")
        years = np.array([term[0] if term else np.nan for term in terms])[which]
    numbers = read_numbers(column, small=unit != "days", blank=~np.isnan(years))
    column.refuse(numbers.has_unit, "{} is a percentage, not a term. Correct the cell, or choose another column.")
    years = np.where(np.isnan(years), numbers.values / _PER_YEAR[unit], years)
    if (years > LONGEST_TERM).any() and is_period(column.cells[0]):
        raise column.error(
            0, "{} is a calendar year, which does not say when. Give a full date, or the years from today."
        )
    column.refuse(
        years > LONGEST_TERM,
        f"{{}} is more than {LONGEST_TERM} years away. If these are not {unit}, say what they are."
        + column.add("units: months", "units: days"),
    )
    if not np.isnan(numbers.values).all():
        column.note(f"in {unit}")
    return years


def holds_dates(column: Column) -> bool:
    """Judged by the first cell; a bare number is a date under a heading that says so, or if too large for a term."""
    first = column.cells[int(np.argmax(column.cells.filled))]
    named = column.name == "date" or column.source.options.date_format or "date" in words(column.heading).split()
    too_large = re.match(r"[3-9]\d{4}|\d{8}", first) and not time_unit(column)
    return looks_like_date(first) or bool((named or too_large) and meanings(first))


def is_time(text: str) -> bool:
    return bool(
        looks_like_number(text) or looks_like_date(text) or is_period(text) or ((t := term_in(text)) and not t[1])
    )


def needed_date(column: Column, valuation_date: date | None) -> date:
    if valuation_date is None:
        top = replace(column.source.at, key=())
        raise InputError(
            f'{column.sheet.label}, column "{column.heading}": it holds dates, and the spec has no valuation_date.\n'
            + top.add("valuation_date: YYYY-MM-DD")
        )
    return valuation_date


def years_after(start: date, dates: Dates) -> Vector:
    years: Vector = np.subtract(dates.view(np.int64), (start - date(1970, 1, 1)).days, dtype=float)
    years /= DAYS_PER_YEAR
    return years


def joined_periods(year: Column, within: Column) -> Column:
    """From a column of years, and one of months or quarters."""
    (years, row_year), (parts, row_part) = year.cells.distinct(), within.cells.distinct()
    mark = "Q" if words(within.heading) == "quarter" else ""
    labels = Cells.of([f"{y}-{mark}{part.upper().removeprefix('Q')}" for y in years for part in parts])
    return replace(within, cells=labels.take(row_year * len(parts) + row_part), hint="")


def read_times(column: Column, valuation_date: date | None, timing: Timing = _UNSTATED) -> Vector:
    """When each payment falls."""
    column.refuse_blanks()
    if holds_dates(column):
        times = _date_times(column, needed_date(column, valuation_date), timing)
    elif is_period(column.cells[0]) and time_unit(column) != "days":
        times = _period_times(column, needed_date(column, valuation_date), timing)
    else:
        times = _term_times(column, timing)
    start = f"the valuation date, {valuation_date}" if valuation_date else "the valuation date"
    column.refuse(times < 0, f"{{}} is before {start}. Correct the date, or exclude payments that have been made.")
    column.refuse(times > LONGEST_TERM, f"{{}} is more than {LONGEST_TERM} years away. Correct the cell.")
    return times


def read_instants(column: Column, valuation_date: date | None) -> Vector:
    """The times of things that are not paid over a period."""
    if not holds_dates(column) and is_period(column.cells[0]) and time_unit(column) != "days":
        raise column.error(
            0, "{} is a calendar period, not a time. Write a date, or the years from the valuation date."
        )
    return read_times(column, valuation_date)


def _date_times(column: Column, valuation_date: date, timing: Timing) -> Vector:
    dates = read_dates(column, valuation_date.year - 10)
    # A spreadsheet stores Jan-26 as the first of the month.
    if timing.within_period and (dates == (months := dates.astype("datetime64[M]"))).all():
        starts = months.astype(np.intp) + 1970 * 12
        length = int(np.gcd.reduce(np.append(starts - starts[0], 12))) if np.ptp(starts) else 1
        return _within_periods(column, starts, np.full(len(starts), length), valuation_date, timing)
    if timing.within_period not in (None, "end"):
        raise column.error(0, "{} is a date, which keeps its own time. Remove payment_timing, or list periods instead.")
    times = years_after(valuation_date, dates)
    column.note(f"dates from {dates[times.argmin()]} to {dates[times.argmax()]}, as actual/365")
    return times


def _term_times(column: Column, timing: Timing) -> Vector:
    """Years from the valuation date, for terms or for numbered periods."""
    unit, first = time_unit(column), term_in(column.cells[0])
    if not unit and not first and (column.name == "date" or re.search(r"period|step", words(column.heading))):
        raise column.error(0, "{} could be in years, quarters or months." + column.add("units: years", "units: months"))
    times = read_terms(column)
    if timing.within_period is None:
        return times
    units_in_cell = filter(None, map(_unit_of, re.findall("[a-z]+", column.cells[0].lower())))
    length = 1 / _PER_YEAR[unit or next(units_in_cell, "years")]
    count = times / length
    column.refuse(
        (abs(count - count.round()) > 1e-9) | (count < 0.5),
        "{} is not a period counted from 1. Remove payment_timing if these are the payments' own times.",
    )
    return times - length * (1 - _share_elapsed(column, timing, length, "periods"))


def _period_times(column: Column, valuation_date: date, timing: Timing) -> Vector:
    starts, lengths = read_periods(column, valuation_date.year - 10)
    for length in np.unique(lengths)[1:]:
        longer = np.unique(starts[lengths == length])
        inside = np.unique(starts[lengths < length])[:, None] - longer
        overlapping = longer[((inside >= 0) & (inside < length)).any(axis=0)]
        column.refuse(
            (lengths == length) & np.isin(starts, overlapping),
            "{} takes in shorter periods that are also listed. Remove it, or them.",
        )
    return _within_periods(column, starts, lengths, valuation_date, timing)


def _within_periods(
    column: Column, first_months: Indices, lengths: Indices, valuation_date: date, timing: Timing
) -> Vector:
    """Whole months are twelfths of a year. The period under way is the part of it that remains."""
    now: float = valuation_date.year * 12 + valuation_date.month - 1
    if valuation_date.day > 1:  # The first of a month is taken as its start, and any other day as its close.
        now += valuation_date.day / monthrange(valuation_date.year, valuation_date.month)[1]
    ends = (first_months + lengths - now) / 12
    starts = np.maximum((first_months - now) / 12, 0)
    share = _share_elapsed(column, timing, ends - starts, "calendar periods")
    return np.where(ends > 0, starts + share * (ends - starts), -1.0)


def _share_elapsed(column: Column, timing: Timing, lengths: Vector | float, what: str) -> float:
    """How far through its period each amount is paid."""
    if timing.fills(lengths) and timing.within_period:
        column.warn("payment_timing has no effect, as spread_over pays each amount over its whole period. Remove it.")
    if not (timing.within_period or timing.fills(lengths)):
        cure = column.add(*(f"payment_timing: {choice}" for choice in ("middle", "start", "end")))
        raise column.error(0, "{} is a calendar period, and nothing says when in it the amount is paid." + cure)
    column.note(f"{what}, paid at the {timing.within_period or 'end'} of each")
    return _SHARE_ELAPSED[timing.within_period or "end"]
