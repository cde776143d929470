"""Joint moments of discount or accumulation factors along paths (Jacques and Pansera 2002, section 5.1).

The paper has misprints. Lemma 5.1, for CIR, has exp(zeta (v - u)) for exp(gamma (v - u)), and the accumulation moments
of theorem 5.2 have wrong time arguments and signs. So the formulas here are derived afresh from the tower property.
"""

from dataclasses import dataclass
from math import pi, sqrt
from typing import Protocol

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.decay import annuity
from alm_cli.curves.short_rate import CirCurve

_LEAST_VARIANCE = 1e-60
_TINY = 1e-100


class JointMoments(Protocol):
    """The raw moments of random factors D_i, one for each time. A moment that does not exist is NaN or infinite."""

    @property
    def first(self) -> Vector:
        """The means E[D_i]."""

    @property
    def second(self) -> Matrix:
        """The means E[D_i D_j]."""

    def third(self, middle: int) -> Matrix:
        """The means E[D_i D_middle D_k] for i <= middle <= k, with a row for each i and a column for each k."""


class LognormalMoments:
    """The moments of factors whose logarithms are jointly normal, with means m and covariance matrix C.

    E[D_i] = exp(m_i + C_ii / 2)
    E[D_i D_j] = E[D_i] E[D_j] exp(C_ij)
    E[D_i D_j D_k] = E[D_i D_j] E[D_k] exp(C_jk) exp(C_ik)
    """

    def __init__(self, log_means: Vector, log_covariance: Matrix) -> None:
        self.first: Vector = np.exp(log_means + np.diag(log_covariance) / 2)
        self._exp_covariance = np.exp(log_covariance)
        self.second: Matrix = np.outer(self.first, self.first) * self._exp_covariance

    def third(self, middle: int) -> Matrix:
        earlier = slice(middle + 1)
        later = slice(middle, None)
        third: Matrix = np.outer(self.second[earlier, middle], self._exp_covariance[middle, later] * self.first[later])
        third *= self._exp_covariance[earlier, later]
        return third


@dataclass(frozen=True, eq=False)
class CirMoments:
    """The moments, under Cox-Ingersoll-Ross, of discount factors to today or of accumulation factors to a horizon."""

    model: CirCurve
    """The parameters, with the real-world mean."""
    times: Vector
    horizon: float | None
    """The time to which the factors accumulate, or None if they discount to today."""

    @property
    def first(self) -> Vector:
        return self._mean_product(self.times)

    @property
    def second(self) -> Matrix:
        earlier_times = np.minimum.outer(self.times, self.times)
        later_times = np.maximum.outer(self.times, self.times)
        return self._mean_product(earlier_times, later_times)

    def third(self, middle: int) -> Matrix:
        return self._mean_product(self.times[: middle + 1, None], self.times[middle : middle + 1], self.times[middle:])

    def _mean_product(self, *ascending_times: Vector) -> Vector:
        """The mean of the product of the factors at these times, whose arrays broadcast against each other.

        The times cut the term into spans. Within a span, the short rate counts once for each factor that covers it:
        positively for a discount factor, and negatively for an accumulation factor. Given the rate at a span's start,
        the mean of all that follows is exp(-intercept - slope r). So the spans are taken from the last to the first.
        """
        boundaries = [np.zeros(1), *ascending_times]
        if self.horizon is not None:
            boundaries.append(np.array([self.horizon]))

        intercept = np.zeros(1)
        slope = np.zeros(1)
        for span in reversed(range(len(boundaries) - 1)):
            integral_weight = len(ascending_times) - span if self.horizon is None else -span
            length = boundaries[span + 1] - boundaries[span]
            span_intercept, slope = self._laplace_transform(slope, integral_weight, length)
            intercept = intercept + span_intercept
        return np.exp(-intercept - slope * self.model.initial_rate)

    def _laplace_transform(self, end_weight: Vector, integral_weight: int, length: Vector) -> tuple[Vector, Vector]:
        """The a and b for which E[exp(-end_weight r(length) - integral_weight x the integral of r)] = exp(-a - b r(0)).

        With k the mean reversion, m the mean and s the volatility, they solve the Riccati equations

            b' = integral_weight - k b - s^2 b^2 / 2,    b(0) = end_weight
            a' = k m b,                                  a(0) = 0

        The form of the solution depends on the sign of gamma^2 = k^2 + 2 s^2 integral_weight.
        """
        speed = self.model.mean_reversion
        variance = max(self.model.volatility**2, _LEAST_VARIANCE)
        twice_pull = 2 * speed * self.model.mean
        gamma_squared = speed**2 + 2 * variance * integral_weight

        if gamma_squared >= 0:
            gamma = sqrt(gamma_squared)
            speed_plus_gamma = max(speed + gamma, _TINY)
            gamma_annuity = annuity(gamma, length)
            excess = variance * (end_weight / 2 - integral_weight / speed_plus_gamma) * gamma_annuity
            intercept = twice_pull * (integral_weight * length / speed_plus_gamma + np.log1p(excess) / variance)
            numerator = end_weight * (1 - speed_plus_gamma * gamma_annuity / 2) + integral_weight * gamma_annuity
            return intercept, numerator / (1 + excess)

        # Accumulating at a volatile enough rate, b turns like a tangent, and the mean explodes in finite time.
        frequency = sqrt(-gamma_squared)
        angle = frequency * length / 2
        cosine = np.where(angle < pi, np.cos(angle), np.nan)
        scaled_sine = np.sin(angle) / frequency
        numerator = end_weight * (cosine - speed * scaled_sine) + 2 * integral_weight * scaled_sine
        denominator = cosine + (speed + variance * end_weight) * scaled_sine
        intercept = twice_pull * (np.log(denominator) - speed * length / 2) / variance
        return intercept, numerator / denominator
