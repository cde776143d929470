"""The assets held on one day, and what each of their sectors earns."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_sector import BondSector, SimulatedBonds
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.totals import Options
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.sectors.sector import exposure_to

CASH = "cash"
BONDS = "bonds"
LEAST_BACKING = 0.02
"""The least value of a sector with derivatives, as a share of their notional amount, that gives it a rate of return."""
_AMPLE_BACKING = 20
"""The backing, as a multiple of derivatives' notional amount, at which rebalancing hardly changes their size."""
_NEGLIGIBLE_BACKING = 1e-9
"""A sector that is worth less than this share of its derivatives' notional amount does not show their scale."""


@dataclass(frozen=True, eq=False)
class Fund:
    """All the assets: a market value, its split among sectors, and the bonds in the sector `bonds`."""

    market_value: float
    weights: Mapping[str, float]
    """The shares of the market value, which sum to 1, for every sector that is ever held."""
    bonds: BondSector | None = None
    glide_path: Mapping[float, Mapping[str, float]] = field(default_factory=dict)
    """The weights at later times, in years."""
    keeps_its_mix: bool = False
    """Whether the fund was stated as a mix, to which it returns as time passes."""
    simulated_bonds: SimulatedBonds | None = None
    """The bonds on a grid, once the fund has been put on one."""

    @property
    def amounts(self) -> dict[str, float]:
        """Each sector's market value."""
        return {sector: self.market_value * weight for sector, weight in self.weights.items()}

    def weight_at(self, sector: str, times: Vector) -> Vector:
        """A sector's weight is linear between the times of the glide path, and level after the last."""
        later_weights = [weights.get(sector, 0.0) for weights in self.glide_path.values()]
        return np.interp(times, [0.0, *self.glide_path], [self.weights[sector], *later_weights])

    @property
    def options(self) -> Options:
        return self.bonds.options if self.bonds else Options()

    @property
    def has_derivatives(self) -> bool:
        """Whether there are any swaps or forwards among the bonds."""
        return bool(self.bonds and self.bonds.derivative_notional)

    @property
    def has_several_sectors(self) -> bool:
        held_today = [sector for sector, weight in self.weights.items() if weight]
        return bool(self.glide_path) or len(held_today) > 1

    @property
    def exposures(self) -> list[str]:
        """The risks that the fund is exposed to, whether or not they are modelled."""
        of_bonds = self.bonds.exposures if self.bonds else ()
        of_other_sectors = [exposure_to(sector) for sector in self.weights if sector not in (CASH, BONDS)]
        return [*of_bonds, *of_other_sectors]

    @property
    def processes_followed(self) -> set[str]:
        """The names of the processes that the fund responds to."""
        return self.bonds.processes_followed if self.bonds else set()

    @property
    def lacks(self) -> set[Capability]:
        """The capabilities that a measure may ask for, and this fund does not have."""
        lacking = {Capability.FIXED_PAYMENTS} if self.options else set()
        if self.glide_path or (self.bonds and (self.bonds.priced_flows.amounts < 0).any()):
            lacking.add(Capability.LOGNORMAL)
        return lacking

    @property
    def last_date(self) -> float:
        """The time of the last payment that the bonds are expected to make, or that an option allows."""
        last_expected = self.bonds.payment_dates.end if self.bonds else 0
        last_allowed = [float(option.contract.times[-1]) for option in self.options]
        return max([last_expected, *last_allowed])

    def bond_scale(self, curve: Curve) -> float:
        """The multiple of the bond sector's own flows that the fund holds."""
        if not self.bonds:
            return 0.0
        return self.market_value * self.weights[BONDS] / curve.value(self.bonds.priced_flows)

    def cash(self, curve: Curve) -> float:
        """All the fund's cash, with any that backs derivatives."""
        backing_cash = self.bond_scale(curve) * self.bonds.backing_cash if self.bonds else 0.0
        return self.amounts.get(CASH, 0.0) + backing_cash

    def expected_bond_flows(self, curve: Curve, risk_premium: float) -> CashFlows:
        """What the bond sector's share of the market value buys, at the curve's prices, less expected defaults."""
        if self.bonds is None:
            return CashFlows.of([], [])
        return self.bonds.expected_flows(risk_premium).scaled(self.bond_scale(curve))

    def priced_flows(self, curve: Curve) -> CashFlows:
        """The bonds' payments, each discounted at its spread, so that the curve gives their market value."""
        if self.bonds is None:
            return CashFlows.of([], [])
        return self.bonds.priced_flows.scaled(self.bond_scale(curve))

    def with_amounts(self, amounts: Mapping[str, float], bonds: BondSector | None) -> "Fund":
        """A fund with these market values. If they come to nothing, it keeps its weights."""
        total = sum(amounts.values())
        weights = {sector: amount / total for sector, amount in amounts.items()} if total else self.weights
        return replace(self, market_value=total, weights=weights, bonds=bonds)

    def with_bonds(self, bonds: BondSector, before: Curve, after: Curve) -> "Fund":
        """The same positions, once the bonds have become these and the curve has moved."""
        bond_value = self.bond_scale(before) * after.value(bonds.priced_flows)
        return self.with_amounts(self.amounts | {BONDS: bond_value}, bonds)

    def repriced(self, before: MarketState, after: MarketState) -> "Fund":
        """The same positions in another market."""
        fund = self
        if self.bonds:
            bonds = self.bonds.repriced(after)
            if after.spread_shift != before.spread_shift:
                bonds = bonds.widened(after.spread_shift - before.spread_shift)
            if bonds is not self.bonds or after.curve is not before.curve:
                fund = self.with_bonds(bonds, before.curve, after.curve)
        if after.sector_levels == before.sector_levels:
            return fund

        amounts = fund.amounts
        for sector in fund.weights:
            if sector not in (BONDS, CASH):
                amounts[sector] *= after.sector_level(sector) / (before.sector_level(sector) or 1)
        return fund.with_amounts(amounts, fund.bonds)

    def with_derivatives_backed(self, curve: Curve) -> "Fund":
        """The fund with its cash moved beside its derivatives, up to an ample amount, wherever the spec lists it.

        Where that is too little, the sector borrows from the rest of the fund.
        """
        if not (self.bonds and self.has_derivatives) or self.keeps_its_mix:
            return self
        amounts = self.amounts
        cash = amounts.get(CASH, 0.0)
        has_value = abs(amounts[BONDS]) > _NEGLIGIBLE_BACKING * self.bonds.derivative_notional
        scale = self.bond_scale(curve) if has_value else 1.0
        notional = scale * self.bonds.derivative_notional

        most_wanted = _AMPLE_BACKING * notional - scale * self.bonds.backing_cash
        least_needed = LEAST_BACKING * notional - amounts[BONDS]
        transfer = max(min(cash, most_wanted), least_needed)
        if not transfer:
            return self
        amounts |= {BONDS: amounts[BONDS] + transfer, CASH: cash - transfer}
        return self.with_amounts(amounts, self.bonds.with_backing_cash(transfer / scale))

    def aged(self, years: float, before: MarketState, after: MarketState, outgo: float) -> "Fund":
        """The fund on a later day in the market `after`, once it has paid `outgo`, which has interest to that day.

        Every sector but the bonds that are held earns the curve's rate. Income joins the cash, and outgo comes from
        it. If that is not enough, the fund sells a like share of everything else.
        """
        growth = 1 / float(before.curve.discount(np.array([years]))[0])
        amounts = {sector: amount * growth for sector, amount in self.amounts.items()}
        cash = amounts.pop(CASH, 0.0) - outgo

        bonds = self.bonds
        if bonds and not bonds.is_rolled:
            scale = self.bond_scale(before.curve)
            outstanding, income = bonds.aged(years, before.curve)
            bonds = outstanding.repriced(after) if outstanding else None
            cash += scale * income
            del amounts[BONDS]
            if bonds:
                amounts[BONDS] = scale * after.curve.value(bonds.priced_flows)
        invested = sum(amounts.values())

        bonds_have_run_off = self.bonds and not bonds
        if (self.keeps_its_mix or self.glide_path) and not bonds_have_run_off:
            return self._rebalanced_after(years, invested + cash, bonds)

        if 0 < -cash < invested:
            share_kept = 1 + cash / invested
            amounts = {sector: amount * share_kept for sector, amount in amounts.items()}
            cash = 0.0
        without_mix = replace(self, keeps_its_mix=False, glide_path={}, weights={CASH: 1.0})
        return without_mix.with_amounts(amounts | {CASH: cash}, bonds).with_derivatives_backed(after.curve)

    def _rebalanced_after(self, years: float, market_value: float, bonds: BondSector | None) -> "Fund":
        """The fund in the mix that it is to have this much later, with what is left of its glide path."""
        later_day = np.array([years])
        weights = {sector: float(self.weight_at(sector, later_day)[0]) for sector in self.weights}
        glide_path = {time - years: mix for time, mix in self.glide_path.items() if time > years}
        return replace(self, market_value=market_value, weights=weights, bonds=bonds, glide_path=glide_path)

    def on_grid(self, grid: Grid, curve: Curve, revaluation_dates: Collection[float]) -> "Fund":
        """The fund with its bonds ready for simulation."""
        if not self.bonds:
            return self
        return replace(self, simulated_bonds=self.bonds.on_grid(grid, curve, revaluation_dates))

    def growth(self, sector: str, market: MarketPaths) -> Paths:
        """A sector's total return as a factor, by step and path.

        Once derivatives have lost more than their sector had, the other sectors make that good. The derivatives are
        closed out, and the sector earns the short rate from then on.
        """
        if not (sector == BONDS and self.simulated_bonds):
            return np.exp(_log_growth(sector, market))
        growth = self.simulated_bonds.growth(market)
        if not (self.has_derivatives and self.has_several_sectors):
            return growth
        is_closed_out = np.zeros(growth.shape, bool)
        is_closed_out[1:] = np.logical_or.accumulate(growth[:-1] <= 0, axis=0)
        return np.where(is_closed_out, np.exp(market.rates.log_growth), growth)

    def value_if_held(self, sector: str, market: MarketPaths, point: int) -> Vector:
        """What 1 put into a sector today is worth at a grid point, if nothing is sold."""
        if sector == BONDS and self.simulated_bonds:
            return self.simulated_bonds.value_if_held(market, point)
        value: Vector = np.exp(_log_growth(sector, market)[:point].sum(axis=0))
        return value


NO_ASSETS = Fund(0.0, {CASH: 1.0})


def _log_growth(sector: str, market: MarketPaths) -> Paths:
    if sector == CASH:
        return market.rates.log_growth
    return market.rates.log_growth + market.excess_growth[sector]
