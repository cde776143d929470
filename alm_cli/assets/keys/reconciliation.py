"""The table that sets each holding's value beside the value in its file."""

from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.holdings import HoldingsList
from alm_cli.assets.keys.legs import exchange_rate, values_of
from alm_cli.assets.keys.spreads import dirty_value
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.findings import Detail
from alm_cli.scenarios.market_state import MarketState


def reconcile(
    holdings_list: HoldingsList,
    legs: Sequence[Bond],
    leg_counts: Sequence[int],
    *,
    pricing_market: MarketState,
    market: MarketState,
) -> Detail:
    """The reconciliation, with a row for each holding and then one for the cash in each currency.

    Values are in the spec's currency, and face amounts are in each holding's own. `legs` has every holding's legs in
    turn, and `leg_counts` says how many each holding has.
    """
    holdings = holdings_list.holdings
    cash = holdings_list.cash
    currencies = [*(holding.currency for holding in holdings), *cash]
    exchange_rates = np.array([exchange_rate(currency, market) for currency in currencies])
    cash_amounts = np.array(list(cash.values()))
    cash_values = cash_amounts * exchange_rates[len(holdings) :]
    first_legs = np.cumsum([0, *leg_counts[:-1]])

    def column_from_file(values_by_holding: Sequence[float]) -> Vector:
        return np.asarray(np.append(values_by_holding, cash_amounts) * exchange_rates)

    def column_from_legs(values_by_leg: Vector) -> Vector:
        return np.append(np.add.reduceat(values_by_leg, first_legs), cash_values)

    file_values = column_from_file([dirty_value(holding, pricing_market) for holding in holdings])
    values = column_from_legs(values_of(legs, market))
    columns: dict[str, Vector | Sequence[str]] = {
        "bond": [holding.name for holding in holdings] + ["cash"] * len(cash),
        "rating": [holding.rating or "" for holding in holdings] + [""] * len(cash),
        "currency": [currency or market.indices.home or "" for currency in currencies],
        "face": np.append([holding.face for holding in holdings], cash_amounts),
        "value_on_curve": column_from_legs(values_of(legs, market, at_spreads=False)),
        "spread": np.append([legs[first].spread for first in first_legs], 0 * cash_amounts),
        "value": values,
        "value_at_price": column_from_file([holding.value_at_price for holding in holdings]),
        "file_value": file_values,
        "difference": values - file_values,
    }
    return Detail("reconciliation", columns)
