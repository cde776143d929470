"""What the `bonds` sector is: bonds as they are on one day, and the same bonds along simulated paths."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_class import BondClass
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Detail
from alm_cli.options.position import Position, ProjectedCashFlows, ProjectedPosition
from alm_cli.options.totals import Options
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import INTEREST_RATES


class BondListing(NamedTuple):
    """The facts about each bond, for a rule that charges bonds one by one."""

    values: Vector
    """The market values, on the scale of the sector's flows."""
    durations: Vector
    """The modified durations, at each bond's annual yield."""
    ratings: Sequence[str]
    """The ratings, which are empty where none was given."""
    issuers: Sequence[str]
    """The issuers. That of a diversified fund is empty."""
    classes: Sequence[BondClass]


class SimulatedBonds(ABC):
    """The bond sector with its payments on a grid, ready to be projected along paths."""

    @abstractmethod
    def growth(self, market: MarketPaths) -> Paths:
        """The total return as a factor, by step and path, with proceeds put back into the sector."""

    @abstractmethod
    def value_if_held(self, market: MarketPaths, point: int) -> Vector:
        """What 1 invested today is worth at a grid point if nothing is sold and proceeds are lent as cash."""

    @abstractmethod
    def project_accounts(
        self, market: MarketPaths, project_option: Callable[[Position], ProjectedPosition]
    ) -> ProjectedCashFlows:
        """The payments, values and book values, for cash-flow testing. Cash that backs derivatives is left out."""

    @property
    def riskless(self) -> "SimulatedBonds":
        """Bonds of the same value and terms that earn no spread of their own."""
        return self


class BondSector(ABC):
    """The bonds that a fund holds on one day. Their amounts may be on any scale, since the fund sets their value."""

    is_rolled: ClassVar[bool] = False
    """Whether the bonds keep their terms as time passes."""

    # A subclass may give these two as dataclass fields or as cached properties, so only the type checker sees them.
    if TYPE_CHECKING:

        @property
        def priced_flows(self) -> CashFlows:
            """What the bonds held today promise, with each payment discounted by any credit spread."""

        @property
        def reconciliation(self) -> Detail | None:
            """The table of each bond's value beside the value in its file."""

    else:
        reconciliation = None

    @property
    def options(self) -> Options:
        """The bonds that can be called, put or prepaid."""
        return Options()

    @property
    def option_spreads(self) -> Vector:
        """What each option earns over the bonds' common spread."""
        return np.zeros(len(self.options))

    @property
    def derivative_notional(self) -> float:
        """The notional amount of the swaps and forwards, which can make the sector worth less than nothing."""
        return 0.0

    @property
    def backing_cash(self) -> float:
        """The cash that is among the bonds to back their derivatives."""
        return 0.0

    def cost_of_changed_exercise(self, multiple: float, curve: Curve) -> tuple[float, float]:
        """The loss if spreads are this many times as wide and options are exercised as now, and the further loss.

        The further loss comes from the change in exercise. Both are 0 if no bond with an option is affected.
        """
        return 0.0, 0.0

    @property
    def exposures(self) -> tuple[str, ...]:
        """The risks that the bonds are exposed to, whether or not they are modelled."""
        return INTEREST_RATES, SPREADS, DEFAULTS

    @property
    def processes_followed(self) -> set[str]:
        """The names of the processes that the bonds respond to."""
        return set()

    @property
    def payment_dates(self) -> CashFlows:
        """Cash flows with some amount at each time when anything is paid."""
        return self.priced_flows

    def expected_flows(self, risk_premium: float) -> CashFlows:
        """The expected payments, on the scale of `priced_flows`.

        `risk_premium` is the common spread less expected losses.
        """
        return self.priced_flows.growing(risk_premium)

    @abstractmethod
    def listing(self, curve: Curve) -> BondListing:
        """Each bond's value, duration, rating, issuer and class."""

    @abstractmethod
    def repriced(self, market: MarketState) -> "BondSector":
        """The same bonds at the same spreads, with another market's curve and indices."""

    @abstractmethod
    def widened(self, moves: Vector | float) -> "BondSector":
        """The same bonds with an amount added to each one's spread. A government's bond takes none."""

    @abstractmethod
    def aged(self, years: float, curve: Curve) -> tuple["BondSector | None", float]:
        """The bonds that are left this much later, and what all of them have paid, with interest to that day."""

    def with_backing_cash(self, amount: float) -> "BondSector":
        """The same bonds with cash among them, to back their derivatives."""
        raise NotImplementedError("these bonds have no swaps")

    @abstractmethod
    def on_grid(self, grid: Grid, curve: Curve, revaluation_dates: Collection[float]) -> SimulatedBonds:
        """The bonds ready for simulation. Their values must be exact on the revaluation dates."""
