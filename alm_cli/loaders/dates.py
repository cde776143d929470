"""A column of dates, with the order of day and month settled from the whole column."""

import calendar
import re
from datetime import date, datetime
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from alm_cli.arrays import Indices
from alm_cli.date_spellings import EXCEL_EPOCH, TIME_OF_DAY, YEAR_FIRST, YEAR_LAST, full_year, possible_dates
from alm_cli.errors import InputError
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.column import Column

Dates: TypeAlias = NDArray[np.datetime64]
_Meanings: TypeAlias = dict[str, date]
"""The date that a text means under each order of day and month, or under `_ANY_ORDER` if it leaves no doubt."""

_ANY_ORDER = ""
_FORMAT_BY_ORDER = {
    "day first": "%d{separator}%m{separator}{year}",
    "month first": "%m{separator}%d{separator}{year}",
    "year first": "{year}{separator}%m{separator}%d",
}
_EVIDENCE_ROWS = 2000
_TRIAL_ROWS = 100


def read_dates(column: Column, earliest: int, published: str | None = None) -> Dates:
    """The column's dates, with NaT for blanks.

    A year of two digits is taken in the century that starts in the year `earliest`. `published` is the order of day
    and month that the file's publisher is known to use.
    """
    date_format = column.source.options.date_format
    if not date_format and column.cells.is_filled.all():
        iso_dates = _iso_dates(column)
        if iso_dates is not None:
            return iso_dates

    texts, text_of_row = column.cells.distinct()
    if date_format:
        meanings_of_texts = [_meanings_in_format(text, date_format, earliest) for text in texts]
        cure = f"Correct the cell, or date_format ({date_format})."
    else:
        meanings_of_texts = [possible_dates(text, earliest) for text in texts]
        cure = "Write it like 2027-12-31."
    is_unreadable = [bool(text) and not by_order for text, by_order in zip(texts, meanings_of_texts, strict=True)]
    column.refuse(np.array(is_unreadable, dtype=bool)[text_of_row], f"{{}} is not a date. {cure}")

    order = _order_of_column(column, texts, meanings_of_texts, text_of_row, published)
    chosen_dates = [by_order.get(_ANY_ORDER) or by_order.get(order) for by_order in meanings_of_texts]
    days = np.array([(day - EXCEL_EPOCH).days if day else "NaT" for day in chosen_dates], "timedelta64[D]")
    dates: Dates = (np.datetime64(EXCEL_EPOCH) + days)[text_of_row]
    return dates


def _iso_dates(column: Column) -> Dates | None:
    """The quick way, for a column in which every date is like 2027-12-31. Any other gives None."""
    try:
        pc.cast(column.cells.text[:_TRIAL_ROWS], pa.date32())  # Arrow is slow to fail on a long column.
        days = pc.cast(column.cells.text, pa.date32()).view(pa.int32()).to_numpy()
    except pa.ArrowInvalid:
        return None
    dates: Dates = days.astype(np.int64).view("datetime64[D]")
    return dates


def _meanings_in_format(text: str, date_format: str, earliest: int) -> _Meanings:
    """The text's date in the spec's format. A workbook's own dates come year first, and need no format."""
    formatted = text if "%H" in date_format else TIME_OF_DAY.sub("", text)
    try:
        day = datetime.strptime(formatted, date_format).date()
    except (ValueError, re.error):
        is_workbook_date = YEAR_FIRST.fullmatch(text) and not date_format.startswith("%Y")
        return possible_dates(text, earliest) if is_workbook_date else {}
    if "%y" in date_format:
        day = day.replace(year=full_year(f"{day:%y}", earliest))
    return {_ANY_ORDER: day}


def _order_of_column(
    column: Column, texts: list[str], meanings_of_texts: list[_Meanings], text_of_row: Indices, published: str | None
) -> str:
    """The one order of day and month that suits every cell.

    If the cells allow several that give different dates, it is the publisher's order, or that of the other columns.
    """
    needing_order = {
        index: by_order for index, by_order in enumerate(meanings_of_texts) if by_order and _ANY_ORDER not in by_order
    }
    orders = _orders_that_suit(column, needing_order, text_of_row)

    ambiguous = [index for index, by_order in needing_order.items() if _dates_differ(by_order, orders)]
    if ambiguous:
        orders_elsewhere = {published} if published else _orders_of_neighbours(column)
        orders = (orders & orders_elsewhere) or orders
        if "day first" in orders and all("." in texts[index] for index in ambiguous):
            orders = {"day first"}  # No country writes the month first with points.
        if len(orders) > 1:
            first = ambiguous[0]
            row = first_row(text_of_row == first)
            raise _ambiguity_error(column, row, texts[first], needing_order[first], sorted(orders))

    order = min(orders)  # Any orders that remain give the same dates.
    if needing_order:
        column.note(f"dates {order}")
    return order


def _orders_that_suit(column: Column, meanings_by_text: dict[int, _Meanings], text_of_row: Indices) -> set[str]:
    """The orders under which every text is a date. If there are none, the run stops."""
    orders = set(_FORMAT_BY_ORDER)
    for index, by_order in meanings_by_text.items():
        if not orders & by_order.keys():
            raise column.error(
                first_row(text_of_row == index),
                f"{{}} cannot be read {' or '.join(sorted(orders))}, as the dates above must be. Use one order.",
            )
        orders &= by_order.keys()
    return orders


def _dates_differ(by_order: _Meanings, orders: set[str]) -> bool:
    return len({by_order[order] for order in orders}) > 1


def _orders_of_neighbours(column: Column) -> set[str]:
    """The orders that suit the dates in the first rows of all the table's columns."""
    orders = set(_FORMAT_BY_ORDER)
    for cells in column.neighbours:
        for text in pc.unique(cells.text[:_EVIDENCE_ROWS]).to_pylist():
            by_order = possible_dates(text) if YEAR_LAST.match(text) else {}
            if by_order:
                orders &= by_order.keys()
    return orders


def _ambiguity_error(column: Column, row: int, text: str, by_order: _Meanings, orders: list[str]) -> InputError:
    """The error that gives each date that a cell could be, and the format that would choose it."""
    parts = YEAR_LAST.match(text)
    assert parts
    separator = parts[2]
    year = "%Y" if len(parts[4]) == 4 else "%y"
    date_formats = [_FORMAT_BY_ORDER[order].format(separator=separator, year=year) for order in orders]

    days = [by_order[order] for order in orders]
    in_words = [f"{day.day} {calendar.month_name[day.month]} {day.year}" for day in days]
    return column.error(
        row,
        f"{{}} could be {' or '.join(in_words)}, and no other row settles it."
        + column.cure_by_adding(*(f'date_format: "{date_format}"' for date_format in date_formats)),
    )
