"""The times of payment in a table of cash flows: which columns give them, and whether those agree."""

import re
from datetime import date
from typing import NamedTuple

from alm_cli.arrays import Vector
from alm_cli.date_spellings import looks_like_date
from alm_cli.errors import InputError
from alm_cli.loaders.column import OPEN_END, Column
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.payments import DATE, TIME
from alm_cli.loaders.periods import is_period, join_periods
from alm_cli.loaders.remarks import warn_if_dated_otherwise
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import time_unit
from alm_cli.loaders.text import words
from alm_cli.loaders.times import Timing, holds_dates, read_times

_EXACT_HEADING = 2
"""The closeness of a heading that is a field's own name."""
_YEARS_APART_FOR_A_TIME = 0.1
_YEARS_APART_FOR_A_COUNT = 1.1
"""How far a column that only counts years, or some other unit, may differ from the time of payment."""


class RowTimes(NamedTuple):
    """The time of each row's payment, in years, and the place of the main column that gives it."""

    times: Vector
    column_index: int


def read_row_times(table: Table, valuation_date: date | None, timing: Timing) -> RowTimes:
    """The times in a table whose periods run down its rows. Rows of notes are set aside first."""
    year_and_month = _year_and_month_columns(table)
    field_names = dict.fromkeys(year_and_month, "time") if year_and_month else _time_columns(table)
    if not field_names:
        raise InputError(
            f"{table.place}: it has a column of amounts, but none for their times; the headings are "
            f"{table.listed_headings()}. Add a column time or date. If the periods are across the columns, remove the "
            "column of amounts."
        )
    main_index = next(iter(field_names))
    table.set_aside_notes(main_index)
    columns = [table.column(index, field_name) for index, field_name in field_names.items()]

    if year_and_month:
        times = read_times(join_periods(*columns), valuation_date, timing)
    else:
        times = read_times(columns[0], valuation_date, timing)
        _check_columns_agree(columns, times, valuation_date)
    warn_of_open_end(columns[0])

    first_cell = columns[0].cells[0]
    is_dated = year_and_month or is_period(first_cell) or looks_like_date(first_cell) or "date" in field_names.values()
    if not is_dated:
        warn_if_dated_otherwise(table, valuation_date)
    return RowTimes(times, main_index)


def warn_of_open_end(periods: Column) -> None:
    """Warns if the last period has no end, as "30+" has not."""
    last_period = periods.cells[len(periods) - 1]
    if re.search(rf"(?i)\d.*{OPEN_END}", last_period):
        periods.warn(
            f'all of "{last_period}" is taken as paid in its first period. Spread it over the periods that it stands '
            "for."
        )


def _year_and_month_columns(table: Table) -> tuple[int, int] | None:
    """The columns of a calendar year, and of the month or quarter within it, if those give the time."""
    indices = {words(heading): index for index, heading in enumerate(table.headings)}
    month_index = indices.get("month", indices.get("quarter"))
    if "year" not in indices or month_index is None:
        return None
    if table.find(DATE) is not None or "time" in table.source.options.columns:
        return None
    return indices["year"], month_index


def _time_columns(table: Table) -> dict[int, str]:
    """The column to use, and then any other that must agree with it, each with the name of its field."""
    chosen_fields = [field for field in (DATE, TIME) if field.name in table.source.options.columns]
    has_several_times = len(matching_columns(table.source, table.headings, TIME)) > 1
    if has_several_times and table.find(DATE) is not None and not chosen_fields:
        chosen_fields = [DATE]
    if chosen_fields:  # The spec or the date has settled which column gives the time.
        table.mark_accounted_for(
            index for field in (DATE, TIME) for index in matching_columns(table.source, table.headings, field)
        )

    field_names = {}
    for field in chosen_fields or (DATE, TIME):
        index = table.find(field)
        if index is not None:
            field_names[index] = field.name
    return field_names


def _check_columns_agree(columns: list[Column], times: Vector, valuation_date: date | None) -> None:
    """Stops where a further column of times differs from `times`, which come from the first."""
    for other in columns[1:]:
        if _only_labels_the_rows(other):
            continue
        is_count = TIME.closeness(other.heading) != _EXACT_HEADING and time_unit(other)
        tolerance = _YEARS_APART_FOR_A_COUNT if is_count else _YEARS_APART_FOR_A_TIME
        disagrees = abs(read_times(other, valuation_date) - times) > tolerance
        cure = other.cure_by_adding(*(f'columns: {{{column.name}: "{column.heading}"}}' for column in columns))
        other.refuse(
            disagrees,
            f'{{}} does not agree with column "{columns[0].heading}". Say which gives the time of payment.{cure}',
        )


def _only_labels_the_rows(column: Column) -> bool:
    """Whether a column beside the dates holds years or period numbers, which are not times of payment."""
    if holds_dates(column):
        return False
    return bool(is_period(column.cells[0]) or re.search("period|step", words(column.heading)))
