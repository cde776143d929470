"""A column of a table, able to say where each of its cells is."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, listing
from alm_cli.loaders.headings import as_yaml, folded
from alm_cli.loaders.sheet import ERROR_VALUE, UNCALCULATED, Cells, Sheet
from alm_cli.loaders.source import Source

_MOST_SHOWN = 5
OPEN_END = r" *((&|and|or|et|und) *)?(\+|plus|over|above|later|more|older|after|beyond|mehr)$"


@dataclass(frozen=True, eq=False)
class Column:
    source: Source
    sheet: Sheet
    name: str
    """Ours."""
    heading: str
    cells: Cells
    place: Callable[[int], str]
    hint: str = ""
    """The heading, with any row of units beneath it."""
    neighbours: Sequence[Cells] = ()
    """The table's columns, which may settle a decimal mark or the order of day and month."""

    def __len__(self) -> int:
        return len(self.cells)

    def take(self, rows: Indices) -> "Column":
        return replace(self, cells=self.cells.take(rows), place=lambda row: self.place(int(rows[row])))

    def with_hint(self, hint: str) -> "Column":
        return replace(self, hint=hint)

    def note(self, fact: str) -> None:
        self.source.reading.note(f'"{self.heading}": {fact}')

    def add(self, *settings: str) -> str:
        """The cure that one of these reading options is, on a line of its own."""
        return "\n" + self.source.at.add(*settings)

    def excluding(self, rows: Mask) -> str:
        """The setting that leaves out every row with the same cell as one of these."""
        labels = self.cells.take(np.flatnonzero(rows)).distinct()[0]
        return f"exclude: {{{as_yaml(self.heading)}: [{listing(map(as_yaml, labels), 1000)}]}}"

    def error(self, row: int, complaint: str) -> InputError:
        """`{}` in the complaint stands for the cell."""
        return InputError(f"{self.place(row)}: {complaint.replace('{}', self._shown(row), 1)}")

    def refuse(self, bad: Mask, complaint: str) -> None:
        """Stops if any cell is bad, naming the first few."""
        if not bad.any():
            return
        first = np.flatnonzero(bad)[:1000].tolist()
        cells = list({self.place(row): row for row in first}.values())  # A heading may stand for many rows.
        rows = cells[:_MOST_SHOWN]
        message = str(self.error(rows[0], complaint))
        others = [f"{self.place(row).removeprefix(self.sheet.label + ', ')}: {self._shown(row)}" for row in rows[1:]]
        if (unshown := int(bad.sum()) - len(first) + len(cells) - len(rows)) > 0:
            others.append(f"and {unshown:,} more")
        raise InputError("\n  ".join([message + ("\nLikewise:" if others else ""), *others]))

    def refuse_blanks(self, cure: str = "") -> None:
        self.refuse(~self.cells.filled, f"the cell is blank. Fill it in.{cure}")

    def refuse_error_values(self) -> None:
        if (is_error := self.cells.matching(ERROR_VALUE, "#")).any():
            self.refuse(
                self.cells.matching(UNCALCULATED),
                "this formula was saved without its result. Open the workbook, recalculate it and save it again.",
            )
            self.refuse(is_error, "{} is an error value. Correct the formula that gave it.")

    def labels(self) -> tuple[list[str], Indices]:
        """Each different name once, as it is first spelt, and for every row which it is. Case makes no difference."""
        self.refuse(self.cells.matching("^#N/A", "#"), "{} is an error value. Correct the formula that gave it.")
        spellings, which = self.cells.distinct()
        first: dict[str, str] = {}
        names = [first.setdefault(folded(spelling), spelling) for spelling in spellings]
        positions = {name: position for position, name in enumerate(first.values())}
        return list(positions), np.array([positions[name] for name in names], np.intp)[which]

    def without_open_end(self) -> "Column":
        """For ages or lags whose last takes in all that follow: 110+ is 110."""
        if not self.cells.matching(rf"(?i)\d.*{OPEN_END}").any():
            return self
        closed = {label: re.sub(f"(?i){OPEN_END}", "", label) for label in self.cells.distinct()[0]}
        return replace(self, cells=self.cells.rewritten({a: b for a, b in closed.items() if a != b}))

    def warn(self, complaint: str) -> None:
        self.source.reading.warnings.append(f'{self.sheet.label}, column "{self.heading}": {complaint}')

    def _shown(self, row: int) -> str:
        cell = self.cells[row]
        return f'"{cell if len(cell) < 60 else cell[:57] + "..."}"' if cell else "a blank"
