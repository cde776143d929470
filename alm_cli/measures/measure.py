"""What a measure is: it turns each batch of paths into numbers for each path, and all those numbers into findings."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from alm_cli.findings import Finding
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True)
class Needs:
    until: float | None = None
    """How far the paths must run. None if the measure needs no paths."""
    times: Sequence[float] = ()
    """Those that must be on the grid."""
    revaluation_date: float | None = None
    """A time at which the book is to be revalued. The measure then reads nothing that is really paid after it."""


class Measure(ABC):
    precise_figures: ClassVar[tuple[str, ...]] = ()
    """Those that `simulation.precision` applies to."""
    risk_figures: ClassVar[tuple[str, ...]] = ()
    """Those that depend on which risks are modelled, and so have a note of those that are not."""

    @property
    def needs(self) -> Needs:
        return Needs()

    @property
    def tails(self) -> list[Tail]:
        """The quantiles that it reports, towards which the sampling leans. Unobserved names are ignored."""
        return []

    def covers(self, market: set[str], process_risks: set[str]) -> set[str]:
        """The exposures that its figures allow for, given those that the economy and the blocks can simulate."""
        return market | process_risks

    if TYPE_CHECKING:

        @property
        def omits(self) -> tuple[str, ...]:
            """What its own rules ask for and it was not given."""

    else:
        omits = ()

    def for_aiming(self) -> "Measure":
        """Without whatever its tails do not need, for the trial paths."""
        return self

    def prepared(self, projection: Projection) -> "Measure":
        """With any work done that must come before the run's own paths."""
        return self

    def observe(self, batch: Batch) -> Observations:
        return {}

    @abstractmethod
    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]: ...

    def against_base(self, base: Sequence[Finding], own: Sequence[Finding]) -> Sequence[Finding]:
        """What can be said of another run only beside the base run."""
        return ()
