"""A holding that is listed twice, as when two exports have been pasted together."""

import re

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.assets.files.classes import CODE
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.curves.files.bond_prices import NAME
from alm_cli.errors import counted
from alm_cli.loaders.headings import words
from alm_cli.loaders.table import Table, match

_ONLY_REMARKS = r"|row( no| number)?|line( no| number)?|no|nr|index|unnamed 0|notes?|comments?|remarks?|source"
"""Headings of columns in which two listings of one holding may differ."""


def repeated_rows(table: Table, options: HoldingsTable, is_held: Mask) -> Mask:
    """The rows to leave out because they repeat an earlier one. Unless the spec says which, they count with a warning.

    The spec's own rows may well be alike on purpose, so they are compared only if they have names or codes.
    """
    if options.repeated_rows == "include":
        return np.zeros(len(table.rows), bool)
    if options.rows is not None and not options.repeated_rows:
        names = (table.cells(index) for field in (NAME, CODE) for index in match(table.source, table.headings, field))
        is_held = is_held & np.any([cells.filled for cells in names], axis=0)
    compared = [
        index for index, heading in enumerate(table.headings) if not re.fullmatch(_ONLY_REMARKS, words(heading))
    ]
    cells = np.column_stack([table.cells(index).distinct()[1] for index in compared])
    _, firsts, which = np.unique(cells, axis=0, return_index=True, return_inverse=True)
    originals = firsts[which.ravel()]
    is_repeat: Mask = is_held & (originals != np.arange(len(cells)))
    if options.repeated_rows == "exclude" or not is_repeat.any():
        return is_repeat
    first = int(np.argmax(is_repeat))
    repeat, original = (table.sheet.line(table.rows[row]) for row in (first, originals[first]))
    table.warn(
        f"{repeat} repeats {original}, and the holding is counted twice ({counted(int(is_repeat.sum()), 'such row')}). "
        "Say whether they are separate lots, or duplicates to be left out. "
        + table.source.at.add("repeated_rows: include", "repeated_rows: exclude")
    )
    return np.zeros(len(table.rows), bool)
