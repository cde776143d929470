"""The error cells of an xlsx sheet, which the workbook library shows as blanks."""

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
    with suppress(KeyError, StopIteration, zipfile.BadZipFile), zipfile.ZipFile(io.BytesIO(content)) as archive:
        entry = next(tag for tag in _tags(archive.read("xl/workbook.xml")) if tag.get("name") == sheet and "id" in tag)
        link = next(tag for tag in _tags(archive.read("xl/_rels/workbook.xml.rels")) if tag.get("Id") == entry["id"])
        xml = archive.read("xl/" + link["Target"].removeprefix("/xl/"))
        found = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
        return {(int(row) - 1, _column_number(letters)): text.decode() for letters, row, text in found}
    return {}


def _tags(xml: bytes) -> list[dict[str, str]]:
    tags = re.findall(r"<[^>]+>", xml.decode(errors="replace"))
    return [{key: html.unescape(value) for key, value in re.findall(r'(\w+)="([^"]*)"', tag)} for tag in tags]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
