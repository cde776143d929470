"""What a workbook's sheet says beside its values."""

from dataclasses import dataclass, field

Cell = tuple[int, int]
"""A cell's row and column, counted from 0."""
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""The error values, by the numbers that Excel's binary formats give them."""
OTHER_ERROR = "#ERROR!"


@dataclass
class SheetDetails:
    """The things in a sheet that the library which reads its values passes over."""

    errors: dict[Cell, str] = field(default_factory=dict)
    """Error values and formulas without results, which would otherwise be read as blank or zero."""
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    """The first and last cell of each merged range, in the formats for which the library gives none."""
    currency_signs: dict[int, dict[int, str]] = field(default_factory=dict)
    """The currencies that the cells' formats show, by column and row."""
    hidden_rows: list[range] = field(default_factory=list)
    """The rows that are hidden by hand, by a filter or by a collapsed group, counted from 0."""
    hidden_columns: list[range] = field(default_factory=list)
