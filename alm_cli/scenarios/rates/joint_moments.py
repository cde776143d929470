"""Joint moments of discount or accumulation factors along paths (Jacques and Pansera 2002, section 5.1).

The paper's lemma 5.1 and theorem 5.2 have misprints, so these are derived afresh from the tower property.
"""

from dataclasses import dataclass
from math import pi, sqrt
from typing import Protocol

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.decay import annuity
from alm_cli.curves.short_rate import CirCurve


class JointMoments(Protocol):
    """Of one factor per time. A moment that does not exist is NaN or infinite."""

    @property
    def first(self) -> Vector: ...

    @property
    def second(self) -> Matrix: ...

    def third(self, middle: int) -> Matrix:
        """For times i <= middle <= k: a row for each i and a column for each k."""


class LognormalMoments:
    def __init__(self, log_means: Vector, log_covariance: Matrix) -> None:
        self.first: Vector = np.exp(log_means + np.diag(log_covariance) / 2)
        self._together = np.exp(log_covariance)
        self.second: Matrix = np.outer(self.first, self.first) * self._together

    def third(self, middle: int) -> Matrix:
        early, late = slice(middle + 1), slice(middle, None)
        third: Matrix = np.outer(self.second[early, middle], self._together[middle, late] * self.first[late])
        third *= self._together[early, late]
        return third


@dataclass(frozen=True, eq=False)
class CirMoments:
    """Of discount factors to today or, given a horizon, of accumulation factors to it."""

    model: CirCurve
    times: Vector
    horizon: float | None

    @property
    def first(self) -> Vector:
        return self._mean_product(self.times)

    @property
    def second(self) -> Matrix:
        return self._mean_product(np.minimum.outer(self.times, self.times), np.maximum.outer(self.times, self.times))

    def third(self, middle: int) -> Matrix:
        return self._mean_product(self.times[: middle + 1, None], self.times[middle : middle + 1], self.times[middle:])

    def _mean_product(self, *ascending: Vector) -> Vector:
        """Works back through the spans between the times; in each, the short rate is counted once per
        factor then running.
        """
        ends = [np.zeros(1), *ascending, *([] if self.horizon is None else [np.array([self.horizon])])]
        constant = slope = np.zeros(1)
        for span in reversed(range(len(ends) - 1)):
            running = len(ascending) - span if self.horizon is None else -span
            more, slope = self._transform(slope, running, ends[span + 1] - ends[span])
            constant = constant + more
        return np.exp(-constant - slope * self.model.initial_rate)

    def _transform(self, end_weight: Vector, weight: int, span: Vector) -> tuple[Vector, Vector]:
        """a and b such that E[exp(-end_weight r(span) - weight x the integral of r)] = exp(-a - b r(0))."""
        speed, variance = self.model.mean_reversion, max(self.model.volatility**2, 1e-60)
        pull, square = 2 * speed * self.model.mean, speed**2 + 2 * variance * weight
        if square >= 0:
            total = max(speed + sqrt(square), 1e-100)
            decay = annuity(sqrt(square), span)
            excess = variance * (end_weight / 2 - weight / total) * decay
            constant = pull * (weight * span / total + np.log1p(excess) / variance)
            return constant, (end_weight * (1 - total * decay / 2) + weight * decay) / (1 + excess)
        # Accumulating at a volatile enough rate, the solution turns like a tangent, and the mean explodes in finite
        # time.
        angle = sqrt(-square) * span / 2
        cosine, sine = np.where(angle < pi, np.cos(angle), np.nan), np.sin(angle) / sqrt(-square)
        denominator = cosine + (speed + variance * end_weight) * sine
        constant = pull * (np.log(denominator) - speed * span / 2) / variance
        return constant, (end_weight * (cosine - speed * sine) + 2 * weight * sine) / denominator
