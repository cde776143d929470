"""What a block of liabilities is. Outgo is positive."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.economy import Market
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.rates import Draws


@dataclass(frozen=True, eq=False)
class Setting:
    """Where a block is sampled."""

    grid: Grid
    curve: Curve
    review: float | None = None
    """A time at which the payments still to come are estimated afresh, from what is then known."""


@dataclass(frozen=True, eq=False)
class Outgo:
    """For a block of paths, with a row for each point of the whole grid."""

    paid: Paths
    foreseen: Paths
    """What has been paid by the review, and what is then expected to be paid after it."""
    systematic: Paths
    """The mean of `paid`, given the market's path: without the luck of deaths and claims."""
    revaluation: Paths | float = 0.0
    """What `foreseen` differs from `paid` by, for payments that respond to the market after the review."""
    by_block: Callable[[str], Paths] = dict[str, Paths]().__getitem__
    """For a whole book, what a block pays."""
    totals: Mapping[str, Vector] = field(default_factory=dict)
    """For a whole book, what each block pays in all."""


Sampler = Callable[[Market, Draws], Outgo]


class Cumulants(Protocol):
    """Of one independent part of the outgo, at chosen grid points."""

    @property
    def covariance(self) -> Matrix: ...

    def third(self, middle: int) -> Matrix:
        """The joint third cumulants of points i <= middle <= k: a row for each i and a column for each k."""


class Liability(Protocol):
    @property
    def expected(self) -> CashFlows: ...

    @property
    def is_random(self) -> bool:
        """Whether the outgo is uncertain even when the market's path is known."""

    def sampler(self, setting: Setting, source: str) -> Sampler:
        """Does once whatever all blocks of paths share. `source` names this block's random streams."""

    def cumulants(self, setting: Setting, points: Indices) -> Iterator[Cumulants]:
        """Of the block's independent parts. `points` include every point at which something is expected."""


@dataclass(frozen=True, eq=False)
class KnownCashFlows:
    expected: CashFlows
    is_random: bool = False

    def sampler(self, setting: Setting, source: str) -> Sampler:
        outgo = setting.grid.place(self.expected, setting.curve)[:, None]
        return lambda market, draws: Outgo(outgo, outgo, outgo)

    def cumulants(self, setting: Setting, points: Indices) -> Iterator[Cumulants]:
        return iter(())
