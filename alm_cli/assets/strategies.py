"""Investment strategies. Each gives, for every path, the assets needed today to meet some cash flows."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Paths, Vector, running_product, running_sum, sum_of_products
from alm_cli.assets.bond_returns import LEAST_GROWTH
from alm_cli.assets.fund import Fund
from alm_cli.scenarios.market_paths import MarketPaths


class Funding(NamedTuple):
    """What it takes to meet some outgo, on each path."""

    assets_needed: Vector
    """The starting assets that leave nothing at the horizon."""
    growth: Vector
    """What one more unit of starting assets adds at the horizon."""


class InvestedFund(ABC):
    """A fund that follows a strategy along a batch of paths.

    Outgo is point x path, with a row for each grid point from today to the horizon.
    """

    sells_before_horizon: ClassVar[bool] = True
    """Whether anything is sold before the horizon."""

    def __init__(self, fund: Fund, market: MarketPaths) -> None:
        self._fund = fund
        self._market = market

    @abstractmethod
    def _break_even(self, outgo: Paths) -> Funding:
        """The starting assets that leave nothing at the horizon, on the paths where the fund keeps some value."""

    @abstractmethod
    def _is_ruined(self, horizon: int) -> Mask:
        """Whether, on each path, derivatives have lost more than the whole fund by a grid point."""

    def funding(self, outgo: Paths) -> Funding:
        """The starting assets that meet the outgo on each path.

        Where the fund is ruined, more of it would only lose more. No starting assets are enough there, and a vast
        amount stands for that.
        """
        funding = self._break_even(outgo)
        if not self._fund.has_derivatives:
            return funding
        is_ruined = self._is_ruined(len(outgo) - 1)
        vast_amounts = abs(outgo).sum(axis=0) / LEAST_GROWTH
        return Funding(
            assets_needed=np.where(is_ruined, vast_amounts, funding.assets_needed),
            growth=np.where(is_ruined, LEAST_GROWTH, funding.growth),
        )

    def final_assets(self, starting_assets: float, outgo: Paths) -> Vector:
        """What these starting assets leave at the horizon on each path. It can be less than nothing."""
        funding = self._break_even(outgo)
        return funding.growth * (starting_assets - funding.assets_needed)


Strategy = type[InvestedFund]


class ConstantMix(InvestedFund):
    """The fund is rebalanced at every step (Taylor 1990, section 7.3, Case II).

    A step's growth factor is the sum over sectors of weight x growth. With G(t) for the product of those factors up to
    time t, the assets needed are the sum over t of outgo(t) / G(t).
    """

    def __init__(self, fund: Fund, market: MarketPaths) -> None:
        super().__init__(fund, market)
        step_starts = market.rates.times[:-1]
        first, *others = (
            fund.weight_at(sector, step_starts)[:, None] * fund.growth(sector, market) for sector in fund.weights
        )
        fund_index = running_product(sum(others, first))
        self._discount_factors = np.reciprocal(fund_index, out=fund_index)

    def _break_even(self, outgo: Paths) -> Funding:
        discount_factors = self._discount_factors[: len(outgo)]
        return Funding(assets_needed=sum_of_products(outgo, discount_factors), growth=1 / discount_factors[-1])

    def _is_ruined(self, horizon: int) -> Mask:
        return np.asarray((self._discount_factors[: horizon + 1] <= 0).any(axis=0))


class BuyAndHold(InvestedFund):
    """Nothing is sold before the horizon, and payments are borrowed at the short rate.

    The assets needed are the outgo, accumulated to the horizon at the short rate, over what 1 of the fund is then worth
    (Taylor 1990, equations 5.2.10 and 6.3.6).
    """

    sells_before_horizon = False

    def __init__(self, fund: Fund, market: MarketPaths) -> None:
        super().__init__(fund, market)
        self._discount_factors = np.exp(-running_sum(market.rates.log_growth))

    def _growth_to(self, horizon: int) -> Vector:
        first, *others = (
            weight * self._fund.value_if_held(sector, self._market, horizon)
            for sector, weight in self._fund.weights.items()
        )
        return sum(others, first)

    def _break_even(self, outgo: Paths) -> Funding:
        growth = self._growth_to(len(outgo) - 1)
        discount_factors = self._discount_factors[: len(outgo)]
        accumulated_outgo = sum_of_products(outgo, discount_factors) / discount_factors[-1]
        return Funding(assets_needed=accumulated_outgo / growth, growth=growth)

    def _is_ruined(self, horizon: int) -> Mask:
        return self._growth_to(horizon) <= 0
