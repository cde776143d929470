"""The differences between two versions of one result table."""

from typing import Any, NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.reporting.tolerances import Tolerances

MOVED = "moved"
MISSING = "missing"
EXTRA = "extra"

_NUMERIC_KEYS = {"level", "time", "term", "scenario", "shift", "maturity", "origin", "development"}
_WORDING = {"note", "warning", "breach", "flag", "position"}
"""The columns of words for people, which a release may improve."""
_KEY_DECIMALS = 10
_TABLES_OF_PATHS = ("scenarios", "rate_fan")
_EXACT_COLUMNS = ("expected", "limit")
"""The columns that hold no sampling noise, although their rows have standard errors."""
_NEW = " new"
"""The ending of a column's name in the paired rows, where it comes from the new table."""


class Difference(NamedTuple):
    """A figure that has moved, or a row that only one of two results has."""

    kind: str
    table: str
    row: str
    column: str = ""
    golden: float | None = None
    new: float | None = None
    allowed: float = 0.0

    @property
    def size(self) -> float:
        """The move as a share of the larger figure."""
        if self.golden is None or self.new is None:
            return float("inf")
        return abs(self.new - self.golden) / max(abs(self.new), abs(self.golden))

    def __str__(self) -> str:
        place = f"{self.table}: {self.row}"
        if self.kind != MOVED:
            return f"{self.kind} row in {place}"
        sentence = f"{place}: {self.column} moved from {_written(self.golden)} to {_written(self.new)}"
        if self.golden is None or self.new is None:
            return sentence
        change = self.new - self.golden
        relative_change = f", {change / abs(self.golden):+.3g} of it" if self.golden else ""
        return f"{sentence} ({change:+,.6g}{relative_change}; {self.allowed:.3g} allowed)"


def _written(value: float | None) -> str:
    return "empty" if value is None else f"{value:,.12g}"


class PairedTable:
    """Two pandas tables of one name, with their rows paired by their keys and not by their order."""

    def __init__(self, name: str, golden: Any, new: Any, tolerances: Tolerances) -> None:
        self._name = name
        self._golden_columns = golden.columns
        self._new_columns = new.columns
        shared = [column for column in golden if column in new and column not in _WORDING]
        self._keys = [column for column in shared if column in _NUMERIC_KEYS or golden[column].dtype.kind != "f"]
        self._figures = [column for column in shared if column not in self._keys]

        on = [*self._keys, "turn"]
        self._rows = self._keyed(golden).merge(self._keyed(new), "outer", on, suffixes=("", _NEW), indicator=True)
        measures = self._rows["measure"].tolist() if "measure" in self._rows else [None] * len(self._rows)
        self._tolerances = tolerances.for_rows(name, measures)

    def differences(self) -> list[Difference]:
        """The columns and rows that only one table has, and then the figures that have moved."""
        differences = []
        for column in self._golden_columns.symmetric_difference(self._new_columns):
            kind = MISSING if column in self._golden_columns else EXTRA
            differences.append(Difference(kind, self._name, f"the whole column {column}"))
        for kind, side in (MISSING, "left_only"), (EXTRA, "right_only"):
            unpaired = np.flatnonzero(self._rows["_merge"] == side).tolist()
            differences += [Difference(kind, self._name, self._described(row)) for row in unpaired]
        for column in self._figures:
            differences += self._moves(column)
        return differences

    def figure_count(self) -> int:
        """How many of the golden figures are compared."""
        count = 0
        for column in self._figures:
            has_value = ~np.isnan(self._numbers(column))
            count += int(np.sum(self._is_compared(column) & has_value))
        return count

    def _keyed(self, table: Any) -> Any:
        """The table with a column `turn`, by which rows that share a key are paired in order."""
        table = table.round(dict.fromkeys(self._keys, _KEY_DECIMALS))
        table = table.assign(turn=table.groupby(self._keys, dropna=False).cumcount())
        return table.astype({key: object for key in self._keys if table[key].dtype.kind != "f"})

    def _numbers(self, column: str) -> Vector:
        return np.asarray(self._rows[column].to_numpy(float))

    def _is_compared(self, column: str) -> Any:
        """Which rows count. Where standard errors are allowed, figures that are nothing but chance do not."""
        is_paired = (self._rows["_merge"] == "both").to_numpy()
        if "check" in self._keys:
            is_chance = (self._rows["check"] == "paths_beyond_level").to_numpy(bool)
        else:
            is_chance = np.full(len(self._rows), self._name in _TABLES_OF_PATHS)
        allows_noise = self._tolerances.standard_errors > 0
        return is_paired & ~(allows_noise & (is_chance | (column == "std_error")))

    def _allowed(self, column: str) -> Vector:
        """How far each row's figure may move."""
        tolerances = self._tolerances
        allowed: Vector = np.fmax(tolerances.absolute, tolerances.relative * abs(self._numbers(column)))
        if "std_error" not in self._figures or column in _EXACT_COLUMNS:
            return allowed
        error_of_difference = np.hypot(self._numbers("std_error"), self._numbers("std_error" + _NEW))
        return np.asarray(np.fmax(allowed, tolerances.standard_errors * np.nan_to_num(error_of_difference)))

    def _moves(self, column: str) -> list[Difference]:
        """The column's figures that have moved too far, or that are empty on one side only."""
        golden = self._numbers(column)
        new = self._numbers(column + _NEW)
        allowed = self._allowed(column)
        has_moved = (abs(new - golden) > allowed) | (np.isnan(golden) != np.isnan(new))
        moves = []
        for row in np.flatnonzero(self._is_compared(column) & has_moved).tolist():
            figures = _or_none(golden[row]), _or_none(new[row]), float(allowed[row])
            moves.append(Difference(MOVED, self._name, self._described(row), column, *figures))
        return moves

    def _described(self, row: int) -> str:
        """A row by its keys, such as "base, pad, total, level 0.75"."""
        parts = []
        for key in self._keys:
            cell = self._rows[key].iat[row]
            if isinstance(cell, str):
                parts.append(cell)
            elif not np.isnan(cell):
                parts.append(f"{key} {cell:.10g}")
        return ", ".join(filter(None, parts))


def _or_none(number: float) -> float | None:
    return None if np.isnan(number) else float(number)
