"""Solves for the additional reserve: the amount of an asset to add today so that a test ends with no surplus."""

from collections.abc import Callable

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import ConvergenceError

_MOST_SECANTS = 200
_RELATIVE_TOLERANCE = 1e-11


def solve_additional_reserve(
    surplus_with: Callable[[Vector], Vector], surplus_without: Vector, book_size: float
) -> Vector:
    """The amount to add on each path so that its surplus is zero.

    `surplus_with` gives each path's surplus from the amounts added, and `surplus_without` is the surplus when nothing
    is added. `book_size` sets the scale of the first guess and of the tolerance.

    The surplus rises along straight pieces, so a secant is exact once both its ends lie on the right piece.
    SciPy has no equal: its secants keep to no bracket, and its bracketing methods need one before they start.
    """
    lower_bound = np.where(surplus_without < 0, 0, -np.inf)
    upper_bound = np.where(surplus_without > 0, 0, np.inf)
    last_amount = np.zeros_like(surplus_without)
    last_surplus = surplus_without
    amount = np.where(surplus_without > 0, -book_size, book_size) / 10
    for _ in range(_MOST_SECANTS):
        new_surplus = surplus_with(amount)
        lower_bound = np.where(new_surplus < 0, np.maximum(lower_bound, amount), lower_bound)
        upper_bound = np.where(new_surplus > 0, np.minimum(upper_bound, amount), upper_bound)

        rise = new_surplus - last_surplus
        has_risen = new_surplus != last_surplus
        step = np.divide(new_surplus * (last_amount - amount), rise, out=np.zeros_like(rise), where=has_risen)
        by_secant = amount + step
        is_moving = abs(step) > _RELATIVE_TOLERANCE * (book_size + abs(amount))
        if not is_moving.any():
            return np.where(np.isfinite(new_surplus), by_secant, np.nan)

        # Where the secant leaves the bracket, take its middle. Until there is a bracket, double the amount.
        has_bracket = np.isfinite(upper_bound - lower_bound)
        fallback = np.where(has_bracket, lower_bound, 0) / 2 + np.where(has_bracket, upper_bound, 4 * amount) / 2
        is_inside = (by_secant > lower_bound) & (by_secant < upper_bound)
        next_amount = np.where(is_inside, by_secant, fallback)
        last_amount = amount
        last_surplus = new_surplus
        amount = np.where(is_moving, next_amount, amount)
    raise ConvergenceError("the additional reserve", _MOST_SECANTS)
