"""Estimates from weighted paths, with standard errors from independent replicates."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.findings import Estimate

_INTERVAL = 1.96
"""The standard errors on either side of a level, over which the quantile function's slope is measured."""
_NARROWEST_INTERVAL = 0.1
"""The least such interval, as a share of the tail. Stratified paths have errors so small that few lie within them."""
_PATHS_THAT_SHOW_A_JUMP = 30  # Among fewer, one gap may be the widest by chance.
_SMALLEST_JUMP = 0.4
"""A gap between neighbouring paths is a jump if it is more than this share of the range that is examined."""
_LEVEL_ROUNDING = 1e-12
_JACKKNIFE_GROUPS = 20
_EVERY_FIVE_PERCENT = (np.arange(1, 20) / 20).tolist()
_TABLED_LEVELS = (0.005, 0.01, 0.025, *_EVERY_FIVE_PERCENT, 0.975, 0.99, 0.995)


class Moments(NamedTuple):
    """The first three moments of a simulated figure."""

    mean: Estimate
    standard_deviation: Estimate
    skewness: Estimate


class QuantileTable(NamedTuple):
    """Quantiles at many levels, in ascending order."""

    levels: Vector
    quantiles: Vector
    standard_errors: Vector


@dataclass(frozen=True, eq=False)
class Sample:
    """The weights of the paths. Each run of `replicate_size` paths is a replicate, independent of the others.

    A sample of one path is a projection in which nothing is random, and its estimates are exact.
    """

    weights: Vector
    replicate_size: int = 1

    @property
    def is_exact(self) -> bool:
        return len(self.weights) == 1

    @cached_property
    def replicate_weights(self) -> Vector:
        """The total weight of each replicate."""
        return self._sum_by_replicate(self.weights)

    def _sum_by_replicate(self, values: Vector) -> Vector:
        if self.replicate_size == 1:
            return values
        starts = np.arange(0, len(values), self.replicate_size)
        return np.add.reduceat(values, starts)

    def mean(self, values: Vector | Mask) -> Estimate:
        """The weighted mean of a number on each path, with its standard error.

        This is a ratio estimator. With S the weighted sum and W the total weight of each of n replicates:

            mean = sum(S) / sum(W)
            error^2 = n / (n - 1) x sum((S - mean W)^2) / sum(W)^2

        Where the paths are not independent, the error is then enlarged by Student's t.
        """
        total_weight = self.replicate_weights.sum()
        weighted_sums = self._sum_by_replicate(self.weights * values)
        mean = float(weighted_sums.sum() / total_weight)
        if self.is_exact:
            return Estimate(mean)

        replicates = len(weighted_sums)
        squared_residuals = ((weighted_sums - mean * self.replicate_weights) / total_weight) ** 2
        error = sqrt(squared_residuals.sum() * replicates / (replicates - 1))
        if error and self.replicate_size > 1:
            error *= _student_over_normal(squared_residuals)
        return Estimate(mean, error)

    def moments(self, values: Vector) -> Moments:
        """The mean, standard deviation and skewness, each with the error of its linear approximation.

        By the delta method, with z the standardised values, the standard deviation moves as the mean of
        sd (1 + z^2) / 2 does, and the skewness as the mean of z^3 - 3 z - 1.5 skewness z^2.
        """
        mean = self.mean(values)
        variance = self.mean((values - mean.value) ** 2).value
        standard_deviation = sqrt(variance)
        is_only_rounding = standard_deviation <= 1e-13 * abs(mean.value)
        if is_only_rounding:
            return Moments(mean, mean * 0, mean * 0)

        scores = (values - mean.value) / standard_deviation
        skewness = self.mean(scores**3).value
        skewness_influence = scores**3 - 3 * scores - 1.5 * skewness * scores**2
        deviation_estimate = self.mean((1 + scores**2) / 2) * standard_deviation
        return Moments(
            mean=mean,
            standard_deviation=deviation_estimate,
            skewness=Estimate(skewness, self.mean(skewness_influence).std_error),
        )

    def jackknife(self, estimate: Callable[["Sample"], Vector]) -> Vector:
        """The standard errors of any estimates, from how they move as each of g groups of replicates is left out.

        error^2 = (g - 1) / g x the sum of squares of the g estimates about their mean.
        """
        groups = min(len(self.replicate_weights), _JACKKNIFE_GROUPS)
        group_of_path = np.arange(len(self.weights)) // self.replicate_size % groups
        estimates = []
        for omitted_group in range(groups):
            weights = np.where(group_of_path == omitted_group, 0.0, self.weights)
            estimates.append(estimate(Sample(weights, self.replicate_size)))
        errors: Vector = np.std(estimates, axis=0) * sqrt(groups - 1)
        return errors

    def distribution(self, values: Vector) -> "Distribution":
        """The weighted empirical distribution of a number on each path."""
        order = np.argsort(values)
        cumulative_weights = np.cumsum(self.weights[order])
        return Distribution(self, values, values[order], cumulative_weights / cumulative_weights[-1])


