"""Result tables as CSV that a spreadsheet opens safely, and that reads back exactly."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import pyarrow as pa
import pyarrow.csv

from alm_cli.reporting.tables import ArrowTable

_MANY_ROWS = 20_000
"""Arrow's quicker writer is worth its different spelling for a table of more rows than this."""
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def to_csv(table: ArrowTable) -> bytes:
    """A table as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if table.num_rows > _MANY_ROWS and all(map(_is_plain, _distinct_texts(table))):
        sink = pa.BufferOutputStream()
        pyarrow.csv.write_csv(table, sink)
        return bytes(sink.getvalue())

    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(_escaped, table.column_names))
    writer.writerows(zip(*map(_cells, table.columns), strict=True))
    text = buffer.getvalue()
    # Excel sees that a file is UTF-8 only by its byte-order mark.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def from_csv(content: bytes, kinds: Mapping[str, str]) -> ArrowTable:
    """The table that `to_csv` wrote. `kinds` says whether each column is text or number."""
    _headings, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    columns = {}
    for index, (name, kind) in enumerate(kinds.items()):
        cells = [row[index] for row in rows]
        if kind == "text":
            columns[name] = pa.array([_unescaped(cell) for cell in cells], pa.string())
        else:
            columns[name] = pa.array([float(cell) if cell else None for cell in cells], pa.float64())
    return pa.table(columns)


def _cells(column: Any) -> list[Any]:
    values: list[Any] = column.to_pylist()
    if column.type != pa.string():
        return values
    escaped = {text: _escaped(text) for text in set(values)}
    return [escaped[text] for text in values]


def _distinct_texts(table: ArrowTable) -> list[str]:
    texts = list(table.column_names)
    for column in table.columns:
        if column.type == pa.string():
            texts += column.unique().to_pylist()
    return texts


def _is_plain(text: str) -> bool:
    return text.isascii() and not _FORMULA.match(text)


def _escaped(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def _unescaped(text: str) -> str:
    return text.removeprefix("'") if _FORMULA.match(text) else text
