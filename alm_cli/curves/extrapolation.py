"""Carrying a curve beyond the market's last quote, at term T (Taylor 1990, section 4.2).

Past T the curve takes the forward rates of another curve Q:

    P(t) = P(T) Q(t) / Q(T)

Q is flat at the last forward rate, or is the curve of a short-rate model that has been fitted to the quotes.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.least_squares import best_parameters, error_weights, refuse_too_few
from alm_cli.curves.quotes import Quotes
from alm_cli.curves.short_rate import CirCurve, ShortRateCurve, VasicekCurve

_BOUNDS = {
    VasicekCurve: {
        "mean_reversion": (0.03, 3),
        "mean": (-0.05, 0.5),
        "volatility": (0, 0.03),
        "initial_rate": (-0.1, 0.9),
    },
    CirCurve: {
        "mean_reversion": (0.03, 3),
        "mean": (0, 0.5),
        "volatility": (0, 0.2),
        "initial_rate": (0, 0.9),
    },
}
"""A curve says little about volatility, and an unbounded fit would buy small gains with absurd long rates."""


@dataclass(frozen=True)
class JoinedCurve(Curve):
    """A curve that is the market's up to a term, and has another curve's forward rates from there on."""

    market: Curve
    term: float
    extrapolation: Curve

    def discount(self, times: Vector) -> Vector:
        at_join = self.extrapolation.discount(np.array([self.term]))[0]
        back_to_join = self.extrapolation.discount(np.maximum(times, self.term)) / at_join
        factors: Vector = self.market.discount(np.minimum(times, self.term)) * back_to_join
        return factors


@dataclass(frozen=True)
class DeferredCurve(Curve):
    """A curve whose clock starts `start` years from now: P(t - start)."""

    curve: Curve
    start: float

    def discount(self, times: Vector) -> Vector:
        return self.curve.discount(times - self.start)


def extend_at_last_forward(curve: Curve, term: float) -> Curve:
    """The curve up to a term T, after which its forward intensity f there carries on: P(t) = P(T) exp(-f (t - T))."""
    return JoinedCurve(curve, term, FlatCurve(curve.forward_intensity(term), "continuous"))


def fit_short_rate_model(
    quotes: Quotes, model: type[VasicekCurve | CirCurve], fixed_parameters: Mapping[str, float]
) -> ShortRateCurve:
    """The model's curve with the least squared errors in yield, over all its parameters that are not fixed."""
    free_bounds = {name: bounds for name, bounds in _BOUNDS[model].items() if name not in fixed_parameters}
    refuse_too_few(quotes, len(free_bounds), "the short-rate model")

    def build(values: Vector) -> ShortRateCurve:
        free_parameters = dict(zip(free_bounds, values.tolist(), strict=True))
        return model(**fixed_parameters, **free_parameters)

    _, most_volatility = _BOUNDS[model]["volatility"]
    guesses = {
        "mean_reversion": [0.05, 0.2, 0.8],
        "mean": [quotes.yields[-1]],
        "volatility": [most_volatility / 5, most_volatility / 1.5],
        "initial_rate": [quotes.yields[0]],
    }
    starts = product(*(guesses[name] for name in free_bounds))
    weights = error_weights(quotes, "yield_errors")
    parameters = best_parameters(build, quotes, weights, starts, bounds=list(free_bounds.values()))
    return build(parameters)
