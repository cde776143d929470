"""The rows of a history: each one's date, in order, within the span, and of one frequency."""

import re
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.date_spellings import looks_like_date
from alm_cli.errors import InputError
from alm_cli.loaders.adding_up import choice_of_rows
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates, read_dates
from alm_cli.loaders.finding import open_table
from alm_cli.loaders.headings import Field, Kind, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.periods import is_period, read_periods
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.times import holds_dates, is_time, joined_periods
from alm_cli.scenarios.calibration.files.frequencies import of_one_frequency
from alm_cli.scenarios.calibration.files.splices import refuse_spliced

if TYPE_CHECKING:
    from alm_cli.scenarios.calibration.files.history import Span

DATE = Field("date", r"(observation|trade|price) date|time period|period|year|quarter|month|day|datum")
_HISTORY = Kind("a date and a value", (DATE, Field("value"), Field("rate")), ".*")
"""A history's other columns are other series, from which one is chosen by name or is refused as ambiguous."""
_FIRST_YEAR = 1000
_Values = TypeVar("_Values", Vector, Indices)


@dataclass(frozen=True, eq=False)
class DatedTable:
    table: Table
    dates: Dates
    """The date of each of the table's rows. A period is dated at its end."""
    lengths: Indices
    """The months in each row's period, or 0 for a date."""

    def observed(self, indices: list[int], name: str) -> tuple[list[Column], Dates]:
        """These columns and their dates, in the rows of one frequency that have a value in every one."""
        table = self.table
        missing = np.logical_or.reduce([is_missing(table.cells(index)) for index in indices])
        if missing.all():
            raise InputError(f"{table.place}: no date in the span has every value. Choose other columns or dates.")
        table.set_aside(missing, "no value")
        dates = self.dates[~missing]
        is_kept = of_one_frequency(table, dates, self.lengths[~missing])
        table.rows = table.rows[is_kept]
        columns = [table.column(index, name) for index in indices]
        refuse_spliced(table)
        return columns, dates[is_kept]


def dated_table(source: Source, span: "Span") -> DatedTable:
    """The history's table, with only the rows in the span, in order of date."""

    def above_dates(row: list[str]) -> bool:
        return not _is_time(row[0]) and all(_is_named(source, row, name) for name in ("value", "rate"))

    table = open_table(
        source,
        _HISTORY,
        lambda row: bool(match(source, row, DATE)) and not any(map(looks_like_date, row)),
        above_dates,
    )
    named = {words(heading): index for index, heading in enumerate(table.headings)}
    pair = [named[name] for name in ("year", "month", "quarter") if name in named and "date" not in named][:2]
    key = pair[0] if len(pair) == 2 else table.find(DATE) or 0
    table.set_aside_preamble(lambda row: not _is_observation(table.sheet.row(table.rows[row]), key))
    table.set_aside_notes(key)
    column = joined_periods(*(table.column(i, "date") for i in pair)) if len(pair) == 2 else table.column(key, "date")
    dates, lengths = _dates(column, span)
    rows = within(table.sheet.label, span, dates, np.arange(len(dates)))[1]
    rows = rows[np.lexsort((lengths[rows], dates[rows]))]
    table.rows = table.rows[rows]
    dated = DatedTable(table, dates[rows], lengths[rows])
    _refuse_repeats(dated, column.take(rows))
    return dated


def within(label: str, span: "Span", dates: Dates, values: _Values) -> tuple[Dates, _Values]:
    inside = (dates >= np.datetime64(span.start or date.min)) & (dates <= np.datetime64(span.end or date.max))
    if not inside.any():
        raise InputError(
            f"{label}: it runs from {dates.min()} to {dates.max()}, outside the span asked for. Check start and end."
        )
    return dates[inside], values.compress(inside)


def _is_time(text: str) -> bool:
    return is_time(text) or is_period(text, _FIRST_YEAR)


def _is_observation(row: list[str], key: int) -> bool:
    """A date that starts with a digit and cannot be read is a fault to report, if there is a value beside it."""
    has_value = any(looks_like_number(cell) for index, cell in enumerate(row) if index != key)
    return _is_time(row[key]) or (has_value and bool(re.match(r"\d", row[key])))


def _is_named(source: Source, row: list[str], name: str) -> bool:
    return name not in source.options.columns or bool(match(source, row, Field(name)))


def _dates(column: Column, span: "Span") -> tuple[Dates, Indices]:
    """Each row's date, and the months in its period."""
    column.refuse_blanks()
    column.refuse(
        column.cells.matching(r"^\d\d:\d\d:\d\d$"),
        "{} is only a time of day. Excel's formats hold no date before 1900, so write those as text, like 1899-12-31.",
    )
    earliest = span.end.year - 99 if span.end else 1940
    if holds_dates(column) and not is_period(column.cells[0], _FIRST_YEAR):
        return read_dates(column, earliest), np.zeros(len(column), np.intp)
    starts, lengths = read_periods(column, earliest, _FIRST_YEAR)
    dates: Dates = (starts + lengths - 1970 * 12).astype("datetime64[M]").astype("datetime64[D]") - 1
    return dates, lengths


def _refuse_repeats(dated: DatedTable, column: Column) -> None:
    """A year and its last month end on one day, but they are not the same period."""
    is_new = np.append(True, (dated.dates[1:] != dated.dates[:-1]) | (np.diff(dated.lengths) != 0))
    if not is_new.all():
        cure = column.add(choice_of_rows(dated.table, np.cumsum(is_new)))
        column.refuse(~is_new, "{} is repeated. Keep one row for each date." + cure)
