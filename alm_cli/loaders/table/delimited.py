"""Delimited text: its encoding, its separator, and its cells."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from alm_cli.errors import InputError
from alm_cli.loaders.table.sheet import Cells, Sheet, as_mask
from alm_cli.spec.document import At
from alm_cli.spec.tables import Table

_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_SAMPLE_BYTES = 200_000


def delimited_sheets(content: bytes, label: str, options: Table, at: At) -> Iterator[Sheet]:
    """The text split by each separator that it may be using, the likeliest first."""
    text, encoding = _as_utf8(content, label, options.encoding, at)
    if not text.strip():
        raise InputError(f"{label}: the file is empty. Check the export that wrote it.")
    if text.lstrip()[:1] in b"<{" or text.startswith(b"%PDF") or re.search(rb"[\x01-\x08]", text[:2000]):
        raise InputError(f"{label}: this is not a table. Save it as CSV, TSV, Parquet, xlsx, xls or ods.")
    lines = [line[:50_000] for line in text[:_SAMPLE_BYTES].decode(errors="ignore").splitlines()[:500]]
    shapes = {separator: _shape(lines, separator) for separator in _SEPARATORS}
    ranked = sorted((s for s in shapes if shapes[s][1]), key=lambda s: -shapes[s][1] * (1 if s == "," else 2))
    for separator in [options.separator] if options.separator else ranked or [","]:
        columns = _split(text, separator, shapes[separator][0], label)
        kind = f"text in {encoding}, separated by {_SEPARATORS[separator]}"
        numbers = _line_numbers(text, columns, separator, label)
        yield Sheet(label, [Cells.of_text(c) for c in columns], numbers, kind, "line", separator, separator == ",")


def _as_utf8(content: bytes, label: str, stated: str | None, at: At) -> tuple[bytes, str]:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or stated or _unmarked_encoding(content)
    if encoding == "utf-8" and content.isascii():
        return content, encoding
    try:
        return content.decode(encoding).encode(), encoding.removesuffix("-sig")
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        cure = "Save it again as UTF-8." if marked else at.add("encoding: cp1250") + " Use the file's own code page."
        raise InputError(f"{label}, line {line}: this is not {encoding} text.\n{cure}") from error


def _unmarked_encoding(content: bytes) -> str:
    head = content[:400]
    for name, half in ("utf-16-le", head[1::2]), ("utf-16-be", head[::2]):
        if half.count(0) > len(head) / 3:
            return name
    try:
        content.isascii() or content.decode()
    except UnicodeDecodeError:
        pass
    else:
        return "utf-8"
    # Digits and separators are the same in all these code pages, so a wrong choice can only misspell a label.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in content[:_SAMPLE_BYTES].splitlines()[:2000] if not line.isascii())
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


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
    blank = pa.repeat("", table.num_rows)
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
