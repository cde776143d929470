"""The assets held today, and what each of their sectors earns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Position
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.risk import Stress
from alm_cli.scenarios.sectors.sector import exposure_to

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
        return self.bonds.options if self.bonds else ()

    @property
    def exposures(self) -> list[str]:
        sectors = [exposure_to(sector) for sector in self.weights if sector not in (CASH, BONDS)]
        return [*(self.bonds.exposures if self.bonds else ()), *sectors]

    @property
    def follows(self) -> set[str]:
        """The processes that it responds to."""
        return self.bonds.follows if self.bonds else set()

    @property
    def lacks(self) -> set[Capability]:
        lacking = {Capability.FIXED_PAYMENTS} if self.options else set()
        if self.glide_path or (self.bonds and (self.bonds.flows.amounts < 0).any()):
            lacking.add(Capability.LOGNORMAL)
        return lacking

    @property
    def last_date(self) -> float:
        """Of any payment that the bonds are expected to make, or that an option allows."""
        return max([self.bonds.dates.end if self.bonds else 0, *(float(o.contract.times[-1]) for o in self.options)])

    def bond_scale(self, curve: Curve) -> float:
        """The multiple of the bond sector's own flows that the fund holds."""
        return self.market_value * self.weights[BONDS] / curve.value(self.bonds.flows) if self.bonds else 0.0

    def bond_flows(self, curve: Curve, risk_premium: float) -> CashFlows:
        """What the bond sector's share of the market value buys, at the curve's prices, less expected defaults."""
        if self.bonds is None:
            return CashFlows.of([], [])
        return self.bonds.income(risk_premium).scaled(self.bond_scale(curve))

    def priced_flows(self, curve: Curve) -> CashFlows:
        """The bonds' payments, each discounted at its spread, so that the curve gives their market value."""
        return self.bonds.flows.scaled(self.bond_scale(curve)) if self.bonds else CashFlows.of([], [])

    def value_under(self, stress: Stress, curve: Curve) -> float:
        """With the positions that it holds on today's curve."""
        others = sum(w * (1 + stress.sectors.get(sector, 0.0)) for sector, w in self.weights.items() if sector != BONDS)
        return self.market_value * others + (
            self.bond_scale(curve) * self.bonds.value_under(stress) if self.bonds else 0
        )

    def on_grid(self, grid: Grid, curve: Curve, revaluation_date: float | None) -> "Fund":
        return replace(self, bonds=self.bonds.on_grid(grid, curve, revaluation_date)) if self.bonds else self

    def growth(self, sector: str, market: Market) -> Paths:
        """A sector's total return over each step, as a factor."""
        if sector == BONDS and self.bonds:
            return self.bonds.growth(market)
        return np.exp(_log_growth(sector, market))

    def value_if_held(self, sector: str, market: Market, point: int) -> Vector:
        """What 1 put into a sector today is worth at a grid point, if nothing is sold."""
        if sector == BONDS and self.bonds:
            return self.bonds.value_if_held(market, point)
        value: Vector = np.exp(_log_growth(sector, market)[:point].sum(axis=0))
        return value


def _log_growth(sector: str, market: Market) -> Paths:
    return market.rates.log_growth if sector == CASH else market.rates.log_growth + market.excess_growth[sector]
