"""Splitting delimited text into cells, each of which keeps its line."""

import csv
import re
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from alm_cli.arrays import Indices
from alm_cli.errors import InputError
from alm_cli.loaders.cells import Cells, as_mask, blanks, first_row

_MOST_BYTES_AT_ONCE = 1 << 28


class SplitText(NamedTuple):
    """The cells of a text."""

    columns: list[Cells]
    line_numbers: Indices
    """The line on which each row starts, counted from 1."""


def split_text(text: bytes, separator: str, width: int, label: str) -> SplitText:
    """Every cell as text. `width` is the usual number of cells in a line."""
    columns = _split_into_columns(text, separator, width, label)
    return SplitText([Cells.of_text(column) for column in columns], _line_numbers(text, columns, separator, label))


def split_line(line: str, separator: str) -> list[str]:
    """The cells of one line."""
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _split_into_columns(text: bytes, separator: str, width: int, label: str) -> list[Any]:
    """Arrow splits the lines of the usual width; titles and other ragged lines are then put back in their places."""
    ragged_lines: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        ragged_lines[row.number - 1] = row.text
        return "skip"

    names = [str(index) for index in range(width)]
    bytes_at_once = min(len(text) + 1, _MOST_BYTES_AT_ONCE)
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(text),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=bytes_at_once),
            pyarrow.csv.ParseOptions(
                delimiter=separator, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=set_aside
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
        ragged_rows = {row: split_line(line, separator) for row, line in ragged_lines.items()}
    except (pa.ArrowInvalid, csv.Error) as error:
        raise InputError(f"{label}: the lines cannot be split into cells. Look for a quote left open.") from error

    columns = [column.combine_chunks() for column in table.columns]
    return _with_ragged_rows(columns, ragged_rows) if ragged_rows else columns


def _with_ragged_rows(regular_columns: list[Any], ragged_rows: dict[int, list[str]]) -> list[Any]:
    """The columns with each ragged row at its index. Blanks fill out a short row, and the columns of a long one."""
    regular_count = len(regular_columns[0])
    is_ragged = np.zeros(regular_count + len(ragged_rows), bool)
    is_ragged[list(ragged_rows)] = True
    # The ragged rows are appended to the regular ones, and this order then puts each row back.
    order = np.where(is_ragged, regular_count + np.cumsum(is_ragged), np.cumsum(~is_ragged)) - 1

    ragged_columns = zip_longest(*ragged_rows.values(), fillvalue="")
    columns = []
    for regular, ragged in zip_longest(regular_columns, ragged_columns):
        regular_cells = blanks(regular_count) if regular is None else regular
        ragged_cells = blanks(len(ragged_rows)) if ragged is None else pa.array(ragged, pa.string())
        columns.append(pa.concat_arrays([regular_cells, ragged_cells]).take(order))
    return columns


def _line_numbers(text: bytes, columns: list[Any], separator: str, label: str) -> Indices:
    """The line on which each row starts, allowing for line breaks within quoted cells."""
    row_count = len(columns[0])
    line_numbers = np.arange(1, row_count + 1)
    if b'"' not in text or _count_lines(text) == row_count:
        return line_numbers

    breaks_in_row = sum(pc.count_substring_regex(column, r"\r\n|\r|\n").to_numpy() for column in columns)
    line_numbers += np.cumsum(breaks_in_row) - breaks_in_row
    _refuse_open_quotes(columns, line_numbers, separator, label)
    return line_numbers


def _count_lines(text: bytes) -> int:
    line_ends = max(text.count(b"\n"), text.count(b"\r"))
    return line_ends if text.endswith((b"\r", b"\n")) else line_ends + 1


def _refuse_open_quotes(columns: list[Any], line_numbers: Indices, separator: str, label: str) -> None:
    """Stops if a cell holds a line with two numbers side by side, which is a row of data that a quote has taken in."""
    escaped = re.escape(separator)
    row_of_data = rf"[\r\n]([^\r\n]*{escaped})? *[-(]?\d[\d./-]*{escaped} *[-($]?\d"
    for column in columns:
        holds_row = as_mask(pc.match_substring_regex(column, row_of_data))
        if holds_row.any():
            line = line_numbers[first_row(holds_row)]
            raise InputError(f"{label}, line {line}: a quote opens here and takes in the rows below. Close it.")
