"""Excel's XML workbooks: error cells, formulas without results, currency formats, hidden cells and size."""

import html
import re
from collections import defaultdict
from zipfile import ZipFile

from alm_cli.loaders.cells import UNCALCULATED
from alm_cli.loaders.currency_codes import currencies_in
from alm_cli.loaders.workbooks.sheet_details import Cell, SheetDetails

_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*\br="([A-Z]+)(\d+)"[^>/]*>.{0,9000}?<(?:\w+:)?v>([^<]*)', re.S
)
_FORMULA_CELL = re.compile(
    rb'<(?:\w+:)?c ((?=[^>]*\br="([A-Z]+)(\d+)")[^>/]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[\w:]+>)\s*'
    rb"(<(?:\w+:)?v\b[^>]*>)?([^<]*)"
)
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>')
_STYLED_CELL = re.compile(rb'<(?:\w+:)?c (?=[^>]*\br="([A-Z]+)(\d+)")[^>]*\bs="(\d+)"[^>/]*>')
_STATED_LAST_CELL = re.compile(rb'dimension ref="\w+:([A-Z]+)(\d+)"')
_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*)>")
_COLUMN = re.compile(rb"<(?:\w+:)?col\b([^>]*)>")
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_NO_HEIGHT = re.compile(rb""" ht=["']0[.0]*["']""")
_NO_WIDTH = re.compile(rb""" width=["']0[.0]*["']""")
_LIBRARY_THAT_SAVES_ZEROS = b'calcId="124519" fullCalcOnLoad="1"'  # XlsxWriter, and so pandas.
_BYTES_BEFORE_CELLS = 4000


def read_details(archive: ZipFile, sheet_name: str) -> SheetDetails:
    """The sheet's error values, formulas without results, currency formats, and hidden rows and columns."""
    xml = _sheet_xml(archive, sheet_name)
    error_cells = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    errors = {_cell(letters, row): text.decode() for letters, row, text in error_cells}
    has_formulas = re.search(rb"<(\w+:)?f[ >]", xml)
    if has_formulas:
        errors |= dict.fromkeys(_uncalculated_cells(xml, archive.read("xl/workbook.xml")), UNCALCULATED)
    return SheetDetails(
        errors,
        currency_signs=_currency_signs(archive, xml),
        hidden_rows=_hidden_rows(xml),
        hidden_columns=_hidden_columns(xml),
    )


def _hidden_rows(xml: bytes) -> list[range]:
    """The hidden rows, found by reading only the tags that hide something, since a long sheet has few."""
    positions = [attribute.start() for pattern in (_HIDDEN, _NO_HEIGHT) for attribute in pattern.finditer(xml)]
    row_tags = (_ROW.match(xml, xml.rfind(b"<", 0, position)) for position in positions)
    numbers = [_integer_attribute(tag[1], b"r") for tag in row_tags if tag]
    if not all(numbers):
        numbers = _hidden_rows_by_counting(xml)
    return [range(number - 1, number) for number in numbers]


def _hidden_rows_by_counting(xml: bytes) -> list[int]:
    """A row that does not state its number follows the one before it."""
    hidden = []
    number = 0
    for attributes in _ROW.findall(xml):
        number = _integer_attribute(attributes, b"r") or number + 1
        if _HIDDEN.search(attributes) or _NO_HEIGHT.search(attributes):
            hidden.append(number)
    return hidden


def _hidden_columns(xml: bytes) -> list[range]:
    """Columns are described before the cells, in spans from `min` to `max`."""
    start_of_cells = max(xml.find(b"sheetData"), 0)
    spans = _COLUMN.findall(xml, 0, start_of_cells)
    hidden = [span for span in spans if _HIDDEN.search(span) or _NO_WIDTH.search(span)]
    return [range(_integer_attribute(span, b"min") - 1, _integer_attribute(span, b"max")) for span in hidden]


def _integer_attribute(attributes: bytes, name: bytes) -> int:
    """The attribute's value, or 0 if it is absent."""
    attribute = re.search(rb"""\b%b=["'](\d+)""" % name, attributes)
    return int(attribute[1]) if attribute else 0


