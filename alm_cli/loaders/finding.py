"""Finding a table in a file: its sheet, and the row of its headings."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from alm_cli.errors import InputError, listing, suggest
from alm_cli.loaders.headings import Field, Kind, as_yaml, quoted, same_text
from alm_cli.loaders.hidden import without_hidden_columns
from alm_cli.loaders.sheet import Cells, Sheet, blanks
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match, named_columns
from alm_cli.loaders.times import is_time
from alm_cli.loaders.unnamed_columns import index_cure, key_fields, with_unnamed_columns

_LAST_HEADER_ROW = 200

Recogniser = Callable[[list[str]], bool]
"""Says whether a row is the headings."""


def having(source: Source, *fields: Field) -> Recogniser:
    """Recognises the row that names all these fields."""
    return lambda row: all(match(source, row, field) for field in fields)


def open_table(source: Source, kind: Kind, *recognisers: Recogniser) -> Table:
    """The table whose headings the earliest recogniser accepts."""
    _refuse_unknown_names(source, kind)
    for recognise in recognisers:
        if table := find_table(source, kind, recognise):
            return table
    raise _not_found(source, kind)


def find_table(source: Source, kind: Kind, recognise: Recogniser) -> Table | None:
    found = []
    for sheet in _sheets(source, kind):
        if (header := _header(source, kind, sheet, recognise)) is not None:
            found.append(header)
            if sheet.separator:
                break
    if len(found) > 1:
        found = [header for header in found if header[0].count_numbers() > 1] or found
    if len(found) > 1:
        names = [as_yaml(sheet.name) for sheet, *_ in found]
        cure = source.at.add(*(f"sheet: {name}" for name in names[:2]))
        raise InputError(
            f"{source.label}: the table could be on any of the sheets {listing(names)}. If they are all wanted, name "
            f"the file once for each, as a block of its own or under mortality's tables.\n{cure}"
        )
    if not found:
        return None
    sheet, header_row, headings = found[0]
    if source.options.hidden_columns == "exclude" and not kind.is_published:
        sheet, headings = without_hidden_columns(source, kind, sheet, headings)
        if sum(map(bool, headings)) < 2 or not recognise(headings):
            raise InputError(
                f"{source.at / 'hidden_columns'}: without its hidden columns, {sheet.label} has no headings for "
                f"{kind.wanted}. Write include, or unhide the columns that are data."
            )
    return Table(source, kind, sheet, header_row, headings)


def _refuse_unknown_names(source: Source, kind: Kind) -> None:
    names = [field.name for field in kind.fields]
    for option in "columns", "units", "defaults", "values":
        for key in getattr(source.options, option) or ():
            if key not in names and (option, key) != ("units", "any"):
                raise InputError(
                    f'{source.at / option}: "{key}" is not our name for a column here. {suggest(key, names)}'
                )


def _sheets(source: Source, kind: Kind) -> Iterator[Sheet]:
    """With the option `table`, only what stands under that title, or on a sheet of that name."""
    title = source.options.table
    if not title or (kind.picks_table and not any(_is_titled(sheet, title) for sheet in source.sheets())):
        yield from source.sheets()
        return
    source.consulted.add(("table", ""))
    parts = [sheet if same_text(sheet.name, title) else _under_title(sheet, title) for sheet in source.sheets()]
    if not any(part is not None for part in parts):
        raise InputError(
            f'{source.at / "table"}: no table in {source.label} has the title "{title}". Give the text of the cell '
            "above its headings."
        )
    yield from (part for part in parts if part is not None)


def _is_titled(sheet: Sheet, title: str) -> bool:
    """Whether the title is the sheet's name, or stands alone in a row, as the heading of a column does not."""
    labels, which = sheet.columns[0].distinct() if sheet.columns else ([], np.empty(0, np.intp))
    rows = np.flatnonzero(np.array([same_text(label, title) for label in labels], bool)[which])
    is_alone = len(sheet.columns) > 1 and any(not any(sheet.row(row)[1:]) for row in rows[:1])
    return is_alone or same_text(sheet.name, title)


