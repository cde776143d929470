"""Amounts at times, in years from the valuation date."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from alm_cli.arrays import Vector

DAYS_PER_YEAR = 365
WEEK = 0.02
"""In years, and a little over seven days."""
MINUTE = 1 / (DAYS_PER_YEAR * 24 * 60)
"""Years. Times closer than this are the same."""
LONGEST_TERM = 200
"""Years. Beyond this a time is taken for a mistake, such as months read as years."""


@dataclass(frozen=True, eq=False)
class CashFlows:
    """Times are distinct and ascending."""

    times: Vector
    amounts: Vector

    @classmethod
    def of(cls, times: ArrayLike, amounts: ArrayLike) -> Self:
        """From payments in any order; those at one time are added."""
        distinct, position = np.unique(np.asarray(times, dtype=float), return_inverse=True)
        totals = np.bincount(position, np.asarray(amounts, dtype=float), len(distinct))
        return cls(distinct, totals.astype(float))

    @classmethod
    def total(cls, parts: Iterable[Self]) -> Self:
        parts = list(parts)
        return cls.of(np.concatenate([p.times for p in parts]), np.concatenate([p.amounts for p in parts]))

    def scaled(self, factor: float) -> "CashFlows":
        return CashFlows(self.times, self.amounts * factor)

    def growing(self, force: float) -> "CashFlows":
        return CashFlows(self.times, self.amounts * np.exp(force * self.times))

    def aged(self, years: float) -> "CashFlows":
        """Those still to come this much later, timed from then."""
        due = self.times > years + MINUTE
        return CashFlows(self.times[due] - years, self.amounts[due]) if due.any() else CashFlows.of([0.0], [0.0])

    def spread(self, before: float, after: float) -> "CashFlows":
        """Each amount paid evenly around its time, as four payments with the same first seven moments."""
        nodes, weights = np.polynomial.legendre.leggauss(4)
        offsets = (nodes + 1) / 2 * (before + after) - before
        return CashFlows.of((self.times[:, None] + offsets).ravel(), np.outer(self.amounts, weights / 2).ravel())

    @property
    def paying_times(self) -> Vector:
        return self.times.compress(self.amounts != 0)

    @property
    def end(self) -> float:
        """The time of the last payment that is not zero."""
        return float(self.paying_times.max(initial=0.0))