def _currency_signs(archive: ZipFile, xml: bytes) -> dict[int, dict[int, str]]:
    """The currency that each cell shows, by column and row, if the workbook's formats have more than one.

    A cell names a style, and the style names a format of numbers.
    """
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    currency_by_format = _currency_by_format(styles)
    cell_styles = re.search(rb"<(?:\w+:)?cellXfs.*cellXfs>", styles, re.S)
    if len(set(currency_by_format.values())) < 2 or not cell_styles:
        return {}

    formats = [tag["numFmtId"] for tag in _tags(cell_styles[0]) if "numFmtId" in tag]
    currency_by_style = {style: currency_by_format.get(format_id) for style, format_id in enumerate(formats)}
    signs: dict[int, dict[int, str]] = defaultdict(dict)
    for letters, row, style in _STYLED_CELL.findall(xml):
        currency = currency_by_style.get(int(style))
        if currency:
            signs[_column_index(letters)][int(row) - 1] = currency
    return signs


def _currency_by_format(styles: bytes) -> dict[str | None, str]:
    """The currency in each format of numbers that shows one, such as [$€-407]#,##0 or "£"#,##0."""
    currency_by_format = {}
    for tag in _tags(styles):
        if "formatCode" not in tag:
            continue
        without_locales = re.sub(r"\[\$([^\]-]*)[^\]]*\]", r" \1 ", tag["formatCode"])
        signs = currencies_in(without_locales) or re.findall("[$¥]", without_locales)
        if signs:
            currency_by_format[tag.get("numFmtId")] = "USD" if signs[0] == "$" else signs[0]
    return currency_by_format


def _uncalculated_cells(xml: bytes, workbook_xml: bytes) -> list[Cell]:
    """A program that cannot calculate saves no result, or saves 0 and asks for a recalculation on opening."""
    results = {}
    for attributes, letters, row, result_tag, result in _FORMULA_CELL.findall(xml):
        has_text_result = result_tag and b't="str"' in attributes  # Text, even if empty, is a result.
        if not has_text_result:
            results[_cell(letters, row)] = result.strip()

    asks_to_recalculate = re.search(rb'fullCalcOnLoad="(1|true)"', workbook_xml)
    has_only_zeros = set(results.values()) <= {b"", b"0"}
    zero_means_none = (asks_to_recalculate and has_only_zeros) or _LIBRARY_THAT_SAVES_ZEROS in workbook_xml
    no_results = (b"", b"0") if zero_means_none else (b"",)
    return [cell for cell, result in results.items() if result in no_results]


def cells_spanned(archive: ZipFile, sheet_name: str, trusted_up_to: int) -> int:
    """The area from A1 to the last value, which the library fills.

    The size that the sheet states is believed if it is at most `trusted_up_to`. Otherwise the cells are searched.
    """
    last_cell = _STATED_LAST_CELL.search(_sheet_xml(archive, sheet_name, _BYTES_BEFORE_CELLS))
    if last_cell:
        stated_area = (_column_index(last_cell[1]) + 1) * int(last_cell[2])
        if stated_area <= trusted_up_to:
            return stated_area

    cells = _FILLED_CELL.findall(_sheet_xml(archive, sheet_name))
    column_letters = {letters for letters, _ in cells}
    width = max(map(_column_index, column_letters), default=0) + 1
    height = max((int(row) for _, row in cells), default=0)
    return width * height


def linked_part(archive: ZipFile, workbook_part: str, link: str) -> str:
    """The name in the archive of what the workbook's own part calls `link`."""
    relationships = _tags(archive.read(f"xl/_rels/{workbook_part}.rels"))
    relationship = next(tag for tag in relationships if tag.get("Id") == link)
    return "xl/" + relationship["Target"].removeprefix("/xl/")


def _sheet_xml(archive: ZipFile, sheet_name: str, length: int = -1) -> bytes:
    """The sheet's XML, or its first `length` bytes. An archive in another format gives none."""
    try:
        tags = _tags(archive.read("xl/workbook.xml"))
        sheet = next(tag for tag in tags if tag.get("name") == sheet_name and "id" in tag)
        with archive.open(linked_part(archive, "workbook.xml", sheet["id"])) as file:
            return file.read(length)
    except (KeyError, StopIteration):
        return b""


def _tags(xml: bytes) -> list[dict[str, str]]:
    """The attributes of each tag."""
    tags = re.findall(r"<[^>]+>", xml.decode(errors="replace"))
    return [{key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', tag)} for tag in tags]


def _cell(letters: bytes, row: bytes) -> Cell:
    return int(row) - 1, _column_index(letters)


def _column_index(letters: bytes) -> int:
    """The column that letters name, counted from 0: A is 0, and AA is 26."""
    number = 0
    for letter in letters:
        number = 26 * number + (letter - ord("A") + 1)
    return number - 1
