"""The rows of a history: each one's date, in order, within the span, and of one frequency."""

import re
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.date_spellings import looks_like_date
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates, read_dates
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.periods import is_period, join_periods, read_periods
from alm_cli.loaders.row_sets import choice_of_rows
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table
from alm_cli.loaders.text import words
from alm_cli.loaders.times import holds_dates, is_time
from alm_cli.scenarios.calibration.files.frequencies import rows_of_one_frequency
from alm_cli.scenarios.calibration.files.splices import refuse_spliced
from alm_cli.scenarios.calibration.series import last_days_of_months
from alm_cli.scenarios.calibration.span import Span

DATE = Field("date", r"(observation|trade|price) date|time period|period|year|quarter|month|day|datum")
_HISTORY = TableKind("a date and a value", (DATE, Field("value"), Field("rate")), ".*")
"""A history's other columns are other series, from which one is chosen by name or is refused as ambiguous."""
_FIRST_YEAR = 1000
"""The earliest year that a history may have."""
_FIRST_TWO_DIGIT_YEAR = 1940
"""The earliest year that two digits stand for, where the span has no end."""


@dataclass(frozen=True, eq=False)
class DatedTable:
    """A history's table, with the date of each row."""

    table: Table
    dates: Dates
    """The date of each of the table's rows. A period is dated at its end."""
    period_months: Indices
    """The number of months in each row's period, or 0 for a date."""

    def observations(self, indices: list[int], name: str) -> tuple[list[Column], Dates]:
        """The chosen columns and their dates, in the rows of one frequency that have a value in every one of them.

        The other rows are dropped from the table. `name` is the field as which the columns are read.
        """
        table = self.table
        is_missing_by_column = [is_missing(table.cells(index)) for index in indices]
        is_incomplete = np.logical_or.reduce(is_missing_by_column)
        if is_incomplete.all():
            raise InputError(f"{table.place}: no date in the span has every value. Choose other columns or dates.")
        table.set_aside(is_incomplete, "no value")
        dates = self.dates[~is_incomplete]

        is_kept = rows_of_one_frequency(table, dates, self.period_months[~is_incomplete])
        table.rows = table.rows[is_kept]
        columns = [table.column(index, name) for index in indices]
        refuse_spliced(table)
        return columns, dates[is_kept]


def dated_table(source: Source, span: Span) -> DatedTable:
    """A history's table, with only the rows in the span, in order of date."""
    table = _open_history(source)
    date_column = _date_column(table)
    dates, period_months = _read_row_dates(date_column, span)

    rows = np.flatnonzero(span.select(dates, table.sheet.label))
    rows = rows[np.lexsort((period_months[rows], dates[rows]))]
    table.rows = table.rows[rows]
    dated = DatedTable(table, dates[rows], period_months[rows])
    _refuse_repeats(dated, date_column.take(rows))
    return dated


def _open_history(source: Source) -> Table:
    """The table whose header names a date or, failing that, names the columns that the spec asks for."""

    def names_the_date(row: list[str]) -> bool:
        return bool(matching_columns(source, row, DATE)) and not any(map(looks_like_date, row))

    def names_the_values(row: list[str]) -> bool:
        if _is_time(row[0]):
            return False
        mapped_names = [name for name in ("value", "rate") if name in source.options.columns]
        return all(matching_columns(source, row, Field(name)) for name in mapped_names)

    return open_table(source, _HISTORY, names_the_date, names_the_values)


def _date_column(table: Table) -> Column:
    """The column of dates, or a year joined to its month or quarter. Rows of preamble and notes are set aside."""
    index_by_heading = {words(heading): index for index, heading in enumerate(table.headings)}
    part_indices = [index_by_heading[name] for name in ("year", "month", "quarter") if name in index_by_heading]
    is_in_two_parts = len(part_indices) >= 2 and "date" not in index_by_heading
    key_index = part_indices[0] if is_in_two_parts else table.find(DATE) or 0

    def is_preamble(row: int) -> bool:
        cells = table.sheet.row(table.rows[row])
        return not _is_observation(cells, key_index)

    table.set_aside_preamble(is_preamble)
    table.set_aside_notes(key_index)
    if is_in_two_parts:
        return join_periods(table.column(part_indices[0], "date"), table.column(part_indices[1], "date"))
    return table.column(key_index, "date")


def _is_time(text: str) -> bool:
    return is_time(text) or is_period(text, _FIRST_YEAR)


def _is_observation(row: list[str], date_index: int) -> bool:
    """Whether a row is data.

    An unreadable date counts if it starts with a digit and has a value beside it, so that it is reported as a fault.
    """
    has_value = any(looks_like_number(cell) for index, cell in enumerate(row) if index != date_index)
    starts_with_digit = bool(re.match(r"\d", row[date_index]))
    return _is_time(row[date_index]) or (has_value and starts_with_digit)


def _read_row_dates(column: Column, span: Span) -> tuple[Dates, Indices]:
    """Each row's date, and the number of months in its period.

    A year of two digits falls in the century up to the span's end.
    """
    column.refuse_blanks()
    column.refuse(
        column.cells.matching(r"^\d\d:\d\d:\d\d$"),
        "{} is only a time of day. Excel's formats hold no date before 1900, so write those as text, like 1899-12-31.",
    )
    first_two_digit_year = span.end.year - 99 if span.end else _FIRST_TWO_DIGIT_YEAR
    if holds_dates(column) and not is_period(column.cells[0], _FIRST_YEAR):
        return read_dates(column, first_two_digit_year), np.zeros(len(column), np.intp)
    first_months, period_months = read_periods(column, first_two_digit_year, _FIRST_YEAR)
    return last_days_of_months(first_months + period_months - 1), period_months


def _refuse_repeats(dated: DatedTable, date_column: Column) -> None:
    """Refuses a repeated date or period. A year and its last month end on one day, but are not the same period."""
    differs_from_previous = (dated.dates[1:] != dated.dates[:-1]) | (np.diff(dated.period_months) != 0)
    is_new = np.append(True, differs_from_previous)
    if not is_new.all():
        cure = date_column.cure_by_adding(choice_of_rows(dated.table, np.cumsum(is_new)))
        date_column.refuse(~is_new, "{} is repeated. Keep one row for each date." + cure)
