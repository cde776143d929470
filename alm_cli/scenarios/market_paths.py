"""A batch of simulated paths of the market. The market on a single day is in `market_state`."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.memo import Memo


class BondPrices(Protocol):
    """The prices of risk-free zero-coupon bonds along a batch of paths. Maturities are in years from time 0."""

    @property
    def states(self) -> Sequence[Paths]:
        """The rate model's state variables at each grid point. Certain prices, and a file's prices, have none."""

    def log_price(self, points: slice, maturities: Vector) -> Paths:
        """The log price, at each of the grid points, of 1 paid at the corresponding maturity."""

    def prices_at(self, point: int, maturities: Vector) -> Paths:
        """The prices at one grid point, with a row for 1 paid at each maturity."""

    def value_after(self, points: slice, flows: CashFlows) -> Paths:
        """The value, at each of the grid points, of the flows that fall after that point."""


@dataclass(frozen=True, eq=False)
class RatePaths:
    """Interest rates along a batch of paths: what cash earns, and what bonds cost."""

    times: Vector
    """The grid points, in years."""
    log_growth: Paths
    """The log return on cash over each step, which is the integral of the short rate."""
    bonds: BondPrices
    are_from_file: bool = False
    """Whether the paths were read from a file of scenarios."""
    memo: Memo = field(default_factory=Memo, init=False)
    """A cache of what options pay along these paths, since several measures ask for it."""

    @property
    def is_stochastic(self) -> bool:
        """Whether the paths can leave the forward curve. Where they cannot, options pay their expected flows."""
        return self.are_from_file or bool(self.bonds.states)


@dataclass(frozen=True, eq=False)
class MarketPaths:
    """Every risk of the economy, along one batch of paths."""

    rates: RatePaths
    excess_growth: Mapping[str, Paths]
    """Each factor's log change over each step, by its name. For a sector, that is its log return over cash."""
    process_paths: Mapping[str, Any] = field(default_factory=dict)
    """What each process simulated, by its name. A process that is absent goes as expected."""
    path_count: int = 1
    """The number of paths in the processes' states."""
    known_until: int | None = None
    """The grid point beyond which payments are estimated from what is then known. None means the last point."""
    memo: Memo = field(default_factory=Memo, init=False)
    """A cache of what the holdings have worked out along these paths."""

    @property
    def risk_names(self) -> list[str]:
        """The names of the risks other than interest rates."""
        return sorted([*self.excess_growth, *self.process_paths])

    def with_only(self, sources: Collection[str]) -> "MarketPaths":
        """The same paths, with every other factor earning cash and every other process going as expected."""
        excess_growth = {name: steps if name in sources else 0 * steps for name, steps in self.excess_growth.items()}
        states = {name: state for name, state in self.process_paths.items() if name in sources}
        return replace(self, excess_growth=excess_growth, process_paths=states)
