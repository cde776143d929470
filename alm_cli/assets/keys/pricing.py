"""Turning the table of holdings into a portfolio, with each bond at the spread that gives its price."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.holdings import Holding, HoldingsList, read_holdings
from alm_cli.assets.files.instruments import DERIVATIVES, Instrument
from alm_cli.assets.files.spec_context import SpecContext
from alm_cli.assets.files.table_keys import HoldingsTable
from alm_cli.assets.keys.legs import check_forwards, exchange_rate, legs_of
from alm_cli.assets.keys.reconciliation import reconcile
from alm_cli.assets.keys.spreads import (
    dirty_value,
    refuse_incredible_spreads,
    solve_spreads,
    stated_spread,
    warn_of_missing_spreads,
    write_down_if_in_default,
)
from alm_cli.assets.portfolio.bonds import Bond, cash_as_bond
from alm_cli.assets.portfolio.portfolio import BondPortfolio, with_options_priced
from alm_cli.errors import located
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.nodes import KeyPath


@dataclass(frozen=True, eq=False)
class PricedHoldings:
    """A table of holdings, priced in a run's market."""

    bonds: BondPortfolio
    cash: float
    """The cash that the table lists, apart from any that is held among the bonds."""
    takes_common_spread: bool
    """Whether any bond has no price or spread of its own, and so is valued at the `credit_spread`."""
    lends_by_default: bool
    """Whether there are bonds whose proceeds are lent as cash only because a swap is beside them."""


def read_table_of_holdings(
    table: HoldingsTable,
    at: KeyPath,
    valuation_date: date | None,
    inputs: InputReader,
    market: MarketState,
    credit: Migration | None,
) -> HoldingsList:
    """The holdings as their table lists them. `market` is the one in which their prices were stated."""
    indices = market.indices
    exchange_rates = {code: index.today for code, index in indices.currencies.items()}
    context = SpecContext(
        home_currency=indices.home,
        exchange_rates=tuple(exchange_rates.items()),
        has_inflation=bool(indices.inflation),
        models_credit=bool(credit),
        transition_ratings=credit.transitions.ratings if credit and credit.transitions else (),
    )
    return inputs.read(table, at, read_holdings, table, valuation_date, context)


def price_holdings(
    holdings_list: HoldingsList,
    at: KeyPath,
    common_spread: float,
    pricing_market: MarketState,
    market: MarketState,
    credit: Migration | None,
    inputs: InputReader,
) -> PricedHoldings:
    """The holdings in a run's `market`, at the spreads that their prices give in the `pricing_market`."""
    holdings = holdings_list.holdings
    spreads = np.array([stated_spread(holding, credit) for holding in holdings])
    takes_common_spread = bool(np.isnan(spreads).any())
    if not common_spread:
        warn_of_missing_spreads(holdings, spreads, at, inputs.warnings)
    spreads = np.nan_to_num(spreads, nan=common_spread)

    market_values = np.array([_value_in_home_currency(holding, pricing_market) for holding in holdings])
    check_forwards(holdings, pricing_market, inputs.warnings)
    with located(at):
        spreads = solve_spreads(holdings, spreads, market_values, pricing_market)
    spreads, legs_by_holding = _spreads_and_legs(holdings, spreads, market_values, pricing_market, market)
    with located(at):
        bonds = with_options_priced(leg for legs in legs_by_holding for leg in legs)
    refuse_incredible_spreads(holdings, spreads, market_values, pricing_market)

    has_derivatives = any(bond.is_derivative for bond in bonds)
    cash_among_bonds = _cash_among_bonds(holdings_list, bonds, market, has_derivatives)
    has_one_fixed_spread = not credit and _differ_only_in_payments(holdings_list)
    reconciliation = None
    if not has_one_fixed_spread:
        leg_counts = [len(legs) for legs in legs_by_holding]
        reconciliation = reconcile(holdings_list, bonds, leg_counts, pricing_market=pricing_market, market=market)

    lends_by_default = not holdings_list.proceeds and _has_bonds_beside_a_swap(holdings)
    portfolio = BondPortfolio(
        bonds=[*bonds, *cash_among_bonds],
        migration=credit,
        common_spread=common_spread,
        has_one_fixed_spread=has_one_fixed_spread,
        reconciliation=reconciliation,
        lends_proceeds=lends_by_default or holdings_list.proceeds == "cash",
    )
    other_cash = 0.0 if has_derivatives else holdings_list.cash.get(None, 0.0)
    return PricedHoldings(portfolio, other_cash, takes_common_spread, lends_by_default)


def _value_in_home_currency(holding: Holding, market: MarketState) -> float:
    return dirty_value(holding, market) * exchange_rate(holding.currency, market)


def _spreads_and_legs(
    holdings: Sequence[Holding],
    spreads: Vector,
    market_values: Vector,
    pricing_market: MarketState,
    market: MarketState,
) -> tuple[Vector, list[list[Bond]]]:
    """Each holding's final spread and its legs, once any bonds in default have been written down."""
    final_terms = [
        write_down_if_in_default(holding, spread=spread, market_value=market_value, market=pricing_market)
        for holding, spread, market_value in zip(holdings, spreads.tolist(), market_values.tolist(), strict=True)
    ]
    legs = [legs_of(holding, spread, pricing_market=pricing_market, market=market) for holding, spread in final_terms]
    return np.array([spread for _, spread in final_terms]), legs


def _cash_among_bonds(
    holdings_list: HoldingsList, bonds: Sequence[Bond], market: MarketState, has_derivatives: bool
) -> list[Bond]:
    """Foreign cash stays among the bonds, for its currency's sake. So does all cash if it backs derivatives."""
    last_date = max(1.0, *(bond.maturity for bond in bonds))
    return [
        cash_as_bond(amount, until=last_date, indices=market.indices.followed_by(currency, is_indexed=False))
        for currency, amount in holdings_list.cash.items()
        if amount and (currency or has_derivatives)
    ]


def _differ_only_in_payments(holdings_list: HoldingsList) -> bool:
    """Whether the holdings are all fixed-coupon bonds or cash in the spec's currency, with no prices or ratings."""
    holdings = holdings_list.holdings
    figures = [(holding.value, holding.spread, holding.index_ratio, holding.book_value) for holding in holdings]
    has_figures = not np.isnan(figures).all()
    has_other_terms = any(
        holding.instrument is not Instrument.FIXED or holding.currency or holding.rating for holding in holdings
    )
    has_foreign_cash = any(holdings_list.cash.keys())
    return not (has_figures or has_other_terms or has_foreign_cash)


def _has_bonds_beside_a_swap(holdings: Sequence[Holding]) -> bool:
    instruments = {holding.instrument for holding in holdings}
    return Instrument.SWAP in instruments and not instruments <= set(DERIVATIVES)
