"""The joint moments of independent lives' payments (Jacques and Pansera 2002, theorems 5.3 and 5.4).

A life that is paid anything at a later point was alive at every earlier one. So for points i < j < k, with `alive` the
amount paid if alive, E[Xi Xj Xk] = alive_i alive_j mean_k, and every joint cumulant is a product of one factor
per point.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.scenarios.grid import nearest

_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class LifeCumulants:
    """A row per group of like lives, and a column per point."""

    count: Vector
    alive: Matrix
    mean: Matrix
    square: Matrix
    cube: Matrix

    @cached_property
    def _surprise(self) -> Matrix:
        return self.count[:, None] * (self.alive - self.mean)

    @property
    def covariance(self) -> Matrix:
        above = np.triu(self._surprise.T @ self.mean, 1)
        return above + above.T + np.diag(self.count @ (self.square - self.mean**2))

    def third(self, middle: int) -> Matrix:
        alive, mean, square, cube = (values[:, middle] for values in (self.alive, self.mean, self.square, self.cube))
        earlier, later = self._surprise[:, :middle].T, self.mean[:, middle + 1 :]
        third = np.empty((middle + 1, later.shape[1] + 1))
        third[:-1, 1:] = (earlier * (alive - 2 * mean)) @ later
        third[:-1, 0] = earlier @ (square - 2 * mean**2)
        third[-1, 1:] = (self.count * (alive**2 - square - 2 * mean * (alive - mean))) @ later
        third[-1, 0] = self.count @ (cube - 3 * square * mean + 2 * mean**3)
        return third


def life_cumulants(cohorts: Iterable[tuple[Vector, Cohort]], points: Vector, curve: Curve) -> Iterator[LifeCumulants]:
    """In batches of bounded size.

    A payment that is not on one of the points moves to the nearest, at the same value.
    """
    batch: list[tuple[Matrix, ...]] = []
    for times, cohort in cohorts:
        batch.append((cohort.policies.count, *_moments(times[: len(cohort.certain)], cohort, points, curve)))
        if sum(part[1].size for part in batch) > _CELLS_AT_ONCE:
            yield LifeCumulants(*map(np.concatenate, zip(*batch, strict=True)))
            batch = []
    if batch:
        yield LifeCumulants(*map(np.concatenate, zip(*batch, strict=True)))


def _moments(times: Vector, cohort: Cohort, points: Vector, curve: Curve) -> Iterator[Matrix]:
    """At each point: the amount if alive throughout, then the first three moments of what is paid."""
    point = nearest(points, times)
    used, starts, bin_of = np.unique(point, return_index=True, return_inverse=True)
    moved = curve.discount(times) / curve.discount(points[point])
    if_alive, deaths = cohort.if_alive * moved, cohort.deaths
    so_far = np.cumsum(if_alive, axis=1) - if_alive
    if_dying = so_far - so_far[:, starts[bin_of]] + cohort.on_death * moved
    alive = np.add.reduceat(if_alive, starts, axis=1)
    survivors = cohort.survival[:, np.append(starts[1:], len(times)) - 1]

    def on_points(values: Matrix) -> Matrix:
        spread = np.zeros((len(values), len(points)))
        spread[:, used] = values
        return spread

    yield on_points(alive)
    for _ in range(3):
        deaths, survivors = deaths * if_dying, survivors * alive
        yield on_points(np.add.reduceat(deaths, starts, axis=1) + survivors)
