"""What a block pays along a batch of paths, and the context in which it is sampled. Outgo is positive."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths


@dataclass(frozen=True, eq=False)
class SamplingContext:
    """What a source must know of a simulation before any path is drawn."""

    grid: Grid
    curve: Curve
    """The curve by which a payment between two grid points keeps its value when it is placed on them."""
    revaluation_date: float | None = None
    """A time at which the payments still to come are estimated afresh, from what is then known."""
    processes: frozenset[str] = frozenset()
    """The names of the processes that are simulated."""
    needs_run_off: bool = True
    """Whether anything reads what is really paid after the revaluation date. If not, that need not be drawn."""
    is_reordered: bool = False
    """Whether a copula will reorder the block's samples, so that they must not follow any path's own normals."""
    joint_normals: Callable[[Draws, str], Vector] | None = None
    """A function that gives each stage's normal in place of the block's own, if it shares its error with others."""

    def last_known_and_revaluation_points(self, market: MarketPaths) -> tuple[int, int]:
        """The last grid point at which the market is known, and the point of the revaluation date.

        The second is the same as the first if there is no revaluation date, or if that comes later.
        """
        last_known_point = len(market.rates.times) - 1 if market.known_until is None else market.known_until
        if self.revaluation_date is None:
            return last_known_point, last_known_point
        return last_known_point, min(self.grid.point(self.revaluation_date), last_known_point)


@dataclass(frozen=True, eq=False)
class Outgo:
    """Payments for a batch of paths, with a row for each point of the whole grid."""

    paid: Paths
    """What is really paid."""
    reestimated: Paths
    """What has been paid by the revaluation date, and what is then expected to be paid after it."""
    systematic: Paths
    """The mean of `paid`, given the market's path. It has no process risk."""
    revaluation: Paths | float = 0.0
    """What must be added to `systematic` to give the mean of `reestimated`, given the market's path."""

    def multiplied(self, on_paid: Paths, on_reestimated: Paths) -> "Outgo":
        """The outgo with one multiple on what is paid, and another on what is re-estimated.

        Views that are one array stay so wherever they can, which saves time and memory.
        """
        has_one_multiple = on_reestimated is on_paid
        paid = self.paid * on_paid
        reestimated = paid if has_one_multiple and self.reestimated is self.paid else self.reestimated * on_reestimated
        systematic = paid if self.systematic is self.paid else self.systematic * on_paid

        revaluation = self.revaluation * on_reestimated if np.ndim(self.revaluation) else 0.0
        if not has_one_multiple:
            revaluation = revaluation + self.systematic * (on_reestimated - on_paid)
        return Outgo(paid, reestimated, systematic, revaluation)


Sampler = Callable[[MarketPaths, Draws], Outgo]
"""A function that samples a source's outgo for a batch of paths."""
PathAdjuster = Callable[[Outgo, MarketPaths], Outgo]
"""A function that makes sampled outgo respond to the market's paths."""


@dataclass(frozen=True, eq=False, kw_only=True)
class BookOutgo(Outgo):
    """The outgo of all the blocks together."""

    of_block: Callable[[str], Outgo]
    """A function that gives the outgo of the block with some name."""
    on_market: Callable[[MarketPaths], "BookOutgo"]
    """A function that gives the outgo with the same process risk on other paths of the market."""
    gross_totals: Mapping[str, Vector] = field(default_factory=dict)
    """What each block pays in all on each path, before reinsurance, with indices as expected."""
