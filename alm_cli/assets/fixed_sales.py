"""The strategy of selling assets in the starting proportions."""

import numpy as np

from alm_cli.arrays import Mask, Paths, Vector, running_product
from alm_cli.assets.fund import Fund
from alm_cli.assets.strategies import Funding, InvestedFund
from alm_cli.errors import ConvergenceError
from alm_cli.scenarios.market_paths import MarketPaths

_MOST_ITERATIONS = 200
_TOLERANCE = 1e-12
"""The error allowed in the assets needed, as a share of the outgo's size."""
_BUMP = 1e-6
"""The extra assets from which their growth is measured, as a share of the outgo's size."""
_TINY = 1e-300


class FixedSales(InvestedFund):
    """Each payment is raised in the starting proportions, with no rebalancing (Taylor 1990, section 7.3, Case I).

    An empty sector's share of a payment falls on the others, and debt is in the starting mix.
    """

    def __init__(self, fund: Fund, market: MarketPaths) -> None:
        super().__init__(fund, market)
        weights = {sector: weight for sector, weight in fund.weights.items() if weight > 0}
        self._weights = np.array(list(weights.values()))[:, None]
        indices = (running_product(fund.growth(sector, market)) for sector in weights)
        self._sector_indices = np.stack(np.broadcast_arrays(*indices), axis=1)  # Point x sector x path.

    def final_assets(self, starting_assets: float, outgo: Paths) -> Vector:
        payments, growth = self._payments_and_growth(outgo)
        return self._final_assets(np.array([starting_assets]), payments, growth)

    def _is_ruined(self, horizon: int) -> Mask:
        fund_index = (self._weights * self._sector_indices[: horizon + 1]).sum(axis=1)
        return np.asarray((fund_index <= 0).any(axis=0))

    def _break_even(self, outgo: Paths) -> Funding:
        is_ruined = self._is_ruined(len(outgo) - 1) if self._fund.has_derivatives else None
        payments, growth = self._payments_and_growth(outgo)
        if is_ruined is not None:
            growth = np.where(is_ruined, 1.0, growth)  # There is no root on those paths, so any that ends will serve.
        return self._solve(payments, growth)

    def _solve(self, payments: Paths, growth: Paths) -> Funding:
        """The starting assets that leave nothing, by the secant method, with bisection if it leaves its bracket.

        The final assets rise with the starting assets along straight pieces. The first guess and slope are those of a
        constant mix.
        """
        constant_mix_index = np.cumprod((self._weights * growth).sum(axis=1), axis=0)
        outgo_size = (abs(payments) / constant_mix_index).sum(axis=0) + _TINY
        guess = (payments / constant_mix_index).sum(axis=0)
        slope = constant_mix_index[-1] + 0 * outgo_size  # The sum has a value for every path.
        low = np.full_like(outgo_size, -np.inf)
        high = np.full_like(outgo_size, np.inf)
        final = self._final_assets(guess, payments, growth)

        for _ in range(_MOST_ITERATIONS):
            is_unsolved = abs(final / slope) > _TOLERANCE * outgo_size
            if not is_unsolved.any():
                bump = _BUMP * outgo_size
                bumped_final = self._final_assets(guess + bump, payments, growth)
                return Funding(assets_needed=guess, growth=(bumped_final - final) / bump)

            low = np.where(final < 0, guess, low)
            high = np.where(final > 0, guess, high)
            secant_guess = guess - final / slope
            is_in_bracket = (secant_guess > low) & (secant_guess < high)
            next_guess = np.where(is_in_bracket, secant_guess, (low + high) / 2)
            next_guess = np.where(is_unsolved, next_guess, guess)

            next_final = self._final_assets(next_guess, payments, growth)
            secant_slope = (next_final - final) / np.where(is_unsolved, next_guess - guess, 1)
            slope = np.where(is_unsolved & (next_final != final), secant_slope, slope)
            guess = next_guess
            final = next_final
        raise ConvergenceError("the assets needed under fixed sales", _MOST_ITERATIONS)

    def _payments_and_growth(self, outgo: Paths) -> tuple[Paths, Paths]:
        """The outgo at the points that have any, and at the horizon; and each sector's growth from one to the next."""
        payment_points = np.flatnonzero(outgo.any(axis=1))
        points = np.union1d(payment_points, [len(outgo) - 1])
        indices = self._sector_indices[points]
        return outgo[points], indices / np.concatenate([self._sector_indices[:1], indices[:-1]])

    def _final_assets(self, starting_assets: Vector, payments: Paths, growth: Paths) -> Vector:
        """What these starting assets leave on each path, after the last payment."""
        values = self._weights * starting_assets
        for payment, sector_growth in zip(payments, growth, strict=True):
            values = values * sector_growth - self._weights * payment
            if values.min() < 0:
                values = self._cover_deficits(values)
        final: Vector = values.sum(axis=0)
        return final

    def _cover_deficits(self, values: Paths) -> Paths:
        """The values, as sector x path, once each sector that has run out has passed its deficit to the others.

        Where the whole fund has run out, its debt is split in the starting mix.
        """
        total = values.sum(axis=0)
        values = np.where(total > 0, values, 0)
        deficit = np.minimum(values, 0).sum(axis=0)
        while deficit.min() < 0:
            seller_weights = self._weights * (values > 0)
            deficit_per_weight = deficit / np.maximum(seller_weights.sum(axis=0), _TINY)
            values = np.maximum(values, 0) + seller_weights * deficit_per_weight
            deficit = np.minimum(values, 0).sum(axis=0)
        values += self._weights * np.minimum(total, 0)
        return np.asarray(values)
