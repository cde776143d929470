"""Excel's workbooks from before 2007: error cells, formulas without results, and what is hidden."""

import io
from typing import Any

from alm_cli.loaders.sheet import UNCALCULATED
from alm_cli.loaders.workbooks.marks import ERROR_CODES, Marks

_PROPERTIES = "SummaryInformation".encode("utf-16-le")
"""Spreadsheets save these. The library xlwt does not, and it saves empty text as every formula's result."""


def marks(content: bytes, name: str) -> Marks:
    """The sheet's error values, formulas without results, and hidden rows and columns."""
    import xlrd

    found, can_calculate = Marks(), _PROPERTIES in content
    try:
        sheet = _sheet(content, name, with_formats=True)
    except (ValueError, LookupError):  # Some programs write formats that xlrd cannot follow, around sound cells.
        sheet = _sheet(content, name, with_formats=False)
    found.hidden_rows = [range(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
    found.hidden_columns = [
        range(column, column + 1) for column, info in sheet.colinfo_map.items() if info.hidden or not info.width
    ]
    suspect_kinds = {xlrd.XL_CELL_ERROR} if can_calculate else {xlrd.XL_CELL_ERROR, xlrd.XL_CELL_TEXT}
    for row in range(sheet.nrows):
        if suspect_kinds.isdisjoint(sheet.row_types(row)):
            continue
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if kind == xlrd.XL_CELL_ERROR:
                found.errors[row, column] = ERROR_CODES.get(value, "#ERROR!")
            elif kind == xlrd.XL_CELL_TEXT and not value and not can_calculate:
                found.errors[row, column] = UNCALCULATED
    return found


def _sheet(content: bytes, name: str, with_formats: bool) -> Any:
    """The sheet as xlrd reads it. Only its formats say what is hidden."""
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=with_formats,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
        return book.sheet_by_name(name)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError) as error:
        raise ValueError(str(error)) from error
