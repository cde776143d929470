"""The interface of every measure.

A measure observes each batch of paths, which gives some named numbers for each path. Once all the paths have been
observed, it reports its findings from those numbers.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from alm_cli.findings import Finding
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True)
class Needs:
    """What a measure needs of the projection. Times are in years from the valuation date."""

    until: float | None = None
    """The time to which the paths must run. None if the measure needs no paths."""
    times: Sequence[float] = ()
    """The times that must be points of the grid."""
    revaluation_date: float | None = None
    """A time at which the book is to be revalued. The measure then reads nothing that is really paid after it."""


class Measure(ABC):
    """A calculation that gives rows of the results, with or without simulated paths."""

    precise_figures: ClassVar[tuple[str, ...]] = ()
    """The names of the figures that `simulation.precision` applies to."""
    risk_figures: ClassVar[tuple[str, ...]] = ()
    """The names of the figures that depend on which risks are modelled. Their notes list the risks that are not."""

    @property
    def needs(self) -> Needs:
        return Needs()

    @property
    def tails(self) -> list[Tail]:
        """The quantiles that the measure reports, towards which importance sampling shifts the paths.

        A tail is ignored if nothing is observed under its name.
        """
        return []

    def covered_exposures(self, market: set[str], process_risks: set[str]) -> set[str]:
        """The exposures that the measure's figures allow for.

        `market` has the exposures that the economy can simulate, and `process_risks` those that the blocks can.
        """
        return market | process_risks

    # A subclass may make this a dataclass field, which a real property would forbid.
    if TYPE_CHECKING:

        @property
        def omitted_parts(self) -> tuple[str, ...]:
            """The parts that the measure's own rules ask for, and that it was not given."""

    else:
        omitted_parts = ()

    def for_importance_sampling(self) -> "Measure":
        """A cheaper copy of the measure, for the trial paths. It need observe only the numbers in `tails`."""
        return self

    def prepare(self, projection: Projection) -> "Measure":
        """A copy of the measure with any work done that must come before the run's own paths."""
        return self

    def observe(self, batch: Batch) -> Observations:
        """The named numbers, one for each path of the batch, from which `report` will work."""
        return {}

    @abstractmethod
    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The measure's findings, from its observations of all the paths. `sample` has those paths' weights."""

    def compare_with_base(self, base_findings: Sequence[Finding], run_findings: Sequence[Finding]) -> Sequence[Finding]:
        """The findings that come from comparing another run's findings with those of the base run."""
        return ()
