"""Fitting a curve with few parameters to many quotes, by the least sum of (weight x price error)^2."""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError

ErrorMeasure = Literal["yield_errors", "price_errors"]
_BASIS_POINTS = 1e4
_TOLERANCE = 1e-13
_SHORT_SEARCH_STEPS = 15
_FULL_SEARCH_STEPS = 600
_FULL_SEARCHES = 5


class _SearchResult(NamedTuple):
    cost: float
    """Half the sum of the squared weighted errors."""
    parameters: Vector


def error_weights(quotes: Quotes, measure: ErrorMeasure) -> Vector:
    """The weight of each quote's price error. Divided by the money duration it is, to first order, a yield error."""
    return 1 / quotes.money_durations if measure == "yield_errors" else np.ones(len(quotes))


def refuse_too_few(quotes: Quotes, parameters: int, method: str) -> None:
    """Raises an `InputError` if a method has more parameters than the quotes have maturities."""
    maturities = len(np.unique(quotes.terms))
    if maturities < parameters:
        raise InputError(
            f"{method} has {parameters} parameters, but the quotes have only {maturities} maturities. "
            "Give more quotes, or use  fit: {method: bootstrap}"
        )


def best_parameters(
    build: Callable[[Vector], Curve],
    quotes: Quotes,
    weights: Vector,
    starts: Iterable[Sequence[float] | Vector],
    bounds: Sequence[tuple[float, float]],
) -> Vector:
    """The parameters, within their bounds, from which `build` makes the curve with the least squared weighted errors.

    Every start gets a short search. The best few of those get a full one.
    """
    from scipy.optimize import least_squares

    lower_bounds, upper_bounds = np.array(bounds).T

    def weighted_errors(parameters: Vector) -> Vector:
        return _BASIS_POINTS * weights * quotes.price_errors(build(parameters))

    def search(start: Sequence[float] | Vector, steps: int) -> _SearchResult:
        """The local minimum from one start, or as near to it as this many steps come."""
        solution = least_squares(
            weighted_errors,
            np.clip(start, lower_bounds, upper_bounds),
            bounds=(lower_bounds, upper_bounds),
            x_scale="jac",
            max_nfev=steps,
            ftol=_TOLERANCE,
            xtol=_TOLERANCE,
            gtol=_TOLERANCE,
        )
        return _SearchResult(solution.cost, solution.x)

    short_results = [search(start, _SHORT_SEARCH_STEPS) for start in starts]
    short_results.sort(key=lambda result: result.cost)
    full_results = [search(result.parameters, _FULL_SEARCH_STEPS) for result in short_results[:_FULL_SEARCHES]]
    return min(full_results, key=lambda result: result.cost).parameters
