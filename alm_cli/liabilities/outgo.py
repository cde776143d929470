"""What a block pays along a batch of paths, and where it is sampled. Outgo is positive."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Draws, Market


@dataclass(frozen=True, eq=False)
class SamplingContext:
    grid: Grid
    curve: Curve
    revaluation_date: float | None = None
    """A time at which the payments still to come are estimated afresh, from what is then known."""
    processes: frozenset[str] = frozenset()
    """The processes that are simulated."""
    needs_run_off: bool = True
    """False if nothing reads what is really paid after the revaluation date, so that it need not be drawn."""
    is_reordered: bool = False
    """Whether a copula will reorder the block's samples, so that they must not follow any path's own normals."""
    joint_normals: Callable[[Draws, str], Vector] | None = None
    """For a block that shares its error with others: gives the normal for each stage, in place of its own."""

    def seen_from(self, market: Market) -> tuple[int, int]:
        """The last point at which the market is known, and the point of the revaluation date."""
        last = len(market.rates.times) - 1 if market.known_until is None else market.known_until
        return last, last if self.revaluation_date is None else min(self.grid.point(self.revaluation_date), last)


@dataclass(frozen=True, eq=False)
class Outgo:
    """Payments for a batch of paths, with a row for each point of the whole grid."""

    paid: Paths
    reestimated: Paths
    """What has been paid by the revaluation date, and what is then expected to be paid after it."""
    systematic: Paths
    """The mean of `paid`, given the market's path. It has no process risk."""
    revaluation: Paths | float = 0.0
    """What must be added to `systematic` to give the mean of `reestimated`, given the market's path."""

    def multiplied(self, reached: Paths, projected: Paths) -> "Outgo":
        """The outgo with what is paid multiplied by `reached`, and what is re-estimated by `projected`."""
        paid = self.paid * reached
        is_same = projected is reached
        reestimated = paid if is_same and self.reestimated is self.paid else self.reestimated * projected
        systematic = paid if self.systematic is self.paid else self.systematic * reached
        revaluation = self.revaluation * projected if np.ndim(self.revaluation) else 0.0
        if not is_same:
            revaluation = revaluation + self.systematic * (projected - reached)
        return Outgo(paid, reestimated, systematic, revaluation)


Sampler = Callable[[Market, Draws], Outgo]
OnPaths = Callable[[Outgo, Market], Outgo]
"""Makes sampled outgo respond to the market's paths."""


@dataclass(frozen=True, eq=False, kw_only=True)
class BookOutgo(Outgo):
    """The outgo of all the blocks together."""

    of_block: Callable[[str], Outgo]
    on_market: Callable[[Market], "BookOutgo"]
    """Gives the outgo with the same process risk on other paths of the market."""
    totals: Mapping[str, Vector] = field(default_factory=dict)
    """What each block pays in all, before reinsurance, with indices as expected."""
