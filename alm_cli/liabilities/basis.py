"""The basis on which liabilities are discounted. Assets never see it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from alm_cli.curves.adjustments import MovedCurve, with_annual_rates_moved
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.market_state import MarketState


@dataclass(frozen=True)
class VolatilityAdjustment:
    """What a publisher adds to one currency's annual zero rates. It is held as the market moves."""

    currency: str | None
    """The currency's code, or None for the spec's own."""
    adjusted: Curve
    """The publisher's curve with the adjustment."""
    basic: Curve
    """The publisher's curve without it."""

    def added_to(self, curve: Curve) -> Curve:
        """The curve with each annual zero rate raised by the adjusted rate less the basic rate."""
        return with_annual_rates_moved(curve, self.basic, self.adjusted)


@dataclass(frozen=True)
class DiscountBasis:
    """What turns the market's risk-free curves into those that discount the liabilities."""

    adjustments: tuple[VolatilityAdjustment, ...] = ()
    """The volatility adjustment of each currency that has one."""

    def moved(self, move: Callable[[Curve], Curve]) -> "DiscountBasis":
        """The basis once its adjusted and basic curves have both been moved alike."""
        moved_adjustments = (
            replace(adjustment, adjusted=move(adjustment.adjusted), basic=move(adjustment.basic))
            for adjustment in self.adjustments
        )
        return DiscountBasis(tuple(moved_adjustments))

    def adjustment(self, currency: str | None) -> VolatilityAdjustment | None:
        """The currency's volatility adjustment, if it has one."""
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
        foreign_curve = market.curve_of(currency)
        return MovedCurve(market.curve, foreign_curve, adjustment.added_to(foreign_curve))
