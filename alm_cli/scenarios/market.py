"""A batch of simulated paths, and the random numbers that make it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from numpy.random import Generator

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.memo import Memo


class Draws(Protocol):
    @property
    def paths(self) -> int: ...

    @property
    def first(self) -> int:
        """The number of this batch's first path."""

    def normal(self, source: str) -> Vector:
        """One standard normal for each path."""

    def generator(self, source: str) -> Generator:
        """A stream of this batch's own, for whatever is not a Brownian motion."""

    def normals(self, source: str) -> Paths:
        """Independent standard normals, one per step and path. A source gives the same ones every time."""

    def minor_normals(self, source: str) -> Paths:
        """Standard normals, one per step and path, for what happens within a step and adds little variance."""


class BondPrices(Protocol):
    @property
    def states(self) -> Sequence[Paths]:
        """Those of the model behind the prices, at each grid point. None if the prices are certain or given."""

    def log_price(self, points: slice, maturities: Vector) -> Paths:
        """At each of the grid points, the log price of 1 paid at the corresponding maturity."""

    def prices_at(self, point: int, maturities: Vector) -> Paths:
        """At one grid point, a row for the price of 1 paid at each maturity."""

    def value_after(self, points: slice, flows: CashFlows) -> Paths:
        """At each of the grid points, the value of the flows that fall after it."""


@dataclass(frozen=True, eq=False)
class RatePaths:
    times: Vector
    log_growth: Paths
    """The integral of the short rate over each step."""
    bonds: BondPrices
    are_given: bool = False
    """By a file of scenarios."""
    memo: Memo = field(default_factory=Memo, init=False)
    """What options pay along these paths, which several measures ask."""

    @property
    def is_stochastic(self) -> bool:
        """Whether the paths can leave the forward curve. Where they cannot, options pay their expected flows."""
        return self.are_given or bool(self.bonds.states)


@dataclass(frozen=True, eq=False)
class Market:
    """A batch of paths."""

    rates: RatePaths
    excess_growth: Mapping[str, Paths]
    """By the name of each factor, its log change over each step. For a sector, that is its return over cash."""
    states: Mapping[str, Any] = field(default_factory=dict)
    """By the name of each process, what it simulated. One that is absent goes as expected."""
    paths: int = 1
    """How many the states have."""
    known_until: int | None = None
    """The point beyond which payments are estimated from what is then known. None is the last."""
    memo: Memo = field(default_factory=Memo, init=False)
    """What the holdings have worked out along these paths."""

    @property
    def sources(self) -> list[str]:
        """The risks other than rates."""
        return sorted([*self.excess_growth, *self.states])

    def with_only(self, sources: Collection[str]) -> "Market":
        """The same paths, with every other factor earning cash and every other process going as expected."""
        growth = {name: steps if name in sources else 0 * steps for name, steps in self.excess_growth.items()}
        states = {name: state for name, state in self.states.items() if name in sources}
        return replace(self, excess_growth=growth, states=states)
