"""A toy kind of liability: one payment that follows prices, as `{indexed: AMOUNT, due: YEARS}`."""

from dataclasses import dataclass

import numpy as np

from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.keys.block import BlockKeys
from alm_cli.liabilities.liability import Liability, Outgo
from alm_cli.spec.fields import Number, Years


@dataclass(frozen=True, eq=False)
class IndexedPayment(Liability):
    expected: CashFlows
    exposures = ("inflation",)

    def sampler(self, setting, source):
        due, placed = setting.grid.point(self.expected.end), setting.grid.place(self.expected, setting.curve)[:, None]
        review = min(due, setting.grid.point(setting.review)) if setting.review else due

        def sample(market, draws):
            growth = market.excess_growth.get("prices", np.zeros((1, 1)))
            paid, foreseen = (placed * np.exp(growth[:point].sum(axis=0)) for point in (due, review))
            return Outgo(paid, foreseen, systematic=paid, revaluation=foreseen - paid)

        return sample


class IndexedKeys(BlockKeys):
    key = "indexed"
    indexed: Number
    """In today's prices."""
    due: Years

    def blocks(self, at, setting, names):
        return {"": IndexedPayment(CashFlows.of([self.due], [self.indexed]))}
