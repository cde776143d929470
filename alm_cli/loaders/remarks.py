"""What a table says of itself outside its data: in titles, notes, its sheet's name, and columns of units or dates."""

import re
from datetime import date

from alm_cli.date_spellings import possible_dates
from alm_cli.errors import InputError, listing
from alm_cli.loaders.amounts import scale_named
from alm_cli.loaders.currency_codes import CURRENCY_CODES
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, quoted, words

_LONGEST_TITLE = 80
_LONGEST_REMARK = 300
"""Longer notes are legal text, which may speak of millions in passing."""


def check_remarks(table: Table) -> None:
    """Warns if the table calls itself something else or speaks of a scale, and records any currency it names."""
    _warn_of_other_meanings(table)
    if not table.kind.holds_money:
        return

    remarks = " ".join(text for text in (*table.titles, *table.footnotes) if len(text) < _LONGEST_REMARK)
    _warn_of_scale(table, "a title or note", scale_named(remarks))
    for index in table.unused_columns():
        if re.fullmatch("units?|scale|einheit", words(table.headings[index])):
            _check_column_of_units(table, index)

    currency = re.search(rf"\b[Ii]n ({CURRENCY_CODES}|€|£)(?![A-Z])", remarks)
    if currency and not table.source.reading.currencies:
        table.source.reading.note_currencies(currency[1], "a title or note")


def _warn_of_other_meanings(table: Table) -> None:
    """A spec that gives the row of the headings has said that nothing above it matters."""
    if table.source.options.header_row:
        return
    titles = [title for title in table.titles if len(title) <= _LONGEST_TITLE]
    header_line = table.sheet.lines[max(table.header_row, 0)]
    cure = "If that is what it holds: " + table.source.at.cure_by_adding(f"header_row: {header_line}")
    for pattern, taken_as in table.kind.other_meanings:
        for text in (*titles, table.sheet.name):
            if re.search(pattern, words(text)):
                table.warn(f"the table is called {quoted(text)}, but it is taken as {taken_as}. {cure}")


def _warn_of_scale(table: Table, place: str, scale: str | None) -> None:
    if scale and not table.source.options.units:
        cure = table.source.at.cure_by_adding(f"units: {scale}", "units: ones")
        table.warn(f"{place} speaks of {scale}; amounts are taken as written. {cure}")


def _check_column_of_units(table: Table, index: int) -> None:
    """Stops if the rows are on different scales, and warns if all are in thousands, millions or billions."""
    heading = table.headings[index]
    labels, _ = table.cells(index).distinct()
    scales = {scale_named(label) for label in labels if label}
    if len(scales) > 1:
        cure = table.source.at.cure_by_adding(f"ignore: [{as_yaml(heading)}]")
        raise InputError(
            f'{table.place}: column "{heading}" holds {listing(labels, most=4)}, so the amounts differ in unit. Put '
            f"them in one. If they are in one already: {cure}"
        )
    scale = scales.pop() if scales else None
    if scale:
        table.mark_accounted_for([index])
        _warn_of_scale(table, f'column "{heading}"', scale)


def warn_if_dated_otherwise(table: Table, day: date | None) -> None:
    """Warns if a column says that the table's times, ages or amounts are as they stood on another date than `day`."""
    if day is None:
        return
    for index in table.unused_columns():
        heading = table.headings[index]
        if not re.fullmatch(r"valuation date|as (of|at)( date)?", words(heading)):
            continue
        labels, _ = table.cells(index).distinct()
        dates = possible_dates(labels[0]).values()
        if len(labels) == 1 and dates and day not in dates:
            cure = table.source.at.cure_by_adding(f"ignore: [{as_yaml(heading)}]")
            table.warn(
                f'"{heading}" is {labels[0]}, but the rows are taken as they stand on {day}. To accept that: {cure}'
            )
