"""What a run reports: headline figures, diagnostics, and tables of detail."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import TypeAlias

from alm_cli.arrays import Vector


@dataclass(frozen=True)
class Estimate:
    value: float
    std_error: float | None = None
    """None when the value is exact."""

    def __add__(self, exact: float) -> "Estimate":
        return Estimate(self.value + exact, self.std_error)

    def __mul__(self, exact: float) -> "Estimate":
        return Estimate(self.value * exact, None if self.std_error is None else self.std_error * abs(exact))


@dataclass(frozen=True)
class Figure:
    """A row of the summary. One that does not exist has no value, and a note that says why."""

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
        """Whether it is for the whole book. An amount to be added is stated in cash."""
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
    value, error = (estimate.value, estimate.std_error) if isinstance(estimate, Estimate) else (estimate, None)
    if value is not None and not isfinite(value + (error or 0)):
        value, error, note = None, None, "The projection overflowed: check the size of the rates and volatilities."
    return Figure(measure, method, segment, scenario, level, None if value is None else float(value) + 0.0, error, note)


def notes(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


@dataclass(frozen=True)
class Diagnostic:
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


@dataclass(frozen=True)
class Caution:
    """A warning that has no row of its own."""

    warning: str


Finding: TypeAlias = Figure | Diagnostic | Detail | Caution
