"""A rectangle of cells, whatever kind of file it came from."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from math import isfinite, isnan
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask, Vector

MOST_UNPACKED_BYTES = 1_000_000_000
MOST_CELLS = 200_000_000
PADDING = ' \t\r\n"\0\x1a\u00a0\u200b\u202f\ufeff'
UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its result."""
ERROR_VALUE = r"^#(REF|DIV/0|VALUE|NAME|NUM|NULL|SPILL|CALC|ERROR|UNCALCULATED|BEZUG|WERT|ZAHL|VALEUR)[!?]$"
"""#N/A is not among these: publishers write it for a quote that does not exist."""
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+|,(\d\d?|\d{4,}))?([eE][-+]?\d+)?", re.ASCII)


def as_mask(flags: Any) -> Mask:
    mask: Mask = flags.to_numpy(zero_copy_only=False)
    return mask


def trimmed(text: Any) -> Any:
    content = np.frombuffer(text.buffers()[2] or b"", np.int8)  # Signed, so that whatever is not ASCII counts as low.
    return text if content.min(initial=127) > ord('"') else pc.utf8_trim(text, PADDING)


def blanks(count: int) -> Any:
    return pa.StringArray.from_buffers(count, pa.py_buffer(np.zeros(count + 1, np.int32)), pa.py_buffer(b""))


@dataclass(frozen=True, eq=False)
class Cells:
    """A column. A cell that its file marks as a number is in `number`, so no decimal mark need be guessed."""

    text: Any
    """An Arrow array of trimmed strings: empty where the cell is blank or a marked number."""
    number: Vector
    """NaN except for marked numbers."""
    written: Callable[[], Any] | None = None
    """If text was read straight into numbers, this reads it again as text. As labels, 1.1 and 1.10 differ."""
    merged: Mask | None = None
    """Where a workbook merges the cell with one above it or to its left that holds a number."""

    @classmethod
    def of_text(cls, text: Any) -> Self:
        return cls(trimmed(text), np.full(len(text), np.nan))

    @classmethod
    def of(cls, values: Sequence[object]) -> Self:
        text, number = zip(*map(_text_or_number, values), strict=True) if values else ((), ())
        return cls(pa.array(text, pa.string()), np.array(number, dtype=float))

    def __len__(self) -> int:
        return len(self.number)

    def __getitem__(self, row: int) -> str:
        """The cell as its author would read it."""
        number = float(self.number[row])
        return unicodedata.normalize("NFC", self.text[row].as_py()) if isnan(number) else f"{number:.15g}"

    @property
    def _offsets(self) -> NDArray[np.int32]:
        """Where each cell's text starts in Arrow's buffer, and where the last one's ends."""
        return np.frombuffer(self.text.buffers()[1], np.int32, len(self) + 1, 4 * self.text.offset)

    @property
    def has_text(self) -> Mask:
        mask: Mask = self._offsets[1:] > self._offsets[:-1]
        return mask

    @property
    def filled(self) -> Mask:
        return self.has_text | ~np.isnan(self.number)

    def take(self, rows: Indices) -> "Cells":
        whole = self.written
        written = None if whole is None else lambda: whole().take(rows)
        merged = None if self.merged is None else self.merged[rows]
        if len(rows) and rows[-1] - rows[0] + 1 == len(rows) and (rows[1:] > rows[:-1]).all():
            return Cells(self.text.slice(rows[0], len(rows)), self.number[rows[0] : rows[-1] + 1], written, merged)
        return Cells(self.text.take(rows), self.number[rows], written, merged)

    def rewritten(self, changes: Mapping[str, object]) -> "Cells":
        """With other values in the cells that have these labels."""
        labels, which = self.distinct()
        is_changed = np.array([label in changes for label in labels], dtype=bool)[which]
        if not is_changed.any():
            return self
        new = Cells.of([changes.get(label) for label in labels]).take(which)
        text = pc.if_else(is_changed, new.text, self.text)
        return Cells(text, np.where(is_changed, new.number, self.number), merged=self.merged)

    def matching(self, pattern: str, first_letters: str = "") -> Mask:
        """Where the text matches a regular expression.

        On a long column, naming its possible first letters saves time.
        """
        found, rows = np.zeros(len(self), bool), self.has_text
        if first_letters and np.count_nonzero(rows) > 10_000:
            starts, content = self._offsets, np.frombuffer(self.text.buffers()[2], np.uint8)
            used, letters = content[starts[0] : starts[-1]], [letter.encode()[0] for letter in first_letters]
            if used.max() < min(letters) or used.min() > max(letters):  # As in a column of dates or numbers.
                return found
            initials = content.take(starts[:-1], mode="clip")
            rows &= np.logical_or.reduce([initials == letter for letter in letters])
        if len(chosen := np.flatnonzero(rows)):
            found[chosen] = as_mask(pc.match_substring_regex(self.text.take(chosen), pattern))
        return found

    def distinct(self) -> tuple[list[str], Indices]:
        """Each different cell once, and for every row which it is."""
        if self.written:
            return Cells.of_text(self.written()).distinct()
        text, numbers = self.text, np.zeros(0)
        if (marked := ~np.isnan(self.number)).any():
            numbers, which = np.unique(self.number[marked], return_inverse=True)
            shown = pa.array([f"{number:.15g}" for number in numbers]).take(which)
            text = pc.replace_with_mask(text, pa.array(marked), shown)
        encoded, known, positions = text.dictionary_encode(), set(numbers.tolist()), dict[str, int]()
        merged = [
            positions.setdefault(_spelt(label, known), len(positions)) for label in encoded.dictionary.to_pylist()
        ]
        return list(positions), np.array(merged, np.intp)[encoded.indices.to_numpy()]


