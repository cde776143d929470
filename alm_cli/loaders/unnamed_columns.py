"""Headings for the index and the Series that a table from Python leaves unnamed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from alm_cli.date_spellings import looks_like_date
from alm_cli.errors import InputError
from alm_cli.loaders.cells import Cells, first_row
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.periods import is_period
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import tables_in
from alm_cli.loaders.times import is_time

# An unnamed index is taken as the first of these fields that the kind of table has.
_FIELDS_FOR_DATES = ("origin", "date", "year")
_FIELDS_FOR_NUMBERS = ("origin", "time", "term", "age", "year", "date")
_FIELDS_FOR_VALUES = ("amount", "q", "improvement", "spread", "premium", "value", "rate")
_FIELDS_OF_CONTRACTS = {"coupon", "product"}
"""A table with one of these fields lists bonds or policies. An unnamed index could be any of their dates or terms."""


def with_unnamed_columns(source: Source, kind: TableKind, sheet: Sheet, headings: list[str]) -> list[str]:
    """The headings, with our names for an unnamed Series and for an unnamed index of times, dates or ages.

    The index is named only if no column says when each row falls. Otherwise its heading stays blank.
    """
    named = list(headings)
    names = [field.name for field in kind.fields]
    if sheet.unnamed_values is not None and not named[sheet.unnamed_values]:
        # A scenario holds rates or shifts, and nothing says which.
        candidates = [name for name in _FIELDS_FOR_VALUES if name in names and "shift" not in names]
        named[sheet.unnamed_values] = candidates[0] if candidates else "value"

    levels = [index for index in sheet.unnamed_index if not named[index] and is_time(_first_cell(sheet.columns[index]))]
    if len(levels) == 1 and _lacks_key(source, kind, named):
        first_cell = _first_cell(sheet.columns[levels[0]])
        holds_dates = looks_like_date(first_cell) or is_period(first_cell)
        preferred = _FIELDS_FOR_DATES if holds_dates else _FIELDS_FOR_NUMBERS
        candidates = [name for name in preferred if name in names]
        if candidates:
            named[levels[0]] = candidates[0]
    return named


def index_cure(source: Source, kind: TableKind, headings: Sequence[str]) -> str:
    """The advice for a table from Python that has no column for its times, origins or ages, or else nothing."""
    if not (source.is_packed and _lacks_key(source, kind, headings)):
        return ""
    name = key_fields(kind)[0].name
    return (
        f'\nIf the index gives the {name}, name it, as  .rename_axis("{name}")  does. '
        "An unnamed index of whole numbers is taken only to count the rows."
    )


@contextmanager
def advising_on_index(source: Source) -> Iterator[None]:
    """Adds the advice of `index_cure` to an error from a loader that fell back on the table's first column."""
    try:
        yield
    except InputError as error:
        tables = [table for table in tables_in(source) if not any(map(is_time, table.headings))]
        cure = index_cure(source, tables[-1].kind, tables[-1].headings) if tables else ""
        if not cure:
            raise
        raise InputError(*(problem + cure for problem in error.problems)) from error


def key_fields(kind: TableKind) -> list[Field]:
    """The fields that say when a row falls, or at what age."""
    if any(field.name in _FIELDS_OF_CONTRACTS for field in kind.fields):
        return []
    return [field for field in kind.fields if field.name in _FIELDS_FOR_NUMBERS]


def _lacks_key(source: Source, kind: TableKind, headings: Sequence[str]) -> bool:
    fields = key_fields(kind)
    return bool(fields) and not any(matching_columns(source, headings, field) for field in fields)


def _first_cell(cells: Cells) -> str:
    """The first cell that is not blank. An unnamed column's heading is blank, so this is one of its values."""
    return cells[first_row(cells.is_filled)]
