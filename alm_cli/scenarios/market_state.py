"""The market on one day. A stress, another run and a later day are each this object, changed."""

from dataclasses import dataclass, replace

from alm_cli.curves.adjustments import ForwardCurve, with_parallel_shift
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.indices import MarketIndices
from alm_cli.scenarios.rates.model import RateModel
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True)
class MarketState:
    """The market data on which the balance sheet is valued on one day."""

    curve: Curve
    """The risk-free curve of the home currency, with no volatility adjustment."""
    indices: MarketIndices
    """Expected inflation, and each foreign currency's price and curve."""
    rate_model: RateModel
    """The model on which options are priced."""
    spread_shift: float = 0.0
    """What has been added to credit spreads since the holdings were priced."""
    sector_levels: tuple[tuple[str, float], ...] = ()
    """The name and level of each sector that has moved from 1 since the spec gave the assets' values."""

    def sector_level(self, sector: str) -> float:
        """A sector's index, which was 1 when the spec gave the assets' values."""
        return dict(self.sector_levels).get(sector, 1.0)

    def curve_of(self, currency: str | None) -> Curve:
        """The risk-free curve of a currency. None means the home currency."""
        if currency is None:
            return self.curve
        return self.indices.currencies[currency].foreign_curve or self.curve

    def stressed(self, stress: Stress) -> "MarketState":
        """The market just after a stress. Curves are replaced first, and then any shift of rates is added."""
        unshifted_curve = stress.curve or self.curve
        indices = self.indices.with_home_curve_moved(before=self.curve, after=unshifted_curve)
        if stress.curves_by_currency:
            unshifted_curve = stress.curves_by_currency.get(None, unshifted_curve)
            indices = indices.with_curves(stress.curves_by_currency, home_curve=unshifted_curve)

        curve = with_parallel_shift(unshifted_curve, stress.rates)
        indices = indices.stressed(stress, curve)

        stressed_levels = {
            sector: self.sector_level(sector) * (1 + change) for sector, change in stress.sectors.items()
        }
        sector_levels = dict(self.sector_levels) | stressed_levels
        return replace(
            self,
            curve=curve,
            indices=indices,
            spread_shift=self.spread_shift + stress.spreads,
            sector_levels=tuple(sector_levels.items()),
        )

    def rolled_forward(self, years: float) -> "MarketState":
        """The market this many years later, if today's forward rates come true."""
        curve = ForwardCurve(self.curve, years)
        return replace(self, curve=curve, indices=self.indices.rolled_forward(years, curve))
