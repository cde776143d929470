"""Names for the shapes of arrays, and a few operations on them that many parts need."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = NDArray[np.float64]
Paths: TypeAlias = NDArray[np.float64]
"""An array with a row per grid point or step, and a column per path. A single column stands for every path."""
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]


_ROWS_AT_ONCE = 32
_MANY_PATHS = 500


def chunks(stop: int, start: int = 0, size: int = _ROWS_AT_ONCE) -> list[slice]:
    """Slices that cover the rows, each small enough for the working arrays to stay in the processor's cache."""
    return [slice(first, min(first + size, stop)) for first in range(start, stop, size)]


def running_sum(steps: Paths) -> Paths:
    """The cumulative sum along time. It takes a row per step, and gives a row per grid point, starting at 0."""
    return _accumulate(np.add, steps)


def running_product(steps: Paths) -> Paths:
    """The cumulative product along time. It takes a row per step, and gives a row per grid point, starting at 1."""
    return _accumulate(np.multiply, steps)


def _accumulate(combine: np.ufunc, steps: Paths) -> Paths:
    totals = np.empty((len(steps) + 1, *steps.shape[1:]))
    totals[0] = combine.identity
    if totals[:1].size < _MANY_PATHS:
        combine.accumulate(steps, axis=0, out=totals[1:])
    else:  # NumPy would go down each column in turn, which is slower.
        for before, step, after in zip(totals, steps, totals[1:], strict=False):
            combine(before, step, out=after)
    return totals


def sum_after(amounts: Matrix) -> Matrix:
    """The total of each row's later columns, for each row and column. The last column's total is 0."""
    last_to_second = amounts[:, :0:-1]
    later_totals = np.cumsum(last_to_second, axis=1)[:, ::-1]
    return np.pad(later_totals, ((0, 0), (0, 1)))


def sum_of_products(first: Paths, second: Paths) -> Vector:
    """The sum over time of first x second, for each path."""
    total: Vector = np.einsum("tp,tp->p", first, second)
    return total


def first_matching_rows(keys: list[Indices]) -> Indices:
    """The first row that has all the same keys, for each row. Each key is a column of whole numbers from 0."""
    first_rows = np.zeros(len(keys[0]), np.intp)
    for key in keys:
        combined_keys = first_rows * (int(key.max()) + 1) + key
        _, first_row_of_group, group_of_row = np.unique(combined_keys, return_index=True, return_inverse=True)
        first_rows = first_row_of_group[group_of_row]
    return first_rows
