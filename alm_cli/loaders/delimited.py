"""Delimited text: its separator and its cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from alm_cli.arrays import Indices
from alm_cli.errors import InputError
from alm_cli.loaders.aligned import aligned_sheets, is_aligned
from alm_cli.loaders.encodings import as_utf8
from alm_cli.loaders.numerals import marks_proven
from alm_cli.loaders.sheet import Cells, Sheet, as_mask, blanks, trimmed
from alm_cli.spec.document import At
from alm_cli.spec.tables import Table

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SAMPLE_BYTES = 200_000
_LONG_BYTES = 1_000_000
_END_BYTES = 20_000


def delimited_sheets(content: bytes, label: str, options: Table, at: At) -> Iterator[Sheet]:
    """The text split by each separator that it may be using, the likeliest first."""
    text, encoding = as_utf8(content, label, options.encoding, at)
    if not (start := text[:_SAMPLE_BYTES].lstrip()):
        raise InputError(f"{label}: the file is empty. Check the export that wrote it.")
    if start[:1] in b"<{" or text.startswith(b"%PDF") or re.search(rb"[\x01-\x08]", text[:2000]):
        raise InputError(f"{label}: this is not a table. Save it as CSV, TSV, Parquet, xlsx, xls or ods.")
    lines = [line[:50_000] for line in text[:_SAMPLE_BYTES].decode(errors="ignore").splitlines()[:500]]
    shapes = {separator: _shape(lines, separator) for separator in _SEPARATORS}
    ranked = sorted((s for s in shapes if shapes[s][1]), key=lambda s: -shapes[s][1] * (1 if s == "," else 2))
    filled = [line for line in lines if line.strip()]
    is_separated = any(2 * count >= len(filled) for _, count in shapes.values())
    separators = [options.separator] if options.separator else ranked or [","]
    for separator in (separator for separator in separators if separator != " "):
        width, kind = shapes[separator][0], f"text in {encoding}, separated by {_SEPARATORS[separator]}"
        plain = len(text) > _LONG_BYTES and not options.given("decimal", "where", "exclude", "values", "date_format")
        table = _long_table(text, separator, width, label) if plain else None
        columns, numbers = table or _table(text, separator, width, label)
        yield Sheet(label, columns, numbers, kind, "line", separator, uses_points=separator == ",")
    if options.separator == " " or (not options.separator and (is_aligned(filled) or not is_separated)):
        yield from aligned_sheets(text.decode(), label, encoding)


def _table(text: bytes, separator: str, width: int, label: str) -> tuple[list[Cells], Indices]:
    columns = _split(text, separator, width, label)
    return [Cells.of_text(column) for column in columns], _line_numbers(text, columns, separator, label)


def _long_table(text: bytes, separator: str, width: int, label: str) -> tuple[list[Cells], Indices] | None:
    """The quick way through a long file, or None if its middle is not regular.

    Both ends are read as text, since titles and totals are found there. Where the top settles a
    column's decimal mark, Arrow reads the middle of that column straight into numbers.
    """
    start, stop = text.find(b"\n", _END_BYTES) + 1, text.rfind(b"\n", 0, -_END_BYTES) + 1
    if not 0 < start < stop:
        return None
    (top, top_lines), (bottom, bottom_lines) = (
        _table(end, separator, width, label) for end in (text[:start], text[stop:])
    )
    if len(top) != width or len(bottom) != width:
        return None
    samples = [cells.text[len(cells) // 2 :] for cells in top]
    mark = "," if any(marks_proven(sample) == {","} for sample in samples) else "."
    types = {str(index): _type_of(sample, mark) for index, sample in enumerate(samples)}

    def read_middle(wanted: dict[str, Any]) -> Any:
        return pyarrow.csv.read_csv(
            pa.BufferReader(pa.py_buffer(text)[start:stop]),
            pyarrow.csv.ReadOptions(column_names=list(types)),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                include_columns=list(wanted), column_types=wanted, check_utf8=False, null_values=[], decimal_point=mark
            ),
        )

    def as_written(index: int) -> Any:
        chunks = read_middle({str(index): pa.string()}).column(0).chunks
        return pa.concat_arrays([top[index].text, *chunks, bottom[index].text])

    try:
        middle = read_middle(types)
    except pa.ArrowInvalid:
        return None
    if b'"' in text and (middle.num_rows != text.count(b"\n", start, stop) or text.count(b'"', 0, start) % 2):
        return None
    columns = []
    for index, (above, values, below) in enumerate(zip(top, middle.columns, bottom, strict=True)):
        numbers = np.full(len(above) + len(values) + len(below), np.nan)
        if values.type == pa.string():
            parts, written = [trimmed(chunk) for chunk in values.chunks], None
        else:
            parts, inner = [blanks(len(values))], numbers[len(above) : -len(below)]
            written = partial(as_written, index)
            np.concatenate([chunk.to_numpy() for chunk in values.chunks], out=inner)
            if not np.isfinite(inner).all():
                return None
        columns.append(Cells(pa.concat_arrays([above.text, *parts, below.text]), numbers, written))
    first = text.count(b"\n", 0, start) - len(top_lines) + 1
    lines = np.arange(first, first + len(columns[0]))
    lines[: len(top_lines)], lines[-len(bottom_lines) :] = top_lines, lines[-len(bottom_lines) - 1] + bottom_lines
    return columns, lines


def _type_of(sample: Any, mark: str) -> Any:
    if pc.all(pc.match_substring_regex(sample, r"^-?(0|[1-9]\d{0,14})$")).as_py():
        return pa.int64()
    plain = pc.all(pc.match_substring_regex(sample, rf"^-?\d+([{mark}]\d+)?([eE][-+]?\d+)?$")).as_py()
    return pa.float64() if plain and marks_proven(sample) == {mark} else pa.string()


def _fields(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _shape(lines: list[str], separator: str) -> tuple[int, int]:
    """The commonest number of cells in a line, and how many lines have it."""
    widths = Counter(len(_fields(line, separator)) for line in lines if separator in line)
    del widths[1]
    return max(widths.items(), key=lambda item: item[::-1], default=(1, 0))


def _split(text: bytes, separator: str, width: int, label: str) -> list[Any]:
    """Arrow splits the lines of the usual width; titles and other ragged lines are then put back in their places."""
    ragged: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        ragged[row.number - 1] = row.text
        return "skip"

    names = [str(index) for index in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(text),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=min(len(text) + 1, 1 << 28)),
            pyarrow.csv.ParseOptions(
                delimiter=separator, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=set_aside
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
        others = [_fields(line, separator) for line in ragged.values()]
    except (pa.ArrowInvalid, csv.Error) as error:
        raise InputError(f"{label}: the lines cannot be split into cells. Look for a quote left open.") from error
    columns = [column.combine_chunks() for column in table.columns]
    if not ragged:
        return columns
    is_ragged = np.zeros(table.num_rows + len(ragged), bool)
    is_ragged[list(ragged)] = True
    order = np.where(is_ragged, table.num_rows + np.cumsum(is_ragged), np.cumsum(~is_ragged)) - 1
    blank = blanks(table.num_rows)
    return [
        pa.concat_arrays([blank if usual is None else usual, pa.array(rest or [""] * len(others), pa.string())]).take(
            order
        )
        for usual, rest in zip_longest(columns, zip_longest(*others, fillvalue=""))
    ]


def _line_numbers(text: bytes, columns: list[Any], separator: str, label: str) -> Any:
    rows = len(columns[0])
    numbers = np.arange(1, rows + 1)
    if b'"' not in text or max(text.count(b"\n"), text.count(b"\r")) + (text[-1] not in b"\r\n") == rows:
        return numbers
    breaks = sum(pc.count_substring_regex(column, r"\r\n|\r|\n").to_numpy() for column in columns)
    numbers += np.cumsum(breaks) - breaks
    swallowed_row = rf"[\r\n]([^\r\n]*{re.escape(separator)})? *[-(]?\d[\d./-]*{re.escape(separator)} *[-($]?\d"
    for column in columns:
        for row in np.flatnonzero(as_mask(pc.match_substring_regex(column, swallowed_row)))[:1]:
            raise InputError(f"{label}, line {numbers[row]}: a quote opens here and takes in the rows below. Close it.")
    return numbers
