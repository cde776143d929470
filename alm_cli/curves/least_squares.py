"""Fitting a curve with few parameters to many quotes."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError

ErrorMeasure = Literal["yield_errors", "price_errors"]


def error_weights(quotes: Quotes, measure: ErrorMeasure) -> Vector:
    """A price error divided by the money duration is, to first order, a yield error."""
    return 1 / quotes.money_durations if measure == "yield_errors" else np.ones(len(quotes))


def refuse_too_few(quotes: Quotes, parameters: int, method: str) -> None:
    if (maturities := len(np.unique(quotes.terms))) < parameters:
        raise InputError(
            f"{method} has {parameters} parameters, but the quotes have only {maturities} maturities. "
            "Give more quotes, or use  fit: {method: bootstrap}"
        )


def best_fit(
    build: Callable[[Vector], Curve],
    quotes: Quotes,
    weights: Vector,
    starts: Iterable[Sequence[float] | Vector],
    bounds: Sequence[tuple[float, float]],
) -> Vector:
    """The parameters with the least sum of squared weighted errors.

    Every start gets a short search; the best, a full one.
    """
    from scipy.optimize import least_squares

    low, high = np.array(bounds).T

    def errors(parameters: Vector) -> Vector:
        return 1e4 * weights * quotes.price_errors(build(parameters))

    def search(start: Sequence[float] | Vector, steps: int) -> tuple[float, Vector]:
        tolerances = {"ftol": 1e-13, "xtol": 1e-13, "gtol": 1e-13}
        found = least_squares(
            errors, np.clip(start, low, high), bounds=(low, high), x_scale="jac", max_nfev=steps, **tolerances
        )
        return found.cost, found.x

    promising = sorted((search(start, 15) for start in starts), key=lambda found: found[0])[:5]
    return min((search(start, 600) for _, start in promising), key=lambda found: found[0])[1]
