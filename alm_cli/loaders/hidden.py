"""Rows and columns that a workbook hides. Its author may have meant them to count, or not."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.errors import InputError, listing
from alm_cli.loaders.headings import TableKind
from alm_cli.loaders.matching import matching_columns, named_columns
from alm_cli.loaders.numerals import holds_numbers
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, tables_in
from alm_cli.loaders.text import quoted
from alm_cli.loaders.times import is_time
from alm_cli.loaders.total_rows import names_a_total

_Loader = Callable[[Source], object]
_CELLS_SAMPLED = 250


def report_hidden(source: Source, load: _Loader, earlier_warnings: Sequence[str] = ()) -> None:
    """Warns of hidden data that was used, unless the spec includes it. `load` reads the input again, to try a cure.

    The `earlier_warnings` are from readings under the same key, whose advice stands for this one too.
    In a publisher's own layout, the loader knows which rows and columns it wants.
    """
    for table in tables_in(source):
        if source.workbook and not table.kind.is_published:
            source.applied_options |= {("hidden_rows", ""), ("hidden_columns", "")}
            _report_rows(table, load, earlier_warnings)
            _report_columns(table, load, earlier_warnings)


def without_hidden_columns(
    source: Source, kind: TableKind, sheet: Sheet, headings: list[str]
) -> tuple[Sheet, list[str]]:
    """The sheet and its headings, less the hidden columns of figures and any column of totals that took them in."""
    named = _columns_wanted_by_name(source, kind, headings)
    candidates = sorted(sheet.hidden_columns - named)
    hidden = [index for index in candidates if _holds_figures(sheet, index, headings[index])]
    if not hidden:
        return sheet, headings

    totals = [index for index, heading in enumerate(headings) if index not in named and names_a_total(heading)]
    source.reading.note(f"hidden columns, excluded: {listing(quoted(headings[index]) for index in hidden)}")
    if totals:
        source.reading.note("totals that take in hidden columns, so not checked")
    kept = [index for index in range(len(headings)) if index not in hidden and index not in totals]
    return sheet.part(range(len(sheet)), kept), [headings[index] for index in kept]


def _report_rows(table: Table, load: _Loader, earlier_warnings: Sequence[str]) -> None:
    hidden_rows = table.rows[table.sheet.are_hidden(table.rows)]
    lines = np.sort(table.sheet.lines[hidden_rows])
    if len(lines) == 1:
        _report(table, "hidden_rows", f"row {lines[0]} is hidden, but is counted", load, earlier_warnings)
    elif len(lines):
        fact = f"rows {listing(_as_ranges(lines))} are hidden, but are counted"
        _report(table, "hidden_rows", fact, load, earlier_warnings)


def _report_columns(table: Table, load: _Loader, earlier_warnings: Sequence[str]) -> None:
    """A column is data if it is one of several alike, such as blocks or developments. A field is only noted."""
    hidden = [
        index for index in sorted(table.sheet.hidden_columns & table.used_columns) if table.cells(index).is_filled.any()
    ]
    named = _columns_wanted_by_name(table.source, table.kind, table.headings)
    count_by_field = Counter(filter(None, table.read_as.values()))
    data = [index for index in hidden if index not in named and count_by_field[table.read_as.get(index, "")] > 1]

    field_headings = [quoted(table.headings[index]) for index in hidden if index not in data]
    if field_headings:
        table.source.reading.note(f"hidden, but read by name: {listing(field_headings)}")

    headings = listing(quoted(table.headings[index]) for index in data)
    if len(data) == 1:
        _report(table, "hidden_columns", f"column {headings} is hidden, but is counted", load, earlier_warnings)
    elif data:
        _report(table, "hidden_columns", f"columns {headings} are hidden, but are counted", load, earlier_warnings)


def _report(table: Table, option: str, fact: str, load: _Loader, earlier_warnings: Sequence[str]) -> None:
    """Exclusion is offered only if the table can be read that way, as a triangle that lacks a middle row cannot."""
    source = table.source
    is_already_said = any(warning.startswith(f"{table.sheet.label}: {fact}") for warning in earlier_warnings)
    if source.options.keys_set(option) or is_already_said:
        source.reading.note(fact)
        return
    try:
        load(source.with_option(option, "exclude"))
    except InputError:
        cure = source.at.cure_by_adding(f"{option}: include")
        table.warn(f"{fact}, as the table cannot be read from what is shown alone. To confirm that: {cure}")
    else:
        cure = source.at.cure_by_adding(f"{option}: include", f"{option}: exclude")
        table.warn(f"{fact}. To confirm that, or to take only what is shown: {cure}")


def _as_ranges(lines: Indices) -> list[str]:
    """Ascending numbers, with neighbours joined, as in "4 to 9"."""
    starts = np.flatnonzero(np.diff(lines) > 1) + 1
    return [f"{run[0]} to {run[-1]}" if len(run) > 1 else f"{run[0]}" for run in np.split(lines, starts)]


def _columns_wanted_by_name(source: Source, kind: TableKind, headings: list[str]) -> set[int]:
    """The columns that are fields of the table, or that the spec's options rely on."""
    options = source.options
    names = [*options.columns.values(), *options.where, *(options.exclude or ())]
    of_fields = {index for field in kind.fields for index in matching_columns(source, headings, field)}
    of_options = {index for name in names for index in named_columns(headings, name)}
    return of_fields | of_options


def _holds_figures(sheet: Sheet, index: int, heading: str) -> bool:
    return is_time(heading) or holds_numbers(sheet.columns[index], _CELLS_SAMPLED)
