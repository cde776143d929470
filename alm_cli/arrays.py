"""Names for the shapes of arrays, and running totals along time."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Paths: TypeAlias = NDArray[np.float64]
"""Time-major: a row per grid point or step, and a column per path. A single column stands for every path."""
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]


def running_sum(steps: Paths) -> Paths:
    """From a row per step to a row per grid point, starting at 0."""
    total = np.zeros((len(steps) + 1, *steps.shape[1:]))
    np.cumsum(steps, axis=0, out=total[1:])
    return total


def running_product(steps: Paths) -> Paths:
    """From a row per step to a row per grid point, starting at 1."""
    total = np.ones((len(steps) + 1, *steps.shape[1:]))
    np.cumprod(steps, axis=0, out=total[1:])
    return total


def sum_of_products(first: Paths, second: Paths) -> Vector:
    """The sum over time of first x second, for each path."""
    total: Vector = np.einsum("tp,tp->p", first, second)
    return total
