"""The basis on which liabilities are discounted. Assets never see it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.adjustments import MovedCurve
from alm_cli.curves.curve import Curve, log_growth
from alm_cli.scenarios.market_state import MarketState


@dataclass(frozen=True)
class VolatilityAdjustment:
    """What a publisher adds to one currency's annual zero rates. It is held as the market moves."""

    currency: str | None
    """None is the spec's own."""
    adjusted: Curve
    basic: Curve

    def added_to(self, curve: Curve) -> Curve:
        return self.adjusted if curve is self.basic else _AdjustedCurve(curve, self)


@dataclass(frozen=True)
class _AdjustedCurve(Curve):
    curve: Curve
    adjustment: VolatilityAdjustment

    def discount(self, times: Vector) -> Vector:
        added = self.adjustment.adjusted.zero_rate(times, "annual") - self.adjustment.basic.zero_rate(times, "annual")
        return np.exp(-log_growth(self.curve.zero_rate(times, "annual") + added, times, "annual"))


@dataclass(frozen=True)
class DiscountBasis:
    adjustments: tuple[VolatilityAdjustment, ...] = ()

    def moved(self, move: Callable[[Curve], Curve]) -> "DiscountBasis":
        """The basis once its adjusted and basic curves have both been moved alike."""
        return DiscountBasis(
            tuple(replace(own, adjusted=move(own.adjusted), basic=move(own.basic)) for own in self.adjustments)
        )

    def curve(self, market: MarketState, currency: str | None = None) -> Curve:
        """The curve for payments that are due in a currency, once they are converted at the market's forward rates."""
        adjustment = next((adjustment for adjustment in self.adjustments if adjustment.currency == currency), None)
        if adjustment is None:
            return market.curve
        if currency is None:
            return adjustment.added_to(market.curve)
        own = market.indices.currencies[currency].own
        assert own
        return MovedCurve(market.curve, own, adjustment.added_to(own))
