"""A holding that is listed twice: when two exports have been pasted together, or a swap has a row for each leg."""

import re
from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Mask, Vector, first_alike
from alm_cli.assets.files import labels
from alm_cli.assets.files.classes import CODE
from alm_cli.assets.files.descriptions import where
from alm_cli.assets.files.kinds import SIDE, Kinds
from alm_cli.assets.files.labels import Instrument
from alm_cli.assets.files.schedules import Schedule
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.curves.files.bond_prices import NAME
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.errors import counted
from alm_cli.loaders.headings import words
from alm_cli.loaders.table import Table, match

_ONLY_REMARKS = r"|row( no| number)?|line( no| number)?|no|nr|index|unnamed 0|notes?|comments?|remarks?|source"
"""Headings of columns in which two listings of one holding may differ."""
_ONE_ROW = "List each swap on one row, with the side and the rate of its fixed leg."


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
    originals = first_alike([table.cells(index).distinct()[1] for index in compared])
    is_repeat: Mask = is_held & (originals != np.arange(len(originals)))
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


def refuse_legs(
    table: Table, kinds: Kinds, notionals: Vector, currencies: Sequence[str | None], schedules: Sequence[Schedule]
) -> None:
    """Each row of a swap stands for both its legs, so a row that is one leg would double or cancel the hedge."""
    is_swap = kinds.are(Instrument.SWAP, Instrument.INFLATION_SWAP)
    if not is_swap.any():
        return
    described = kinds.descriptions
    sides = (table.look_at(index, SIDE.name) for index in match(table.source, table.headings, SIDE))
    is_by_type = np.any([where(column, labels.is_our_swap_type) for column in described.types.values()], axis=0)
    for column in (*described.types.values(), *described.names.values(), *sides):
        says_leg = column.cells.matching(r"(?i)\bleg\b")
        is_leg = is_swap & where(column, labels.is_a_floating_leg) & (says_leg | ~is_by_type)
        column.refuse(is_leg, f"{{}} seems to be the floating leg of a swap. {_ONE_ROW}")
    first_sides: dict[tuple[object, ...], float] = {}
    for row in np.flatnonzero(is_swap & ~is_by_type).tolist():
        terms = kinds.instruments[row], notionals[row], currencies[row], schedules[row].fixed.times[-1]
        if first_sides.setdefault(terms, kinds.sides[row]) != kinds.sides[row]:
            raise table.required(MATURITY).error(
                row,
                f"an earlier swap has this maturity and notional amount, and the other side, so the two may be its "
                f"legs. {_ONE_ROW} If they are two swaps, give them types such as receiver and payer.",
            )
