"""The market on one day. A stress, another run and a later day are each this object, changed."""

from dataclasses import dataclass, replace

from alm_cli.curves.adjustments import ForwardCurve, shifted
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.indices import Indices
from alm_cli.scenarios.rates.model import RateModel
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True)
class MarketState:
    curve: Curve
    """The risk-free curve of the spec's own currency, with no volatility adjustment."""
    indices: Indices
    """Expected inflation, and each other currency's price and curve."""
    rate_model: RateModel
    """The model on which options are priced."""
    spreads: float = 0.0
    """What has been added to credit spreads since the holdings were priced."""
    sector_levels: tuple[tuple[str, float], ...] = ()
    """The levels of the sectors that have moved from 1 since the assets were stated."""

    def level(self, sector: str) -> float:
        return dict(self.sector_levels).get(sector, 1.0)

    def curve_of(self, currency: str | None) -> Curve:
        """A currency's own risk-free curve. None is the spec's currency."""
        return self.curve if currency is None else self.indices.currencies[currency].own or self.curve

    def stressed(self, stress: Stress) -> "MarketState":
        replaced = stress.curve or self.curve
        indices = self.indices.moved_with(self.curve, replaced)
        if stress.own_curves:
            replaced = stress.own_curves.get(None, replaced)
            indices = indices.with_curves(stress.own_curves, replaced)
        curve = shifted(replaced, stress.rates)
        indices = indices.stressed(stress, curve)
        levels = {sector: self.level(sector) * (1 + change) for sector, change in stress.sectors.items()}
        return replace(
            self,
            curve=curve,
            indices=indices,
            spreads=self.spreads + stress.spreads,
            sector_levels=tuple((dict(self.sector_levels) | levels).items()),
        )

    def rolled_forward(self, years: float) -> "MarketState":
        """The market this much later, if today's forward rates come true."""
        curve = ForwardCurve(self.curve, years)
        return replace(self, curve=curve, indices=self.indices.rolled_forward(years, curve))
