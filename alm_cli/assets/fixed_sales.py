"""Selling in the starting proportions (Taylor 1990, section 7.3, Case I)."""

import numpy as np

from alm_cli.arrays import Mask, Paths, Vector, running_product
from alm_cli.assets.fund import Fund
from alm_cli.assets.strategies import Funding, Invested
from alm_cli.errors import ConvergenceError
from alm_cli.scenarios.market import Market

_MOST_STEPS = 200


class FixedSales(Invested):
    """Nothing is rebalanced.

    An empty sector's share of a payment falls on the others, and debt is in the starting mix.
    """

    def __init__(self, fund: Fund, market: Market) -> None:
        super().__init__(fund, market)
        held = {sector: weight for sector, weight in fund.weights.items() if weight > 0}
        self._weights = np.array(list(held.values()))[:, None]
        indices = (running_product(fund.growth(sector, market)) for sector in held)
        self._indices = np.stack(np.broadcast_arrays(*indices), axis=1)

    def _break_even(self, outgo: Paths) -> Funding:
        """What is left at the end rises with the starting assets along straight pieces: secants, kept in a
        bracket, find its root.
        """
        is_ruined = self._is_ruined(len(outgo) - 1) if self._fund.has_swaps else None
        outgo, growth = self._between_payments(outgo)
        if is_ruined is not None:
            growth = np.where(is_ruined, 1.0, growth)  # There is no root on those paths, so any that ends will serve.
        mixed = np.cumprod((self._weights * growth).sum(axis=1), axis=0)
        size = (abs(outgo) / mixed).sum(axis=0) + 1e-300
        guess, slope = (outgo / mixed).sum(axis=0), mixed[-1] + 0 * size
        low, high, left = np.full_like(size, -np.inf), np.full_like(size, np.inf), self._left(guess, outgo, growth)
        for _ in range(_MOST_STEPS):
            if not (moving := abs(left / slope) > 1e-12 * size).any():
                nudge = 1e-6 * size
                return Funding(guess, (self._left(guess + nudge, outgo, growth) - left) / nudge)
            low, high = np.where(left < 0, guess, low), np.where(left > 0, guess, high)
            step = guess - left / slope
            step = np.where(moving, np.where((step > low) & (step < high), step, (low + high) / 2), guess)
            now = self._left(step, outgo, growth)
            slope = np.where(moving & (now != left), (now - left) / np.where(moving, step - guess, 1), slope)
            guess, left = step, now
        raise ConvergenceError("the assets needed under fixed sales", _MOST_STEPS)

    def _is_ruined(self, horizon: int) -> Mask:
        return np.asarray(((self._weights * self._indices[: horizon + 1]).sum(axis=1) <= 0).any(axis=0))

    def left(self, start: float, outgo: Paths) -> Vector:
        return self._left(np.array([start]), *self._between_payments(outgo))

    def _between_payments(self, outgo: Paths) -> tuple[Paths, Paths]:
        """The payments, and each sector's growth up to each."""
        points = np.union1d(np.flatnonzero(outgo.any(axis=1)), [len(outgo) - 1])
        indices = self._indices[points]
        return outgo[points], indices / np.concatenate([self._indices[:1], indices[:-1]])

    def _left(self, start: Vector, outgo: Paths, growth: Paths) -> Vector:
        """What these starting assets leave. A sector that runs out passes its share of the sales to the others."""
        weights = self._weights
        values = weights * start
        for payment, factors in zip(outgo, growth, strict=True):
            values = values * factors - weights * payment
            if not values.min() < 0:
                continue
            total = values.sum(axis=0)
            values = np.where(total > 0, values, 0)
            while (deficit := np.minimum(values, 0).sum(axis=0)).min() < 0:
                sellers = weights * (values > 0)
                values = np.maximum(values, 0) + sellers * (deficit / np.maximum(sellers.sum(axis=0), 1e-300))
            values += weights * np.minimum(total, 0)
        left: Vector = values.sum(axis=0)
        return left
