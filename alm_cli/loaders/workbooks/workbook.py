"""A workbook's sheets, as their author sees them."""

import io
import struct
from dataclasses import replace
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.errors import InputError
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.sheet import MOST_CELLS, MOST_UNPACKED_BYTES, Sheet
from alm_cli.loaders.workbooks import ods, xls, xlsb, xlsx
from alm_cli.loaders.workbooks.sheet_details import Cell, SheetDetails

_ZIP_SIGNATURE = b"PK\x03\x04"
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
WORKBOOK_SIGNATURES = (_ZIP_SIGNATURE, _XLS_SIGNATURE)
_ERRORS_FROM_DAMAGE = (BadZipFile, LookupError, StopIteration, SyntaxError, ValueError, struct.error)


class Workbook:
    """An xlsx, xlsb, xls or ods file."""

    def __init__(self, content: bytes, label: str) -> None:
        """Opens the workbook, unless it unpacks to too much. A sheet is read when it is first asked for."""
        from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._content = content
        self._label = label
        self._sheets_read: dict[str, Sheet] = {}
        try:
            self._archive = ZipFile(io.BytesIO(content)) if content.startswith(_ZIP_SIGNATURE) else None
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
        """The names of all the sheets of cells."""
        self.hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
        """The names of the sheets that are hidden."""

    def sheet(self, name: str) -> Sheet:
        """The sheet with exactly this name."""
        if name not in self._sheets_read:
            self._sheets_read[name] = self._read_sheet(name)
        return self._sheets_read[name]

    def _read_sheet(self, name: str) -> Sheet:
        """The sheet's cells, with the errors, merges and hiding that calamine does not report."""
        from python_calamine import CalamineError

        label = f'{self._label}, sheet "{name}"'
        if self._archive and xlsx.cells_spanned(self._archive, name, trusted_up_to=MOST_CELLS) > MOST_CELLS:
            raise InputError(f"{label}: it spans over {MOST_CELLS:,} cells. Delete stray cells far from the table.")
        try:
            values = self._book.get_sheet_by_name(name)
            details = self._read_details(name)
            rows = values.to_python(skip_empty_area=False)
        except (CalamineError, *_ERRORS_FROM_DAMAGE) as error:
            raise InputError(f"{label}: the sheet is damaged ({error}). Save the workbook again.") from error
        details.merged += values.merged_cell_ranges or []

        columns = _columns(rows, details)
        row_count = len(columns[0]) if columns else 0
        is_hidden_column = _within_ranges(details.hidden_columns, len(columns))
        return Sheet(
            label,
            columns,
            np.arange(1, row_count + 1),
            f'workbook, sheet "{name}"',
            name=name,
            currency_signs=details.currency_signs,
            hidden_rows=_within_ranges(details.hidden_rows, row_count),
            hidden_columns=frozenset(np.flatnonzero(is_hidden_column).tolist()),
        )

    def _read_details(self, name: str) -> SheetDetails:
        if self._archive is None:
            return xls.read_details(self._content, name)
        parts = self._archive.namelist()
        if "content.xml" in parts:
            return ods.read_details(self._archive, name)
        if "xl/workbook.bin" in parts:
            return xlsb.read_details(self._archive, name)
        return xlsx.read_details(self._archive, name)


def _within_ranges(ranges: list[range], count: int) -> Mask:
    is_within = np.zeros(count, bool)
    for span in ranges:
        is_within[span.start : span.stop] = True
    return is_within


def _columns(rows: list[list[Any]], details: SheetDetails) -> list[Cells]:
    """The sheet's columns, with its error values and merged cells filled in."""
    _insert_errors(rows, details.errors)
    if not rows:
        return []
    shares_a_number = _fill_merged_cells(rows, details.merged)

    columns = []
    for values, is_shared in zip(zip(*rows, strict=True), shares_a_number.T, strict=True):
        cells = Cells.of(values)
        columns.append(replace(cells, merged=is_shared) if is_shared.any() else cells)
    return columns


def _insert_errors(rows: list[list[Any]], errors: dict[Cell, str]) -> None:
    """An error may lie beyond the last value, so the rectangle is first widened to take it in."""
    height = max([len(rows), *(row + 1 for row, _ in errors)])
    width = max([len(rows[0]) if rows else 0, *(column + 1 for _, column in errors)])
    rows += [[] for _ in range(height - len(rows))]
    for cells in rows:
        cells += [""] * (width - len(cells))
    for (row, column), text in errors.items():
        rows[row][column] = text


def _fill_merged_cells(rows: list[list[Any]], merged: list[tuple[Cell, Cell]]) -> Mask:
    """Copies each merged cell into the rows below it, and marks by row and column the cells that share a number.

    A cell that is merged sideways, such as a title, stays in its first column.
    """
    height = len(rows)
    width = len(rows[0])
    shares_a_number = np.zeros((height, width), bool)
    for (top, left), (bottom, right) in merged:
        if top < height and left < width:
            value = rows[top][left]
            for cells in rows[top + 1 : bottom + 1]:
                cells[left] = value
            shares_a_number[top : bottom + 1, left : right + 1] = isinstance(value, int | float)
            shares_a_number[top, left] = False
    return shares_a_number
