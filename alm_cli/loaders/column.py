"""A column of a table, able to say where each of its cells is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, listing
from alm_cli.loaders.cells import ERROR_VALUE, UNCALCULATED, Cells
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.text import as_yaml, fold_case, shortened

OPEN_END = r" *((&|and|or|et|und) *)?(\+|plus|over|above|later|more|older|after|beyond|mehr)$"
"""A regular expression for what follows the last of some ages or lags, as in "110+" or "10 and over"."""
_MOST_CELLS_SHOWN = 5
_MOST_ROWS_EXAMINED = 1000
_LONGEST_CELL_SHOWN = 60
_ERROR_VALUE_COMPLAINT = "{} is an error value. Correct the formula that gave it."


@dataclass(frozen=True, eq=False)
class Column:
    """The cells of one field, with the means to note, warn and refuse in the file's own terms."""

    source: Source
    sheet: Sheet
    name: str
    """Our name for the field."""
    heading: str
    """The file's name for it."""
    cells: Cells
    place: Callable[[int], str]
    """The file, line and heading of the cell at a position, for a message."""
    hint: str = ""
    """The heading, with any row of units beneath it."""
    neighbours: Sequence[Cells] = ()
    """The table's columns, which may settle a decimal mark or the order of day and month."""

    def __len__(self) -> int:
        return len(self.cells)

    def take(self, rows: Indices) -> "Column":
        """The column with only these rows, each of which still knows its place."""
        return replace(self, cells=self.cells.take(rows), place=lambda row: self.place(int(rows[row])))

    def with_hint(self, hint: str) -> "Column":
        """The column with other text in which to look for its unit."""
        return replace(self, hint=hint)

    def note(self, fact: str) -> None:
        """Records how the column was read."""
        self.source.reading.note(f'"{self.heading}": {fact}')

    def warn(self, complaint: str) -> None:
        """Records a warning about the column as a whole."""
        self.source.reading.warnings.append(f'{self.sheet.label}, column "{self.heading}": {complaint}')

    def cure_by_adding(self, *settings: str) -> str:
        """A sentence, on a line of its own, that tells the user to add one of these reading options."""
        return "\n" + self.source.at.cure_by_adding(*settings)

    def exclude_setting(self, rows: Mask) -> str:
        """The setting that leaves out every row with the same cell as one of these."""
        labels, _ = self.cells.take(np.flatnonzero(rows)).distinct()
        listed = listing(map(as_yaml, labels), most=1000)
        return f"exclude: {{{as_yaml(self.heading)}: [{listed}]}}"

    def error(self, row: int, complaint: str) -> InputError:
        """An error about one cell, for which `{}` stands in the complaint."""
        return InputError(f"{self.place(row)}: {complaint.replace('{}', self._shown(row), 1)}")

    def refuse(self, bad: Mask, complaint: str) -> None:
        """Stops if any cell is bad, naming the first few."""
        if not bad.any():
            return
        examined_rows = np.flatnonzero(bad)[:_MOST_ROWS_EXAMINED].tolist()
        row_by_place = {self.place(row): row for row in examined_rows}  # A heading may stand for many rows.
        shown_rows = list(row_by_place.values())[:_MOST_CELLS_SHOWN]

        likewise = []
        for row in shown_rows[1:]:
            place = self.place(row).removeprefix(f"{self.sheet.label}, ")
            likewise.append(f"{place}: {self._shown(row)}")
        unexamined_count = int(bad.sum()) - len(examined_rows)
        unshown_count = unexamined_count + len(row_by_place) - len(shown_rows)
        if unshown_count > 0:
            likewise.append(f"and {unshown_count:,} more")

        message = str(self.error(shown_rows[0], complaint))
        if likewise:
            message += "\n  ".join(["\nLikewise:", *likewise])
        raise InputError(message)

    def refuse_blanks(self, cure: str = "") -> None:
        """Stops if any cell is blank."""
        self.refuse(~self.cells.is_filled, f"the cell is blank. Fill it in.{cure}")

    def refuse_error_values(self) -> None:
        """Stops if any cell is a spreadsheet's error value, or a formula without its result."""
        is_error = self.cells.matching(ERROR_VALUE, first_letters="#")
        if is_error.any():
            self.refuse(
                self.cells.matching(UNCALCULATED),
                "this formula was saved without its result. Open the workbook, recalculate it and save it again.",
            )
            self.refuse(is_error, _ERROR_VALUE_COMPLAINT)

    def labels(self) -> tuple[list[str], Indices]:
        """Each different name once, as it is first spelt, and for every row which it is. Case makes no difference."""
        self.refuse(self.cells.matching("^#N/A", first_letters="#"), _ERROR_VALUE_COMPLAINT)
        spellings, spelling_of_row = self.cells.distinct()

        first_spellings: dict[str, str] = {}
        names = [first_spellings.setdefault(fold_case(spelling), spelling) for spelling in spellings]
        positions = {name: position for position, name in enumerate(first_spellings.values())}
        name_of_spelling = np.array([positions[name] for name in names], np.intp)
        return list(positions), name_of_spelling[spelling_of_row]

    def without_open_end(self) -> "Column":
        """A column of ages or lags, with any that takes in all later ones read as itself: 110+ is 110."""
        if not self.cells.matching(rf"(?i)\d.*{OPEN_END}").any():
            return self
        labels, _ = self.cells.distinct()
        closed_labels = {label: re.sub(f"(?i){OPEN_END}", "", label) for label in labels}
        changes = {label: closed for label, closed in closed_labels.items() if closed != label}
        return replace(self, cells=self.cells.with_replacements(changes))

    def _shown(self, row: int) -> str:
        cell = self.cells[row]
        return f'"{shortened(cell, _LONGEST_CELL_SHOWN)}"' if cell else "a blank"
