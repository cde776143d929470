"""Strategies: for each path, the assets needed today to meet given cash flows."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Paths, Vector, running_product, running_sum, sum_of_products
from alm_cli.assets.bond_sector import TRACE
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

    def __init__(self, fund: Fund, market: Market) -> None:
        self._fund = fund
        self._market = market

    @abstractmethod
    def _break_even(self, outgo: Paths) -> Funding:
        """The starting assets that leave nothing at the horizon, on the paths where the fund keeps some value."""

    @abstractmethod
    def _is_ruined(self, horizon: int) -> Mask:
        """Whether, on each path, swaps have lost more than the whole fund by a grid point."""

    def funding(self, outgo: Paths) -> Funding:
        """`outgo` has a row for each grid point from today to the horizon.

        Where the fund is ruined, more of it would only lose more, so no starting assets are enough.
        """
        funding = self._break_even(outgo)
        if not self._fund.has_swaps:
            return funding
        is_ruined = self._is_ruined(len(outgo) - 1)
        vast = abs(outgo).sum(axis=0) / TRACE
        return Funding(np.where(is_ruined, vast, funding.needed), np.where(is_ruined, TRACE, funding.growth))

    def left(self, start: float, outgo: Paths) -> Vector:
        """What these starting assets leave at the horizon. It can be less than nothing."""
        needed, growth = self._break_even(outgo)
        return growth * (start - needed)


Strategy = type[Invested]


class ConstantMix(Invested):
    """Rebalanced at every step (Taylor 1990, section 7.3, Case II), so payments are discounted at the mix's return."""

    def __init__(self, fund: Fund, market: Market) -> None:
        super().__init__(fund, market)
        starts = market.rates.times[:-1]
        first, *others = (
            fund.weight_at(sector, starts)[:, None] * fund.growth(sector, market) for sector in fund.weights
        )
        grown = running_product(sum(others, first))
        self._discount = np.reciprocal(grown, out=grown)

    def _break_even(self, outgo: Paths) -> Funding:
        discount = self._discount[: len(outgo)]
        return Funding(sum_of_products(outgo, discount), 1 / discount[-1])

    def _is_ruined(self, horizon: int) -> Mask:
        return np.asarray((self._discount[: horizon + 1] <= 0).any(axis=0))


class BuyAndHold(Invested):
    """Nothing is sold before the horizon; payments are borrowed at the short rate (Taylor 1990, eq. 5.2.10, 6.3.6)."""

    sells = False

    def __init__(self, fund: Fund, market: Market) -> None:
        super().__init__(fund, market)
        self._discount = np.exp(-running_sum(market.rates.log_growth))

    def _growth(self, horizon: int) -> Vector:
        fund = self._fund
        first, *others = (w * fund.value_if_held(sector, self._market, horizon) for sector, w in fund.weights.items())
        return sum(others, first)

    def _break_even(self, outgo: Paths) -> Funding:
        growth = self._growth(len(outgo) - 1)
        discount = self._discount[: len(outgo)]
        return Funding(sum_of_products(outgo, discount) / discount[-1] / growth, growth)

    def _is_ruined(self, horizon: int) -> Mask:
        return self._growth(horizon) <= 0
