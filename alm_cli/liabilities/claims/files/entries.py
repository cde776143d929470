"""A table of claims as a list of amounts, whichever way it is laid out."""

import re
from dataclasses import dataclass, replace

from alm_cli.arrays import Indices, Vector
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import words

PREFIX = r"(?i)^(dev(elopment)?|lag|dy|ay|uwy?)[ _.]*(?=\d+\W*$)"
_AT_THE_END = r"(at )?(the )?end of (the )?((accident|underwriting|origin|policy|loss|claim|reporting|first) )?year"
_COUNTS = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen twenty"
)


@dataclass(frozen=True, eq=False)
class Entries:
    """Each amount, with its origin, development and line."""

    origins: Column
    developments: Column
    amounts: Vector
    lines: Column | None
    positions: Indices
    """Which of the table's rows of data each amount is in."""

    def take(self, rows: Indices) -> "Entries":
        lines = self.lines.take(rows) if self.lines else None
        origins = self.origins.take(rows)
        return Entries(origins, self.developments.take(rows), self.amounts[rows], lines, self.positions[rows])

    def without_prefixes(self) -> "Entries":
        return replace(self, origins=without_prefix(self.origins), developments=without_prefix(self.developments))


def without_prefix(column: Column) -> Column:
    """Dev 1 is 1, and AY2024 is 2024."""
    labels = column.cells.distinct()[0] if re.match(PREFIX, column.cells[0]) else []
    bare = {label: re.sub(PREFIX, "", label) for label in labels}
    return replace(column, cells=column.cells.rewritten(bare)) if bare else column


def with_ages_in_months(column: Column) -> Column:
    """In published accounts, "At end of accident year" is 12 months, and "One year later" is 24."""
    if not column.cells.matching(r"(?i)end of").any():
        return column
    years = {label: years_after_origin(label) for label in column.cells.distinct()[0]}
    ages = {label: f"{12 * (count + 1)} months" for label, count in years.items() if count is not None}
    return replace(column, cells=column.cells.rewritten(ages)) if 0 in years.values() else column


def years_after_origin(label: str) -> int | None:
    """The years since the origin ended, if the label is worded as in published accounts."""
    text = words(label)
    if re.fullmatch(_AT_THE_END, text):
        return 0
    later = re.fullmatch(r"(\w+) years? later", text)
    if not later:
        return None
    counts = {word: count for count, word in enumerate(_COUNTS.split(), 1)}
    return int(later[1]) if later[1].isdecimal() else counts.get(later[1])
