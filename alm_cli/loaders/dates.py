"""A column of dates, with day and month order settled from the whole column."""

import calendar
import re
from contextlib import suppress
from datetime import date, datetime
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from alm_cli.arrays import Indices
from alm_cli.date_spellings import EXCEL_EPOCH, TIME_OF_DAY, YEAR_FIRST, YEAR_LAST, full_year, meanings
from alm_cli.loaders.column import Column

Dates: TypeAlias = NDArray[np.datetime64]
_ORDERS = {"day first": "%d{0}%m{0}{1}", "month first": "%m{0}%d{0}{1}", "year first": "{1}{0}%m{0}%d"}


def read_dates(column: Column, earliest: int, published: str | None = None) -> Dates:
    """Blanks come back as NaT. `published` is the order that the file's publisher is known to use."""
    pattern = column.source.options.date_format
    if not pattern and column.cells.filled.all():
        with suppress(pa.ArrowInvalid):
            pc.cast(column.cells.text[:100], pa.date32())  # Arrow is slow to fail on a long column.
            days = pc.cast(column.cells.text, pa.date32()).view(pa.int32()).to_numpy()
            quick: Dates = days.astype(np.int64).view("datetime64[D]")
            return quick
    texts, which = column.cells.distinct()
    options = [_by_pattern(text, pattern, earliest) if pattern else meanings(text, earliest) for text in texts]
    unread = np.array([bool(text) and not found for text, found in zip(texts, options, strict=True)], dtype=bool)
    cure = f"Correct the cell, or date_format ({pattern})." if pattern else "Write it like 2027-12-31."
    column.refuse(unread[which], f"{{}} is not a date. {cure}")
    order = _order(column, texts, options, which, published)
    chosen = [found.get("") or found.get(order) for found in options]
    days = np.array([(day - EXCEL_EPOCH).days if day else "NaT" for day in chosen], "timedelta64[D]")
    dates: Dates = (np.datetime64(EXCEL_EPOCH) + days)[which]
    return dates


def _by_pattern(text: str, pattern: str, earliest: int) -> dict[str, date]:
    try:
        day = datetime.strptime(text if "%H" in pattern else TIME_OF_DAY.sub("", text), pattern).date()
    except (ValueError, re.error):  # A workbook's own dates need no pattern.
        return meanings(text, earliest) if YEAR_FIRST.fullmatch(text) and pattern[:2] != "%Y" else {}
    return {"": day.replace(year=full_year(f"{day:%y}", earliest)) if "%y" in pattern else day}


def _order(
    column: Column, texts: list[str], options: list[dict[str, date]], which: Indices, published: str | None
) -> str:
    """The one order of day and month that suits every cell."""
    open_cells = [index for index, found in enumerate(options) if found and "" not in found]
    orders = set(_ORDERS)
    for index in open_cells:
        if not orders & options[index].keys():
            raise column.error(
                int(np.argmax(which == index)),
                f"{{}} cannot be read {' or '.join(sorted(orders))}, as the dates above must be. Use one order.",
            )
        orders &= options[index].keys()
    unsettled = [index for index in open_cells if len({options[index][order] for order in orders}) > 1]
    if unsettled and (elsewhere := orders & ({published} if published else _orders_of_neighbours(column))):
        orders = elsewhere
    if unsettled and "day first" in orders and all("." in texts[index] for index in unsettled):
        orders = {"day first"}  # No country writes the month first with points.
    if unsettled and len(orders) > 1:
        text, found = texts[unsettled[0]], options[unsettled[0]]
        match = YEAR_LAST.match(text)
        assert match
        readings = [f"{found[o].day} {calendar.month_name[found[o].month]} {found[o].year}" for o in sorted(orders)]
        patterns = [_ORDERS[order].format(match[2], "%Y" if len(match[4]) == 4 else "%y") for order in sorted(orders)]
        raise column.error(
            int(np.argmax(which == unsettled[0])),
            f"{{}} could be {' or '.join(readings)}, and no other row settles it."
            + column.add(*(f'date_format: "{pattern}"' for pattern in patterns)),
        )
    if open_cells:
        column.note(f"dates {min(orders)}")
    return min(orders)


def _orders_of_neighbours(column: Column) -> set[str]:
    orders = set(_ORDERS)
    for cells in column.neighbours:
        for text in pc.unique(cells.text[:2000]).to_pylist():
            if YEAR_LAST.match(text) and (found := meanings(text)):
                orders &= found.keys()
    return orders
