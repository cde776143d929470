"""A table of claims as a list of amounts, whichever way it is laid out."""

import re
from dataclasses import dataclass, replace

from alm_cli.arrays import Indices, Vector
from alm_cli.loaders.column import Column

PREFIX = r"(?i)^(dev(elopment)?|lag|dy|ay|uwy?)[ _.]*(?=\d+\W*$)"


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
