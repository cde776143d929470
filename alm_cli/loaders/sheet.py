"""A rectangle of cells, whatever kind of file it came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.loaders.cells import Cells

MOST_UNPACKED_BYTES = 1_000_000_000
MOST_CELLS = 200_000_000


@dataclass(frozen=True, eq=False)
class Sheet:
    """All the cells of a workbook's sheet, a text file or a table in a spec, with any titles and notes."""

    label: str
    """The file, and the sheet within it, as messages name them."""
    columns: Sequence[Cells]
    lines: Indices
    """The number of each row where its author would look for it."""
    description: str
    """How the file was decoded, for the record."""
    line_word: str = "row"
    """What messages call a row: "row" or "line"."""
    separator: str | None = None
    """The character between cells, if the file is text."""
    uses_points: bool = False
    """Whether the format itself suggests that the decimal mark is a point."""
    has_headings: bool = False
    """Whether the first row is known to be the headings."""
    name: str = ""
    """The sheet's name in its workbook."""
    currency_signs: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    """The currencies that the cells' formats show, by column and row. It is empty unless the workbook has several."""
    hidden_rows: Mask | None = None
    """Where a workbook does not show a row. Other files have None."""
    hidden_columns: frozenset[int] = frozenset()
    unnamed_index: tuple[int, ...] = ()
    """The columns that were unnamed levels of the index of a table from Python."""
    unnamed_values: int | None = None
    """The column that was a Series with no name."""

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> list[str]:
        """The cells of one row, as text."""
        return [column[index] for column in self.columns]

    def line(self, index: int) -> str:
        """A row's name in a message, such as "line 14" or "hidden row 3"."""
        is_hidden = self.hidden_rows is not None and self.hidden_rows[index]
        return f"{'hidden ' if is_hidden else ''}{self.line_word} {self.lines[index]}"

    def are_hidden(self, rows: Indices) -> Mask:
        """Which of these rows are hidden."""
        return np.zeros(len(rows), bool) if self.hidden_rows is None else self.hidden_rows[rows]

    def count_numbers(self) -> int:
        """The number of cells that are marked as numbers, or that plainly look like one."""
        count = 0
        for cells in self.columns:
            is_number = ~np.isnan(cells.number) | cells.matching(r"^[-+]?\d[\d,. ]*$")
            count += int(is_number.sum())
        return count

    def part(self, rows: range, columns: Sequence[int]) -> "Sheet":
        """A sheet of only these rows and columns. Each row keeps the number that its author knows it by."""
        row_indices = np.array(rows, np.intp)
        currency_signs = {
            position: {row - rows.start: sign for row, sign in self.currency_signs[index].items()}
            for position, index in enumerate(columns)
            if index in self.currency_signs
        }
        hidden_columns = [position for position, index in enumerate(columns) if index in self.hidden_columns]
        return replace(
            self,
            columns=[self.columns[index].take(row_indices) for index in columns],
            lines=self.lines[row_indices],
            currency_signs=currency_signs,
            hidden_rows=None if self.hidden_rows is None else self.hidden_rows[row_indices],
            hidden_columns=frozenset(hidden_columns),
        )
