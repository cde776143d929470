"""Excel's binary workbooks: error cells, merged cells and what is hidden.

Records are numbered as in Microsoft's [MS-XLSB].
"""

from collections.abc import Iterator
from struct import unpack_from
from zipfile import ZipFile

from alm_cli.loaders.workbooks.marks import ERROR_CODES, Marks
from alm_cli.loaders.workbooks.xlsx import linked_part

_ROW, _ERROR, _FORMULA_ERROR, _SHEET, _MERGED = 0, 3, 11, 156, 176
_COLUMNS = 60
_ROW_IS_HIDDEN = 0x1000
_COLUMNS_ARE_HIDDEN = 0x0001


def marks(archive: ZipFile, sheet: str) -> Marks:
    found, row = Marks(), 0
    for kind, body in _records(archive.read(_part(archive, sheet))):
        if kind == _ROW:
            row, _, _, flags = unpack_from("<IIHH", body)
            if flags & _ROW_IS_HIDDEN:
                found.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS:
            first, last, width, _, flags = unpack_from("<4IH", body)
            if flags & _COLUMNS_ARE_HIDDEN or not width:
                found.hidden_columns.append(range(first, last + 1))
        elif kind in (_ERROR, _FORMULA_ERROR):
            column, _, code = unpack_from("<IIB", body)
            found.errors[row, column] = ERROR_CODES.get(code, "#ERROR!")
        elif kind == _MERGED:
            top, bottom, left, right = unpack_from("<4I", body)
            found.merged.append(((top, left), (bottom, right)))
    return found


def _part(archive: ZipFile, sheet: str) -> str:
    """A sheet's record has 8 bytes, then its link and its name, each in UTF-16 after its length."""
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            link_end = 12 + 2 * unpack_from("<I", body, 8)[0]
            if body[link_end + 4 :].decode("utf-16-le") == sheet:
                return linked_part(archive, "workbook.bin", body[12:link_end].decode("utf-16-le"))
    raise KeyError(sheet)


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(content):
        kind, position = _whole_number(content, position)
        size, position = _whole_number(content, position)
        yield kind, content[position : position + size]
        position += size


def _whole_number(content: bytes, position: int) -> tuple[int, int]:
    """Seven bits to a byte, the lowest first, for as long as the top bit is set. Also gives where it ends."""
    number = shift = 0
    while True:
        byte = content[position]
        number, shift, position = number | (byte & 127) << shift, shift + 7, position + 1
        if byte < 128:
            return number, position
