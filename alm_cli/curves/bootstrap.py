"""The curve, with a node at each maturity, that reprices every quote exactly (Taylor 1990, eq. 3.1.5 and
appendix A).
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
INTERPOLATIONS: dict[str, Interpolation] = {
    "log_linear": LogLinearCurve,
    "cubic_spline": CubicSplineCurve,
    "monotone_convex": MonotoneConvexCurve,
}
EXACT = 1e-11
"""The largest price error, per 1 of face value, that an exact method may leave."""


def bootstrap(quotes: Quotes, interpolate: Interpolation) -> Curve:
    """All nodes are solved together by Newton's method, since a smooth interpolation ties each to later ones.

    The loop is our own because importing scipy.optimize would make a short run about a fifth slower.
    If it does not converge, `checked_exact` refuses the curve and names the quote that is furthest out.
    """
    refuse_shared_maturities(quotes)

    def errors(logs: Vector) -> Vector:
        return quotes.price_errors(interpolate(quotes.terms, logs))

    logs = -quotes.yields * quotes.terms
    for _ in range(100):
        current = errors(logs)
        if not abs(current).max() > 1e-15:
            break
        slopes = np.column_stack([(errors(logs + nudge) - current) / 1e-8 for nudge in 1e-8 * np.eye(len(logs))])
        step = np.linalg.lstsq(slopes, -current)[0]
        step /= max(abs(step).max(), 1)
        shorter_steps = (logs + step / 2**halvings for halvings in range(20))
        improvements = (trial for trial in shorter_steps if np.linalg.norm(errors(trial)) < np.linalg.norm(current))
        better = next(improvements, None)
        if better is None:
            break
        logs = better
    return checked_exact(interpolate(quotes.terms, logs), quotes)


def refuse_shared_maturities(quotes: Quotes) -> None:
    for index in np.flatnonzero(np.diff(quotes.terms) < 1e-6)[:1]:
        raise InputError(
            f"{quotes.labels[index]} and {quotes.labels[index + 1]} mature together, and an exact method takes one "
            "quote for each maturity. Keep one, or add  fit: {method: svensson}"
        )


def checked_exact(curve: Curve, quotes: Quotes) -> Curve:
    errors = abs(quotes.price_errors(curve))
    if not errors.max() <= EXACT:
        raise InputError(
            f"no curve of this kind reprices the quote for {quotes.labels[int(np.argmax(errors))]} together with the "
            "others. Check it and its neighbours, or add  fit: {method: svensson}"
        )
    return curve
