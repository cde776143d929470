"""Result tables as CSV that a spreadsheet opens safely, and that reads back exactly."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def to_csv(table: Any) -> bytes:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe. Excel needs the mark to see UTF-8."""
    columns = []
    for column in table.columns:
        values = column.to_pylist()
        if column.type == pa.string():
            escaped = {text: f"'{text}" if _FORMULA.match(text) else text for text in set(values)}
            values = [escaped[text] for text in values]
        columns.append(values)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([table.column_names, *zip(*columns, strict=True)])
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def from_csv(content: bytes, kinds: Mapping[str, str]) -> Any:
    """`kinds` says whether each column is text or number."""
    headings, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    columns = {}
    for index, name in enumerate(headings):
        cells = [row[index] for row in rows]
        if kinds[name] == "text":
            columns[name] = pa.array([c.removeprefix("'") if _FORMULA.match(c) else c for c in cells], pa.string())
        else:
            columns[name] = pa.array([float(cell) if cell else None for cell in cells], pa.float64())
    return pa.table(columns)
