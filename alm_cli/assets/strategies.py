"""Strategies: for each path, the assets needed today to meet given cash flows."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from alm_cli.arrays import Paths, Vector, running_product, running_sum, sum_of_products
from alm_cli.assets.fund import Fund
from alm_cli.scenarios.market import Market


class Funding(NamedTuple):
    needed: Vector
    """The starting assets that leave nothing at the horizon."""
    growth: Vector
    """What one more unit of starting assets adds at the horizon."""


class Invested(ABC):
    """A fund following a strategy along a batch of paths."""

    sells: ClassVar[bool] = True
    """Whether anything is sold before the horizon."""

    @abstractmethod
    def __init__(self, fund: Fund, market: Market) -> None: ...

    @abstractmethod
    def funding(self, outgo: Paths) -> Funding:
        """`outgo` has a row for each grid point from today to the horizon."""

    def left(self, start: float, outgo: Paths) -> Vector:
        """What these starting assets leave at the horizon."""
        needed, growth = self.funding(outgo)
        return growth * (start - needed)


Strategy = type[Invested]


class ConstantMix(Invested):
    """Rebalanced at every step (Taylor 1990, section 7.3, Case II), so payments are discounted at the mix's return."""

    def __init__(self, fund: Fund, market: Market) -> None:
        starts = market.rates.times[:-1]
        first, *others = (
            fund.weight_at(sector, starts)[:, None] * fund.growth(sector, market) for sector in fund.weights
        )
        grown = running_product(sum(others, first))
        self._discount = np.reciprocal(grown, out=grown)

    def funding(self, outgo: Paths) -> Funding:
        discount = self._discount[: len(outgo)]
        return Funding(sum_of_products(outgo, discount), 1 / discount[-1])


class BuyAndHold(Invested):
    """Nothing is sold before the horizon; payments are borrowed at the short rate (Taylor 1990, eq. 5.2.10, 6.3.6)."""

    sells = False

    def __init__(self, fund: Fund, market: Market) -> None:
        self._fund, self._market = fund, market
        self._discount = np.exp(-running_sum(market.rates.log_growth))

    def funding(self, outgo: Paths) -> Funding:
        fund, horizon = self._fund, len(outgo) - 1
        discount = self._discount[: horizon + 1]
        first, *others = (w * fund.value_if_held(sector, self._market, horizon) for sector, w in fund.weights.items())
        growth = sum(others, first)
        return Funding(sum_of_products(outgo, discount) / discount[-1] / growth, growth)
