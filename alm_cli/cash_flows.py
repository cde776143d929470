"""Amounts at times, in years from the valuation date."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from alm_cli.arrays import Vector

DAYS_PER_YEAR = 365
WEEK = 0.02
"""A little over seven days, in years."""
MINUTE = 1 / (DAYS_PER_YEAR * 24 * 60)
"""A minute, in years. Times closer than this are the same."""
LONGEST_TERM = 200
"""The longest term, in years. Beyond it a time is taken for a mistake, such as months read as years."""


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Certain amounts, each paid at its time. The times are distinct and ascending."""

    times: Vector
    amounts: Vector

    @classmethod
    def of(cls, times: ArrayLike, amounts: ArrayLike) -> Self:
        """The cash flows of payments that are given in any order. Payments at one time are added."""
        distinct_times, position_of_payment = np.unique(np.asarray(times, dtype=float), return_inverse=True)
        totals = np.bincount(position_of_payment, np.asarray(amounts, dtype=float), len(distinct_times))
        return cls(distinct_times, totals.astype(float))

    @classmethod
    def total(cls, parts: Iterable[Self]) -> Self:
        """The sum of several sets of cash flows, of which there must be at least one."""
        parts = list(parts)
        times = np.concatenate([part.times for part in parts])
        amounts = np.concatenate([part.amounts for part in parts])
        return cls.of(times, amounts)

    def scaled(self, factor: float) -> "CashFlows":
        """The cash flows with every amount multiplied by a factor."""
        return CashFlows(self.times, self.amounts * factor)

    def growing(self, force: float) -> "CashFlows":
        """The cash flows with each amount grown from today at a continuous annual rate: by exp(force x time)."""
        return CashFlows(self.times, self.amounts * np.exp(force * self.times))

    def aged(self, years: float) -> "CashFlows":
        """The payments still to come this much later, timed from then. If there are none, one payment of 0 at once."""
        is_still_due = self.times > years + MINUTE
        if not is_still_due.any():
            return CashFlows.of([0.0], [0.0])
        return CashFlows(self.times[is_still_due] - years, self.amounts[is_still_due])

    def paid_evenly(self, before: float, after: float) -> "CashFlows":
        """The cash flows with each amount paid evenly, from `before` years before its time to `after` years after.

        Each becomes four payments, at the nodes of Gauss-Legendre quadrature, which have the same first seven moments.
        """
        nodes, weights = np.polynomial.legendre.leggauss(4)
        offsets = (nodes + 1) / 2 * (before + after) - before
        times = self.times[:, None] + offsets
        amounts = np.outer(self.amounts, weights / 2)
        return CashFlows.of(times.ravel(), amounts.ravel())

    @property
    def paying_times(self) -> Vector:
        """The times of the payments that are not zero."""
        return self.times.compress(self.amounts != 0)

    @property
    def end(self) -> float:
        """The time of the last payment that is not zero."""
        return float(self.paying_times.max(initial=0.0))
