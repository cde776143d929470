"""Searching an input for a table: its sheet, and the row of its headings."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alm_cli.errors import InputError, listing, suggest
from alm_cli.loaders.cells import Cells, blanks
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.hidden import without_hidden_columns
from alm_cli.loaders.matching import matching_columns, named_columns
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, quoted
from alm_cli.loaders.times import is_time
from alm_cli.loaders.titled_tables import sheets_to_search
from alm_cli.loaders.unnamed_columns import index_cure, key_fields, with_unnamed_columns
from alm_cli.spec.tables import ANY_COLUMN

_ROWS_SEARCHED = 200
_ROWS_SEARCHED_FOR_A_MESSAGE = 30
_NO_HEADER_ROW = -1

Recogniser = Callable[[list[str]], bool]
"""A test of whether a row is the headings."""


class _Header(NamedTuple):
    sheet: Sheet
    """The sheet, with an empty column for each field that only `defaults` gives."""
    row: int
    headings: list[str]


def row_naming(source: Source, *fields: Field) -> Recogniser:
    """A recogniser of the row that names all these fields."""
    return lambda row: all(matching_columns(source, row, field) for field in fields)


def open_table(source: Source, kind: TableKind, *recognisers: Recogniser) -> Table:
    """The table whose headings the earliest recogniser accepts. If none does, the run stops."""
    _refuse_unknown_field_names(source, kind)
    for recognise in recognisers:
        table = find_table(source, kind, recognise)
        if table:
            return table
    raise _no_headings_error(source, kind)


def find_table(source: Source, kind: TableKind, recognise: Recogniser) -> Table | None:
    """The table whose headings the recogniser accepts, if there is one."""
    header = _only_header(source, kind, recognise)
    if header is None:
        return None

    sheet, row, headings = header
    if source.options.hidden_columns == "exclude" and not kind.is_published:
        sheet, headings = without_hidden_columns(source, kind, sheet, headings)
        if _count_filled(headings) < 2 or not recognise(headings):
            raise InputError(
                f"{source.at / 'hidden_columns'}: without its hidden columns, {sheet.label} has no headings for "
                f"{kind.wanted}. Write include, or unhide the columns that are data."
            )
    return Table(source, kind, sheet, row, headings)


def _refuse_unknown_field_names(source: Source, kind: TableKind) -> None:
    """Stops if a reading option is given for a field that this kind of table does not have."""
    names = [field.name for field in kind.fields]
    for option in "columns", "units", "defaults", "values":
        for key in getattr(source.options, option) or ():
            if key not in names and (option, key) != ("units", ANY_COLUMN):
                raise InputError(
                    f'{source.at / option}: "{key}" is not our name for a column here. {suggest(key, names)}'
                )


def _only_header(source: Source, kind: TableKind, recognise: Recogniser) -> _Header | None:
    """The headings in the first split of a text that has them, or on the one sheet that has them and numbers."""
    headers = []
    for sheet in sheets_to_search(source, kind):
        header = _header_in_sheet(source, kind, sheet, recognise)
        if header is not None:
            headers.append(header)
            if sheet.separator:
                break

    if len(headers) > 1:
        headers = [header for header in headers if header.sheet.count_numbers() > 1] or headers
    if len(headers) > 1:
        names = [as_yaml(header.sheet.name) for header in headers]
        cure = source.at.cure_by_adding(f"sheet: {names[0]}", f"sheet: {names[1]}")
        raise InputError(
            f"{source.label}: the table could be on any of the sheets {listing(names)}. If they are all wanted, name "
            f"the file once for each, as a block of its own or under mortality's tables.\n{cure}"
        )
    return headers[0] if headers else None


def _header_in_sheet(source: Source, kind: TableKind, sheet: Sheet, recognise: Recogniser) -> _Header | None:
    """The first row that the recogniser accepts, once the fields that only `defaults` gives are added to it."""
    options = source.options
    defaulted_fields = [field for field in kind.fields if field.name in (options.defaults or ())]
    for row in _possible_header_rows(source, sheet):
        headings = list(options.header) if options.header else sheet.row(row)
        headings += [""] * (len(sheet.columns) - len(headings))
        headings = with_unnamed_columns(source, kind, sheet, headings)

        added_headings = [field.name for field in defaulted_fields if not matching_columns(source, headings, field)]
        if added_headings and not any(matching_columns(source, headings, field) for field in kind.fields):
            continue  # Defaults alone do not make a row the headings.
        headings += added_headings

        if _count_filled(headings) > 1 and recognise(headings):
            empty_columns = [Cells.of_text(blanks(len(sheet))) for _ in headings[len(sheet.columns) :]]
            return _Header(replace(sheet, columns=[*sheet.columns, *empty_columns]), row, headings)
    return None


def _possible_header_rows(source: Source, sheet: Sheet) -> Sequence[int]:
    if not len(sheet):
        return []
    if source.options.header_row:
        return [int(row) for row in np.flatnonzero(sheet.lines == source.options.header_row)]
    if sheet.has_headings:
        return [0]
    if source.options.header:
        return [_NO_HEADER_ROW]
    return range(min(len(sheet), _ROWS_SEARCHED))


def _count_filled(cells: list[str]) -> int:
    return sum(1 for cell in cells if cell)


def _no_headings_error(source: Source, kind: TableKind) -> InputError:
    """The error for an input in which no row was recognised, with the cure that its likeliest headings suggest."""
    sheet = _likeliest_sheet(source, kind)
    headings = _likeliest_headings(source, sheet)
    for name in source.options.columns.values():
        if headings and not named_columns(headings, name):
            return InputError(
                f'{source.at / "columns"}: {sheet.label} has no column "{name}". {suggest(name, headings)}'
            )

    complaint = f"{sheet.label}: found no headings for {kind.wanted}."
    shown = listing(map(quoted, headings))
    if source.is_packed:
        advice = index_cure(source, kind, with_unnamed_columns(source, kind, sheet, sheet.row(0)))
        if advice:
            cure = source.at.cure_by_adding(f"columns: {{{key_fields(kind)[0].name}: HEADING}}")
            return InputError(f"{complaint} Its columns are: {shown or 'unnamed'}.{advice}\nIf a column does: {cure}")
    return InputError(f"{complaint} The table starts with: {shown}.\n{_headings_cure(source, kind, headings)}")


def _likeliest_sheet(source: Source, kind: TableKind) -> Sheet:
    """A workbook's longest sheet; or a text's first split, unless that gives only one column."""
    sheets = list(sheets_to_search(source, kind))
    sheet = max(sheets, key=len) if source.workbook else sheets[0]
    return sheets[-1] if sheet.separator and len(sheet.columns) < 2 else sheet


def _likeliest_headings(source: Source, sheet: Sheet) -> list[str]:
    """The filled cells of the fullest of the first rows. A table from Python has its headings in the first."""
    row_count = 1 if source.is_packed else min(len(sheet), _ROWS_SEARCHED_FOR_A_MESSAGE)
    rows = [sheet.row(index) for index in range(row_count)]
    fullest_row = max(rows, key=_count_filled, default=[])
    return [cell for cell in fullest_row if cell]


def _headings_cure(source: Source, kind: TableKind, headings: list[str]) -> str:
    """A row of nothing but numbers and dates suggests that the file has no headings."""
    if headings and all(map(is_time, headings)):
        cure = source.at.cure_by_adding("header: [NAME, NAME]")
    else:
        missing_names = (field.name for field in kind.fields if not matching_columns(source, headings, field))
        name = next(missing_names, "NAME")
        cure = source.at.cure_by_adding(f"columns: {{{name}: HEADING}}")
    cure += f" Our names are: {listing((field.name for field in kind.fields), most=30)}."
    if source.workbook and source.workbook.hidden:
        cure += f" Hidden sheets are read only if named with sheet: {listing(source.workbook.hidden, most=4)}."
    return cure
