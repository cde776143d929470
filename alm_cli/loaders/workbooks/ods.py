"""OpenDocument spreadsheets: error cells, formulas without results, merged cells and what is hidden."""

import re
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from alm_cli.loaders.cells import ERROR_VALUE, UNCALCULATED
from alm_cli.loaders.workbooks.sheet_details import OTHER_ERROR, SheetDetails

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ANY_DETAIL = re.compile(rb':formula=|-spanned=|value-type="error"|:visibility=|:display="false"')
_MOST_REPEATED_ROWS = 10_000
_MOST_REPEATED_COLUMNS = 100


def read_details(archive: ZipFile, sheet_name: str) -> SheetDetails:
    """The sheet's error values, formulas without results, merged cells, and hidden rows and columns."""
    from defusedxml import ElementTree

    xml = archive.read("content.xml")
    if not _ANY_DETAIL.search(xml):
        return SheetDetails()
    tables = ElementTree.fromstring(xml).iter(f"{_TABLE}table")
    table = next(table for table in tables if table.get(f"{_TABLE}name") == sheet_name)

    details = SheetDetails(hidden_rows=_hidden_ranges(table, "row"), hidden_columns=_hidden_ranges(table, "column"))
    row = 0
    for row_element in table.iter(f"{_TABLE}table-row"):
        height = _count(row_element, "rows-repeated")
        _add_details_of_row(details, row_element, range(row, row + height))
        row += height
    return details


def _add_details_of_row(details: SheetDetails, row_element: Element, rows: range) -> None:
    """One element stands for all the `rows` that are alike, and one of its cells for all the columns that are."""
    column = 0
    for cell in row_element:
        width = _count(cell, "columns-repeated")
        error = _error_value(cell)
        if error:
            columns = range(column, column + width)
            cells = product(rows[:_MOST_REPEATED_ROWS], columns[:_MOST_REPEATED_COLUMNS])
            details.errors |= dict.fromkeys(cells, error)

        first = (rows.start, column)
        last = (rows.start + _count(cell, "rows-spanned") - 1, column + _count(cell, "columns-spanned") - 1)
        if last != first:
            details.merged.append((first, last))
        column += width


def _hidden_ranges(table: Element, row_or_column: str) -> list[range]:
    """The rows, or the columns, that are collapsed, filtered out, or in a group that is not displayed."""
    tag = f"{_TABLE}table-{row_or_column}"
    closed_groups = [group for group in table.iter(f"{tag}-group") if group.get(f"{_TABLE}display") == "false"]
    in_closed_groups = {element for group in closed_groups for element in group.iter(tag)}
    hidden = []
    start = 0
    for element in table.iter(tag):
        stop = start + _count(element, f"{row_or_column}s-repeated")
        if element in in_closed_groups or element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            hidden.append(range(start, stop))
        start = stop
    return hidden


def _count(element: Element, attribute: str) -> int:
    return int(element.get(f"{_TABLE}number-{attribute}", 1))


def _error_value(cell: Element) -> str:
    """The text that stands for the cell's error or missing result, or nothing if it is sound."""
    shown = "".join(cell.itertext()).strip()
    is_formula = f"{_TABLE}formula" in cell.attrib
    if "error" in cell.attrib.values() or (is_formula and shown.startswith(("#", "Err:"))):
        return shown if shown == "#N/A" or re.match(ERROR_VALUE, shown) else OTHER_ERROR
    has_result = len(cell) > 0 or any(key.endswith("value") for key in cell.attrib)
    return UNCALCULATED if is_formula and not has_result else ""
