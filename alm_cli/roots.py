"""Searches for the roots of equations, which report it when they do not converge.

They are written in NumPy because nearly every run needs one, and importing scipy.optimize would make a short run
about a fifth slower. The tests check them against SciPy's.
"""

from collections.abc import Callable
from math import inf

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import ConvergenceError

_MOST_STEPS = 100
_CONVERGED_STEP = 1e-14
"""Newton's method stops as soon as no step is larger than this."""
_ROUNDING_STEP = 1e-9
"""Rounding can keep the steps this large for ever, as it does for the yield of a payment that is due in hours."""


def newton(
    equations: Callable[[Vector], tuple[Vector, Vector]],
    start: Vector,
    description: str,
    bounds: tuple[float, float] = (-inf, inf),
) -> Vector:
    """The roots of many independent equations at once, by Newton's method: x becomes x - f(x) / f'(x).

    `equations` gives each one's residual and derivative at the trial roots. Only their ratio is used.
    `description` names the roots in a `ConvergenceError`, as in "the bonds' spreads".
    A root that lies beyond `bounds` is given as the bound, and an equation that becomes undefined gives NaN,
    so that the caller can refuse its input by name.
    """
    roots = start
    for _ in range(_MOST_STEPS):
        residuals, derivatives = equations(roots)
        next_roots = np.clip(roots - residuals / derivatives, *bounds)
        next_roots[np.isinf(next_roots)] = np.nan
        relative_steps = abs(next_roots - roots) / np.maximum(abs(roots), 1)
        roots = next_roots
        if not (relative_steps > _CONVERGED_STEP).any():
            return roots
    if (relative_steps > _ROUNDING_STEP).any():
        raise ConvergenceError(description, _MOST_STEPS)
    return roots


def bisect(is_enough: Callable[[float], bool], low: float, high: float, description: str, tolerance: float) -> float:
    """The least value that is enough, by bisection between `low`, which is not enough, and `high`, which is.

    The answer is always enough itself, and lies within `tolerance` above the threshold.
    """
    for _ in range(_MOST_STEPS):
        if high - low <= tolerance:
            return high
        middle = (low + high) / 2
        if is_enough(middle):
            high = middle
        else:
            low = middle
    raise ConvergenceError(description, _MOST_STEPS)
