"""The cells of one column, held in arrays so that a long table is read quickly."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import isfinite, isnan
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask, Vector

UNCALCULATED = "#UNCALCULATED!"
"""The text that stands for a formula that was saved without its result."""
ERROR_VALUE = r"^#(REF|DIV/0|VALUE|NAME|NUM|NULL|SPILL|CALC|ERROR|UNCALCULATED|BEZUG|WERT|ZAHL|VALEUR)[!?]$"
"""A spreadsheet's error values. #N/A is not among them: publishers write it for a quote that does not exist."""

_PADDING = ' \t\r\n"\0\x1a\u00a0\u200b\u202f\ufeff'
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+|,(\d\d?|\d{4,}))?([eE][-+]?\d+)?", re.ASCII)
_LONG_COLUMN = 10_000
_BYTES_PER_OFFSET = 4


def as_mask(flags: Any) -> Mask:
    """An Arrow array of booleans as a NumPy array."""
    mask: Mask = flags.to_numpy(zero_copy_only=False)
    return mask


def first_row(mask: Mask) -> int:
    """The position of the first true value, or 0 if there is none."""
    return int(np.argmax(mask))


def trimmed(text: Any) -> Any:
    """An Arrow array of strings without the spaces, quotes and invisible characters around each."""
    # All padding is at most '"' in ASCII, or is not ASCII, which is negative when bytes are signed.
    content = np.frombuffer(text.buffers()[2] or b"", np.int8)
    may_have_padding = content.min(initial=127) <= ord('"')
    return pc.utf8_trim(text, _PADDING) if may_have_padding else text


def blanks(count: int) -> Any:
    """An Arrow array of empty strings."""
    offsets = pa.py_buffer(np.zeros(count + 1, np.int32))
    return pa.StringArray.from_buffers(count, offsets, pa.py_buffer(b""))


