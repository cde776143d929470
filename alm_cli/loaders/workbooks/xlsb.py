"""Excel's binary workbooks: error cells, merged cells and what is hidden.

Records are numbered as in Microsoft's [MS-XLSB].
"""

from collections.abc import Iterator
from struct import unpack_from
from zipfile import ZipFile

from alm_cli.loaders.workbooks.sheet_details import ERROR_CODES, OTHER_ERROR, SheetDetails
from alm_cli.loaders.workbooks.xlsx import linked_part

_ROW_RECORD = 0
_ERROR_RECORD = 3
_FORMULA_ERROR_RECORD = 11
_COLUMNS_RECORD = 60
_SHEET_RECORD = 156
_MERGED_RECORD = 176

_ROW_IS_HIDDEN = 0x1000
_COLUMNS_ARE_HIDDEN = 0x0001
_LOW_SEVEN_BITS = 0x7F
_MORE_BYTES_FOLLOW = 0x80


def read_details(archive: ZipFile, sheet_name: str) -> SheetDetails:
    """The sheet's error values, merged cells, and hidden rows and columns. A cell's record follows its row's."""
    details = SheetDetails()
    row = 0
    for record_type, body in _records(archive.read(_sheet_part(archive, sheet_name))):
        if record_type == _ROW_RECORD:
            row, _, _, flags = unpack_from("<IIHH", body)
            if flags & _ROW_IS_HIDDEN:
                details.hidden_rows.append(range(row, row + 1))
        elif record_type == _COLUMNS_RECORD:
            first, last, width, _, flags = unpack_from("<4IH", body)
            if flags & _COLUMNS_ARE_HIDDEN or not width:
                details.hidden_columns.append(range(first, last + 1))
        elif record_type in (_ERROR_RECORD, _FORMULA_ERROR_RECORD):
            column, _, code = unpack_from("<IIB", body)
            details.errors[row, column] = ERROR_CODES.get(code, OTHER_ERROR)
        elif record_type == _MERGED_RECORD:
            top, bottom, left, right = unpack_from("<4I", body)
            details.merged.append(((top, left), (bottom, right)))
    return details


def _sheet_part(archive: ZipFile, sheet_name: str) -> str:
    """The name of the sheet's part in the archive.

    A sheet's record has 8 bytes, then its link and its name, each in UTF-16 after 4 bytes that give its length.
    """
    for record_type, body in _records(archive.read("xl/workbook.bin")):
        if record_type == _SHEET_RECORD:
            (link_length,) = unpack_from("<I", body, offset=8)
            link_end = 12 + 2 * link_length
            name = body[link_end + 4 :].decode("utf-16-le")
            if name == sheet_name:
                link = body[12:link_end].decode("utf-16-le")
                return linked_part(archive, "workbook.bin", link)
    raise KeyError(sheet_name)


def _records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """The type and the body of each record."""
    position = 0
    while position < len(content):
        record_type, position = _read_integer(content, position)
        size, position = _read_integer(content, position)
        yield record_type, content[position : position + size]
        position += size


def _read_integer(content: bytes, position: int) -> tuple[int, int]:
    """A number, and the position after it. It has seven bits to a byte, lowest first, while the top bit is set."""
    number = 0
    shift = 0
    while True:
        byte = content[position]
        number |= (byte & _LOW_SEVEN_BITS) << shift
        shift += 7
        position += 1
        if not byte & _MORE_BYTES_FOLLOW:
            return number, position
