"""A bond fund of constant duration: a zero-coupon bond that is bought at each step and sold at the next."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_class import ORDINARY_BOND
from alm_cli.assets.bond_sector import BondListing, BondSector, SimulatedBonds
from alm_cli.assets.modified_duration import modified_durations
from alm_cli.assets.portfolio.common_spread_bonds import CommonSpreadBonds
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Position, ProjectedCashFlows, ProjectedPosition
from alm_cli.scenarios.credit.defaults import CREDIT, SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState


@dataclass(frozen=True)
class ConstantDurationFund(BondSector):
    """A diversified fund that always holds a zero-coupon bond with `duration` years to run."""

    duration: float
    spread: float = 0.0
    """The spec's spread. The factor `bonds` earns it, and this class adds what comes of its moving."""
    widening: float = 0.0
    """What has been added to that spread since the fund was priced."""
    is_rolled = True

    @cached_property
    def priced_flows(self) -> CashFlows:
        return CashFlows.of([self.duration], [1.0]).growing(-self.widening)

    @property
    def processes_followed(self) -> set[str]:
        return {SPREADS} if self.spread else set()

    def listing(self, curve: Curve) -> BondListing:
        values = np.array([curve.value(self.priced_flows)])
        promised = self.priced_flows.growing(self.spread + self.widening)
        durations = modified_durations(np.zeros(1, np.intp), promised, values)
        return BondListing(values, durations, ratings=[""], issuers=[""], classes=[ORDINARY_BOND])

    def repriced(self, market: MarketState) -> "ConstantDurationFund":
        return self

    def widened(self, moves: Vector | float) -> "ConstantDurationFund":
        return replace(self, widening=self.widening + float(np.sum(moves)))

    def aged(self, years: float, curve: Curve) -> tuple["ConstantDurationFund", float]:
        return self, 0.0

    def on_grid(self, grid: Grid, curve: Curve, revaluation_dates: Collection[float]) -> SimulatedBonds:
        return _SimulatedFund(self.duration, self.spread, CommonSpreadBonds(self.priced_flows, grid, curve))


@dataclass(frozen=True, eq=False)
class _SimulatedFund(SimulatedBonds):
    """A fund of constant duration on a grid."""

    duration: float
    spread: float
    todays_bond: CommonSpreadBonds
    """The zero-coupon bond that the fund holds today, which cash-flow testing takes in the fund's place."""

    def growth(self, market: MarketPaths) -> Paths:
        """Each step's growth factor (Djehiche and Horfelt 2004, equation 3.13).

        A step from s to t grows by P(t, T) / P(s, T), where P is a zero-coupon price and T = s + duration. If the
        spread has risen above today's by r(s) and r(t), the logarithm of that gains r(s) (T - s) - r(t) (T - t).
        """
        rates = market.rates
        starts = rates.times[:-1]
        ends = rates.times[1:]
        maturities = np.maximum(starts + self.duration, ends)
        log_growth = rates.bonds.log_price(slice(1, None), maturities) - rates.bonds.log_price(slice(-1), maturities)

        # A term shorter than the step lies between cash and the zero that lasts the step.
        cash_shares = np.maximum(1 - self.duration / (ends - starts), 0)[:, None]
        if cash_shares.any():
            log_growth = log_growth + cash_shares * (rates.log_growth - log_growth)

        if SPREADS in market.process_paths:
            spread_rises = self.spread * np.expm1(market.process_paths[SPREADS])
            terms_when_bought = (maturities - starts)[:, None]
            terms_when_sold = (maturities - ends)[:, None]
            log_growth = log_growth + spread_rises[:-1] * terms_when_bought - spread_rises[1:] * terms_when_sold

        credit_return = market.excess_growth.get(CREDIT)
        if credit_return is not None:
            log_growth = log_growth + credit_return
        return np.exp(log_growth)

    def value_if_held(self, market: MarketPaths, point: int) -> Vector:
        value: Vector = self.growth(market)[:point].prod(axis=0)
        return value

    def project_accounts(
        self, market: MarketPaths, project_option: Callable[[Position], ProjectedPosition]
    ) -> ProjectedCashFlows:
        return self.todays_bond.project_accounts(market, project_option)
