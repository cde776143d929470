"""What a run reports: headline figures, diagnostics, and tables of detail."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import TypeAlias

from alm_cli.arrays import Vector

_OVERFLOWED = "The projection overflowed: check the size of the rates and volatilities."


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error. It can be shifted or scaled by an exact number."""

    value: float
    std_error: float | None = None
    """None when the value is exact."""

    def __add__(self, exact: float) -> "Estimate":
        return Estimate(self.value + exact, self.std_error)

    def __mul__(self, exact: float) -> "Estimate":
        std_error = None if self.std_error is None else self.std_error * abs(exact)
        return Estimate(self.value * exact, std_error)


@dataclass(frozen=True)
class Figure:
    """A row of the summary. A figure that does not exist has no value, and a note that says why."""

    measure: str
    method: str
    segment: str
    scenario: str
    level: float | None
    value: float | None
    std_error: float | None
    note: str

    @property
    def is_overall(self) -> bool:
        """Whether the figure is for the whole book. An amount to be added is stated in cash."""
        return self.segment in ("total", "cash")


def figure(
    measure: str,
    method: str,
    estimate: Estimate | float | None,
    *,
    segment: str = "total",
    scenario: str = "",
    level: float | None = None,
    note: str = "",
) -> Figure:
    """A row of the summary for a simulated estimate, an exact value, or no value. One that overflowed is left empty."""
    if estimate is None:
        return Figure(measure, method, segment, scenario, level, None, None, note)
    if not isinstance(estimate, Estimate):
        estimate = Estimate(estimate)
    if not isfinite(estimate.value + (estimate.std_error or 0)):
        return Figure(measure, method, segment, scenario, level, None, None, _OVERFLOWED)
    value = float(estimate.value) + 0.0  # Adding zero turns a negative zero into zero.
    return Figure(measure, method, segment, scenario, level, value, estimate.std_error, note)


def notes(*sentences: str) -> str:
    """The sentences that are not empty, as one note."""
    return " ".join(filter(None, sentences))


@dataclass(frozen=True)
class Diagnostic:
    """A row of the table of diagnostics: what a check found, and what it expected."""

    check: str
    subject: str
    value: float | None
    expected: float | None = None
    std_error: float | None = None
    time: float | None = None
    level: float | None = None
    warning: str = ""
    """What the user must be told, if the check fails."""


@dataclass(frozen=True, eq=False)
class Detail:
    """Rows for one of the further result tables."""

    table: str
    columns: Mapping[str, Vector | Sequence[str]]

    @property
    def row_count(self) -> int:
        first_column = next(iter(self.columns.values()))
        return len(first_column)


@dataclass(frozen=True)
class Caution:
    """A warning that has no row of its own."""

    warning: str


Finding: TypeAlias = Figure | Diagnostic | Detail | Caution