def _spelt(label: str, numbers: set[float]) -> str:
    """One spelling for each label: in a column that holds the number 2, the text 2.0 is the same."""
    if numbers and _PLAIN_NUMBER.fullmatch(label) and (number := float(label.replace(",", "."))) in numbers:
        return f"{number:.15g}"
    return unicodedata.normalize("NFC", label)


def _text_or_number(value: object) -> tuple[str, float]:
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool) and isfinite(value):
        return "", float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10], np.nan
    return ("" if value is None or value != value else str(value).strip(PADDING)), np.nan


@dataclass(frozen=True, eq=False)
class Sheet:
    label: str
    """The file, and the sheet within it."""
    columns: Sequence[Cells]
    lines: Indices
    """What each row is called where its author would look for it."""
    kind: str
    """How it was decoded, for the record."""
    line_word: str = "row"
    separator: str | None = None
    uses_points: bool = False
    """Whether the format itself suggests that the decimal mark is a point."""
    has_headings: bool = False
    """Whether the first row is known to be the headings."""
    name: str = ""
    """In its workbook."""
    currency_signs: Mapping[int, Mapping[int, str]] = field(default_factory=dict)
    """By column and row, those that the cells' formats show. Only if the workbook has several."""
    hidden_rows: Mask | None = None
    """Where a workbook does not show a row. Other files have None."""
    hidden_columns: frozenset[int] = frozenset()
    unnamed_index: tuple[int, ...] = ()
    """The columns that were unnamed levels of the index of a table from Python."""
    unnamed_values: int | None = None
    """The column that was a Series with no name."""

    def count_numbers(self) -> int:
        marks = (~np.isnan(cells.number) | cells.matching(r"^[-+]?\d[\d,. ]*$") for cells in self.columns)
        return sum(int(is_number.sum()) for is_number in marks)

    def part(self, rows: range, columns: Sequence[int]) -> "Sheet":
        chosen = np.array(rows, np.intp)
        cells = [self.columns[index].take(chosen) for index in columns]
        signs = {
            position: {row - rows.start: sign for row, sign in self.currency_signs[index].items()}
            for position, index in enumerate(columns)
            if index in self.currency_signs
        }
        return replace(
            self,
            columns=cells,
            lines=self.lines[chosen],
            currency_signs=signs,
            hidden_rows=None if self.hidden_rows is None else self.hidden_rows[chosen],
            hidden_columns=frozenset(place for place, index in enumerate(columns) if index in self.hidden_columns),
        )

    def hides(self, rows: Indices) -> Mask:
        """Which of these rows are hidden."""
        return np.zeros(len(rows), bool) if self.hidden_rows is None else self.hidden_rows[rows]

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def line(self, index: int) -> str:
        is_hidden = self.hidden_rows is not None and self.hidden_rows[index]
        return f"{'hidden ' if is_hidden else ''}{self.line_word} {self.lines[index]}"
