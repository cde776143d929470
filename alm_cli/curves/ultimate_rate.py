"""Solvency II's extrapolation from 30 January 2027: from a first smoothing point to an ultimate forward rate (UFR).

The continuous forward rate over the h years after the first smoothing point is

    f(h) = log(1 + UFR) + (LLFR - log(1 + UFR)) (1 - exp(-alpha h)) / (alpha h)

LLFR, the last liquid forward rate, is a weighted mean of the market's continuous forward rates around that point. The
method comes from the review of Solvency II, Directive (EU) 2025/2. The tests check it against QuantLib's.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import log1p

import numpy as np

from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.extrapolation import DeferredCurve, JoinedCurve
from alm_cli.curves.short_rate import VasicekCurve

USUAL_ALPHA = 0.11
EURO_SMOOTHING_POINT = 20
"""The euro's first smoothing point, in years."""
_EURO_WEIGHTS = {20.0: 0.33, 25.0: 0.12, 30.0: 0.48, 40.0: 0.04, 50.0: 0.03}
"""The weights in EIOPA's example workbook of May 2026."""
_USUAL_GAP = 5
"""The years from one long liquid term to the next."""
_YEARS_FITTED = np.arange(1.0, 31.0)
"""The spans, after the first smoothing point, from whose forward rates a last liquid forward rate is recovered."""


def extend_to_ultimate_rate(
    market: Curve, smoothing_point: float, *, last_liquid_forward: float, ultimate_rate: float, alpha: float
) -> Curve:
    """The market's curve up to the first smoothing point, and its extrapolation from there.

    The last liquid forward rate is continuous, and the ultimate rate is annual. The gap between the forward intensity
    and the ultimate one decays at speed alpha, just as in a Vasicek curve with no volatility.
    """
    convergence = VasicekCurve(
        mean_reversion=alpha, mean=log1p(ultimate_rate), volatility=0.0, initial_rate=last_liquid_forward
    )
    return JoinedCurve(market, smoothing_point, DeferredCurve(convergence, smoothing_point))


@dataclass(frozen=True, eq=False)
class UltimateRateTail:
    """All that is needed to extrapolate a market's rates, or to do so afresh once they have been shocked."""

    market: Curve
    """The market's rates, those past the first smoothing point too."""
    smoothing_point: float
    """The first smoothing point, in years."""
    previous_term: float
    """The liquid term before the first smoothing point."""
    weights: Mapping[float, float]
    """Each liquid term's weight in the last liquid forward rate."""
    ultimate_rate: float
    """The ultimate forward rate, which is annual."""
    alpha: float
    """The speed of convergence."""
    is_recovered: bool = False
    """Whether the market's rates and the weights are stand-ins, because only the finished curve is known."""

    @property
    def last_liquid_forward(self) -> float:
        """The weighted mean of continuous forward rates: up to the smoothing point, and from it to each later term."""
        terms = np.array(list(self.weights))
        weights = np.array(list(self.weights.values()))
        starts = np.where(terms > self.smoothing_point, self.smoothing_point, self.previous_term)
        return float(self.market.forward_rate(starts, terms) @ weights)

    @property
    def curve(self) -> Curve:
        """The whole curve: the market's up to the first smoothing point, and extrapolated from there."""
        return extend_to_ultimate_rate(
            self.market,
            self.smoothing_point,
            last_liquid_forward=self.last_liquid_forward,
            ultimate_rate=self.ultimate_rate,
            alpha=self.alpha,
        )


def recover_tail(curve: Curve, smoothing_point: float, *, ultimate_rate: float, alpha: float) -> UltimateRateTail:
    """The tail of a finished curve, which has no market rates past its first smoothing point.

    A point at 20 years takes the euro's weights, and the market past it is given the level forward rate that brings
    back the last liquid forward rate. At any other point, the forward rate over the five years before has all the
    weight. This recovery is the project's own method.
    """
    previous_term = max(smoothing_point - _USUAL_GAP, smoothing_point / 2)
    if round(smoothing_point, 1) == EURO_SMOOTHING_POINT:
        weights = {smoothing_point + (term - EURO_SMOOTHING_POINT): weight for term, weight in _EURO_WEIGHTS.items()}
        weight_of_point = weights[smoothing_point]
        last_liquid_forward = _recover_last_liquid_forward(curve, smoothing_point, ultimate_rate, alpha)
        forward_to_point = float(curve.forward_rate(np.array([previous_term]), np.array([smoothing_point]))[0])
        forward_past_point = (last_liquid_forward - weight_of_point * forward_to_point) / (1 - weight_of_point)
        market: Curve = JoinedCurve(curve, smoothing_point, FlatCurve(forward_past_point, "continuous"))
    else:
        weights = {smoothing_point: 1.0}
        market = curve
    return UltimateRateTail(market, smoothing_point, previous_term, weights, ultimate_rate, alpha, is_recovered=True)


def _recover_last_liquid_forward(curve: Curve, smoothing_point: float, ultimate_rate: float, alpha: float) -> float:
    """The last liquid forward rate whose extrapolation is nearest to the curve's, by least squares.

    Each forward rate's gap to the ultimate one should be a known share of the last liquid forward rate's gap.
    """
    ultimate_intensity = log1p(ultimate_rate)
    starts = np.full(len(_YEARS_FITTED), smoothing_point)
    gaps = curve.forward_rate(starts, smoothing_point + _YEARS_FITTED) - ultimate_intensity
    shares = -np.expm1(-alpha * _YEARS_FITTED) / (alpha * _YEARS_FITTED)
    return ultimate_intensity + float(gaps @ shares / (shares @ shares))
