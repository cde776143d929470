"""The curve, with a node at each maturity, that reprices every quote exactly.

The unknowns are the log discount factors at the nodes, and each quote gives one equation:

    price = the sum over its payments of amount x P(t)

An interpolation supplies P(t) between the nodes. The source is Taylor (1990), eq. 3.1.5 and appendix A.
"""

from collections.abc import Callable

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.cubic_spline import CubicSplineCurve
from alm_cli.curves.curve import Curve
from alm_cli.curves.log_linear import LogLinearCurve
from alm_cli.curves.monotone_convex import MonotoneConvexCurve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError

Interpolation = Callable[[Vector, Vector], Curve]
"""A function that makes a curve from the nodes' terms and log discount factors."""
INTERPOLATIONS: dict[str, Interpolation] = {
    "log_linear": LogLinearCurve,
    "cubic_spline": CubicSplineCurve,
    "monotone_convex": MonotoneConvexCurve,
}
_LARGEST_PRICE_ERROR = 1e-11
"""The largest price error, per 1 of face value, that an exact method may leave."""
_CONVERGED_PRICE_ERROR = 1e-15
_MOST_STEPS = 100
_MOST_HALVINGS = 20
_BUMP = 1e-8
"""The change in a log discount factor by which derivatives are measured."""


def bootstrap(quotes: Quotes, interpolate: Interpolation) -> Curve:
    """The curve that reprices every quote, with this interpolation between their maturities.

    All nodes are solved together by Newton's method, since a smooth interpolation ties each to later ones. The loop is
    our own because importing scipy.optimize would make a short run about a fifth slower. If it does not converge,
    `refuse_inexact` refuses the curve and names the quote that is furthest out.
    """
    refuse_shared_maturities(quotes)

    def price_errors(log_discounts: Vector) -> Vector:
        return quotes.price_errors(interpolate(quotes.terms, log_discounts))

    log_discounts = -quotes.yields * quotes.terms
    for _ in range(_MOST_STEPS):
        improved = _newton_step(price_errors, log_discounts)
        if improved is None:
            break
        log_discounts = improved

    curve = interpolate(quotes.terms, log_discounts)
    refuse_inexact(curve, quotes)
    return curve


def _newton_step(price_errors: Callable[[Vector], Vector], log_discounts: Vector) -> Vector | None:
    """Better log discount factors; or None if these have converged, or no step improves them.

    The step moves no log discount factor by more than 1, and is halved until it makes the errors smaller.
    """
    errors = price_errors(log_discounts)
    if not abs(errors).max() > _CONVERGED_PRICE_ERROR:  # Errors that are NaN also stop the search.
        return None

    bumps = _BUMP * np.eye(len(log_discounts))
    jacobian = np.column_stack([(price_errors(log_discounts + bump) - errors) / _BUMP for bump in bumps])
    step = np.linalg.lstsq(jacobian, -errors)[0]
    step /= max(abs(step).max(), 1)

    for halvings in range(_MOST_HALVINGS):
        trial: Vector = log_discounts + step / 2**halvings
        if np.linalg.norm(price_errors(trial)) < np.linalg.norm(errors):
            return trial
    return None


def refuse_shared_maturities(quotes: Quotes) -> None:
    """Raises an `InputError` if two quotes mature together, since an exact method cannot fit both."""
    matures_with_next = np.diff(quotes.terms) < 1e-6
    if matures_with_next.any():
        first = int(np.argmax(matures_with_next))
        raise InputError(
            f"{quotes.labels[first]} and {quotes.labels[first + 1]} mature together, and an exact method takes one "
            "quote for each maturity. Keep one, or add  fit: {method: svensson}"
        )


def refuse_inexact(curve: Curve, quotes: Quotes) -> None:
    """Raises an `InputError` that names the quote furthest out, unless the curve reprices them all."""
    errors = abs(quotes.price_errors(curve))
    if not errors.max() <= _LARGEST_PRICE_ERROR:
        worst = int(np.argmax(errors))
        raise InputError(
            f"no curve of this kind reprices the quote for {quotes.labels[worst]} together with the "
            "others. Check it and its neighbours, or add  fit: {method: svensson}"
        )
