"""The first three moments of the equilibrium present value and of the future value.

The method is that of Jacques and Pansera (2002), section 5. Each value is a sum over the payment times i:

    value = sum of X(i) * F(i) * w(i)

X is the net flow, and F the discount or accumulation factor at the short rate, which is independent of X. The weight w
carries the borrowing spread. So a raw moment of the value is a sum of joint moments of X times joint moments of F.

The fund is taken to borrow over the same periods on every path (eq. 5.2). With no borrowing spread that costs nothing,
and the moments are exact.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.measures.mismatch.translated_lognormal import TranslatedLognormal
from alm_cli.scenarios.rates.joint_moments import JointMoments
from alm_cli.simulation.projection import Projection


class ValueDistributions(NamedTuple):
    """The distributions with the two values' first three moments. A moment that does not exist is NaN."""

    present_value: TranslatedLognormal
    future_value: TranslatedLognormal


@dataclass
class _Value:
    """The present or the future value, while its third raw moment is being added up."""

    factor_moments: JointMoments
    spread_weights: Vector
    third_raw_moment: float = 0.0

    def add_third_moment_terms(self, flow_moments: Matrix, middle: int, sign: int) -> None:
        """Adds the terms for the times i <= middle <= k. `flow_moments` has a row for each i and a column for each k.

        A term counts once for each order of its three times: 6 times if they differ, 3 if two are the same, and once
        if all three are.
        """
        early_weights = 6 * self.spread_weights[: middle + 1]
        early_weights[-1] /= 2
        late_weights = self.spread_weights[middle:].copy()
        late_weights[0] /= 2
        terms = flow_moments * self.factor_moments.third(middle)
        terms[-1, 0] *= 2 / 3
        self.third_raw_moment += sign * self.spread_weights[middle] * float(early_weights @ terms @ late_weights)


def value_distributions(
    projection: Projection, expected_net_flows: Vector, horizon: float, borrowing_spread: float
) -> ValueDistributions:
    """The distributions of the present value and of the future value at the horizon, fitted to their moments."""
    points = _payment_points(projection, expected_net_flows)
    if len(points) == 0:
        nothing = TranslatedLognormal(0, 0, 0)
        return ValueDistributions(nothing, nothing)
    times = projection.grid.times[points]
    mean_flows = expected_net_flows[points]

    with np.errstate(all="ignore"):
        discount_moments = projection.economy.rates.joint_moments(times, None)
        spread_before = borrowing_spread * np.diff(times, prepend=0.0)
        present = _Value(discount_moments, _present_value_weights(mean_flows * discount_moments.first, spread_before))

        accumulation_moments = projection.economy.rates.joint_moments(times, horizon)
        spread_after = borrowing_spread * np.diff(times, append=horizon)
        future_weights = _future_value_weights(mean_flows * accumulation_moments.first, spread_after)
        future = _Value(accumulation_moments, future_weights)

        # E[X(i) X(j) X(k)] is each block's third cumulant, plus a part that the means and covariances give.
        flow_covariance = np.zeros((len(points), len(points)))
        for cumulants in projection.book.cumulants(projection.context, points):
            flow_covariance += cumulants.covariance
            _add_third_moments((present, future), cumulants.third_cumulants, sign=-1)  # Outgo is a negative net flow.
        _add_third_moments((present, future), partial(_third_from_lower_moments, mean_flows, flow_covariance))

        return ValueDistributions(
            present_value=_fit_distribution(present, mean_flows, flow_covariance),
            future_value=_fit_distribution(future, mean_flows, flow_covariance),
        )


def _payment_points(projection: Projection, expected_net_flows: Vector) -> Indices:
    """The points of the grid that have a net flow, or a random payment even if it is expected to be offset."""
    random_outgo = np.zeros(len(projection.grid.times))
    for block in projection.book.blocks.values():
        if block.has_process_risk:
            random_outgo += abs(projection.amounts_on_grid(block.expected))
    return np.flatnonzero(abs(expected_net_flows) + random_outgo[: len(expected_net_flows)])


def _future_value_weights(mean_values: Vector, spread_after: Vector) -> Vector:
    """What the borrowing spread multiplies each flow's future value by (theorem 5.8).

    Going forwards, the fund borrows over the period after a flow if the mean value of the flows so far is negative.
    """
    period_factors = np.ones(len(mean_values))
    running_value = 0.0
    for index in range(len(mean_values)):
        running_value += mean_values[index]
        is_lending = running_value >= 0
        if not is_lending:
            period_factors[index] = np.exp(spread_after[index])
        running_value *= period_factors[index]
    weights: Vector = np.cumprod(period_factors[::-1], dtype=np.float64)[::-1]
    return weights


def _present_value_weights(mean_values: Vector, spread_before: Vector) -> Vector:
    """What the borrowing spread multiplies each flow's present value by (section 5.4).

    Going backwards, the fund borrows over the period before a flow unless the mean value of the flows from then on is
    negative.
    """
    period_factors = np.ones(len(mean_values))
    running_value = 0.0
    for index in reversed(range(len(mean_values))):
        running_value += mean_values[index]
        if running_value >= 0:
            period_factors[index] = np.exp(-spread_before[index])
        running_value *= period_factors[index]
    weights: Vector = np.cumprod(period_factors, dtype=np.float64)
    return weights


def _add_third_moments(values: Sequence[_Value], flow_moments_at: Callable[[int], Matrix], sign: int = 1) -> None:
    """Adds one part of the flows' joint third moments to each value, a middle time at a time to save memory."""
    time_count = len(values[0].spread_weights)
    for middle in range(time_count):
        flow_moments = flow_moments_at(middle)
        for value in values:
            value.add_third_moment_terms(flow_moments, middle, sign)


def _third_from_lower_moments(means: Vector, covariance: Matrix, middle: int) -> Matrix:
    """The part of E[X(i) X(j) X(k)] that the means m and covariances C give, for i <= j = middle <= k.

    m(j) C(i, k) + m(i) (m(j) m(k) + C(j, k)) + C(i, j) m(k)
    """
    early = slice(middle + 1)
    late = slice(middle, None)
    third: Matrix = means[middle] * covariance[early, late]
    third += np.outer(means[early], means[middle] * means[late] + covariance[middle, late])
    third += np.outer(covariance[early, middle], means[late])
    return third


def _fit_distribution(value: _Value, mean_flows: Vector, flow_covariance: Matrix) -> TranslatedLognormal:
    """The distribution with the value's moments. A central moment within the rounding of the raw ones is zero."""
    weights = value.spread_weights
    mean_terms = mean_flows * weights * value.factor_moments.first
    mean = float(mean_terms.sum())
    size = float(abs(mean_terms).sum())

    second_terms = (np.outer(mean_flows, mean_flows) + flow_covariance) * value.factor_moments.second
    second_raw_moment = float(weights @ second_terms @ weights)
    variance = second_raw_moment - mean * mean
    if variance <= 1e-14 * size * size:
        return TranslatedLognormal(mean, 0.0, 0.0)

    standard_deviation = variance**0.5
    third_central_moment = value.third_raw_moment - 3 * mean * second_raw_moment + 2 * mean * mean * mean
    if abs(third_central_moment) <= 1e-14 * size * size * size:
        return TranslatedLognormal(mean, standard_deviation, 0.0)
    return TranslatedLognormal(mean, standard_deviation, third_central_moment / (variance * standard_deviation))
