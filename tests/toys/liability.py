"""A toy kind of liability: one payment that follows prices, as `{indexed: AMOUNT, due: YEARS}`."""

from dataclasses import dataclass

import numpy as np

from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.keys.block import BlockKeys
from alm_cli.liabilities.liability import Liability, Risks
from alm_cli.liabilities.outgo import Outgo
from alm_cli.spec.fields import Number, Years


@dataclass(frozen=True, eq=False)
class IndexedPayment(Liability):
    expected: CashFlows
    risks = Risks(exposures=("inflation",))

    def sampler(self, context, stream):
        placed = context.grid.place(self.expected, context.curve)[:, None]
        due = context.grid.point(self.expected.end)
        revalued = min(due, context.grid.point(context.revaluation_date)) if context.revaluation_date else due

        def sample(market, draws):
            growth = market.excess_growth.get("prices", np.zeros((1, 1)))
            paid, reestimated = (placed * np.exp(growth[:point].sum(axis=0)) for point in (due, revalued))
            return Outgo(paid, reestimated, systematic=paid, revaluation=reestimated - paid)

        return sample

    def aged(self, years):
        return IndexedPayment(self.expected.aged(years))


class IndexedKeys(BlockKeys):
    key = "indexed"
    indexed: Number
    """In today's prices."""
    due: Years

    @classmethod
    def examples(cls, size):
        return {"toy": {"indexed": 1000 * size, "due": 4}}

    def sources(self, at, block_inputs, names):
        return {"": IndexedPayment(CashFlows.of([self.due], [self.indexed]))}
