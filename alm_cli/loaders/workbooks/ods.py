"""OpenDocument spreadsheets: error cells, formulas without results, merged cells and what is hidden."""

import re
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from alm_cli.loaders.sheet import ERROR_VALUE, UNCALCULATED
from alm_cli.loaders.workbooks.marks import Marks

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_MOST_REPEATS = 10_000


def marks(archive: ZipFile, sheet: str) -> Marks:
    """The sheet's error values, formulas without results, merged cells, and hidden rows and columns."""
    from defusedxml import ElementTree

    found, xml = Marks(), archive.read("content.xml")
    if not re.search(rb':formula=|-spanned=|value-type="error"|:visibility=|:display="false"', xml):
        return found
    tables = ElementTree.fromstring(xml).iter(f"{_TABLE}table")
    table = next(table for table in tables if table.get(f"{_TABLE}name") == sheet)
    found.hidden_rows = _hidden(table, "row")
    found.hidden_columns = _hidden(table, "column")
    row = 0
    for line in table.iter(f"{_TABLE}table-row"):
        height, column = _count(line, "rows-repeated"), 0
        for cell in line:
            width = _count(cell, "columns-repeated")
            if error := _error(cell):
                rows, columns = range(row, row + height), range(column, column + width)
                found.errors |= dict.fromkeys(product(rows[:_MOST_REPEATS], columns[:100]), error)
            last = row + _count(cell, "rows-spanned") - 1, column + _count(cell, "columns-spanned") - 1
            if last != (row, column):
                found.merged.append(((row, column), last))
            column += width
        row += height
    return found


def _hidden(table: Element, what: str) -> list[range]:
    """The rows, or the columns, that are collapsed, filtered out, or in a group that is not displayed."""
    tag = f"{_TABLE}table-{what}"
    closed_groups = [group for group in table.iter(f"{tag}-group") if group.get(f"{_TABLE}display") == "false"]
    in_closed_groups = {element for group in closed_groups for element in group.iter(tag)}
    hidden = []
    start = 0
    for element in table.iter(tag):
        stop = start + _count(element, f"{what}s-repeated")
        if element in in_closed_groups or element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            hidden.append(range(start, stop))
        start = stop
    return hidden


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _error(cell: Element) -> str:
    shown = "".join(cell.itertext()).strip()
    is_formula = f"{_TABLE}formula" in cell.attrib
    if "error" in cell.attrib.values() or (is_formula and shown.startswith(("#", "Err:"))):
        return shown if shown == "#N/A" or re.match(ERROR_VALUE, shown) else "#ERROR!"
    has_result = len(cell) > 0 or any(key.endswith("value") for key in cell.attrib)
    return UNCALCULATED if is_formula and not has_result else ""
