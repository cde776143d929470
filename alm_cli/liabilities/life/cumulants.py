"""The joint moments of independent lives' payments (Jacques and Pansera 2002, theorems 5.3 and 5.4).

The paper gives raw moments. Here they are rearranged as cumulants, which add up over independent lives.

Let X_i be what one life costs at grid point i. Write a_i for that amount if the life is alive throughout, and m_i, s_i
and c_i for the means of X_i, X_i ** 2 and X_i ** 3. A life that is paid anything at a later point was alive at every
earlier one. So for points i < j < k, E[X_i X_j] = a_i m_j and E[X_i X_j X_k] = a_i a_j m_k, and every joint cumulant is
a product of one factor for each point.
"""

from collections.abc import Iterable, Iterator, Sequence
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
    """The moments of one life's payments, with a row for each group of like lives and a column for each point."""

    count: Vector
    """The number of lives in each group."""
    if_alive: Matrix
    mean: Matrix
    mean_square: Matrix
    mean_cube: Matrix

    @classmethod
    def concatenate(cls, parts: Sequence["LifeCumulants"]) -> "LifeCumulants":
        return cls(
            count=np.concatenate([part.count for part in parts]),
            if_alive=np.concatenate([part.if_alive for part in parts]),
            mean=np.concatenate([part.mean for part in parts]),
            mean_square=np.concatenate([part.mean_square for part in parts]),
            mean_cube=np.concatenate([part.mean_cube for part in parts]),
        )

    @cached_property
    def _excess_if_alive(self) -> Matrix:
        """The factor a_i - m_i of a cumulant's earliest point, times the number of lives."""
        return self.count[:, None] * (self.if_alive - self.mean)

    @property
    def covariance(self) -> Matrix:
        """The covariance of the outgo at each pair of points, summed over the lives.

        Cov(X_i, X_j) = (a_i - m_i) m_j for i < j, and Var(X_i) = s_i - m_i ** 2.
        """
        above_diagonal = np.triu(self._excess_if_alive.T @ self.mean, 1)
        variances = self.count @ (self.mean_square - self.mean**2)
        return above_diagonal + above_diagonal.T + np.diag(variances)

    def third_cumulants(self, middle: int) -> Matrix:
        """The joint third cumulants of points i <= j <= k, where j is `middle`: a row for each i, a column for each k.

        They are summed over the lives, each of which gives:

            i < j < k:  (a_i - m_i) (a_j - 2 m_j) m_k
            i < j = k:  (a_i - m_i) (s_j - 2 m_j ** 2)
            i = j < k:  (a_j ** 2 - s_j - 2 m_j (a_j - m_j)) m_k
            i = j = k:  c_j - 3 s_j m_j + 2 m_j ** 3
        """
        if_alive = self.if_alive[:, middle]
        mean = self.mean[:, middle]
        mean_square = self.mean_square[:, middle]
        mean_cube = self.mean_cube[:, middle]
        earlier_excess = self._excess_if_alive[:, :middle].T
        later_means = self.mean[:, middle + 1 :]

        cumulants = np.empty((middle + 1, later_means.shape[1] + 1))
        cumulants[:-1, 1:] = (earlier_excess * (if_alive - 2 * mean)) @ later_means
        cumulants[:-1, 0] = earlier_excess @ (mean_square - 2 * mean**2)
        repeated_factor = if_alive**2 - mean_square - 2 * mean * (if_alive - mean)
        cumulants[-1, 1:] = (self.count * repeated_factor) @ later_means
        third_central_moments = mean_cube - 3 * mean_square * mean + 2 * mean**3
        cumulants[-1, 0] = self.count @ third_central_moments
        return cumulants


def life_cumulants(cohorts: Iterable[Cohort], point_times: Vector, curve: Curve) -> Iterator[LifeCumulants]:
    """Yields the cumulants of cohorts with one decrement, in parts of bounded size.

    A payment that is not on one of the points moves to the nearest, at the same present value.
    """
    parts: list[LifeCumulants] = []
    for cohort in cohorts:
        parts.append(_moments(cohort, point_times, curve))
        if sum(part.mean.size for part in parts) > _CELLS_AT_ONCE:
            yield LifeCumulants.concatenate(parts)
            parts = []
    if parts:
        yield LifeCumulants.concatenate(parts)


def outgo_covariance(cohorts: Iterable[Cohort], point_times: Vector, curve: Curve) -> Matrix:
    """The covariance of the cohorts' total outgo at each pair of points."""
    covariance = np.zeros((len(point_times), len(point_times)))
    if len(point_times):
        for part in life_cumulants(cohorts, point_times, curve):
            covariance = covariance + part.covariance
    return covariance


def _moments(cohort: Cohort, point_times: Vector, curve: Curve) -> LifeCumulants:
    """The moments of one cohort's payments, when each point gathers the payments that are nearest to it.

    A life either dies in one of a point's periods, or survives them all. So the nth moment at a point is

        sum over its periods of P(death in the period) * (outgo if so) ** n  +  P(alive after them) * a ** n
    """
    times = cohort.times
    nearest_points = nearest(point_times, times)
    used_points, first_columns, point_of_column = np.unique(nearest_points, return_index=True, return_inverse=True)
    last_columns = np.append(first_columns[1:], len(times)) - 1
    to_point = curve.discount(times) / curve.discount(point_times[nearest_points])

    if_alive = cohort.if_alive * to_point
    paid_earlier = np.cumsum(if_alive, axis=1) - if_alive
    outgo_if_dying = paid_earlier - paid_earlier[:, first_columns[point_of_column]] + cohort.on_death * to_point
    outgo_if_surviving = np.add.reduceat(if_alive, first_columns, axis=1)

    def on_all_points(on_used_points: Matrix) -> Matrix:
        values = np.zeros((len(on_used_points), len(point_times)))
        values[:, used_points] = on_used_points
        return values

    death_terms = cohort.death_probabilities
    survival_terms = cohort.survival[:, last_columns]
    moments = []
    for _power in (1, 2, 3):
        death_terms = death_terms * outgo_if_dying
        survival_terms = survival_terms * outgo_if_surviving
        moments.append(on_all_points(np.add.reduceat(death_terms, first_columns, axis=1) + survival_terms))
    mean, mean_square, mean_cube = moments
    return LifeCumulants(cohort.policies.count, on_all_points(outgo_if_surviving), mean, mean_square, mean_cube)
