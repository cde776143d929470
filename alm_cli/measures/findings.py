"""What measures report: headline figures, diagnostics, and tables of detail."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import isfinite
from typing import Protocol, TypeAlias

from alm_cli.arrays import Vector
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Block, Observations, Projection
from alm_cli.simulation.sample import Estimate, Sample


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


class Measure(Protocol):
    """Turns each block of paths into per-path numbers, and the collected numbers into findings."""

    @property
    def tails(self) -> list[Tail]:
        """The quantiles that it reports, towards which the sampling leans. Unobserved names are ignored."""

    def paths_until(self, projection: Projection) -> float | None:
        """How far the paths must run; None if the measure needs none."""

    def observe(self, block: Block) -> Observations: ...

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]: ...
