"""Bonds that pay the liabilities' expected flows."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fund import Fund
from alm_cli.assets.strategies import BuyAndHold, Strategy
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve


@dataclass(frozen=True)
class Matcher:
    """Matches the whole book, or any block that is valued as if it stood alone."""

    buy: Callable[[CashFlows], BondSector]
    """Bonds that promise these payments."""
    strategy: Strategy
    """The one that the spec asks for."""

    def fund_for(self, liabilities: CashFlows, fund: Fund, curve: Curve) -> tuple[Fund, Strategy] | None:
        """None where premiums outweigh payments: matching bonds are then short positions, with no rate of return."""
        values = liabilities.amounts * curve.discount(liabilities.times)
        is_future = (liabilities.times > 0) & (liabilities.times <= liabilities.end)
        stays_positive = (np.cumsum(values[::-1])[::-1][is_future] > 0).all()
        is_worthless = abs(values.sum()) <= 1e-9 * abs(values).sum()
        is_mixed = len(fund.weights) > 1
        if is_worthless or fund.market_value * values.sum() < 0 or (is_mixed and not stays_positive):
            return None
        is_always_long = stays_positive and values.sum() > 0 and (values[liabilities.times > 0] >= 0).all()
        # A fund of nothing but matched bonds has nothing to rebalance, so holding them is the same thing.
        strategy = self.strategy if is_mixed or is_always_long else BuyAndHold
        return replace(fund, bonds=self.buy(liabilities)), strategy
