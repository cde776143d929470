"""The cells under a row of headings, and the record of which of them have been used."""

from collections.abc import Iterable, Sequence

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, listing, suggest
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import TableKind
from alm_cli.loaders.matching import named_columns
from alm_cli.loaders.numerals import holds_numbers
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.text import comparable_label, quoted
from alm_cli.loaders.times import is_time

_CELLS_SAMPLED = 50
_MOST_ROWS_SHOWN = 4
_NEIGHBOURING_ROWS = 2000
_NEIGHBOURING_COLUMNS = 40


class TableBody:
    """A table's rows and columns by position. It tracks what is read, so that `account` can report the rest.

    A row's index counts in the sheet, and its position counts in `rows`. `Table` adds the search for fields.
    """

    def __init__(self, source: Source, kind: TableKind, sheet: Sheet, header: int, headings: list[str]) -> None:
        """Takes every row under the headings that is not empty."""
        self.source = source
        self.kind = kind
        self.sheet = sheet
        self.header_row = header
        """The index of the row of headings, or -1 if the spec supplies them."""
        self.headings = headings
        self.hints = list(headings)
        """Each column's heading, with any row of units beneath it."""
        rows_above = [sheet.row(row) for row in range(header)]
        self.titles = [" ".join(filter(None, cells)) for cells in rows_above if any(cells)]
        """The text of each row above the headings."""
        self.footnotes: list[str] = []

        is_filled = np.logical_or.reduce([cells.is_filled for cells in sheet.columns])
        is_filled[: header + 1] = False
        self.rows: Indices = np.flatnonzero(is_filled)
        """The indices of the rows that are still taken to be data."""
        self.total_rows: Indices = np.empty(0, np.intp)
        """The indices of the rows that are totals of others, which are checked and never counted."""
        self.has_excluded_rows = False
        """Whether the spec leaves out rows of data, which the table's own totals may take in."""

        self.ignored_columns = {
            index for name in source.options.ignored_headings for index in named_columns(headings, name)
        }
        """The columns that the spec lists under `ignore`."""
        self.used_columns: set[int] = set()
        """The columns that the loader has used."""
        self.read_as: dict[int, str] = {}
        """Our name for what each column was last read as."""
        self.converted_columns: set[int] = set()
        """The columns of currencies that the loader applies itself."""
        self.where_columns: set[int] = set()
        """The columns by whose labels the spec's `where` asks for rows."""
        self._settled = set(self.ignored_columns)

    @property
    def place(self) -> str:
        """The file, with the line of the headings if they had to be searched for."""
        if self.sheet.has_headings:
            return self.sheet.label
        return f"{self.sheet.label}, {self.sheet.line(self.header_row)}"

    def listed_headings(self) -> str:
        """The headings, for a message."""
        return listing((f'"{heading}"' for heading in self.headings if heading), most=12)

    def warn(self, complaint: str) -> None:
        """Records a warning about the table as a whole."""
        self.source.reading.warnings.append(f"{self.sheet.label}: {complaint}")

    def column_named(self, name: str, option: str) -> int:
        """The column that one of the spec's options names."""
        indices = named_columns(self.headings, name)
        if len(indices) != 1:
            cure = "Rename one." if indices else suggest(name, filter(None, self.headings))
            raise InputError(
                f'{self.source.at / option}: {self.sheet.label} has {len(indices) or "no"} columns "{name}". {cure}'
            )
        return indices[0]

    def unused_columns(self) -> list[int]:
        """The columns with headings that nothing has read or settled."""
        return [index for index, heading in enumerate(self.headings) if heading and not self.is_accounted_for(index)]

    def is_accounted_for(self, index: int) -> bool:
        """Whether a column has been read, ignored or settled."""
        return index in self.used_columns or index in self._settled

    def mark_accounted_for(self, indices: Iterable[int]) -> None:
        """Marks columns as needing no warning, since the loader knows them to be harmless or has reported them."""
        self._settled.update(indices)

    def cells(self, index: int) -> Cells:
        """A look at a column as the file has it, which does not count as using it."""
        return self.sheet.columns[index].take(self.rows)

    def is_numeric(self, index: int) -> bool:
        """Whether any of a column's first filled cells is a number, or an error value in place of one."""
        return holds_numbers(self.cells(index), _CELLS_SAMPLED)

    def column(self, index: int, name: str, rows: Indices | None = None) -> Column:
        """Reads a column as the field of this name, which counts as using it, and refuses any error values.

        The spec's `values` and `defaults` for the field are applied, unless other `rows` are asked for.
        """
        self.used_columns.add(index)
        self.read_as[index] = name
        column = self.look_at(index, name, rows)
        column.refuse_error_values()
        return column

    def look_at(self, index: int, name: str, rows: Indices | None = None) -> Column:
        """The same as `column` gives, but unchecked, and without counting it as used."""
        row_indices = self.rows if rows is None else rows
        heading = self.headings[index] or f"{index + 1}"

        def place(position: int) -> str:
            return f'{self.sheet.label}, {self.sheet.line(row_indices[position])}, column "{heading}"'

        cells = self.sheet.columns[index].take(row_indices)
        if rows is None:
            cells = self.apply_codes_and_defaults(cells, name)
        return Column(self.source, self.sheet, name, heading, cells, place, self.hints[index], self._neighbours())

    def apply_codes_and_defaults(self, cells: Cells, name: str) -> Cells:
        """The cells with the spec's `values` and `defaults` for the field of this name applied."""
        options = self.source.options
        self.source.applied_options |= {("values", name), ("defaults", name), ("columns", name)}
        if options.values and name in options.values:
            value_by_code = {comparable_label(code): value for code, value in options.values[name].items()}
            labels, _ = cells.distinct()
            codes = [label for label in labels if comparable_label(label) in value_by_code]
            cells = cells.with_replacements({code: value_by_code[comparable_label(code)] for code in codes})
        if options.defaults and name in options.defaults:
            cells = cells.with_replacements({"": options.defaults[name]})
        return cells

    def row_as_column(self, row: int, indices: Sequence[int], name: str, heading: str) -> Column:
        """Reads part of a row, which may be the row of headings, as if it were a column."""
        self.used_columns.update(indices)
        self.read_as |= dict.fromkeys(indices, name)
        if row == self.header_row:
            cells = Cells.of([self.headings[index] for index in indices])
            hint_on_left = self.hints[max(indices[0] - 1, 0)]
            hint = "" if is_time(hint_on_left) else hint_on_left
        else:
            values = [_value_at(self.sheet.columns[index], row) for index in indices]
            cells = self.apply_codes_and_defaults(Cells.of(values), name)
            hint = " ".join(self.hints[index] for index in indices)

        def place(position: int) -> str:
            return f'{self.sheet.label}, {self.sheet.line(max(row, 0))}, column "{self.headings[indices[position]]}"'

        column = Column(self.source, self.sheet, name, heading, cells, place, hint, self._neighbours())
        column.refuse_error_values()
        return column

    def set_aside(self, which: Mask, why: str) -> None:
        """Takes the marked positions out of `rows`, and records the first few with the reason."""
        if not which.any():
            return
        shown = []
        for row in self.rows[which][:_MOST_ROWS_SHOWN]:
            text = " ".join(self.sheet.row(row))
            shown.append(f"{self.sheet.line(row)} {quoted(text)}")
        unshown_count = which.sum() - len(shown)
        more = f" and {unshown_count:,} more" if unshown_count else ""
        self.source.reading.note(f"{why}: {', '.join(shown)}{more}")
        self.rows = self.rows[~which]

    def _neighbours(self) -> list[Cells]:
        return [cells.take(self.rows[:_NEIGHBOURING_ROWS]) for cells in self.sheet.columns[:_NEIGHBOURING_COLUMNS]]


def _value_at(cells: Cells, row: int) -> object:
    """A cell's marked number, or else its text."""
    return cells[row] if np.isnan(cells.number[row]) else cells.number[row]
