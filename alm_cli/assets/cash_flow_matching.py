"""Cash-flow matching: a fund whose bonds pay the liabilities' expected flows."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fund import Fund
from alm_cli.assets.strategies import BuyAndHold, Strategy
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve

_NEGLIGIBLE_SHARE = 1e-9


@dataclass(frozen=True)
class CashFlowMatcher:
    """The buyer of matching bonds for the whole book, or for any block that is valued stand-alone."""

    buy_bonds: Callable[[CashFlows], BondSector]
    """The function that gives bonds which promise some payments."""
    strategy: Strategy
    """The strategy that the spec asks for."""

    def fund_for(self, liabilities: CashFlows, fund: Fund, curve: Curve) -> tuple[Fund, Strategy] | None:
        """The fund with bonds that match these liabilities, and the strategy that it is to follow.

        There is none where premiums outweigh payments. Matching bonds are then short positions, with no rate of return.
        """
        present_values = liabilities.amounts * curve.discount(liabilities.times)
        net_value = present_values.sum()
        remaining_values = np.cumsum(present_values[::-1])[::-1]
        is_future = (liabilities.times > 0) & (liabilities.times <= liabilities.end)
        stays_positive = (remaining_values[is_future] > 0).all()

        is_worthless = abs(net_value) <= _NEGLIGIBLE_SHARE * abs(present_values).sum()
        has_wrong_sign = fund.market_value * net_value < 0
        has_other_sectors = len(fund.weights) > 1
        if is_worthless or has_wrong_sign or (has_other_sectors and not stays_positive):
            return None

        is_always_long = stays_positive and net_value > 0 and (present_values[liabilities.times > 0] >= 0).all()
        # A fund of nothing but matched bonds has nothing to rebalance, so holding them is the same thing.
        strategy = self.strategy if has_other_sectors or is_always_long else BuyAndHold
        return replace(fund, bonds=self.buy_bonds(liabilities)), strategy
