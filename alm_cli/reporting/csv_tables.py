"""Result tables as CSV that a spreadsheet opens safely, and that reads back exactly."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import pyarrow as pa
import pyarrow.csv

_LONG = 20_000  # Rows, beyond which Arrow's quicker writer is worth its different spelling.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def to_csv(table: Any) -> bytes:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe. Excel needs the mark to see UTF-8."""
    if table.num_rows > _LONG and not any(_FORMULA.match(t) or not t.isascii() for t in _texts(table)):
        sink = pa.BufferOutputStream()
        pyarrow.csv.write_csv(table, sink)
        return bytes(sink.getvalue())
    columns = []
    for column in table.columns:
        values = column.to_pylist()
        if column.type == pa.string():
            escaped = {text: f"'{text}" if _FORMULA.match(text) else text for text in set(values)}
            values = [escaped[text] for text in values]
        columns.append(values)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [[f"'{h}" if _FORMULA.match(h) else h for h in table.column_names], *zip(*columns, strict=True)]
    )
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _texts(table: Any) -> list[str]:
    return [
        *table.column_names,
        *(text for c in table.columns if c.type == pa.string() for text in c.unique().to_pylist()),
    ]


def from_csv(content: bytes, kinds: Mapping[str, str]) -> Any:
    """`kinds` says whether each column is text or number."""
    _, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    columns = {}
    for index, name in enumerate(kinds):
        cells = [row[index] for row in rows]
        if kinds[name] == "text":
            columns[name] = pa.array([c.removeprefix("'") if _FORMULA.match(c) else c for c in cells], pa.string())
        else:
            columns[name] = pa.array([float(cell) if cell else None for cell in cells], pa.float64())
    return pa.table(columns)
