"""Bond prices along paths, for models whose log prices are linear in their state variables.

log P(t, T) = intercept(t, T) - the sum over i of slope_i(t, T) x_i(t)
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, chunks, sum_of_products
from alm_cli.cash_flows import CashFlows

Loadings = Callable[[Vector, Vector], tuple[Vector, Sequence[Vector]]]
"""A function of times and maturities that gives the intercept, and a slope for each state variable."""

_LARGEST_SERIES_EXPONENT = 6.0
"""The exponent beyond which a power series for the exponential would lose digits."""
_SERIES_TOLERANCE = 1e-15


@dataclass(frozen=True, eq=False)
class AffinePrices:
    """The `BondPrices` of an affine model. With no state variables, the prices are certain."""

    times: Vector
    states: Sequence[Paths]
    loadings: Loadings

    def log_price(self, points: slice, maturities: Vector) -> Paths:
        intercept, slopes = self.loadings(self.times[points], maturities)
        log_price = intercept[:, None]
        for slope, state in zip(slopes, self.states, strict=True):
            term = slope[:, None] * state[points]
            log_price = np.subtract(log_price, term, out=term)
        return log_price

    def prices_at(self, point: int, maturities: Vector) -> Paths:
        return np.exp(self.log_price(slice(point, point + 1), maturities))

    def value_after(self, points: slice, flows: CashFlows) -> Paths:
        """The value, at each of the grid points, of the flows that fall after that point."""
        first, stop, _ = points.indices(len(self.times))
        path_count = self.states[0].shape[1] if self.states else 1
        values = np.zeros((stop - first, path_count))
        for chunk in chunks(stop, first):
            is_outstanding = (flows.times > self.times[chunk.start]) & (flows.amounts != 0)
            if not is_outstanding.any():
                break
            now = self.times[chunk, None]
            due = flows.times[is_outstanding]
            intercept, slopes = self.loadings(now, np.maximum(due, now))
            weights = np.where(due > now, flows.amounts[is_outstanding] * np.exp(intercept), 0.0)
            states = [state[chunk] for state in self.states]
            values[chunk.start - first : chunk.stop - first] = _exponential_sum(weights, slopes, states)
        return values


def _exponential_sum(weights: Matrix, slopes: Sequence[Matrix], states: Sequence[Paths]) -> Paths:
    """The sum over flows of weight x exp(-the sum of slope x state), by point and path.

    The weights and the slopes are by point and flow.
    """
    if not states:
        certain_values: Paths = weights.sum(axis=1, keepdims=True)
        return certain_values
    if len(states) == 1:
        series_values = _exponential_sum_by_series(weights, slopes[0], states[0])
        if series_values is not None:
            return series_values

    values = np.empty_like(states[0])
    for point, point_weights in enumerate(weights):
        exponents = sum(np.outer(-slope[point], state[point]) for slope, state in zip(slopes, states, strict=True))
        values[point] = sum_of_products(point_weights[:, None], np.exp(exponents))
    return values


def _exponential_sum_by_series(weights: Matrix, slopes: Matrix, state: Paths) -> Paths | None:
    """The sum over flows of w exp(-b x) as a Taylor series in the state x, or None if that would lose digits.

    With c the mean state, d = c - x and m the mid-range of the slopes b,

        sum = exp(m d) x the sum over n of a_n d^n,    a_n = the sum over flows of w exp(-b c) (b - m)^n / n!

    The series is taken to rounding error. Its cost for each path does not depend on the number of flows.
    """
    mean_state = state.mean(axis=1, keepdims=True)
    middle_slope = (slopes.max(axis=1, keepdims=True) + slopes.min(axis=1, keepdims=True)) / 2
    state_deviations = mean_state - state
    slope_deviations = slopes - middle_slope
    largest_exponent = float(abs(state_deviations).max() * abs(slope_deviations).max())
    if not largest_exponent < _LARGEST_SERIES_EXPONENT:
        return None

    terms = weights * np.exp(-slopes * mean_state)
    coefficients = []
    remainder = 1.0
    while remainder > _SERIES_TOLERANCE:
        coefficients.append(terms.sum(axis=1, keepdims=True))
        order = len(coefficients)
        terms = terms * slope_deviations / order
        remainder *= largest_exponent / order

    # Horner's rule, in place.
    total = np.zeros_like(state)
    for coefficient in reversed(coefficients):
        total *= state_deviations
        total += coefficient
    total *= np.exp(middle_slope * state_deviations)
    return total
