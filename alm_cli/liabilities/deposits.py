"""Guaranteed investment contracts and deferred annuities."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.liability import Cumulants, KnownCashFlows, Outgo, Sampler, Setting
from alm_cli.options.position import Position
from alm_cli.scenarios.economy import Market
from alm_cli.scenarios.rates import Draws


@dataclass(frozen=True, eq=False)
class DepositBlock:
    position: Position
    responds: bool
    """Whether the payments depend on interest rates."""
    is_random: bool = False

    @property
    def expected(self) -> CashFlows:
        return self.position.expected

    def sampler(self, setting: Setting, source: str) -> Sampler:
        if not self.responds:
            return KnownCashFlows(self.expected).sampler(setting, source)

        def sample(market: Market, draws: Draws) -> Outgo:
            course = self.position.simulated(market.rates)
            paid = np.zeros((len(setting.grid.times), course.paid.shape[1]))
            paid[: len(course.paid)] = course.paid
            if setting.review is None:
                return Outgo(paid, paid, paid)
            point, foreseen = setting.grid.point(setting.review), paid.copy()
            foreseen[point] += course.value_after(point)
            foreseen[point + 1 :] = 0
            return Outgo(paid, foreseen, paid, revaluation=foreseen - paid)

        return sample

    def cumulants(self, setting: Setting, points: Indices) -> Iterator[Cumulants]:
        return iter(())
