"""What the `bonds` sector is: bonds as they stand on one day, and the same bonds along simulated paths."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Mask, Paths, Vector, running_sum, sum_of_products
from alm_cli.assets.bond_class import BondClass
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Detail
from alm_cli.options.position import Course, Followed, Position
from alm_cli.options.together import Options
from alm_cli.roots import newton
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market, RatePaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import INTEREST_RATES

TRACE = 1e-12
"""What is left of an investment that has lost everything."""


class Listing(NamedTuple):
    """Each bond, for a rule that charges them one by one."""

    values: Vector
    """On the scale of the sector's flows."""
    durations: Vector
    """Modified, at the annual yield."""
    ratings: Sequence[str]
    """Empty where none was given."""
    issuers: Sequence[str]
    """Empty for a diversified fund."""
    classes: Sequence[BondClass]


class SimulatedBonds(ABC):
    """The bond sector with its payments on a grid, ready to be followed along paths."""

    @abstractmethod
    def growth(self, market: Market) -> Paths:
        """The total return over each step, as a factor, with proceeds put back into the sector."""

    @abstractmethod
    def value_if_held(self, market: Market, point: int) -> Vector:
        """What 1 invested today is worth at a grid point if nothing is sold and proceeds are lent as cash."""

    @abstractmethod
    def accounts(self, market: Market, follow: Callable[[Position], Course]) -> Followed:
        """The bonds' payments, values and book values, for cash-flow testing. Cash that backs swaps is left out."""

    @property
    def riskless(self) -> "SimulatedBonds":
        """Bonds of the same value and terms that earn no spread of their own."""
        return self


class BondSector(ABC):
    is_rolled: ClassVar[bool] = False
    """Whether the bonds keep their terms as time passes."""

    if TYPE_CHECKING:

        @property
        def flows(self) -> CashFlows:
            """What the bonds held today promise, on any scale, each payment discounted by any credit spread."""

        @property
        def reconciliation(self) -> Detail | None:
            """Each bond's value beside its file's."""

    else:
        reconciliation = None

    @property
    def options(self) -> Options:
        return Options()

    @property
    def option_spreads(self) -> Vector:
        """What each option earns over the bonds' common spread."""
        return np.zeros(len(self.options))

    @property
    def swap_notional(self) -> float:
        """The notional amount of the swaps among the bonds, which can make the sector worth less than nothing."""
        return 0.0

    @property
    def backing(self) -> float:
        """The cash that is among the bonds to back their swaps."""
        return 0.0

    def cost_of_changed_exercise(self, multiple: float, curve: Curve) -> tuple[float, float]:
        """With every spread this many times as wide: the loss if options are exercised as now, and the rest of it."""
        return 0.0, 0.0

    @property
    def exposures(self) -> tuple[str, ...]:
        return INTEREST_RATES, SPREADS, DEFAULTS

    @property
    def follows(self) -> set[str]:
        """The processes that the bonds respond to."""
        return set()

    @property
    def dates(self) -> CashFlows:
        """Some amount at each time when anything is paid."""
        return self.flows

    def income(self, risk_premium: float) -> CashFlows:
        """What is expected to be paid, on the scale of `flows`, given the common spread less its expected losses."""
        return self.flows.growing(risk_premium)

    @abstractmethod
    def listing(self, curve: Curve) -> Listing: ...

    @abstractmethod
    def repriced(self, market: MarketState) -> "BondSector":
        """The same bonds at the same spreads, with another market's curve and indices."""

    @abstractmethod
    def widened(self, moves: Vector | float) -> "BondSector":
        """The same bonds with an amount added to each one's spread. A government's bond takes none."""

    @abstractmethod
    def aged(self, years: float, curve: Curve) -> tuple["BondSector | None", float]:
        """The bonds that are left this much later, and what the others have paid, with interest to that day."""

    def with_cash(self, amount: float) -> "BondSector":
        """The same bonds with cash among them, to back their swaps."""
        raise NotImplementedError("these bonds have no swaps")

    @abstractmethod
    def on_grid(self, grid: Grid, curve: Curve, revaluation_dates: Collection[float]) -> SimulatedBonds: ...


def modified_durations(owners: Indices, flows: CashFlows, values: Vector) -> Vector:
    """The durations at the annual yields that give these values. `owners` says whose each payment is.

    What has no yield, such as a swap or a short position, has a duration of nil.
    """

    def valued_at(forces: Vector) -> tuple[Vector, Vector]:
        parts = flows.amounts * np.exp(-forces[owners] * flows.times)
        worth = np.asarray(np.bincount(owners, parts, len(values)), float)
        return worth, np.bincount(owners, parts * flows.times, len(values)) / worth

    def log_gaps(forces: Vector) -> tuple[Vector, Vector]:
        worth, mean_times = valued_at(forces)
        return np.log(worth / values), np.where((values > 0) & (mean_times > 0), -mean_times, np.nan)

    with np.errstate(all="ignore"):
        forces = newton(log_gaps, np.zeros(len(values)), "the bonds' yields")
        return np.nan_to_num(valued_at(forces)[1] * np.exp(-forces))


def reinvested(paid: Paths, outstanding: Paths, log_growth: Paths) -> tuple[Paths, Mask]:
    """Each step's return on the bonds still outstanding or, once there are none, on cash; and where there are some."""
    live = outstanding[:-1] != 0
    growth = np.exp(log_growth) * np.ones_like(outstanding[:1])
    np.divide(outstanding[1:] + paid[1:], outstanding[:-1], out=growth, where=live)
    return growth, live


def held_to(paid: Paths, outstanding: Vector, rates: RatePaths) -> Vector:
    """The value at the last point of `paid` of all of it, lent as cash since, and of what is still outstanding."""
    log_cash = running_sum(rates.log_growth[: len(paid) - 1])
    return sum_of_products(paid, np.exp(log_cash[-1] - log_cash)) + outstanding
