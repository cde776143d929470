"""Bonds that follow the same indices, on the grid; and the sums over them that all paths share."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Paths, Vector
from alm_cli.assets.portfolio.bonds import Bond, Payments
from alm_cli.assets.portfolio.standing import Borrowers
from alm_cli.cash_flows import MINUTE
from alm_cli.curves.curve import Curve
from alm_cli.memo import Memo
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.indices import expected_growth

_Kept = TypeVar("_Kept")
_MOST_KEPT = 2000

Discounting = Callable[[int, Vector], Matrix]
"""At a grid point, for each of some later times, the weights of its payment on a few discount factors."""


def widened(spreads: Vector, multiple: float) -> Vector:
    """A negative spread stays as it is, since a crisis would not make its bond dearer."""
    return np.where(spreads > 0, spreads * multiple, spreads)


class Pool:
    """Payments are in order of slot: twice their grid point, plus 1 for the opening balance of interest then due."""

    def __init__(self, bonds: Sequence[Bond], borrowers: Borrowers | None, grid: Grid, curve: Curve) -> None:
        self.bonds, self.indices, self.is_risky = bonds, bonds[0].indices, bonds[0].is_risky
        self.borrowers = borrowers if self.is_risky else None
        self._times, self._curve, self._memo = grid.times, curve, Memo(_MOST_KEPT)
        self._spreads = np.array([bond.spread for bond in bonds])
        self.borrower_of = self.borrowers.of_bonds(bonds) if self.borrowers else np.zeros(len(bonds), np.intp)
        self._ends = np.array([bond.fixed.times[-1] for bond in bonds])[:, None]
        self._books = np.array([(0.0, 0.0) if bond.option else bond.book or (np.nan, np.nan) for bond in bonds])
        self._borrower_count = len(self.borrowers.numbers) if self.borrowers else 1
        *fixed, is_last = self._fixed(grid)
        self._last_payments = [column[is_last] for column in fixed]
        parts = [fixed, *(self._floating(n, bond) for n, bond in enumerate(bonds) if bond.balance)]
        owners, slots, amounts = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(slots, kind="stable")
        self._owners, self._slot_of, self._amounts = owners[order], slots[order], amounts[order]
        self._slots, starts = np.unique(self._slot_of, return_index=True)
        self._starts, self._due = np.append(starts, len(order)), self._times[self._slot_of // 2]
        self.last_point = int(self._slots[-1] // 2)
        self.end = float(self._times[self.last_point])

    def _fixed(self, grid: Grid) -> tuple[Any, Any, Any, Mask]:
        """Each payment's bond, slot and amount, and whether it is that bond's last.

        A payment between two points keeps its value, at its own spread.
        """
        payments = Payments.of(self.bonds, floating=False)
        placement = grid.placement(payments.times, self._curve)
        owners, moved = payments.bond[placement.rows], self._times[placement.points] - payments.times[placement.rows]
        amounts = payments.amounts[placement.rows] * placement.factors * np.exp(self._spreads[owners] * moved)
        return owners, 2 * placement.points, amounts, payments.are_last(self.bonds)[placement.rows]

    def _floating(self, number: int, bond: Bond) -> tuple[Indices, Indices, Vector]:
        """Interest at the short rate is paid at every step."""
        shares = np.diff(np.clip(self._times, bond.resets[0], bond.resets[-1])) / np.diff(self._times)
        steps, growth = np.flatnonzero(shares), expected_growth(self.indices, self._times)
        amounts = bond.balance * np.append(shares[steps] * growth[steps], -shares[steps] * growth[steps + 1])
        return np.full(len(amounts), number), np.append(2 * steps + 3, 2 * steps + 2), amounts

    def kept(self, key: Hashable | None, make: Callable[[], _Kept]) -> _Kept:
        """What was made before under this key, if there is one."""
        return make() if key is None else self._memo.get(key, make)

    def _later(self, point: int, spreads: Vector, by_borrower: bool = False) -> Any:
        """Bond or borrower x slot: the payments after a point, discounted to it at these spreads."""
        from scipy.sparse import csc_array

        starts = self._starts[np.searchsorted(self._slots, 2 * point + 2) :]
        owners = self._owners[starts[0] :]
        amounts = spreads.take(owners)
        amounts *= self._times[point] - self._due[starts[0] :]
        np.exp(amounts, out=amounts)
        amounts *= self._amounts[starts[0] :]
        rows, count = (self.borrower_of[owners], self._borrower_count) if by_borrower else (owners, len(spreads))
        return csc_array((amounts, rows, starts - starts[0]), (count, len(starts) - 1))

    def _weights(self, span: range, discounting: Discounting) -> Paths:
        """Point x slot after the first point x factor. A payment that has been made has none."""
        slots = self._slots[self._slots >= 2 * span.start + 2]
        due, rate_times = slots // 2, self._times[slots // 2 - slots % 2]
        return np.stack([discounting(p, np.maximum(rate_times, self._times[p])) * (due > p)[:, None] for p in span])

    def _accrual(self, span: range, spreads: Vector) -> Matrix:
        return np.asarray(np.exp(np.outer(spreads, self._times[span] - self._times[span.start])))

    def _at_ratings(self) -> list[Vector]:
        """Each bond's spread, at each rating that its borrower may reach."""
        assert self.borrowers
        return list(self._spreads + self.borrowers.model.spread_changes[self.borrowers.ratings[self.borrower_of]].T)

    def _by_borrower(self, table: Matrix) -> Matrix:
        from scipy.sparse import csc_array

        count = len(table)
        owed = csc_array((np.ones(count), self.borrower_of, np.arange(count + 1)), (self._borrower_count, count))
        return np.asarray(owed @ table)

    def whole(self, span: range, multiples: Vector, discounting: Discounting) -> Paths:
        """Point x multiple of spreads x discount factor: all the bonds, at their starting ratings."""
        weights, parts = self._weights(span, discounting), []
        for spreads in (widened(self._spreads, multiple) for multiple in multiples):
            by_slot = self._later(span.start, spreads).T @ self._accrual(span, spreads)
            parts.append(np.einsum("sp,psf->pf", by_slot, weights))
        return np.stack(parts, axis=1)

    def by_rating(self, point: int, multiples: Vector, discounting: Discounting) -> Paths:
        """Borrower x rating x (multiple of spreads, discount factor), at one point."""
        weights = self._weights(range(point, point + 1), discounting)[0]
        parts = [
            np.hstack([self._later(point, widened(spreads, m), by_borrower=True) @ weights for m in multiples])
            for spreads in self._at_ratings()
        ]
        return np.stack(parts, axis=1)

    def on_forward_curve(self, span: range, multiples: Sequence[float]) -> Paths:
        """Borrower x rating x (multiple of spreads, point): values on today's curve."""
        weights = self._weights(span, self._on_curve)[:, :, 0].T

        def values(spreads: Vector) -> Matrix:
            return self._by_borrower(self._later(span.start, spreads) @ weights * self._accrual(span, spreads))

        return np.stack([np.hstack([values(widened(s, m)) for m in multiples]) for s in self._at_ratings()], axis=1)

    def ledger(self, span: range) -> Matrix:
        """Borrower x (kind, point): the fixed amounts due, the balances on which interest is due, and book values."""
        first, stop = np.searchsorted(self._slot_of, [2 * span.start, 2 * span.stop])
        slots, due = self._slot_of[first:stop], np.zeros((self._borrower_count, 2, len(span)))
        places = self.borrower_of[self._owners[first:stop]], slots % 2, slots // 2 - span.start
        np.add.at(due, places, self._amounts[first:stop])
        return np.hstack([due.reshape(len(due), -1), self._by_borrower(self._book_values(span))])

    def repayments(self, span: range) -> Matrix:
        """Borrower x point: the last payments of the bonds that mature then."""
        owners, slots, amounts = self._last_payments
        chosen = (slots >= 2 * span.start) & (slots < 2 * span.stop)
        due = np.zeros((self._borrower_count, len(span)))
        np.add.at(due, (self.borrower_of[owners[chosen]], slots[chosen] // 2 - span.start), amounts[chosen])
        return due

    def _book_values(self, span: range) -> Matrix:
        """A bond with an option stands at its balance, which its own course gives."""
        times, (today, last) = self._times[span], self._books.T[:, :, None]
        stated = (today + (last - today) * times / np.maximum(self._ends, MINUTE)) * (times < self._ends - MINUTE)
        books: Matrix = stated * expected_growth(self.indices, times)
        if not np.isnan(today).any():
            return books
        weights = self._weights(span, self._on_curve)[:, :, 0].T
        forward = self._later(span.start, self._spreads) @ weights * self._accrual(span, self._spreads)
        return np.where(np.isnan(today), forward / self._curve.discount(times), books)

    def _on_curve(self, point: int, times: Vector) -> Matrix:
        return self._curve.discount(times)[:, None]
