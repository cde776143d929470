"""A table of claims as a list of amounts, whichever way it is laid out."""

from dataclasses import dataclass, replace

from alm_cli.arrays import Indices, Vector
from alm_cli.liabilities.claims.files.labels import without_prefix
from alm_cli.loaders.amounts import read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing


@dataclass(frozen=True, eq=False)
class Entries:
    """Amounts of claims, each with its origin, development and line. An entry is a triangle's cell, or one payment."""

    origins: Column
    developments: Column
    amounts: Vector
    lines: Column | None
    table_rows: Indices
    """Which of the table's rows of data each amount is in."""

    def take(self, indices: Indices) -> "Entries":
        """Just the entries at these places."""
        return Entries(
            origins=self.origins.take(indices),
            developments=self.developments.take(indices),
            amounts=self.amounts[indices],
            lines=self.lines.take(indices) if self.lines else None,
            table_rows=self.table_rows[indices],
        )

    def without_prefixes(self) -> "Entries":
        return replace(self, origins=without_prefix(self.origins), developments=without_prefix(self.developments))


def amounts_or_nan(column: Column) -> Vector:
    """A column's amounts as written, with NaN where a cell is blank or marked as missing. A dash is zero."""
    return read_amounts(column, is_missing(column.cells))
