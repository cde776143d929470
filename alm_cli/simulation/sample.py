"""Estimates from weighted paths, with standard errors from independent replicates."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import sqrt

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.findings import Estimate

_INTERVAL = 1.96  # Standard errors either side of a level, over which the quantile function's slope is measured.
_NARROWEST_INTERVAL = 0.1  # Of the tail. Stratified paths have errors so small that few would lie within them.
_PATHS_THAT_SHOW_A_JUMP = 30  # Among fewer, one gap may be the widest by chance.
_JACKKNIFE_GROUPS = 20
_TABLED_LEVELS = (0.005, 0.01, 0.025, *(np.arange(1, 20) / 20).tolist(), 0.975, 0.99, 0.995)


@dataclass(frozen=True, eq=False)
class Sample:
    """The weights of the paths. Each run of `replicate_size` paths is independent of the others.

    A sample of one path is a projection in which nothing is random, and its estimates are exact.
    """

    weights: Vector
    replicate_size: int = 1

    @property
    def is_exact(self) -> bool:
        return len(self.weights) == 1

    @cached_property
    def masses(self) -> Vector:
        """The weight of each replicate."""
        return self._by_replicate(self.weights)

    def _by_replicate(self, values: Vector) -> Vector:
        size = self.replicate_size
        return values if size == 1 else np.add.reduceat(values, np.arange(0, len(values), size))

    def mean(self, values: Vector | Mask) -> Estimate:
        total, sums = self.masses.sum(), self._by_replicate(self.weights * values)
        mean = float(sums.sum() / total)
        if self.is_exact:
            return Estimate(mean)
        squares = ((sums - mean * self.masses) / total) ** 2
        error = sqrt(squares.sum() * len(sums) / (len(sums) - 1))
        return Estimate(mean, error * _widening(squares) if error and self.replicate_size > 1 else error)

    def moments(self, values: Vector) -> tuple[Estimate, Estimate, Estimate]:
        """The mean, standard deviation and skewness, each with the error of its linear approximation."""
        mean = self.mean(values)
        deviation = sqrt(self.mean((values - mean.value) ** 2).value)
        if deviation <= 1e-13 * abs(mean.value):
            return mean, mean * 0, mean * 0
        scores = (values - mean.value) / deviation
        skewness = self.mean(scores**3).value
        error = self.mean(scores**3 - 3 * scores - 1.5 * skewness * scores**2).std_error
        return mean, self.mean((1 + scores**2) / 2) * deviation, Estimate(skewness, error)

    def jackknife(self, estimate: Callable[["Sample"], Vector]) -> Vector:
        """The errors of any estimates, from how they move as each of a few groups of replicates is left out."""
        groups = min(len(self.masses), _JACKKNIFE_GROUPS)
        group = np.arange(len(self.weights)) // self.replicate_size % groups
        found = [estimate(Sample(self.weights * (group != left), self.replicate_size)) for left in range(groups)]
        errors: Vector = np.std(found, axis=0) * sqrt(groups - 1)
        return errors

    def distribution(self, values: Vector) -> "Distribution":
        order = np.argsort(values)
        cumulative = np.cumsum(self.weights[order])
        return Distribution(self, values, values[order], cumulative / cumulative[-1])


def _widening(squares: Vector) -> float:
    """Student's t over the normal at 95%, since an error that rests on few replicates is itself uncertain.

    The degrees of freedom are Satterthwaite's: fewer still if a few heavy paths make most of the scatter.
    """
    inverse_freedom = (float(np.sum((squares / squares.sum()) ** 2)) - 1 / len(squares)) / 2
    return 1 + 1.21 * inverse_freedom + 1.44 * inverse_freedom**2


@dataclass(frozen=True, eq=False)
class Distribution:
    sample: Sample
    values: Vector
    ascending: Vector
    cumulative: Vector

    def at(self, level: float) -> float:
        """The least x with F(x) >= level; not a number if any path is not."""
        if not np.isfinite(self.ascending[[0, -1]]).all():
            return float("nan")
        return float(self.ascending[min(int(np.searchsorted(self.cumulative, level - 1e-12)), len(self.values) - 1)])

    def quantile(self, level: float) -> Estimate:
        """The error is that of the probability below the quantile, times the slope of the quantile function."""
        if self.sample.is_exact:
            return Estimate(self.at(level))
        error, slope = self._error_and_slope(level)
        return Estimate(self.at(level), max(error * slope, self._error_beside_a_jump(level, error)))

    def _error_beside_a_jump(self, level: float, error: float) -> float:
        """Where the values jump within the level's own uncertainty, the true quantile may be on the far side.

        A slope then understates the error, which must reach that far in 1.96 steps. Elsewhere this is 0.
        """
        if (is_tied := self.values == self.at(level)).sum() > 1:  # The probability on its other side may be less sure.
            error = max(error, self.sample.mean((self.values <= self.at(level)) & ~is_tied).std_error or 0)
        ends = np.searchsorted(self.cumulative, [level - _INTERVAL * error, level + _INTERVAL * error])
        near = self.ascending[ends[0] : ends[1] + 1]
        gaps = np.diff(near)
        is_telling = len(gaps) >= _PATHS_THAT_SHOW_A_JUMP or not gaps.all()
        if not (len(gaps) and is_telling and gaps.max() > 0.4 * (near[-1] - near[0])):
            return 0.0
        return float(abs(near[[0, -1]] - self.at(level)).max() / _INTERVAL * (1 + 1e-9))

    def table(self, more_levels: tuple[float, ...] = ()) -> tuple[Vector, Vector, Vector]:
        """Levels, their quantiles and the errors of those."""
        levels = sorted({*_TABLED_LEVELS, *more_levels})
        values, errors = np.array([(q.value, q.std_error) for q in map(self.quantile, levels)], dtype=float).T
        return np.array(levels), values, errors

    def influence(self, level: float) -> Vector:
        """Numbers whose mean moves as the quantile does: for the error of a sum of quantiles on the same paths."""
        return np.where(self.values > self.at(level), self._error_and_slope(level)[1], 0.0)

    def _error_and_slope(self, level: float) -> tuple[float, float]:
        error = self.sample.mean(self.values <= self.at(level)).std_error or 1 / len(self.values)
        reach = max(_INTERVAL * error, _NARROWEST_INTERVAL * min(level, 1 - level))
        low, high = max(level - reach, 0), min(level + reach, 1)
        return error, (self.at(high) - self.at(low)) / (high - low)

    def probability(self, at_most: float) -> Estimate:
        return self.sample.mean(np.where(np.isfinite(self.values), self.values <= at_most, np.nan))

    def paths_beyond(self, level: float) -> int:
        """How many paths lie in the nearer tail. Weighted ones count for no more than the plain ones they are worth."""
        below = int(np.searchsorted(self.cumulative, level + 1e-12))
        count = below if level < 0.5 else len(self.values) - below
        if self.sample.replicate_size == 1:
            return count
        return min(count, round((min(level, 1 - level) / self._error_and_slope(level)[0]) ** 2))
