"""The number format of each figure in the workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Writer
from alm_cli.presentation.vocabulary import Unit
from alm_cli.reporting.workbook.writing import Cell, Number

WHOLE = "0"
_PLAIN = "#,##0.0000"
_RATE = "0.000%"
_FACTOR = "0.000000"
_UNIT_FORMATS = {Unit.RATIO: "0.0%", Unit.PROBABILITY: "0.00%", Unit.SHARE: "0.00%", Unit.NUMBER: "0.00"}
_COLUMN_FORMATS = {
    "level": "0.0#%",
    "time": "0.00",
    "term": "0.00",
    "maturity": "0.00",
    "origin": "General",
    "development": "General",
    "scenario": "General",
    "frequency": "General",
    **dict.fromkeys(("zero_rate", "forward_rate", "par_rate", "rate", "yield", "yield_residual"), _RATE),
    **dict.fromkeys(("shift", "spread", "coupon", "weight"), _RATE),
    **dict.fromkeys(("discount_factor", "accumulation_factor", "factor", "quoted", "fitted", "residual"), _FACTOR),
}
_FIGURE_COLUMNS = ("value", "std_error", "limit")
"""The columns that are in the unit of their row's measure."""
_SMALLEST_AMOUNT = 1000
"""A column of no known unit is taken to hold money if any of its numbers is this large."""


@dataclass(frozen=True)
class Formats:
    """Gives each number of one result its format."""

    writer: Writer

    @property
    def amount(self) -> str:
        return self.writer.formatter.spreadsheet_format

    def figure(self, row: Row, column: str = "value") -> Cell:
        """A summary row's value or standard error, in the unit of its measure."""
        if row[column] is None:
            return None
        unit = self.writer.vocabulary.unit(row["measure"])
        return Number(row[column], _UNIT_FORMATS.get(unit, self.amount))

    def cells(self, rows: Sequence[Row], column: str) -> list[Cell]:
        """One column of a result table."""
        if rows and "measure" in rows[0] and column in _FIGURE_COLUMNS:
            return [self.figure(row, column) for row in rows]
        values = [row[column] for row in rows]
        if rows and "check" in rows[0] and column not in _COLUMN_FORMATS:  # Each check has a unit of its own.
            return [self._cell(value, self._by_size([value])) for value in values]
        number_format = _COLUMN_FORMATS.get(column) or self._by_size(values)
        return [self._cell(value, number_format) for value in values]

    def _by_size(self, values: Sequence[float | str | None]) -> str:
        is_money = any(isinstance(value, float) and abs(value) >= _SMALLEST_AMOUNT for value in values)
        return self.amount if is_money else _PLAIN

    @staticmethod
    def _cell(value: float | str | None, number_format: str) -> Cell:
        return Number(value, number_format) if isinstance(value, float) else value
