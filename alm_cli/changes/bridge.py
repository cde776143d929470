"""One step of an analysis of change: a run with some sections from the later valuation, and the rest carried over."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.keys.building import Assets, FundBuilder
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.sector import Portfolio
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import WEEK, CashFlows
from alm_cli.curves.keys.building import RunCurve
from alm_cli.errors import InputError
from alm_cli.job.run import RunBuilder
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.keys.block import BlockSetting
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import NO_STRESS


@dataclass(frozen=True, eq=False)
class BridgeStep(RunBuilder):
    renewed: Mapping[str, date | None]
    """The sections that come from the later valuation, with its date."""
    carried: BalanceSheet | None = None
    """The earlier balance sheet, as the steps have left it. None until time has passed or the market has moved."""
    earlier_prices: MarketState | None = None
    """The market in which the earlier holdings were priced."""

    def day(self, section: str) -> date | None:
        return self.renewed.get(section, self.spec.valuation_date)

    def book(self, setting: BlockSetting) -> Book:
        if not self.carried or "liabilities" in self.renewed:
            return super().book(setting)
        return self.carried.book.stressed(NO_STRESS, setting.market)

    def priced_in(self, market: MarketState, curve: RunCurve) -> MarketState:
        if not self.earlier_prices or "assets" in self.renewed:
            return super().priced_in(market, curve)
        return self.earlier_prices

    def assets(self, builder: FundBuilder, sectors: Iterable[str], flows: CashFlows, central_estimate: float) -> Assets:
        """The earlier positions at this step's prices.

        Assets that the spec leaves to equal the liabilities, or to match them, go on doing so.
        """
        built = super().assets(builder, sectors, flows, central_estimate)
        if not self.carried or "assets" in self.renewed:
            return built
        fund = self.carried.fund.repriced(self.carried.market, builder.market)
        if not builder.states_a_value:
            is_aged = fund.bonds and not built.matcher
            return built._replace(fund=replace(built.fund, bonds=fund.bonds) if is_aged else built.fund)
        if fund.market_value < 0:
            raise InputError("the earlier assets do not cover the payments that fell due.")
        is_rematched = built.matcher and fund.bonds and "liabilities" in self.renewed
        return built._replace(fund=replace(fund, bonds=built.fund.bonds) if is_rematched else fund)


def spread_moves(held: BondSector, later: BondSector, widening: float) -> Vector | float:
    """How far each bond's spread has moved. `widening` is the change in the spread that the spec gives for them all.

    A bond is known by its issuer and maturity. One that has gone moves as the rest of its rating did.
    """
    if not isinstance(held, Portfolio):
        return widening
    by_issuer = defaultdict(list)
    for bond in later.bonds if isinstance(later, Portfolio) else ():
        by_issuer[_identity(bond)].append(bond)
    moves, by_rating = {}, defaultdict(list)
    for bond in held.bonds:
        same = [other for other in by_issuer[_identity(bond)] if abs(other.maturity - bond.maturity) < WEEK]
        if same:
            moves[bond] = min((other.spread - bond.spread for other in same), key=abs)
            by_rating[bond.rating].append(moves[bond])
    usual = {rating: float(np.median(own)) for rating, own in by_rating.items()}
    return np.array([moves.get(bond, usual.get(bond.rating, widening * bond.is_risky)) for bond in held.bonds])


def _identity(bond: Bond) -> tuple[str, bool, tuple[str, ...]]:
    return bond.issuer, bond.is_risky, tuple(index.name for index in bond.indices)
