"""Solvency II's extrapolation from 30 January 2027: from a first smoothing point to an ultimate forward rate."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import log1p

import numpy as np

from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.extrapolation import DeferredCurve, JoinedCurve
from alm_cli.curves.short_rate import VasicekCurve

USUAL_ALPHA = 0.11
EURO_POINT = 20
"""The euro's first smoothing point."""
_EURO_WEIGHTS = {20.0: 0.33, 25.0: 0.12, 30.0: 0.48, 40.0: 0.04, 50.0: 0.03}
"""The weights in EIOPA's example workbook of May 2026."""
_USUAL_GAP = 5
"""The years from one long liquid term to the next."""
_YEARS_FITTED = np.arange(1.0, 31.0)


def to_ultimate_forward_rate(curve: Curve, point: float, liquid_forward: float, ultimate: float, alpha: float) -> Curve:
    """From the first smoothing point, the forward intensity's gap to the (annual) ultimate rate decays at speed alpha.

    The forward rate over the next h years is then ultimate + (liquid - ultimate) (1 - exp(-alpha h)) / (alpha h),
    which is a Vasicek curve with no volatility.
    """
    return JoinedCurve(curve, point, DeferredCurve(VasicekCurve(alpha, log1p(ultimate), 0.0, liquid_forward), point))


@dataclass(frozen=True, eq=False)
class UltimateRateTail:
    """All that is needed to extrapolate a market's rates, or to do so afresh once they have been shocked."""

    market: Curve
    """The market's rates, those past the first smoothing point too."""
    point: float
    """The first smoothing point."""
    previous: float
    """The liquid term before that point."""
    weights: Mapping[float, float]
    """Each liquid term's weight in the last liquid forward rate."""
    ultimate: float
    """The ultimate forward rate, which is annual."""
    alpha: float
    is_recovered: bool = False
    """Whether the market's rates and the weights are stand-ins, because only the finished curve is known."""

    @property
    def liquid_forward(self) -> float:
        """A weighted mean of continuous forward rates: up to the point, and from the point to each later term."""
        terms = np.array(list(self.weights))
        starts = np.where(terms > self.point, self.point, self.previous)
        return float(self.market.forward_rate(starts, terms) @ np.array(list(self.weights.values())))

    @property
    def curve(self) -> Curve:
        return to_ultimate_forward_rate(self.market, self.point, self.liquid_forward, self.ultimate, self.alpha)


def recovered_tail(curve: Curve, point: float, ultimate: float, alpha: float) -> UltimateRateTail:
    """The tail of a finished curve, which has no market rates past its first smoothing point.

    A point at 20 years takes the euro's weights, and the market past it is given the level forward rate that brings
    back the last liquid forward rate. At any other point, the forward rate over the five years before has all the
    weight.
    """
    previous = max(point - _USUAL_GAP, point / 2)
    if round(point, 1) != EURO_POINT:
        return UltimateRateTail(curve, point, previous, {point: 1.0}, ultimate, alpha, is_recovered=True)
    liquid_forward = _recovered_liquid_forward(curve, point, ultimate, alpha)
    weights = {point + (term - EURO_POINT): weight for term, weight in _EURO_WEIGHTS.items()}
    up_to_point = float(curve.forward_rate(np.array([previous]), np.array([point]))[0])
    past_point = (liquid_forward - weights[point] * up_to_point) / (1 - weights[point])
    market = JoinedCurve(curve, point, FlatCurve(past_point, "continuous"))
    return UltimateRateTail(market, point, previous, weights, ultimate, alpha, is_recovered=True)


def _recovered_liquid_forward(curve: Curve, point: float, ultimate: float, alpha: float) -> float:
    """The last liquid forward rate whose extrapolation is nearest to the curve's, by least squares."""
    years = _YEARS_FITTED
    gaps = curve.forward_rate(np.full(len(years), point), point + years) - log1p(ultimate)
    shares_left = -np.expm1(-alpha * years) / (alpha * years)
    return log1p(ultimate) + float(gaps @ shares_left / (shares_left @ shares_left))
