"""A group of like bonds on the time grid, and the tables of sums over them that all paths share."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.assets.portfolio.bonds import Bond, BookValues
from alm_cli.assets.portfolio.obligors import Obligors
from alm_cli.assets.portfolio.slots import due_points, first_slot, place_in_slots, steps_of_interest
from alm_cli.cash_flows import MINUTE
from alm_cli.curves.curve import Curve
from alm_cli.memo import Memo
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.index import expected_growth

_Table = TypeVar("_Table")
_MOST_CACHED_TABLES = 2000

Discounting = Callable[[int, Vector], Matrix]
"""A function of a grid point and some later times. It gives, as time x term node, the weights that turn a path's
discount factors at the term nodes into its discount factors at those times."""


class BondGroup:
    """Bonds that follow the same indices, and that all have credit risk or all have none.

    Where nobody can default, the tables by obligor have one row, for all the bonds.
    """

    def __init__(self, bonds: Sequence[Bond], obligors: Obligors | None, grid: Grid, curve: Curve) -> None:
        """`obligors` are those of the whole portfolio."""
        self.indices = bonds[0].indices
        self.is_risky = bonds[0].is_risky
        self.obligors = obligors if self.is_risky else None
        self._grid_times = grid.times
        self._curve = curve
        self._tables = Memo(_MOST_CACHED_TABLES)

        self._spreads = np.array([bond.spread for bond in bonds])
        self._maturities = np.array([bond.maturity for bond in bonds])
        self._book_values = np.array([_book_values_of(bond) for bond in bonds])
        self._obligor_numbers = self.obligors.numbers_of(bonds) if self.obligors else np.zeros(len(bonds), np.intp)
        self._obligor_count = len(self.obligors.numbers) if self.obligors else 1

        self._payments, self._final_payments = place_in_slots(bonds, grid, curve)
        self._due_times = grid.times[due_points(self._payments.slots)]
        self._used_slots, first_payments = np.unique(self._payments.slots, return_index=True)
        self._slot_bounds = np.append(first_payments, len(self._due_times))
        self.last_point = int(due_points(self._used_slots)[-1])
        self.last_time = float(grid.times[self.last_point])

    def cached(self, key: Hashable, make_table: Callable[[], _Table]) -> _Table:
        """The table that an earlier batch of paths made under this key, or else a new one."""
        return self._tables.get(key, make_table)

    def values_at_starting_ratings(self, points: range, spread_multiples: Vector, discounting: Discounting) -> Paths:
        """The weights of all the bonds' value on a path's discount factors: point x multiple of spreads x term node."""
        discount_weights = self._discount_weights(points, discounting)
        by_multiple = []
        for multiple in spread_multiples:
            spreads = _multiplied(self._spreads, multiple)
            by_slot = self._payments_after(points.start, spreads).T @ self._spread_accrual(points, spreads)
            by_multiple.append(np.einsum("sp,psf->pf", by_slot, discount_weights))
        return np.stack(by_multiple, axis=1)

    def values_by_obligor(self, point: int, spread_multiples: Vector, discounting: Discounting) -> Paths:
        """The weights of each obligor's value at one point: obligor x rating x (multiple of spreads, term node)."""
        discount_weights = self._discount_weights(range(point, point + 1), discounting)[0]

        def values(spreads: Vector) -> Matrix:
            return np.asarray(self._payments_after(point, spreads, by_obligor=True) @ discount_weights)

        return self._at_each_rating(values, spread_multiples)

    def forward_values_by_obligor(self, points: range, spread_multiples: Sequence[float]) -> Paths:
        """Each obligor's value at each point, on today's curve: obligor x rating x (multiple of spreads, point)."""
        discount_factors = self._todays_discount_factors(points)

        def values(spreads: Vector) -> Matrix:
            return self._sum_by_obligor(self._values_on_todays_curve(points, spreads, discount_factors))

        return self._at_each_rating(values, spread_multiples)

    def ledger(self, points: range) -> Matrix:
        """Three tables of obligor x point, side by side: amounts due, balances that earn interest, and book values."""
        first, stop = np.searchsorted(self._payments.slots, [first_slot(points.start), first_slot(points.stop)])
        payments = self._payments.take(slice(first, stop))
        obligor_numbers = self._obligor_numbers[payments.bond_numbers]
        columns = due_points(payments.slots) - points.start

        amounts = np.zeros((self._obligor_count, 2, len(points)))
        np.add.at(amounts, (obligor_numbers, steps_of_interest(payments.slots), columns), payments.amounts)
        book_values = self._sum_by_obligor(self._book_values_at(points))
        return np.hstack([amounts.reshape(self._obligor_count, -1), book_values])

    def redemptions(self, points: range) -> Matrix:
        """The final payments of the bonds that mature at each point, as obligor x point."""
        slots = self._final_payments.slots
        payments = self._final_payments.take((slots >= first_slot(points.start)) & (slots < first_slot(points.stop)))
        obligor_numbers = self._obligor_numbers[payments.bond_numbers]
        columns = due_points(payments.slots) - points.start

        amounts = np.zeros((self._obligor_count, len(points)))
        np.add.at(amounts, (obligor_numbers, columns), payments.amounts)
        return amounts

    def _at_each_rating(self, values: Callable[[Vector], Matrix], spread_multiples: Vector | Sequence[float]) -> Paths:
        """A function of the bonds' spreads, at each rating and multiple: obligor x rating x (multiple, its columns)."""
        assert self.obligors
        starting_ratings = self.obligors.starting_ratings[self._obligor_numbers]
        spreads_by_rating = self._spreads + self.obligors.model.spread_changes[starting_ratings].T
        by_rating = []
        for spreads in spreads_by_rating:
            by_multiple = [values(_multiplied(spreads, multiple)) for multiple in spread_multiples]
            by_rating.append(np.hstack(by_multiple))
        return np.stack(by_rating, axis=1)

    def _payments_after(self, point: int, spreads: Vector, by_obligor: bool = False) -> Any:
        """The payments after a point, each times exp(-spread x years to go): a sparse bond (or obligor) x slot."""
        from scipy.sparse import csc_array

        slot_bounds = self._slot_bounds[np.searchsorted(self._used_slots, first_slot(point + 1)) :]
        first = slot_bounds[0]
        bond_numbers = self._payments.bond_numbers[first:]

        # This is the hottest loop over payments, so it works in place.
        amounts = spreads.take(bond_numbers)
        amounts *= self._grid_times[point] - self._due_times[first:]
        np.exp(amounts, out=amounts)
        amounts *= self._payments.amounts[first:]

        rows = self._obligor_numbers[bond_numbers] if by_obligor else bond_numbers
        row_count = self._obligor_count if by_obligor else len(spreads)
        return csc_array((amounts, rows, slot_bounds - first), (row_count, len(slot_bounds) - 1))

    def _spread_accrual(self, points: range, spreads: Vector) -> Matrix:
        """The growth at each bond's spread from the first point to each point, as bond x point."""
        years = self._grid_times[points] - self._grid_times[points.start]
        return np.asarray(np.exp(np.outer(spreads, years)))

    def _discount_weights(self, points: range, discounting: Discounting) -> Paths:
        """The weights of each slot after the first point, as point x slot x term node. A paid slot has none."""
        slots = self._used_slots[self._used_slots >= first_slot(points.start + 1)]
        due = due_points(slots)
        rate_times = self._grid_times[due - steps_of_interest(slots)]
        by_point = []
        for point in points:
            weights = discounting(point, np.maximum(rate_times, self._grid_times[point]))
            is_unpaid = due > point
            by_point.append(weights * is_unpaid[:, None])
        return np.stack(by_point)

    def _todays_discount_factors(self, points: range) -> Matrix:
        """Today's discount factor for each slot after the first point, as slot x point. It is 0 for a paid slot."""

        def on_todays_curve(point: int, times: Vector) -> Matrix:
            return self._curve.discount(times)[:, None]

        return self._discount_weights(points, on_todays_curve)[:, :, 0].T

    def _values_on_todays_curve(self, points: range, spreads: Vector, discount_factors: Matrix) -> Matrix:
        """Each bond's value at each point, discounted for interest back to today, as bond x point."""
        payments = self._payments_after(points.start, spreads)
        return np.asarray(payments @ discount_factors * self._spread_accrual(points, spreads))

    def _sum_by_obligor(self, by_bond: Matrix) -> Matrix:
        from scipy.sparse import csc_array

        bond_count = len(by_bond)
        shape = (self._obligor_count, bond_count)
        owes_bond = csc_array((np.ones(bond_count), self._obligor_numbers, np.arange(bond_count + 1)), shape)
        return np.asarray(owes_bond @ by_bond)

    def _book_values_at(self, points: range) -> Matrix:
        """The book values as bond x point: on a straight line if they are stated, or else on today's forward curve."""
        times = self._grid_times[points]
        maturities = self._maturities[:, None]
        today, at_maturity = self._book_values.T[:, :, None]
        on_straight_line = today + (at_maturity - today) * times / np.maximum(maturities, MINUTE)
        is_outstanding = times < maturities - MINUTE
        book_values: Matrix = on_straight_line * is_outstanding * expected_growth(self.indices, times)

        is_unstated = np.isnan(today)
        if not is_unstated.any():
            return book_values
        present_values = self._values_on_todays_curve(points, self._spreads, self._todays_discount_factors(points))
        return np.where(is_unstated, present_values / self._curve.discount(times), book_values)


def _book_values_of(bond: Bond) -> BookValues:
    """A bond's book values, or NaN. Those of a bond with an option are 0 here, since its own projection gives them."""
    if bond.option:
        return BookValues(0.0, 0.0)
    return bond.book_values or BookValues(np.nan, np.nan)


def _multiplied(spreads: Vector, multiple: float) -> Vector:
    """The spreads at a multiple. A negative spread stays as it is, since a crisis would not make its bond dearer."""
    return np.where(spreads > 0, spreads * multiple, spreads)
