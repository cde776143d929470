"""A column of ages, whose first and last may be open-ended: "≤ 20", "under 1", "110+" or "over 100"."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.liabilities.life.mortality_table import OLDEST_AGE
from alm_cli.loaders.column import OPEN_END, Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import read_numbers

AGE = Field("age", r"[xy]|age [xy]|(attained|issue|entry) age|alter|leeftijd|edad")

# The side on which a label is open.
YOUNGER = -1
OLDER = 1
_CLOSED = 0


class OpenEnd(NamedTuple):
    """The meaning of an open-ended label of an age or a year: "< 20" is 19 and younger."""

    nearest: int
    """The nearest age or year that the label takes in."""
    side: int
    """The side that is open, `YOUNGER` or `OLDER`."""


class _Spelling(NamedTuple):
    """One way of writing an open end."""

    pattern: str
    step: int
    """The step from the number that is written to the nearest that the label takes in."""
    side: int


_NUMBER = r"(?:ages? )?(\d{1,4})(?: years?)?"
_SPELLINGS = (
    _Spelling(rf"(?:<=|=<|≤|≦|⩽|up to|to|bis) ?{_NUMBER}", step=0, side=YOUNGER),
    _Spelling(
        rf"{_NUMBER} ?(?:&|and|or|und|et) ?(?:under|below|younger|less|before|earlier|prior|jünger|moins)",
        step=0,
        side=YOUNGER,
    ),
    _Spelling(rf"(?:<|under|below|less than|before|unter) ?{_NUMBER}", step=-1, side=YOUNGER),
    _Spelling(rf"(?:>=|=>|≥|≧|⩾|from|ab) ?{_NUMBER}", step=0, side=OLDER),
    _Spelling(rf"{_NUMBER}(?:{OPEN_END}| ?(?:&|and|und) ?(?:up|on|onwards?|älter))", step=0, side=OLDER),
    _Spelling(rf"(?:>|over|above|more than|after|über) ?{_NUMBER}", step=1, side=OLDER),
)


def open_end(label: str) -> OpenEnd | None:
    """The meaning of a label, if it is open-ended."""
    plain = " ".join(label.casefold().split())
    for spelling in _SPELLINGS:
        match = re.fullmatch(spelling.pattern, plain)
        if match:
            return OpenEnd(int(match[1]) + spelling.step, spelling.side)
    return None


def open_ends(labels: list[str]) -> dict[str, OpenEnd]:
    """The meaning of each of these labels that is open-ended."""
    meanings = {label: open_end(label) for label in labels}
    return {label: meaning for label, meaning in meanings.items() if meaning}


class Ages(NamedTuple):
    """The whole ages of a table's rows, and whether the first and last of them are open-ended."""

    values: Indices
    takes_in_younger: bool = False
    takes_in_older: bool = False

    def fill_younger(self, by_age: Vector | Matrix) -> None:
        """Gives the first age's rates to every younger age, if its label takes them in."""
        if self.takes_in_younger:
            by_age[: self.values.min()] = by_age[self.values.min()]

    def fill_older(self, by_age: Vector | Matrix) -> None:
        """Gives the last age's rates to every older age, if its label takes them in."""
        if self.takes_in_older:
            by_age[self.values.max() :] = by_age[self.values.max()]


def read_ages(column: Column) -> Ages:
    """A column's whole ages, in the order of its rows."""
    column.refuse_blanks()
    labels, label_of_row = column.cells.distinct()
    ends = open_ends(labels)
    closed_cells = column.cells.with_replacements({label: end.nearest for label, end in ends.items()})
    ages = read_numbers(replace(column, cells=closed_cells).without_open_end(), small=True).values
    is_impossible = (ages != ages.round()) | (ages < 0) | (ages > OLDEST_AGE)
    column.refuse(is_impossible, f"{{}} is not a whole age from 0 to {OLDEST_AGE}.")

    sides = np.array([ends[label].side if label in ends else _CLOSED for label in labels])[label_of_row]
    overlaps_younger = (sides == YOUNGER) & (ages > ages.min())
    overlaps_older = (sides == OLDER) & (ages < ages.max())
    column.refuse(
        overlaps_younger | overlaps_older, "{} takes in ages that have rows of their own. Write it as one age."
    )
    return Ages(ages.astype(np.intp), takes_in_younger=YOUNGER in sides, takes_in_older=OLDER in sides)
