"""Excel's workbooks from before 2007: error cells, and formulas without results."""

import io

from alm_cli.loaders.sheet import UNCALCULATED
from alm_cli.loaders.workbooks.marks import ERROR_CODES, Marks

_PROPERTIES = "SummaryInformation".encode("utf-16-le")
"""Spreadsheets save these. The library xlwt does not, and it saves empty text as every formula's result."""


def marks(content: bytes, name: str) -> Marks:
    """The sheet's error values and formulas without results."""
    import xlrd

    found, can_calculate = Marks(), _PROPERTIES in content
    try:
        book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), on_demand=True, ignore_workbook_corruption=True
        )
        sheet = book.sheet_by_name(name)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError) as error:
        raise ValueError(str(error)) from error
    for row in range(sheet.nrows):
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if kind == xlrd.XL_CELL_ERROR:
                found.errors[row, column] = ERROR_CODES.get(value, "#ERROR!")
            elif kind == xlrd.XL_CELL_TEXT and not value and not can_calculate:
                found.errors[row, column] = UNCALCULATED
    return found
