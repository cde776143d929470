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


_ROWS_AT_ONCE = 32
_WIDE = 500


def chunks(stop: int, start: int = 0, size: int = _ROWS_AT_ONCE) -> list[slice]:
    """Rows, few enough at a time for the working arrays to stay in the processor's cache."""
    return [slice(first, min(first + size, stop)) for first in range(start, stop, size)]


def running_sum(steps: Paths) -> Paths:
    """From a row per step to a row per grid point, starting at 0."""
    return _running(np.add, steps)


def running_product(steps: Paths) -> Paths:
    """From a row per step to a row per grid point, starting at 1."""
    return _running(np.multiply, steps)


def _running(combine: np.ufunc, steps: Paths) -> Paths:
    total = np.empty((len(steps) + 1, *steps.shape[1:]))
    total[0] = combine.identity
    if total[:1].size < _WIDE:
        combine.accumulate(steps, axis=0, out=total[1:])
    else:  # NumPy would go down each column in turn, which is slower.
        for before, step, after in zip(total, steps, total[1:], strict=False):
            combine(before, step, out=after)
    return total


def sum_after(amounts: Matrix) -> Matrix:
    """For each row and column, the total of the row's later columns."""
    return np.pad(np.cumsum(amounts[:, :0:-1], axis=1)[:, ::-1], ((0, 0), (0, 1)))


def sum_of_products(first: Paths, second: Paths) -> Vector:
    """The sum over time of first x second, for each path."""
    total: Vector = np.einsum("tp,tp->p", first, second)
    return total


def first_alike(keys: list[Indices]) -> Indices:
    """For each row, the first row that has all the same keys."""
    firsts = np.zeros(len(keys[0]), np.intp)
    for key in keys:
        _, first, which = np.unique(firsts * (int(key.max()) + 1) + key, return_index=True, return_inverse=True)
        firsts = first[which]
    return firsts