def _under_title(sheet: Sheet, title: str) -> Sheet | None:
    """A table ends at the next title or empty column beside it, and at the next title below it."""
    filled = np.array([cells.filled for cells in sheet.columns]).T
    for left, cells in enumerate(sheet.columns):
        labels, which = cells.distinct()
        for top in np.flatnonzero(np.array([same_text(label, title) for label in labels], bool)[which])[:1].tolist():
            below = top + 1 + np.flatnonzero(filled[top + 1 :, left:].any(axis=1))
            if len(below) < 2:
                continue
            is_edge = filled[top] | ~filled[below[:2]].any(axis=0)
            right = next((index for index in range(left + 1, len(is_edge)) if is_edge[index]), len(is_edge))
            alone = below[1:][filled[below[1:], left] & ~filled[below[1:], left + 1 : right].any(axis=1)]
            bottom = next((row for row in alone.tolist() if not is_time(cells[row])), len(sheet))
            return sheet.part(range(top, bottom), range(left, right))
    return None


def _header(source: Source, kind: Kind, sheet: Sheet, recognise: Recogniser) -> tuple[Sheet, int, list[str]] | None:
    """The sheet, with an empty column for each field that only `defaults` gives; the row; and the headings."""
    options = source.options
    if not len(sheet):
        return None
    if options.header_row:
        rows = [int(row) for row in np.flatnonzero(sheet.lines == options.header_row)]
    else:
        rows = [0] if sheet.has_headings else [-1] if options.header else list(range(min(len(sheet), _LAST_HEADER_ROW)))
    defaulted = [field for field in kind.fields if field.name in (options.defaults or ())]
    for row in rows:
        headings = [*options.header] if options.header else sheet.row(row)
        headings += [""] * (len(sheet.columns) - len(headings))
        headings = with_unnamed_columns(source, kind, sheet, headings)
        lacking = [field.name for field in defaulted if not match(source, headings, field)]
        if lacking and not any(match(source, headings, field) for field in kind.fields):
            continue
        headings += lacking
        if sum(map(bool, headings)) > 1 and recognise(headings):
            empty = [Cells.of_text(blanks(len(sheet))) for _ in headings[len(sheet.columns) :]]
            return replace(sheet, columns=[*sheet.columns, *empty]), row, headings
    return None


def _not_found(source: Source, kind: Kind) -> InputError:
    """Goes by the fullest of the first rows, which is likely to be the headings."""
    sheets = list(_sheets(source, kind))
    sheet = max(sheets, key=len) if source.workbook else sheets[0]
    if sheet.separator and len(sheet.columns) < 2:
        sheet = sheets[-1]
    rows = [sheet.row(index) for index in range(min(len(sheet), 30))]
    fullest = [cell for cell in max(rows, key=lambda row: sum(map(bool, row)), default=[]) if cell]
    for name in source.options.columns.values():
        if fullest and not named_columns(fullest, name):
            return InputError(
                f'{source.at / "columns"}: {sheet.label} has no column "{name}". {suggest(name, fullest)}'
            )
    advice = index_cure(source, kind, with_unnamed_columns(source, kind, sheet, rows[0])) if source.is_packed else ""
    if advice:
        return InputError(
            f"{sheet.label}: found no headings for {kind.wanted}. Its columns are: "
            f"{listing(map(quoted, filter(None, rows[0]))) or 'unnamed'}.{advice}\nIf a column does: "
            + source.at.add(f"columns: {{{key_fields(kind)[0].name}: HEADING}}")
        )
    if source.is_packed:
        fullest = list(filter(None, rows[0]))
    if fullest and all(map(is_time, fullest)):
        cure = source.at.add("header: [NAME, NAME]")
    else:
        lacking = [field.name for field in kind.fields if not match(source, fullest, field)] or ["NAME"]
        cure = source.at.add(f"columns: {{{lacking[0]}: HEADING}}")
    cure += f" Our names are: {listing((field.name for field in kind.fields), 30)}."
    if source.workbook and source.workbook.hidden:
        cure += f" Hidden sheets are read only if named with sheet: {listing(source.workbook.hidden, 4)}."
    return InputError(
        f"{sheet.label}: found no headings for {kind.wanted}. The table starts with: {listing(map(quoted, fullest))}.\n"
        + cure
    )
