"""A workbook's sheets, as their author sees them."""

import io
import struct
from dataclasses import replace
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.errors import InputError
from alm_cli.loaders.sheet import MOST_CELLS, MOST_UNPACKED_BYTES, Cells, Sheet
from alm_cli.loaders.workbooks import ods, xls, xlsb, xlsx
from alm_cli.loaders.workbooks.marks import Marks

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = _ZIP, _OLD_EXCEL
_DAMAGE = BadZipFile, LookupError, StopIteration, SyntaxError, ValueError, struct.error


class Workbook:
    def __init__(self, content: bytes, label: str) -> None:
        """Opens the workbook, unless it unpacks to too much. A sheet is read when it is first asked for."""
        from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._content, self._label, self._opened = content, label, dict[str, Sheet]()
        try:
            self._archive = ZipFile(io.BytesIO(content)) if content.startswith(_ZIP) else None
            if self._archive and sum(member.file_size for member in self._archive.infolist()) > MOST_UNPACKED_BYTES:
                raise InputError(f"{label}: it unpacks to over {MOST_UNPACKED_BYTES:,} bytes. Save the sheet as CSV.")
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        except (CalamineError, BadZipFile) as error:
            raise InputError(
                f"{label}: this is not a workbook that can be opened ({error}). If it is a zip archive, unpack it; "
                "if it has a password, save a copy without one; if it was cut short, fetch it again."
            ) from error
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]

    def sheet(self, name: str) -> Sheet:
        if name not in self._opened:
            self._opened[name] = self._read(name)
        return self._opened[name]

    def _read(self, name: str) -> Sheet:
        """The sheet's cells, with the errors, merges and hiding that calamine does not report."""
        from python_calamine import CalamineError

        label = f'{self._label}, sheet "{name}"'
        if self._archive and xlsx.cells_spanned(self._archive, name, MOST_CELLS) > MOST_CELLS:
            raise InputError(f"{label}: it spans over {MOST_CELLS:,} cells. Delete stray cells far from the table.")
        try:
            sheet, marks = self._book.get_sheet_by_name(name), self._marks(name)
            rows = sheet.to_python(skip_empty_area=False)
        except (CalamineError, *_DAMAGE) as error:
            raise InputError(f"{label}: the sheet is damaged ({error}). Save the workbook again.") from error
        marks.merged += sheet.merged_cell_ranges or []
        columns = _columns(rows, marks)
        lines = np.arange(1, len(columns[0]) + 1 if columns else 1)
        return Sheet(
            label,
            columns,
            lines,
            f'workbook, sheet "{name}"',
            name=name,
            currency_signs=marks.currency_signs,
            hidden_rows=_covered(marks.hidden_rows, len(lines)),
            hidden_columns=frozenset(np.flatnonzero(_covered(marks.hidden_columns, len(columns))).tolist()),
        )

    def _marks(self, name: str) -> Marks:
        if self._archive is None:
            return xls.marks(self._content, name)
        parts = self._archive.namelist()
        reader = ods if "content.xml" in parts else xlsb if "xl/workbook.bin" in parts else xlsx
        marks: Marks = reader.marks(self._archive, name)
        return marks


def _covered(runs: list[range], count: int) -> Mask:
    is_covered = np.zeros(count, bool)
    for run in runs:
        is_covered[run.start : run.stop] = True
    return is_covered


def _columns(rows: list[list[Any]], marks: Marks) -> list[Cells]:
    """A cell merged downwards stands in each of its rows. One merged sideways, such as a title, stays in its first."""
    height = max([len(rows), *(row + 1 for row, _ in marks.errors)])
    width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column in marks.errors)])
    rows += [[] for _ in range(height - len(rows))]
    for line in rows:
        line += [""] * (width - len(line))
    for (row, column), text in marks.errors.items():
        rows[row][column] = text
    shares_a_number = np.zeros((height, width), bool)
    for (top, left), (bottom, right) in marks.merged:
        if top < height and left < width:
            for line in rows[top + 1 : bottom + 1]:
                line[left] = rows[top][left]
            shares_a_number[top : bottom + 1, left : right + 1] = isinstance(rows[top][left], int | float)
            shares_a_number[top, left] = False
    columns = map(Cells.of, zip(*rows, strict=True))
    return [replace(c, merged=m) if m.any() else c for c, m in zip(columns, shares_a_number.T, strict=True)]
