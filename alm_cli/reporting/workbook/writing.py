"""Writing a sheet's cells with XlsxWriter. Numbers keep their full precision, and text stays text."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from alm_cli.formatting import harmless

_HEADING_STYLE = {"bold": True, "font_color": "white", "bg_color": "#1f3a5f"}
_NUMBER_WIDTH = 17
_NARROWEST = 10
_WIDEST = 70


class Number(NamedTuple):
    """A cell that holds a figure."""

    value: float
    format: str
    """The spreadsheet's number format."""


Cell = Number | str | None


class OutputSheet(NamedTuple):
    """One sheet, with its headings in the first row."""

    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    totals: Collection[int] = ()
    """The places of the rows in bold. A sheet with totals has no filter, since sorting would spoil it."""
    note: str = ""
    """A sentence to stand under the table."""


class SheetWriter:
    """Adds sheets to one workbook."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._heading_style = book.add_format(_HEADING_STYLE)
        self._styles: dict[tuple[str, bool], Any] = {}

    def write(self, sheet: OutputSheet) -> None:
        """Writes the cells, and makes each column wide enough for them."""
        worksheet = self._book.add_worksheet(sheet.name)
        for column, heading in enumerate(sheet.headings):
            _write_text(worksheet, 0, column, heading, self._heading_style)
            width = max(len(heading) + 4, _NARROWEST)
            for place, cells in enumerate(sheet.rows):
                cell = cells[column]
                is_bold = place in sheet.totals
                if isinstance(cell, Number):
                    worksheet.write_number(place + 1, column, cell.value, self._style(cell.format, is_bold))
                    width = max(width, _NUMBER_WIDTH)
                elif cell:
                    _write_text(worksheet, place + 1, column, cell, self._style("General", is_bold))
                    width = max(width, len(cell) + 2)
            worksheet.set_column(column, column, min(width, _WIDEST))

        if sheet.note:
            _write_text(worksheet, len(sheet.rows) + 2, 0, sheet.note, self._style("General", is_bold=False))
        worksheet.freeze_panes(1, 0)
        if not sheet.totals:
            worksheet.autofilter(0, 0, len(sheet.rows), len(sheet.headings) - 1)

    def _style(self, number_format: str, is_bold: bool) -> Any:
        key = (number_format, is_bold)
        if key not in self._styles:
            self._styles[key] = self._book.add_format({"num_format": number_format, "bold": is_bold})
        return self._styles[key]


def _write_text(worksheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Text is written as text, so that none can become a formula, a link or markup."""
    text = harmless(text)
    if text.startswith("<r>"):  # XlsxWriter would pass this through as its own XML, but escapes the parts of rich text.
        worksheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        worksheet.write_string(row, column, text, style)
