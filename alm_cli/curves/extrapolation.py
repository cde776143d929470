"""Carrying a curve beyond the market (Taylor 1990, section 4.2)."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.least_squares import best_fit, error_weights, refuse_too_few
from alm_cli.curves.quotes import Quotes
from alm_cli.curves.short_rate import CirCurve, ShortRateCurve, VasicekCurve

_BOUNDS = {
    VasicekCurve: {
        "mean_reversion": (0.03, 3),
        "mean": (-0.05, 0.5),
        "volatility": (0, 0.03),
        "initial_rate": (-0.1, 0.9),
    },
    CirCurve: {"mean_reversion": (0.03, 3), "mean": (0, 0.5), "volatility": (0, 0.2), "initial_rate": (0, 0.9)},
}
"""A curve says little about volatility, and an unbounded fit would buy small gains with absurd long rates."""


@dataclass(frozen=True)
class JoinedCurve(Curve):
    """One curve up to a term, and another's forward rates from there on."""

    market: Curve
    term: float
    beyond: Curve

    def discount(self, times: Vector) -> Vector:
        later = self.beyond.discount(np.maximum(times, self.term)) / self.beyond.discount(np.array([self.term]))[0]
        factors: Vector = self.market.discount(np.minimum(times, self.term)) * later
        return factors


@dataclass(frozen=True)
class DeferredCurve(Curve):
    """A curve whose clock starts at `start`."""

    curve: Curve
    start: float

    def discount(self, times: Vector) -> Vector:
        return self.curve.discount(times - self.start)


def at_last_forward(curve: Curve, term: float) -> Curve:
    return JoinedCurve(curve, term, FlatCurve(curve.forward_intensity(term), "continuous"))


def fit_short_rate_model(
    quotes: Quotes, model: type[VasicekCurve | CirCurve], given: Mapping[str, float]
) -> ShortRateCurve:
    """The model's parameters that best reprice the quotes, other than those given."""
    free = {name: bounds for name, bounds in _BOUNDS[model].items() if name not in given}
    refuse_too_few(quotes, len(free), "the short-rate model")

    def build(parameters: Vector) -> ShortRateCurve:
        return model(**given, **dict(zip(free, parameters.tolist(), strict=True)))

    guesses = {"mean_reversion": [0.05, 0.2, 0.8], "mean": [quotes.yields[-1]], "initial_rate": [quotes.yields[0]]}
    starts = product(*(guesses.get(name, [bounds[1] / 5, bounds[1] / 1.5]) for name, bounds in free.items()))
    return build(best_fit(build, quotes, error_weights(quotes, "yield_errors"), starts, list(free.values())))
