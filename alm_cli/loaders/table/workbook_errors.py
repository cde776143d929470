"""What the workbook library does not tell of an xlsx sheet: its error cells, and its size before it is read."""

import html
import io
import re
import zipfile
from contextlib import suppress

_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c (?=[^>]*\bt="e")[^>]*\br="([A-Z]+)(\d+)"[^>/]*>.{0,9000}?<(?:\w+:)?v>([^<]*)', re.S
)


def error_cells(content: bytes, sheet: str) -> dict[tuple[int, int], str]:
    """By row and column, counted from 0."""
    xml = _sheet_xml(content, sheet)
    found = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    return {(int(row) - 1, _column_number(letters)): text.decode() for letters, row, text in found}


def cells_spanned(content: bytes, sheet: str, harmless: int) -> int:
    """The area from A1 to the last value, which the library fills. A stated size that is `harmless` is believed."""
    stated = re.findall(rb'dimension ref="\w+:([A-Z]+)(\d+)"', _sheet_xml(content, sheet, 4000))
    if stated and (area := (_column_number(stated[0][0]) + 1) * int(stated[0][1])) <= harmless:
        return area
    cells = re.findall(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>', _sheet_xml(content, sheet))
    width = max(map(_column_number, {letters for letters, _ in cells}), default=0) + 1
    return width * max((int(row) for _, row in cells), default=0)


def _sheet_xml(content: bytes, sheet: str, length: int = -1) -> bytes:
    with suppress(KeyError, StopIteration, zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(content)) as archive:
        entry = next(tag for tag in _tags(archive.read("xl/workbook.xml")) if tag.get("name") == sheet and "id" in tag)
        link = next(tag for tag in _tags(archive.read("xl/_rels/workbook.xml.rels")) if tag.get("Id") == entry["id"])
        with archive.open("xl/" + link["Target"].removeprefix("/xl/")) as file:
            return file.read(length)
    return b""


def _tags(xml: bytes) -> list[dict[str, str]]:
    tags = re.findall(r"<[^>]+>", xml.decode(errors="replace"))
    return [{key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', tag)} for tag in tags]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
