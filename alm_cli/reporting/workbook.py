"""The results as a workbook: the headline figures, then a sheet for each table."""

import io
from typing import Any

import pyarrow as pa

from alm_cli.formatting import Formatter, harmless
from alm_cli.reporting.headlines import headline_kinds, headlines, label
from alm_cli.reporting.results import Results, arrow_tables

_MOST_ROWS = 200_000
_PERCENT, _GENERAL = "0.000%", "General"
_RATES = {"level", "zero_rate", "forward_rate", "par_rate", "yield", "yield_residual", "shift"}


def to_workbook(results: Results) -> bytes:
    """A sheet of headline figures, then one for each table."""
    import xlsxwriter

    content, rows = io.BytesIO(), headlines(results, run=None)
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    figures = {"run": [r["run"] for r in rows], "figure": list(map(label, rows))}
    figures |= {name: [r[name] for r in rows] for name in ("value", "std_error")}
    figures |= {"meaning": [headline_kinds()[r["measure"]].meaning for r in rows], "note": [r["note"] for r in rows]}
    money = Formatter.in_full(row["value"] for row in rows).spreadsheet_format
    sheets = {"headlines": pa.table(figures), **arrow_tables(results)}
    if results.warnings:
        sheets["warnings"] = pa.table({"warning": results.warnings})
    styles = {code: book.add_format({"num_format": code}) for code in (money, _PERCENT, _GENERAL)}
    heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1f3a5f"})
    for name, table in sheets.items():
        sheet = book.add_worksheet(name)
        if table.num_rows > _MOST_ROWS:
            sheet.write_string(
                0, 0, f"This table has {table.num_rows:,} rows. It is in the folder as a file of its own."
            )
            continue
        for index, column in enumerate(table.column_names):
            _write_text(sheet, 0, index, column, heading)
            _write_column(sheet, index, column, table[column].to_pylist(), styles, money)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, table.num_rows, table.num_columns - 1)
    book.close()
    return content.getvalue()


def _write_column(sheet: Any, index: int, name: str, cells: list[Any], styles: dict[str, Any], money: str) -> None:
    width = max(len(name) + 4, 10)
    for row, cell in enumerate(cells, 1):
        if isinstance(cell, str) and cell:
            _write_text(sheet, row, index, cell)
            width = max(width, min(len(cell) + 2, 70))
        elif isinstance(cell, float):
            code = _PERCENT if name in _RATES else money if abs(cell) >= 1000 else _GENERAL
            sheet.write_number(row, index, cell, styles[code])
            width = max(width, 18 if code == money else 12)
    sheet.set_column(index, index, width)


def _write_text(sheet: Any, row: int, index: int, text: str, *style: Any) -> None:
    """Text is written as text, so that none can become a formula, a link or markup."""
    text = harmless(text)
    if text.startswith("<r>"):  # XlsxWriter would pass this through as its own XML, but escapes the parts of rich text.
        sheet.write_rich_string(row, index, text[:1], text[1:2], text[2:], *style)
    else:
        sheet.write_string(row, index, text, *style)
