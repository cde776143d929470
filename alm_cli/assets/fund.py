"""The assets held today, and what each of their sectors earns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_sector import BondSector, HeldBonds
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Position
from alm_cli.scenarios.economy import CREDIT, Credit, Market
from alm_cli.scenarios.grid import Grid

CASH = "cash"
BONDS = "bonds"


@dataclass(frozen=True, eq=False)
class Fund:
    market_value: float
    weights: Mapping[str, float]
    """Shares of the market value, summing to 1, for every sector that is ever held."""
    bonds: BondSector | None = None
    glide_path: Mapping[float, Mapping[str, float]] = field(default_factory=dict)
    """The weights at later times."""

    def weight_at(self, sector: str, times: Vector) -> Vector:
        """Linear between the times of the glide path, and level after the last."""
        later = (weights.get(sector, 0.0) for weights in self.glide_path.values())
        return np.interp(times, [0.0, *self.glide_path], [self.weights[sector], *later])

    @property
    def options(self) -> Sequence[Position]:
        return self.bonds.options if isinstance(self.bonds, HeldBonds) else ()

    def bond_scale(self, curve: Curve) -> float:
        """The multiple of the bond sector's own flows that the fund holds."""
        return self.market_value * self.weights[BONDS] / curve.value(self.bonds.flows) if self.bonds else 0.0

    def bond_flows(self, curve: Curve, credit: Credit | None) -> CashFlows:
        """What the bond sector's share of the market value buys, at the curve's prices, less expected defaults."""
        if self.bonds is None:
            return CashFlows.of([], [])
        flows = self.bonds.flows.scaled(self.bond_scale(curve))
        return flows.growing(credit.risk_premium) if credit else flows

    def on_grid(self, grid: Grid, curve: Curve) -> "Fund":
        if not isinstance(self.bonds, HeldBonds):
            return self
        flows, plain = (f and CashFlows(grid.times, grid.place(f, curve)) for f in (self.bonds.flows, self.bonds.plain))
        return replace(self, bonds=replace(self.bonds, flows=flows or self.bonds.flows, plain=plain))

    def growth(self, sector: str, market: Market) -> Paths:
        """A sector's total return over each step, as a factor."""
        if sector == BONDS and self.bonds:
            return self.bonds.growth(market.rates, market.excess_growth.get(CREDIT))
        return np.exp(_log_growth(sector, market))

    def value_if_held(self, sector: str, market: Market, point: int) -> Vector:
        """What 1 put into a sector today is worth at a grid point, if nothing is sold."""
        if sector == BONDS and self.bonds:
            return self.bonds.value_if_held(market.rates, market.excess_growth.get(CREDIT), point)
        value: Vector = np.exp(_log_growth(sector, market)[:point].sum(axis=0))
        return value


def _log_growth(sector: str, market: Market) -> Paths:
    return market.rates.log_growth if sector == CASH else market.rates.log_growth + market.excess_growth[sector]
