"""The times at which paths are observed, and how payments are put on them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve

MOST_EXTRA_POINTS = 750
"""Payment dates that may join the regular steps before they would swamp the grid."""


@dataclass(frozen=True, eq=False)
class Placement:
    """Each entry puts a multiple of one row of payments on one point of a grid."""

    rows: Indices
    points: Indices
    factors: Vector
    size: int

    def of(self, amounts: Paths) -> Paths:
        total = np.zeros((self.size, amounts.shape[1]))
        self.add(amounts, total)
        return total

    def amounts(self, amounts: Vector) -> Vector:
        """Of one path."""
        return np.bincount(self.points, amounts[self.rows] * self.factors, self.size).astype(float)

    def add(self, amounts: Paths, total: Paths) -> None:
        for row, point, factor in zip(self.rows.tolist(), self.points.tolist(), self.factors.tolist(), strict=True):
            total[point] += factor * amounts[row]


@dataclass(frozen=True, eq=False)
class Grid:
    """Every regular step from time 0, with further points between them."""

    times: Vector
    steps_per_year: int

    @classmethod
    def covering(cls, payments: Sequence[CashFlows], horizons: Iterable[float], steps_per_year: int) -> Self:
        """Each set of payments, in turn, keeps its own times if there is still room for them all."""
        fixed = np.array([0.0, *horizons, *(flows.end for flows in payments)])
        regular = np.arange(int((fixed.max() + MINUTE) * steps_per_year) + 1) / steps_per_year
        times = _joined(regular, fixed)
        for flows in payments:
            with_these = _joined(times, flows.paying_times)
            if len(with_these) - len(regular) <= MOST_EXTRA_POINTS:
                times = with_these
        return cls(times, steps_per_year)

    @classmethod
    def following(cls, times: Vector, payments: Sequence[CashFlows]) -> Self:
        """The times of scenarios that are already made. Later payments only join them to be revalued."""
        later = cls.covering(payments, [], 12).times
        return cls(np.append(times, later[later > times[-1] + MINUTE]), 1)

    @property
    def lengths(self) -> Vector:
        return np.diff(self.times)

    def point(self, time: float) -> int:
        return int(nearest(self.times, np.array([time]))[0])

    def until(self, time: float) -> "Grid":
        return Grid(self.times[: self.point(time) + 1], self.steps_per_year)

    def holds(self, flows: CashFlows) -> bool:
        """Whether every payment keeps its own time."""
        return not len(_away_from(self.times, flows.paying_times))

    def placement(self, times: Vector, curve: Curve) -> Placement:
        """A payment between two points is split so as to keep its present value and duration."""
        points = self.times
        closest = points[nearest(points, times)]
        position = np.interp(np.where(abs(times - closest) <= MINUTE, closest, times), points, np.arange(len(points)))
        before = position.astype(np.intp)
        split = np.flatnonzero(position > before)
        rows, targets = np.append(np.arange(len(times)), split), np.append(before, before[split] + 1)
        shares = np.append(1 - (position - before), (position - before)[split])
        return Placement(
            rows, targets, shares * curve.discount(times)[rows] / curve.discount(points)[targets], len(points)
        )

    def place(self, flows: CashFlows, curve: Curve) -> Vector:
        """The amount at each point."""
        return self.placement(flows.times, curve).amounts(flows.amounts)


def nearest(points: Vector, times: Vector) -> Indices:
    return np.searchsorted((points[:-1] + points[1:]) / 2, times)


def _away_from(points: Vector, times: Vector) -> Vector:
    away: Vector = times[abs(times - points[nearest(points, times)]) > MINUTE]
    return away


def _joined(points: Vector, times: Vector) -> Vector:
    extra = np.sort(_away_from(points, times))
    first_in_its_minute = np.diff(extra // MINUTE, prepend=-1) > 0
    return np.union1d(points, extra[first_in_its_minute])
