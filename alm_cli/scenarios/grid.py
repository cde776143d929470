"""The times at which paths are observed, and how payments are put on them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve

MOST_EXTRA_POINTS = 750
"""The number of payment dates that may join the regular steps. More would swamp the grid."""


@dataclass(frozen=True, eq=False)
class Placement:
    """A sparse linear map from payments at their own times to amounts at the points of a grid.

    Entry i adds `factors[i]` times the payment in row `rows[i]` to the grid point `points[i]`.
    """

    rows: Indices
    points: Indices
    factors: Vector
    size: int
    """The number of points in the grid."""

    def place_paths(self, amounts: Paths) -> Paths:
        """The amounts by grid point and path, from amounts by payment and path."""
        total = np.zeros((self.size, amounts.shape[1]))
        self.add(amounts, total)
        return total

    def place_amounts(self, amounts: Vector) -> Vector:
        """The amount at each grid point, from the payments of a single path."""
        placed = amounts[self.rows] * self.factors
        return np.bincount(self.points, weights=placed, minlength=self.size).astype(float)

    def add(self, amounts: Paths, total: Paths) -> None:
        """Adds amounts by payment and path to `total`, which is by grid point and path, in place."""
        entries = zip(self.rows.tolist(), self.points.tolist(), self.factors.tolist(), strict=True)
        for row, point, factor in entries:
            total[point] += factor * amounts[row]


@dataclass(frozen=True, eq=False)
class Grid:
    """The times of a simulation, in years: every regular step from time 0, with further points between them."""

    times: Vector
    steps_per_year: int

    @classmethod
    def covering(cls, payments: Sequence[CashFlows], horizons: Iterable[float], steps_per_year: int) -> Self:
        """A grid that has a point at every horizon, and at the end of every set of payments.

        Each set of payments, in turn, keeps its own times if there is still room for them all.
        """
        required_times = np.array([0.0, *horizons, *(flows.end for flows in payments)])
        step_count = int((required_times.max() + MINUTE) * steps_per_year)
        regular_times = np.arange(step_count + 1) / steps_per_year

        times = _with_times_added(regular_times, required_times)
        for flows in payments:
            finer_times = _with_times_added(times, flows.paying_times)
            if len(finer_times) - len(regular_times) <= MOST_EXTRA_POINTS:
                times = finer_times
        return cls(times, steps_per_year)

    @classmethod
    def on_scenario_times(cls, times: Vector, payments: Sequence[CashFlows]) -> Self:
        """A grid on the times of a file's scenarios. Points after their end serve only to revalue later payments."""
        monthly_times = cls.covering(payments, horizons=[], steps_per_year=12).times
        later_times = monthly_times[monthly_times > times[-1] + MINUTE]
        return cls(np.append(times, later_times), steps_per_year=1)

    @property
    def lengths(self) -> Vector:
        """The length of each step, in years."""
        return np.diff(self.times)

    def point(self, time: float) -> int:
        """The number of the grid point that is nearest to a time."""
        return int(nearest(self.times, np.array([time]))[0])

    def until(self, time: float) -> "Grid":
        """The part of the grid that ends at the point nearest to a time."""
        return Grid(self.times[: self.point(time) + 1], self.steps_per_year)

    def has_point_for_every_payment(self, flows: CashFlows) -> bool:
        """Whether every payment has a grid point at its own time."""
        return not len(_times_off_grid(self.times, flows.paying_times))

    def placement(self, times: Vector, curve: Curve) -> Placement:
        """The map that puts payments at these times on the grid, keeping their present value and duration.

        A payment at t, between the points a and b, sends the share (t - a) / (b - a) of its present value to b and
        the rest to a. A payment within a minute of a point is on that point.
        """
        nearest_times = self.times[nearest(self.times, times)]
        snapped_times = np.where(abs(times - nearest_times) <= MINUTE, nearest_times, times)
        positions = np.interp(snapped_times, self.times, np.arange(len(self.times)))
        earlier_points = positions.astype(np.intp)
        later_shares = positions - earlier_points

        # Every payment has an entry at its earlier point. A payment that is split has a second one at the next point.
        split_rows = np.flatnonzero(positions > earlier_points)
        rows = np.append(np.arange(len(times)), split_rows)
        points = np.append(earlier_points, earlier_points[split_rows] + 1)
        shares = np.append(1 - later_shares, later_shares[split_rows])

        factors = shares * curve.discount(times)[rows] / curve.discount(self.times)[points]
        return Placement(rows=rows, points=points, factors=factors, size=len(self.times))

    def place(self, flows: CashFlows, curve: Curve) -> Vector:
        """The amount of the flows at each grid point."""
        return self.placement(flows.times, curve).place_amounts(flows.amounts)


def nearest(points: Vector, times: Vector) -> Indices:
    """The position of the point that is nearest to each time. The points must be ascending."""
    midpoints = (points[:-1] + points[1:]) / 2
    return np.searchsorted(midpoints, times)


def _times_off_grid(grid_times: Vector, times: Vector) -> Vector:
    """The times that are more than a minute from every grid point."""
    distances = abs(times - grid_times[nearest(grid_times, times)])
    off_grid: Vector = times[distances > MINUTE]
    return off_grid


def _with_times_added(grid_times: Vector, times: Vector) -> Vector:
    """The grid's times, joined by those of the others that it lacks. Times in the same minute share one point."""
    new_times = np.sort(_times_off_grid(grid_times, times))
    is_first_in_its_minute = np.diff(new_times // MINUTE, prepend=-1) > 0
    return np.union1d(grid_times, new_times[is_first_in_its_minute])
