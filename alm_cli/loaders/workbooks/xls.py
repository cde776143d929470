"""Excel's workbooks from before 2007: error cells, formulas without results, and what is hidden."""

import io
from typing import Any

from alm_cli.loaders.cells import UNCALCULATED
from alm_cli.loaders.workbooks.sheet_details import ERROR_CODES, OTHER_ERROR, Cell, SheetDetails

_DOCUMENT_PROPERTIES = "SummaryInformation".encode("utf-16-le")
"""A part that spreadsheets save. The library xlwt does not, and it saves empty text as every formula's result."""


def read_details(content: bytes, sheet_name: str) -> SheetDetails:
    """The sheet's error values, formulas without results, and hidden rows and columns."""
    try:
        sheet = _open_sheet(content, sheet_name, with_formats=True)
    except (ValueError, LookupError):  # Some programs write formats that xlrd cannot follow, around sound cells.
        sheet = _open_sheet(content, sheet_name, with_formats=False)

    hidden_rows = [row for row, layout in sheet.rowinfo_map.items() if layout.hidden]
    hidden_columns = [column for column, layout in sheet.colinfo_map.items() if layout.hidden or not layout.width]
    return SheetDetails(
        errors=_errors(sheet, is_calculated=_DOCUMENT_PROPERTIES in content),
        hidden_rows=[range(row, row + 1) for row in hidden_rows],
        hidden_columns=[range(column, column + 1) for column in hidden_columns],
    )


def _errors(sheet: Any, is_calculated: bool) -> dict[Cell, str]:
    """The error values and, if no spreadsheet has calculated the file, the empty texts that stand for formulas."""
    import xlrd

    suspect_types = {xlrd.XL_CELL_ERROR} if is_calculated else {xlrd.XL_CELL_ERROR, xlrd.XL_CELL_TEXT}
    errors = {}
    for row in range(sheet.nrows):
        types = sheet.row_types(row)
        if suspect_types.isdisjoint(types):
            continue
        for column, (cell_type, value) in enumerate(zip(types, sheet.row_values(row), strict=True)):
            if cell_type == xlrd.XL_CELL_ERROR:
                errors[row, column] = ERROR_CODES.get(value, OTHER_ERROR)
            elif cell_type == xlrd.XL_CELL_TEXT and not value and not is_calculated:
                errors[row, column] = UNCALCULATED
    return errors


def _open_sheet(content: bytes, sheet_name: str, with_formats: bool) -> Any:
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
        return book.sheet_by_name(sheet_name)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError) as error:
        raise ValueError(str(error)) from error
