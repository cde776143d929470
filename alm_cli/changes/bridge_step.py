"""One step of an analysis of change: a run with some sections from the later valuation, and the rest carried over."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date

from alm_cli.assets.keys.building import Assets, FundBuilder
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.keys.building import RunCurve
from alm_cli.errors import InputError
from alm_cli.job.run_builder import RunBuilder
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.keys.block import BlockInputs
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import NO_STRESS


@dataclass(frozen=True, eq=False)
class BridgeStep(RunBuilder):
    """Builds a run whose positions are the earlier valuation's, until their own section is renewed."""

    renewed: Mapping[str, date | None]
    """The sections that come from the later valuation, with its date."""
    carried: BalanceSheet | None = None
    """The earlier balance sheet, as the steps have left it. None until time has passed or the market has moved."""
    earlier_prices: MarketState | None = None
    """The market in which the earlier holdings were priced."""

    def day(self, section: str) -> date | None:
        return self.renewed.get(section, self.spec.valuation_date)

    def book(self, context: BlockInputs) -> Book:
        if not self.carried or "liabilities" in self.renewed:
            return super().book(context)
        return self.carried.book.stressed(NO_STRESS, context.market)

    def priced_in(self, market: MarketState, curve: RunCurve) -> MarketState:
        if not self.earlier_prices or "assets" in self.renewed:
            return super().priced_in(market, curve)
        return self.earlier_prices

    def assets(self, builder: FundBuilder, sectors: Iterable[str], flows: CashFlows, central_estimate: float) -> Assets:
        """The earlier positions at this step's prices.

        Assets that the spec leaves to equal the liabilities, or to match them, go on doing so.
        """
        fresh = super().assets(builder, sectors, flows, central_estimate)
        if not self.carried or "assets" in self.renewed:
            return fresh
        carried_fund = self.carried.fund.repriced(self.carried.market, builder.market)

        if not builder.states_a_value:
            if carried_fund.bonds and not fresh.matcher:
                return fresh._replace(fund=replace(fresh.fund, bonds=carried_fund.bonds))
            return fresh

        if carried_fund.market_value < 0:
            raise InputError("the earlier assets do not cover the payments that fell due.")
        is_matched_again = fresh.matcher and carried_fund.bonds and "liabilities" in self.renewed
        if is_matched_again:
            carried_fund = replace(carried_fund, bonds=fresh.fund.bonds)
        return fresh._replace(fund=carried_fund)
