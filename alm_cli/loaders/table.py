"""A table within a sheet, as a loader uses it: columns by field, and only the rows that are data."""

from collections.abc import Callable

import numpy as np

from alm_cli.errors import InputError, counted, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.notes import set_aside_leading_rows, set_aside_note_rows
from alm_cli.loaders.row_options import apply_row_options
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source
from alm_cli.loaders.table_body import TableBody
from alm_cli.loaders.text import as_yaml, quoted, same_text
from alm_cli.loaders.total_rows import set_aside_totals

_DIGITS_WITHOUT_LETTERS = r"^[^\pL]*\d[^\pL]*$"


class Table(TableBody):
    """A table that has been found in an input, with the spec's choice of rows applied."""

    def __init__(self, source: Source, kind: TableKind, sheet: Sheet, header: int, headings: list[str]) -> None:
        super().__init__(source, kind, sheet, header, headings)
        source.tables.append(self)
        self._record_layout()
        apply_row_options(self)

    def find(self, field: Field, ignoring: int | None = None) -> int | None:
        """The column that holds a field, if there is one, other than the column `ignoring`. Two rivals stop the run."""
        headings = ["" if index == ignoring else heading for index, heading in enumerate(self.headings)]
        indices = matching_columns(self.source, headings, field)
        if len(indices) > 1 and self.kind.has_spare_columns:
            indices = [index for index in indices if self.cells(index).is_filled.any()] or indices
        if len(indices) > 1:
            raise self._rivals_error(field, [self.headings[index] for index in indices])
        if indices:
            return indices[0]

        mapped_heading = self.source.options.columns.get(field.name)
        if mapped_heading:
            self.column_named(mapped_heading, "columns")  # This stops the run if the table lacks the heading.
        return None

    def require(self, field: Field) -> int:
        """The column that holds a field which the table must have."""
        index = self.find(field)
        if index is None:
            raise InputError(
                f"{self.place}: no column gives the {field.name}; the headings are {self.listed_headings()}.\n"
                + self.source.at.cure_by_adding(f"columns: {{{field.name}: HEADING}}")
            )
        return index

    def optional_column(self, field: Field) -> Column | None:
        """Reads a field, if the table has it."""
        index = self.find(field)
        return None if index is None else self.column(index, field.name)

    def required_column(self, field: Field) -> Column:
        """Reads a field that the table must have."""
        return self.column(self.require(field), field.name)

    def set_aside_notes(self, key: int, key_is_label: bool = False) -> None:
        """Leaves only data in `rows`. `key` is the column that says what each row is: its time, term or name."""
        set_aside_totals(self, key, key_is_label)
        set_aside_note_rows(self, key_is_label)
        self._refuse_overflow()
        if not len(self.rows):
            raise InputError(f"{self.place}: there are no rows of data under the headings. Check the export.")

    def set_aside_preamble(self, is_preamble: Callable[[int], bool]) -> None:
        """Takes out the rows between the headings and the data, which `is_preamble` tells by position."""
        set_aside_leading_rows(self, is_preamble)

    def _record_layout(self) -> None:
        """Records where the table was found, and what lies around it."""
        reading = self.source.reading
        headings_line = f"; headings on {self.sheet.line(self.header_row)}" if self.header_row > 0 else ""
        reading.note(self.sheet.description + headings_line)

        other_sheets = [name for name in self.source.sheet_names if name != self.sheet.name]
        if other_sheets:
            reading.note(f"other sheets: {listing(other_sheets, most=4)}")
        if self.titles:
            reading.note(f"above the headings, not data: {listing(map(quoted, self.titles), most=3)}")

        last_row = int(self.rows.max(initial=self.header_row))
        empty_count = last_row - self.header_row - len(self.rows)
        if empty_count:
            reading.note(f"{counted(empty_count, 'empty row')} passed over")

    def _rivals_error(self, field: Field, headings: list[str]) -> InputError:
        if same_text(headings[0], headings[1]):
            cure = "Rename one."
        else:
            cure = self.source.at.cure_by_adding(
                *(f"columns: {{{field.name}: {as_yaml(heading)}}}" for heading in headings)
            )
        names = " and ".join(f'"{heading}"' for heading in headings)
        return InputError(f"{self.place}: {names} could each be the {field.name}.\n{cure}")

    def _refuse_overflow(self) -> None:
        """A number beyond the last heading of delimited text means that a separator fell inside a cell."""
        if not self.sheet.separator:
            return
        file_headings = self.source.options.header or self.sheet.row(self.header_row)
        last_headed = max(index for index, heading in enumerate(file_headings) if heading)
        for index in range(last_headed + 1, len(self.headings)):
            cells = self.cells(index)
            is_number = cells.matching(_DIGITS_WITHOUT_LETTERS) | ~np.isnan(cells.number)
            if is_number.any():
                self.column(index, name="").refuse(
                    is_number,
                    "{} lies beyond the last heading. If the separator is also inside a number, put the number in "
                    "quotes.",
                )


def tables_in(source: Source) -> list[Table]:
    """The tables that have been found in an input. A source only holds them, and does not know their type."""
    return source.tables
