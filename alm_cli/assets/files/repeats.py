"""A holding that is listed twice, as when two exports have been pasted together."""

import re

import numpy as np

from alm_cli.arrays import Indices, Mask, first_matching_rows
from alm_cli.assets.files.names import CODE
from alm_cli.assets.files.rows import is_from_file
from alm_cli.assets.files.table_keys import HoldingsTable
from alm_cli.curves.files.bond_prices import NAME
from alm_cli.errors import counted
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words

_ONLY_REMARKS = r"|row( no| number)?|line( no| number)?|no|nr|index|unnamed 0|notes?|comments?|remarks?|source"
"""Headings of columns in which two listings of one holding may differ."""


def repeated_rows(table: Table, keys: HoldingsTable, is_held: Mask) -> Mask:
    """The rows to leave out because they repeat an earlier one. Unless the spec says which, they count with a warning.

    The spec's own rows may well be alike on purpose, so they are compared only if they have names or codes.
    """
    no_rows = np.zeros(len(table.rows), bool)
    if keys.repeated_rows == "include":
        return no_rows
    is_compared = is_held
    if not is_from_file(table) and not keys.repeated_rows:
        is_compared = is_held & _has_name_or_code(table)

    originals = _first_alike_rows(table)
    is_repeat: Mask = is_compared & (originals != np.arange(len(originals)))
    if keys.repeated_rows == "exclude":
        return is_repeat
    if is_repeat.any():
        _warn_of_repeats(table, is_repeat, originals)
    return no_rows


def _has_name_or_code(table: Table) -> Mask:
    indices = [index for field in (NAME, CODE) for index in matching_columns(table.source, table.headings, field)]
    return np.asarray(np.any([table.cells(index).is_filled for index in indices], axis=0))


def _first_alike_rows(table: Table) -> Indices:
    """The first row that is the same as each row, apart from remarks."""
    label_numbers_by_column = []
    for index, heading in enumerate(table.headings):
        if not re.fullmatch(_ONLY_REMARKS, words(heading)):
            _, label_numbers = table.cells(index).distinct()
            label_numbers_by_column.append(label_numbers)
    return first_matching_rows(label_numbers_by_column)


def _warn_of_repeats(table: Table, is_repeat: Mask, originals: Indices) -> None:
    row = first_row(is_repeat)
    repeat = table.sheet.line(table.rows[row])
    original = table.sheet.line(table.rows[originals[row]])
    table.warn(
        f"{repeat} repeats {original}, and the holding is counted twice ({counted(int(is_repeat.sum()), 'such row')}). "
        "Say whether they are separate lots, or duplicates to be left out. "
        + table.source.at.cure_by_adding("repeated_rows: include", "repeated_rows: exclude")
    )