def _student_over_normal(squared_residuals: Vector) -> float:
    """Student's t over the normal quantile at 95%, since an error that rests on few replicates is itself uncertain.

    The ratio is 1 + 1.21 / v + 1.44 / v^2, which is the start of the series for t in its degrees of freedom v. These
    are Satterthwaite's (1946): fewer still if a few heavy paths make most of the scatter.
    """
    shares = squared_residuals / squared_residuals.sum()
    concentration = float(np.sum(shares**2))
    inverse_freedom = (concentration - 1 / len(shares)) / 2
    return 1 + 1.21 * inverse_freedom + 1.44 * inverse_freedom**2


@dataclass(frozen=True, eq=False)
class Distribution:
    """The weighted empirical distribution F of one number over the paths."""

    sample: Sample
    values: Vector
    """The number on each path, in the order of the paths."""
    sorted_values: Vector
    """The same values, sorted."""
    cumulative: Vector
    """The cumulative probability at each of the sorted values."""

    def value_at(self, level: float) -> float:
        """The quantile alone: the least x with F(x) >= level. It is NaN if any path's value is not finite."""
        if not np.isfinite(self.sorted_values[[0, -1]]).all():
            return float("nan")
        rank = int(np.searchsorted(self.cumulative, level - _LEVEL_ROUNDING))
        return float(self.sorted_values[min(rank, len(self.values) - 1)])

    def quantile(self, level: float) -> Estimate:
        """The quantile, with its standard error.

        The error is that of the probability below the quantile, times the slope of the quantile function (Woodruff
        1952, "Confidence intervals for medians and other position measures"). It is larger beside a jump.
        """
        quantile = self.value_at(level)
        if self.sample.is_exact:
            return Estimate(quantile)
        level_error = self._level_error(level)
        smooth_error = level_error * self._slope(level, level_error)
        return Estimate(quantile, max(smooth_error, self._error_beside_a_jump(level, level_error)))

    def _level_error(self, level: float) -> float:
        """The standard error of the probability of being at or below the quantile."""
        return self.sample.mean(self.values <= self.value_at(level)).std_error or 1 / len(self.values)

    def _slope(self, level: float, level_error: float) -> float:
        """The slope of the quantile function, across the level's own confidence interval."""
        tail_probability = min(level, 1 - level)
        half_width = max(_INTERVAL * level_error, _NARROWEST_INTERVAL * tail_probability)
        low = max(level - half_width, 0)
        high = min(level + half_width, 1)
        return (self.value_at(high) - self.value_at(low)) / (high - low)

    def _error_beside_a_jump(self, level: float, level_error: float) -> float:
        """The quantile's standard error if the values jump within the level's own uncertainty, and otherwise 0.

        The true quantile may then be on the far side of the jump. A slope understates that error, which must reach so
        far in 1.96 steps.
        """
        quantile = self.value_at(level)
        is_tied = self.values == quantile
        if is_tied.sum() > 1:  # The probability on the other side of the tie may be less sure.
            probability_below = self.sample.mean((self.values <= quantile) & ~is_tied)
            level_error = max(level_error, probability_below.std_error or 0)

        half_width = _INTERVAL * level_error
        first, last = np.searchsorted(self.cumulative, [level - half_width, level + half_width])
        nearby_values = self.sorted_values[first : last + 1]
        gaps = np.diff(nearby_values)
        has_ties = not gaps.all()
        can_show_a_jump = len(gaps) >= _PATHS_THAT_SHOW_A_JUMP or has_ties
        has_jump = can_show_a_jump and gaps.max() > _SMALLEST_JUMP * (nearby_values[-1] - nearby_values[0])
        if not has_jump:
            return 0.0
        distance_to_far_side = abs(nearby_values[[0, -1]] - quantile).max()
        return float(distance_to_far_side / _INTERVAL * (1 + 1e-9))

    def table(self, more_levels: tuple[float, ...] = ()) -> QuantileTable:
        """The quantiles at the usual levels and any more, with their standard errors."""
        levels = sorted({*_TABLED_LEVELS, *more_levels})
        estimates = [self.quantile(level) for level in levels]
        quantiles = np.array([estimate.value for estimate in estimates], dtype=float)
        errors = np.array([estimate.std_error for estimate in estimates], dtype=float)
        return QuantileTable(np.array(levels), quantiles, errors)

    def influence(self, level: float) -> Vector:
        """The quantile's influence function, up to a constant: a number for each path, whose mean moves as it does.

        It gives the error of a sum of quantiles that are taken on the same paths.
        """
        slope = self._slope(level, self._level_error(level))
        return np.where(self.values > self.value_at(level), slope, 0.0)

    def probability(self, at_most: float) -> Estimate:
        """The probability of a value no greater than this one. It is NaN if any path's value is not finite."""
        return self.sample.mean(np.where(np.isfinite(self.values), self.values <= at_most, np.nan))

    def paths_beyond(self, level: float) -> int:
        """How many paths lie in the nearer tail. Weighted ones count for no more than the plain ones they are worth."""
        paths_below = int(np.searchsorted(self.cumulative, level + _LEVEL_ROUNDING))
        paths_in_tail = paths_below if level < 0.5 else len(self.values) - paths_below
        if self.sample.replicate_size == 1:
            return paths_in_tail
        tail_probability = min(level, 1 - level)
        equivalent_plain_paths = round((tail_probability / self._level_error(level)) ** 2)
        return min(paths_in_tail, equivalent_plain_paths)
