"""What a sheet says beside its values."""

from dataclasses import dataclass, field

Cell = tuple[int, int]
"""Row and column, counted from 0."""
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""As Excel's binary formats number them."""


@dataclass
class Marks:
    errors: dict[Cell, str] = field(default_factory=dict)
    """Error values and formulas without results, which would otherwise be read as blank or zero."""
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    """The first and last cell of each range, in the formats for which the library gives none."""
    currency_signs: dict[int, dict[int, str]] = field(default_factory=dict)
    """By column and row."""
    hidden_rows: list[range] = field(default_factory=list)
    """Those hidden by hand, by a filter or by a collapsed group, counted from 0."""
    hidden_columns: list[range] = field(default_factory=list)
