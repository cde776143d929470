"""Rows and columns that a workbook hides. Its author may have meant them to count, or not."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.errors import InputError, listing
from alm_cli.loaders.headings import Kind, quoted, words
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.sheet import ERROR_VALUE, Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import TOTAL, Table, match, named_columns
from alm_cli.loaders.times import is_time

_Loader = Callable[[Source], object]
_CELLS_SAMPLED = 250


def report_hidden(source: Source, load: _Loader, said: Sequence[str] = ()) -> None:
    """Warns of hidden data that was used, unless the spec includes it. `load` reads the input again, to try a cure.

    `said` has the warnings of earlier readings under the same key, whose advice stands for this one too.
    In a publisher's own layout, the loader knows which rows and columns it wants.
    """
    for table in source.tables:
        if source.workbook and not table.kind.is_published:
            source.consulted |= {("hidden_rows", ""), ("hidden_columns", "")}
            _report_rows(table, load, said)
            _report_columns(table, load, said)


def without_hidden_columns(source: Source, kind: Kind, sheet: Sheet, headings: list[str]) -> tuple[Sheet, list[str]]:
    """The sheet and its headings, less the hidden columns of figures and any column of totals that took them in."""
    named = _named(source, kind, headings)
    hidden = [index for index in sorted(sheet.hidden_columns - named) if _holds_figures(sheet, index, headings[index])]
    if not hidden:
        return sheet, headings
    totals = [index for index, heading in enumerate(headings) if index not in named and _is_total(heading)]
    source.reading.note(f"hidden columns, excluded: {listing(quoted(headings[index]) for index in hidden)}")
    if totals:
        source.reading.note("totals that take in hidden columns, so not checked")
    kept = [index for index in range(len(headings)) if index not in hidden and index not in totals]
    return sheet.part(range(len(sheet)), kept), [headings[index] for index in kept]


def _report_rows(table: Table, load: _Loader, said: Sequence[str]) -> None:
    lines = np.sort(table.sheet.lines[table.rows[table.sheet.hides(table.rows)]])
    if len(lines) == 1:
        _report(table, "hidden_rows", f"row {lines[0]} is hidden, but is counted", load, said)
    elif len(lines):
        _report(table, "hidden_rows", f"rows {listing(_runs(lines))} are hidden, but are counted", load, said)


def _report_columns(table: Table, load: _Loader, said: Sequence[str]) -> None:
    """A column is data if it is one of several alike, such as blocks or developments. A field is only noted."""
    read = [index for index in sorted(table.sheet.hidden_columns & table.read) if table.cells(index).filled.any()]
    named = _named(table.source, table.kind, table.headings)
    counts = Counter(filter(None, table.read_as.values()))
    data = [index for index in read if index not in named and counts[table.read_as.get(index, "")] > 1]
    if fields := [quoted(table.headings[index]) for index in read if index not in data]:
        table.source.reading.note(f"hidden, but read by name: {listing(fields)}")
    headings = listing(quoted(table.headings[index]) for index in data)
    if len(data) == 1:
        _report(table, "hidden_columns", f"column {headings} is hidden, but is counted", load, said)
    elif data:
        _report(table, "hidden_columns", f"columns {headings} are hidden, but are counted", load, said)


def _report(table: Table, key: str, fact: str, load: _Loader, said: Sequence[str]) -> None:
    """Exclusion is offered only if the table can be read that way, as a triangle that lacks a middle row cannot."""
    source = table.source
    if source.options.given(key) or any(warning.startswith(f"{table.sheet.label}: {fact}") for warning in said):
        source.reading.note(fact)
        return
    try:
        load(source.with_option(key, "exclude"))
    except InputError:
        cure = source.at.add(f"{key}: include")
        table.warn(f"{fact}, as the table cannot be read from what is shown alone. To confirm that: {cure}")
    else:
        cure = source.at.add(f"{key}: include", f"{key}: exclude")
        table.warn(f"{fact}. To confirm that, or to take only what is shown: {cure}")


def _runs(lines: Indices) -> list[str]:
    """Ascending numbers, with neighbours joined, as in "4 to 9"."""
    runs = np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1)
    return [f"{run[0]} to {run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs]


def _named(source: Source, kind: Kind, headings: list[str]) -> set[int]:
    """The columns that are fields of the table, or that the spec's options rely on."""
    options = source.options
    names = [*options.columns.values(), *options.where, *(options.exclude or ())]
    fields = {index for field in kind.fields for index in match(source, headings, field)}
    return fields | {index for name in names for index in named_columns(headings, name)}


def _holds_figures(sheet: Sheet, index: int, heading: str) -> bool:
    cells = sheet.columns[index]
    sample = (cells[row] for row in np.flatnonzero(cells.filled)[:_CELLS_SAMPLED].tolist())
    return is_time(heading) or any(looks_like_number(cell) or re.match(ERROR_VALUE, cell) for cell in sample)


def _is_total(heading: str) -> bool:
    return bool(re.fullmatch(TOTAL, words(re.sub(r"\(.*", "", heading))))
