"""The first three moments of the equilibrium present value and of the future value (Jacques and Pansera 2002,
section 5).

The fund is taken to borrow over the same periods on every path. With no borrowing spread that costs nothing, and the
moments are exact.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.measures.mismatch.translated_lognormal import TranslatedLognormal
from alm_cli.scenarios.rates.joint_moments import JointMoments
from alm_cli.simulation.projection import Projection


@dataclass
class _Value:
    """The sum over times of net flow x factor x weight, where the weights carry the borrowing spread."""

    factors: JointMoments
    weights: Vector
    third: float = 0.0

    def add_third(self, flow_moments: Matrix, middle: int, sign: int) -> None:
        """The terms whose middle time is this one. A term counts once for each order of its three times."""
        early, late = 6 * self.weights[: middle + 1], self.weights[middle:].copy()
        early[-1] /= 2
        late[0] /= 2
        terms = flow_moments * self.factors.third(middle)
        terms[-1, 0] *= 2 / 3
        self.third += sign * self.weights[middle] * float(early @ terms @ late)


def value_moments(
    projection: Projection, net_flows: Vector, horizon: float, spread: float
) -> list[TranslatedLognormal]:
    """Of the present value, then of the future value. A moment that does not exist is NaN."""
    uncertain = sum(abs(projection.place(b.expected)) for b in projection.book.blocks.values() if b.is_random)
    points: Indices = np.flatnonzero(
        abs(net_flows) + (uncertain + np.zeros(len(projection.grid.times)))[: len(net_flows)]
    )
    if not len(points):
        return [TranslatedLognormal(0, 0, 0)] * 2
    times, means = projection.grid.times[points], net_flows[points]
    with np.errstate(all="ignore"):
        discount, growth = (projection.economy.rates.joint_moments(times, end) for end in (None, horizon))
        values = [
            _Value(
                discount, _spread_weights(means * discount.first, -spread * np.diff(times, prepend=0.0), backwards=True)
            ),
            _Value(
                growth, _spread_weights(means * growth.first, spread * np.diff(times, append=horizon), backwards=False)
            ),
        ]
        covariance = np.zeros((len(points), len(points)))
        for part in projection.book.cumulants(projection.context, points):
            covariance += part.covariance
            _add_thirds(values, part.third, len(points), sign=-1)  # Outgo is a negative net flow.
        _add_thirds(values, partial(_third_from_lower, means, covariance), len(points))
        return [_shape(value, means, covariance) for value in values]


def _spread_weights(worth: Vector, spread_growth: Vector, backwards: bool) -> Vector:
    """Theorem 5.8 and section 5.4: the fund borrows over a period if the mean of its running value says it
    is in debt.
    """
    order = slice(None, None, -1 if backwards else 1)
    factors, running = np.ones(len(worth)), 0.0
    for index in np.arange(len(worth))[order]:
        running += worth[index]
        if (running >= 0) == backwards:
            factors[index] = np.exp(spread_growth[index])
        running *= factors[index]
    weights: Vector = np.cumprod(factors[order][::-1], dtype=np.float64)[::-1][order]
    return weights


def _add_thirds(values: list[_Value], flow_moments: Callable[[int], Matrix], count: int, sign: int = 1) -> None:
    for middle in range(count):
        moments = flow_moments(middle)
        for value in values:
            value.add_third(moments, middle, sign)


def _third_from_lower(means: Vector, covariance: Matrix, middle: int) -> Matrix:
    """The part of E[Xi Xj Xk] that the means and covariances give."""
    early, late = slice(middle + 1), slice(middle, None)
    third: Matrix = means[middle] * covariance[early, late]
    third += np.outer(means[early], means[middle] * means[late] + covariance[middle, late])
    third += np.outer(covariance[early, middle], means[late])
    return third


def _shape(value: _Value, means: Vector, covariance: Matrix) -> TranslatedLognormal:
    """What is within the rounding of the raw moments is taken as zero."""
    worth = means * value.weights * value.factors.first
    mean, size = float(worth.sum()), float(abs(worth).sum())
    second = float(value.weights @ ((np.outer(means, means) + covariance) * value.factors.second) @ value.weights)
    variance, third = second - mean * mean, value.third - 3 * mean * second + 2 * mean * mean * mean
    if variance <= 1e-14 * size * size:
        return TranslatedLognormal(mean, 0.0, 0.0)
    skewness = 0.0 if abs(third) <= 1e-14 * size * size * size else third / (variance * variance**0.5)
    return TranslatedLognormal(mean, variance**0.5, skewness)
