"""A bond fund of constant duration: a zero that is bought at each step and sold at the next.

It is that of Djehiche and Horfelt (2004), eq. 3.13.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_class import ORDINARY_BOND
from alm_cli.assets.bond_sector import BondSector, Listing, SimulatedBonds, modified_durations
from alm_cli.assets.portfolio.plain import PlainBonds
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Course, Followed, Position
from alm_cli.scenarios.credit.defaults import CREDIT, SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.market_state import MarketState


@dataclass(frozen=True)
class RolledZero(BondSector):
    duration: float
    spread: float = 0.0
    """The spec's spread. The factor `bonds` earns it, and this class adds what comes of its moving."""
    widening: float = 0.0
    """What has been added to that spread since the fund was priced."""
    is_rolled = True

    @cached_property
    def flows(self) -> CashFlows:
        return CashFlows.of([self.duration], [1.0]).growing(-self.widening)

    @property
    def follows(self) -> set[str]:
        return {SPREADS} if self.spread else set()

    def listing(self, curve: Curve) -> Listing:
        value = np.array([curve.value(self.flows)])
        promised = self.flows.growing(self.spread + self.widening)
        return Listing(value, modified_durations(np.zeros(1, np.intp), promised, value), [""], [""], [ORDINARY_BOND])

    def repriced(self, market: MarketState) -> "RolledZero":
        return self

    def widened(self, moves: Vector | float) -> "RolledZero":
        return replace(self, widening=self.widening + float(np.sum(moves)))

    def aged(self, years: float, curve: Curve) -> tuple["RolledZero", float]:
        return self, 0.0

    def on_grid(self, grid: Grid, curve: Curve, revaluation_dates: Collection[float]) -> SimulatedBonds:
        return _Rolling(self.duration, self.spread, PlainBonds(self.flows, grid, curve))


@dataclass(frozen=True, eq=False)
class _Rolling(SimulatedBonds):
    duration: float
    spread: float
    first_zero: PlainBonds
    """Cash-flow testing takes the fund as the zero that it holds today."""

    def growth(self, market: Market) -> Paths:
        rates = market.rates
        starts, ends = rates.times[:-1], rates.times[1:]
        maturities = np.maximum(starts + self.duration, ends)
        growth = rates.bonds.log_price(slice(1, None), maturities) - rates.bonds.log_price(slice(-1), maturities)
        # A term shorter than the step lies between cash and the zero that lasts the step.
        cash_share = np.maximum(1 - self.duration / (ends - starts), 0)[:, None]
        if cash_share.any():
            growth = growth + cash_share * (rates.log_growth - growth)
        if SPREADS in market.states:
            rise = self.spread * np.expm1(market.states[SPREADS])
            growth = growth + rise[:-1] * (maturities - starts)[:, None] - rise[1:] * (maturities - ends)[:, None]
        credit = market.excess_growth.get(CREDIT)
        return np.exp(growth if credit is None else growth + credit)

    def value_if_held(self, market: Market, point: int) -> Vector:
        value: Vector = self.growth(market)[:point].prod(axis=0)
        return value

    def accounts(self, market: Market, follow: Callable[[Position], Course]) -> Followed:
        return self.first_zero.accounts(market, follow)
