"""The quick way through a long text file.

Both ends are read as text, since titles and totals are found there. Where the top settles a column's decimal mark,
Arrow reads the middle of that column straight into numbers.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from alm_cli.arrays import Indices
from alm_cli.loaders.cells import Cells, blanks, trimmed
from alm_cli.loaders.numerals import proven_decimal_marks
from alm_cli.loaders.splitting import SplitText, split_text

_BYTES_AT_EACH_END = 20_000
_EXACT_INTEGER = r"^-?(0|[1-9]\d{0,14})$"
"""A whole number with no leading zero, and no more digits than a float holds."""


@dataclass(frozen=True)
class _Middle:
    """The whole lines between the two ends of a text."""

    text: bytes
    start: int
    stop: int
    separator: str
    width: int
    decimal_mark: str

    def read(self, type_by_column: dict[int, Any]) -> Any:
        """An Arrow table of these columns. Arrow raises an error if a line is ragged or a cell is not of its type."""
        types = {str(index): arrow_type for index, arrow_type in type_by_column.items()}
        return pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(self.text)[self.start : self.stop]),
            pyarrow.csv.ReadOptions(column_names=[str(index) for index in range(self.width)]),
            pyarrow.csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                include_columns=list(types),
                column_types=types,
                check_utf8=False,
                null_values=[],
                decimal_point=self.decimal_mark,
            ),
        )

    def has_row_on_each_line(self, row_count: int) -> bool:
        """Whether no quoted cell runs over a line's end, within the middle or into it."""
        if b'"' not in self.text:
            return True
        starts_within_quotes = self.text.count(b'"', 0, self.start) % 2 == 1
        return row_count == self.text.count(b"\n", self.start, self.stop) and not starts_within_quotes


def split_long_text(text: bytes, separator: str, width: int, label: str) -> SplitText | None:
    """The text's cells, or None if its middle is not regular."""
    start = text.find(b"\n", _BYTES_AT_EACH_END) + 1
    stop = text.rfind(b"\n", 0, -_BYTES_AT_EACH_END) + 1
    if not 0 < start < stop:
        return None
    top = split_text(text[:start], separator, width, label)
    bottom = split_text(text[stop:], separator, width, label)
    if len(top.columns) != width or len(bottom.columns) != width:
        return None

    samples = [cells.text[len(cells) // 2 :] for cells in top.columns]
    decimal_mark = "," if any(proven_decimal_marks(sample) == {","} for sample in samples) else "."
    middle = _Middle(text, start, stop, separator, width, decimal_mark)
    try:
        table = middle.read({index: _arrow_type(sample, decimal_mark) for index, sample in enumerate(samples)})
    except pa.ArrowInvalid:
        return None
    if not middle.has_row_on_each_line(table.num_rows):
        return None

    columns = []
    for index, (above, values, below) in enumerate(zip(top.columns, table.columns, bottom.columns, strict=True)):
        cells = _joined_cells(above, values, below, partial(_column_as_text, above, middle, index, below))
        if cells is None:
            return None
        columns.append(cells)
    lines_above_middle = text.count(b"\n", 0, start)
    return SplitText(columns, _line_numbers(top, lines_above_middle, table.num_rows, bottom))


def _arrow_type(sample: Any, decimal_mark: str) -> Any:
    """The type in which to read a column. It is text unless the sample leaves no doubt what its numbers mean."""
    if _all_match(sample, _EXACT_INTEGER):
        return pa.int64()
    is_plain = _all_match(sample, rf"^-?\d+([{decimal_mark}]\d+)?([eE][-+]?\d+)?$")
    return pa.float64() if is_plain and proven_decimal_marks(sample) == {decimal_mark} else pa.string()


def _all_match(text: Any, pattern: str) -> bool:
    return bool(pc.all(pc.match_substring_regex(text, pattern)).as_py())


def _joined_cells(above: Cells, values: Any, below: Cells, read_as_text: Callable[[], Any]) -> Cells | None:
    """One column from its three parts, or None if Arrow took a cell such as "nan" or "inf" for a number."""
    numbers = np.full(len(above) + len(values) + len(below), np.nan)
    if values.type == pa.string():
        return Cells(pa.concat_arrays([above.text, *map(trimmed, values.chunks), below.text]), numbers)

    middle_numbers = numbers[len(above) : -len(below)]
    np.concatenate([chunk.to_numpy() for chunk in values.chunks], out=middle_numbers)
    if not np.isfinite(middle_numbers).all():
        return None
    return Cells(pa.concat_arrays([above.text, blanks(len(values)), below.text]), numbers, read_as_text)


def _column_as_text(above: Cells, middle: _Middle, index: int, below: Cells) -> Any:
    chunks = middle.read({index: pa.string()}).column(0).chunks
    return pa.concat_arrays([above.text, *chunks, below.text])


def _line_numbers(top: SplitText, lines_above_middle: int, middle_count: int, bottom: SplitText) -> Indices:
    """The middle has one row on each line. The ends have their own numbering, as their cells may hold line breaks."""
    top_count = len(top.line_numbers)
    bottom_count = len(bottom.line_numbers)
    first = lines_above_middle - top_count + 1
    line_numbers = np.arange(first, first + top_count + middle_count + bottom_count)
    line_numbers[:top_count] = top.line_numbers
    line_numbers[-bottom_count:] = lines_above_middle + middle_count + bottom.line_numbers
    return line_numbers
