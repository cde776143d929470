"""A column of ages, whose first and last may be open-ended: "≤ 20", "under 1", "110+" or "over 100"."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.liabilities.life.mortality import OLDEST_AGE
from alm_cli.loaders.column import OPEN_END, Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import read_numbers

AGE = Field("age", r"[xy]|age [xy]|(attained|issue|entry) age|alter|leeftijd|edad")
YOUNGER, OLDER = -1, 1
_NUMBER = r"(?:ages? )?(\d{1,4})(?: years?)?"
_OPEN_ENDS = (
    (rf"(?:<=|=<|≤|≦|⩽|up to|to|bis) ?{_NUMBER}", 0, YOUNGER),
    (rf"{_NUMBER} ?(?:&|and|or|und|et) ?(?:under|below|younger|less|before|earlier|prior|jünger|moins)", 0, YOUNGER),
    (rf"(?:<|under|below|less than|before|unter) ?{_NUMBER}", -1, YOUNGER),
    (rf"(?:>=|=>|≥|≧|⩾|from|ab) ?{_NUMBER}", 0, OLDER),
    (rf"{_NUMBER}(?:{OPEN_END}| ?(?:&|and|und) ?(?:up|on|onwards?|älter))", 0, OLDER),
    (rf"(?:>|over|above|more than|after|über) ?{_NUMBER}", 1, OLDER),
)
"""Each way of writing one, the step from its number to the nearest that it takes in, and the side that is open."""


def open_end(label: str) -> tuple[int, int] | None:
    """The nearest age or year that an open-ended label takes in, and its open side: "< 20" is 19 and younger."""
    plain = " ".join(label.casefold().split())
    for pattern, step, side in _OPEN_ENDS:
        if match := re.fullmatch(pattern, plain):
            return int(match[1]) + step, side
    return None


class Ages(NamedTuple):
    values: Indices
    takes_in_younger: bool
    takes_in_older: bool

    def fill_younger(self, by_age: Vector | Matrix) -> None:
        """Gives the first age's rates to every younger age, if its label takes them in."""
        if self.takes_in_younger:
            by_age[: self.values.min()] = by_age[self.values.min()]

    def fill_older(self, by_age: Vector | Matrix) -> None:
        """Gives the last age's rates to every older age, if its label takes them in."""
        if self.takes_in_older:
            by_age[self.values.max() :] = by_age[self.values.max()]


def read_ages(column: Column) -> Ages:
    """Whole ages, in the order of the rows."""
    column.refuse_blanks()
    labels, which = column.cells.distinct()
    ends = {label: end for label in labels if (end := open_end(label))}
    closed = column.cells.rewritten({label: age for label, (age, _) in ends.items()})
    ages = read_numbers(replace(column, cells=closed).without_open_end(), small=True).values
    column.refuse(
        (ages != ages.round()) | (ages < 0) | (ages > OLDEST_AGE), f"{{}} is not a whole age from 0 to {OLDEST_AGE}."
    )
    sides = np.array([ends[label][1] if label in ends else 0 for label in labels])[which]
    overlaps = ((sides == YOUNGER) & (ages > ages.min())) | ((sides == OLDER) & (ages < ages.max()))
    column.refuse(overlaps, "{} takes in ages that have rows of their own. Write it as one age.")
    return Ages(ages.astype(np.intp), YOUNGER in sides, OLDER in sides)
