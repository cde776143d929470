"""The basis on which liabilities are discounted. Assets never see it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from alm_cli.curves.adjustments import MovedCurve, moved_annually
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.market_state import MarketState


@dataclass(frozen=True)
class VolatilityAdjustment:
    """What a publisher adds to one currency's annual zero rates. It is held as the market moves."""

    currency: str | None
    """None is the spec's own."""
    adjusted: Curve
    basic: Curve

    def added_to(self, curve: Curve) -> Curve:
        return moved_annually(curve, self.basic, self.adjusted)


@dataclass(frozen=True)
class DiscountBasis:
    adjustments: tuple[VolatilityAdjustment, ...] = ()

    def moved(self, move: Callable[[Curve], Curve]) -> "DiscountBasis":
        """The basis once its adjusted and basic curves have both been moved alike."""
        return DiscountBasis(
            tuple(replace(own, adjusted=move(own.adjusted), basic=move(own.basic)) for own in self.adjustments)
        )

    def adjustment(self, currency: str | None) -> VolatilityAdjustment | None:
        return next((adjustment for adjustment in self.adjustments if adjustment.currency == currency), None)

    def with_adjustment(self, adjustment: VolatilityAdjustment) -> "DiscountBasis":
        """The basis with this adjustment in place of its currency's."""
        others = (other for other in self.adjustments if other.currency != adjustment.currency)
        return DiscountBasis((*others, adjustment))

    def curve(self, market: MarketState, currency: str | None = None) -> Curve:
        """The curve for payments that are due in a currency, once they are converted at the market's forward rates."""
        adjustment = self.adjustment(currency)
        if adjustment is None:
            return market.curve
        if currency is None:
            return adjustment.added_to(market.curve)
        own = market.curve_of(currency)
        return MovedCurve(market.curve, own, adjustment.added_to(own))
