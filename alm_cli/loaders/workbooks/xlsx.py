"""Excel's XML workbooks: error cells, formulas without results, what is hidden, and a sheet's size."""

import html
import re
from collections import defaultdict
from contextlib import suppress
from zipfile import ZipFile

from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.sheet import UNCALCULATED
from alm_cli.loaders.workbooks.marks import Cell, Marks

_ERROR = re.compile(rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*\br="([A-Z]+)(\d+)"[^>/]*>.{0,9000}?<(?:\w+:)?v>([^<]*)', re.S)
_FORMULA = re.compile(
    rb'<(?:\w+:)?c ((?=[^>]*\br="([A-Z]+)(\d+)")[^>/]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[\w:]+>)\s*'
    rb"(<(?:\w+:)?v\b[^>]*>)?([^<]*)"
)
_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*)>")
_COLUMN = re.compile(rb"<(?:\w+:)?col\b([^>]*)>")
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_NO_HEIGHT = re.compile(rb""" ht=["']0[.0]*["']""")
_NO_WIDTH = re.compile(rb""" width=["']0[.0]*["']""")
_LIBRARY_THAT_SAVES_ZEROS = b'calcId="124519" fullCalcOnLoad="1"'  # XlsxWriter, and so pandas.


def marks(archive: ZipFile, sheet: str) -> Marks:
    xml = _sheet_xml(archive, sheet)
    found = _ERROR.findall(xml) if b't="e"' in xml else []
    errors = {_cell(letters, row): text.decode() for letters, row, text in found}
    if re.search(rb"<(\w+:)?f[ >]", xml):
        errors |= dict.fromkeys(_uncalculated(xml, archive.read("xl/workbook.xml")), UNCALCULATED)
    return Marks(
        errors,
        currency_signs=_currency_signs(archive, xml),
        hidden_rows=_hidden_rows(xml),
        hidden_columns=_hidden_columns(xml),
    )


def _hidden_rows(xml: bytes) -> list[range]:
    """Only the tags that hide something are read, since a long sheet has few."""
    places = [found.start() for pattern in (_HIDDEN, _NO_HEIGHT) for found in pattern.finditer(xml)]
    tags = (_ROW.match(xml, xml.rfind(b"<", 0, place)) for place in places)
    numbers = [_whole_attribute(tag[1], b"r") for tag in tags if tag]
    if not all(numbers):
        numbers = _hidden_rows_by_counting(xml)
    return [range(number - 1, number) for number in numbers]


def _hidden_rows_by_counting(xml: bytes) -> list[int]:
    """A row that does not state its number follows the one before it."""
    hidden = []
    number = 0
    for attributes in _ROW.findall(xml):
        number = _whole_attribute(attributes, b"r") or number + 1
        if _HIDDEN.search(attributes) or _NO_HEIGHT.search(attributes):
            hidden.append(number)
    return hidden


def _hidden_columns(xml: bytes) -> list[range]:
    """Columns are described before the cells, in runs from `min` to `max`."""
    runs = _COLUMN.findall(xml, 0, max(xml.find(b"sheetData"), 0))
    hidden = [run for run in runs if _HIDDEN.search(run) or _NO_WIDTH.search(run)]
    return [range(_whole_attribute(run, b"min") - 1, _whole_attribute(run, b"max")) for run in hidden]


def _whole_attribute(attributes: bytes, name: bytes) -> int:
    """The attribute's value, or 0 if it is absent."""
    found = re.search(rb"""\b%b=["'](\d+)""" % name, attributes)
    return int(found[1]) if found else 0


def _currency_signs(archive: ZipFile, xml: bytes) -> dict[int, dict[int, str]]:
    """A cell names a style, and the style a format of numbers, such as [$€-407]#,##0 or "£"#,##0."""
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    by_format = {}
    for tag in (tag for tag in _tags(styles) if "formatCode" in tag):
        shown = re.sub(r"\[\$([^\]-]*)[^\]]*\]", r" \1 ", tag["formatCode"])
        for sign in currencies_in(shown)[:1] or re.findall("[$¥]", shown)[:1]:
            by_format[tag.get("numFmtId")] = "USD" if sign == "$" else sign
    in_cells = re.search(rb"<(?:\w+:)?cellXfs.*cellXfs>", styles, re.S)
    if len(set(by_format.values())) < 2 or not in_cells:
        return {}
    by_style = [by_format.get(tag["numFmtId"]) for tag in _tags(in_cells[0]) if "numFmtId" in tag]
    signs: dict[int, dict[int, str]] = defaultdict(dict)
    for letters, row, style in re.findall(rb'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+)(\d+)")[^>]*\bs="(\d+)"[^>/]*>', xml):
        for sign in filter(None, by_style[int(style) : int(style) + 1]):
            signs[_column_number(letters)][int(row) - 1] = sign
    return signs


def _uncalculated(xml: bytes, workbook: bytes) -> list[Cell]:
    """A program that cannot calculate saves no result, or saves 0 and asks for a recalculation on opening."""
    results = {}
    for attributes, letters, row, has_result, result in _FORMULA.findall(xml):
        if not (has_result and b't="str"' in attributes):  # Text, even if empty, is a result.
            results[_cell(letters, row)] = result.strip()
    asks_to_recalculate = re.search(rb'fullCalcOnLoad="(1|true)"', workbook) and set(results.values()) <= {b"", b"0"}
    absent = (b"", b"0") if asks_to_recalculate or _LIBRARY_THAT_SAVES_ZEROS in workbook else (b"",)
    return [cell for cell, result in results.items() if result in absent]


def cells_spanned(archive: ZipFile, sheet: str, harmless: int) -> int:
    """The area from A1 to the last value, which the library fills. A stated size that is `harmless` is believed."""
    stated = re.findall(rb'dimension ref="\w+:([A-Z]+)(\d+)"', _sheet_xml(archive, sheet, 4000))
    if stated and (area := (_column_number(stated[0][0]) + 1) * int(stated[0][1])) <= harmless:
        return area
    cells = re.findall(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>', _sheet_xml(archive, sheet))
    width = max(map(_column_number, {letters for letters, _ in cells}), default=0) + 1
    return width * max((int(row) for _, row in cells), default=0)


def linked_part(archive: ZipFile, workbook: str, link: str) -> str:
    """The name in the archive of what the workbook's own part calls `link`."""
    target = next(tag for tag in _tags(archive.read(f"xl/_rels/{workbook}.rels")) if tag.get("Id") == link)["Target"]
    return "xl/" + target.removeprefix("/xl/")


def _sheet_xml(archive: ZipFile, sheet: str, length: int = -1) -> bytes:
    with suppress(KeyError, StopIteration):
        entry = next(tag for tag in _tags(archive.read("xl/workbook.xml")) if tag.get("name") == sheet and "id" in tag)
        with archive.open(linked_part(archive, "workbook.xml", entry["id"])) as file:
            return file.read(length)
    return b""


def _tags(xml: bytes) -> list[dict[str, str]]:
    tags = re.findall(r"<[^>]+>", xml.decode(errors="replace"))
    return [{key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', tag)} for tag in tags]


def _cell(letters: bytes, row: bytes) -> Cell:
    return int(row) - 1, _column_number(letters)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