@dataclass(frozen=True, eq=False)
class Cells:
    """A column. A cell that its file marks as a number is in `number`, so no decimal mark need be guessed."""

    text: Any
    """An Arrow array of trimmed strings: empty where the cell is blank or a marked number."""
    number: Vector
    """The marked numbers, with NaN in every other cell."""
    read_as_text: Callable[[], Any] | None = None
    """A way to read the column again as text, if it was read straight into numbers. As labels, 1.1 and 1.10 differ."""
    merged: Mask | None = None
    """Where a workbook merges the cell with one above it or to its left that holds a number."""

    @classmethod
    def of_text(cls, text: Any) -> Self:
        """Cells from an Arrow array of strings."""
        return cls(trimmed(text), np.full(len(text), np.nan))

    @classmethod
    def of(cls, values: Sequence[object]) -> Self:
        """Cells from Python's numbers, dates and strings."""
        pairs = map(_text_and_number, values)
        text, number = zip(*pairs, strict=True) if values else ((), ())
        return cls(pa.array(text, pa.string()), np.array(number, dtype=float))

    def __len__(self) -> int:
        return len(self.number)

    def __getitem__(self, row: int) -> str:
        """The cell as its author would read it."""
        number = float(self.number[row])
        return unicodedata.normalize("NFC", self.text[row].as_py()) if isnan(number) else _number_label(number)

    @property
    def _offsets(self) -> NDArray[np.int32]:
        """Where each cell's text starts in Arrow's buffer, and where the last one's ends."""
        start = _BYTES_PER_OFFSET * self.text.offset
        return np.frombuffer(self.text.buffers()[1], np.int32, count=len(self) + 1, offset=start)

    @property
    def has_text(self) -> Mask:
        """Where the cell is neither blank nor a marked number."""
        mask: Mask = self._offsets[1:] > self._offsets[:-1]
        return mask

    @property
    def is_filled(self) -> Mask:
        """Where the cell is not blank."""
        return self.has_text | ~np.isnan(self.number)

    def take(self, rows: Indices) -> "Cells":
        """The cells in these rows. Consecutive rows are not copied."""
        read_as_text = self.read_as_text
        written = None if read_as_text is None else lambda: read_as_text().take(rows)
        merged = None if self.merged is None else self.merged[rows]
        if _are_consecutive(rows):
            return Cells(self.text.slice(rows[0], len(rows)), self.number[rows[0] : rows[-1] + 1], written, merged)
        return Cells(self.text.take(rows), self.number[rows], written, merged)

    def with_replacements(self, changes: Mapping[str, object]) -> "Cells":
        """The column with a new value in each cell whose label is a key of `changes`."""
        labels, label_of_row = self.distinct()
        is_changed = np.array([label in changes for label in labels], dtype=bool)[label_of_row]
        if not is_changed.any():
            return self
        replacements = Cells.of([changes.get(label) for label in labels]).take(label_of_row)
        text = pc.if_else(is_changed, replacements.text, self.text)
        number = np.where(is_changed, replacements.number, self.number)
        return Cells(text, number, merged=self.merged)

    def matching(self, pattern: str, first_letters: str = "") -> Mask:
        """Where the text matches a regular expression.

        On a long column, naming the letters with which a match can start saves time.
        """
        is_candidate = self.has_text
        if first_letters and np.count_nonzero(is_candidate) > _LONG_COLUMN:
            is_candidate &= self._starts_with_any(first_letters)

        is_match = np.zeros(len(self), bool)
        candidates = np.flatnonzero(is_candidate)
        if len(candidates):
            is_match[candidates] = as_mask(pc.match_substring_regex(self.text.take(candidates), pattern))
        return is_match

    def _starts_with_any(self, letters: str) -> Mask:
        """Where the text may start with one of these letters, judged by its first byte."""
        offsets = self._offsets
        content = np.frombuffer(self.text.buffers()[2], np.uint8)
        wanted_bytes = [letter.encode()[0] for letter in letters]

        own_content = content[offsets[0] : offsets[-1]]
        if own_content.max() < min(wanted_bytes) or own_content.min() > max(wanted_bytes):
            return np.zeros(len(self), bool)  # As in a column of dates or numbers.

        first_bytes = content.take(offsets[:-1], mode="clip")
        starts_with_one: Mask = np.logical_or.reduce([first_bytes == byte for byte in wanted_bytes])
        return starts_with_one

    def distinct(self) -> tuple[list[str], Indices]:
        """Each different cell once, in order of first appearance, and for every row its position in that list."""
        if self.read_as_text:
            return Cells.of_text(self.read_as_text()).distinct()

        text = self.text
        numbers = np.zeros(0)
        is_number = ~np.isnan(self.number)
        if is_number.any():
            numbers, number_of_row = np.unique(self.number[is_number], return_inverse=True)
            number_labels = pa.array([_number_label(number) for number in numbers])
            text = pc.replace_with_mask(text, pa.array(is_number), number_labels.take(number_of_row))

        spellings = text.dictionary_encode()
        marked_numbers = set(numbers.tolist())
        positions: dict[str, int] = {}
        label_of_spelling = []
        for spelling in spellings.dictionary.to_pylist():
            label = _standard_spelling(spelling, marked_numbers)
            label_of_spelling.append(positions.setdefault(label, len(positions)))
        return list(positions), np.array(label_of_spelling, np.intp)[spellings.indices.to_numpy()]


def _are_consecutive(rows: Indices) -> bool:
    if not len(rows) or rows[-1] - rows[0] + 1 != len(rows):
        return False
    return bool((rows[1:] > rows[:-1]).all())


def _number_label(number: float) -> str:
    """A number with the 15 digits that a spreadsheet shows."""
    return f"{number:.15g}"


def _standard_spelling(label: str, marked_numbers: set[float]) -> str:
    """One spelling for each label: in a column that holds the number 2, the text 2.0 is the same."""
    if marked_numbers and _PLAIN_NUMBER.fullmatch(label):
        number = float(label.replace(",", "."))
        if number in marked_numbers:
            return _number_label(number)
    return unicodedata.normalize("NFC", label)


def _text_and_number(value: object) -> tuple[str, float]:
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool) and isfinite(value):
        return "", float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10], np.nan
    if value is None or value != value:  # Only NaN differs from itself.
        return "", np.nan
    return str(value).strip(_PADDING), np.nan
