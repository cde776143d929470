"""What a table says of itself outside its data: in titles, notes, its sheet's name, and columns of units or dates."""

import re
from datetime import date

from alm_cli.date_spellings import meanings
from alm_cli.errors import InputError, listing
from alm_cli.loaders.headings import CURRENCY_CODES, as_yaml, quoted, words
from alm_cli.loaders.table import Table
from alm_cli.loaders.units import scale_named

_LONGEST_TITLE = 80
_LONGEST_REMARK = 300
"""Longer notes are legal text, which may speak of millions in passing."""


def heed_remarks(table: Table) -> None:
    _other_meanings(table)
    if not table.kind.holds_money:
        return
    remarks = " ".join(text for text in (*table.titles, *table.footnotes) if len(text) < _LONGEST_REMARK)
    _warn_of_scale(table, "a title or note", scale_named(remarks))
    _scale_in_a_column(table)
    currency = re.search(rf"\b[Ii]n ({CURRENCY_CODES}|€|£)(?![A-Z])", remarks)
    if currency and not table.source.reading.currencies:
        table.source.reading.note_currencies(currency[1], "a title or note")


def _other_meanings(table: Table) -> None:
    """A spec that gives the row of the headings has said that nothing above it matters."""
    source, titles = table.source, [title for title in table.titles if len(title) <= _LONGEST_TITLE]
    cure = "If that is what it holds: " + source.at.add(f"header_row: {table.sheet.lines[max(table.header, 0)]}")
    for pattern, taken_as in () if source.options.header_row else table.kind.other_meanings:
        for text in (text for text in (*titles, table.sheet.name) if re.search(pattern, words(text))):
            table.warn(f"the table is called {quoted(text)}, but it is taken as {taken_as}. {cure}")


def _warn_of_scale(table: Table, place: str, scale: str | None) -> None:
    if scale and not table.source.options.units:
        cure = table.source.at.add(f"units: {scale}", "units: ones")
        table.warn(f"{place} speaks of {scale}; amounts are taken as written. {cure}")


def _scale_in_a_column(table: Table) -> None:
    for index in (i for i in table.unused() if re.fullmatch("units?|scale|einheit", words(table.headings[i]))):
        heading, labels = table.headings[index], table.cells(index).distinct()[0]
        scales = {scale_named(label) for label in labels if label}
        if len(scales) > 1:
            raise InputError(
                f'{table.place}: column "{heading}" holds {listing(labels, 4)}, so the amounts differ in unit. Put '
                f"them in one. If they are in one already: {table.source.at.add(f'ignore: [{as_yaml(heading)}]')}"
            )
        for scale in filter(None, scales):
            table.settle([index])
            _warn_of_scale(table, f'column "{heading}"', scale)


def warn_if_dated_otherwise(table: Table, day: date | None) -> None:
    """For tables whose times, ages or amounts are as they stood on the date that a column gives."""
    for index in table.unused() if day else ():
        heading = table.headings[index]
        if re.fullmatch(r"valuation date|as (of|at)( date)?", words(heading)):
            labels = table.cells(index).distinct()[0]
            readings = meanings(labels[0]).values()
            if len(labels) == 1 and readings and day not in readings:
                cure = table.source.at.add(f"ignore: [{as_yaml(heading)}]")
                table.warn(
                    f'"{heading}" is {labels[0]}, but the rows are taken as they stand on {day}. To accept that: {cure}'
                )
