"""Bond prices along paths, for models whose log prices are linear in their state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, chunks, sum_of_products
from alm_cli.cash_flows import CashFlows

Loadings = Callable[[Vector, Vector], tuple[Vector, Sequence[Vector]]]
"""(times, maturities) to an intercept and a slope per factor: log price = intercept - sum of slope x state."""

_WIDEST_SERIES = 6.0  # Beyond this exponent a power series would lose digits.


@dataclass(frozen=True, eq=False)
class AffinePrices:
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
        first, stop, _ = points.indices(len(self.times))
        values = np.zeros((stop - first, self.states[0].shape[1] if self.states else 1))
        for chunk in chunks(stop, first):
            later = (flows.times > self.times[chunk.start]) & (flows.amounts != 0)
            if not later.any():
                break
            now, due = self.times[chunk, None], flows.times[later]
            intercept, slopes = self.loadings(now, np.maximum(due, now))
            weights = np.where(due > now, flows.amounts[later] * np.exp(intercept), 0.0)
            states = [state[chunk] for state in self.states]
            values[chunk.start - first : chunk.stop - first] = _exponential_sum(weights, slopes, states)
        return values


def _exponential_sum(weights: Matrix, slopes: Sequence[Matrix], states: Sequence[Paths]) -> Paths:
    """For each point and path, the sum over flows of weight x exp(-sum of slope x state)."""
    if not states:
        certain: Paths = weights.sum(axis=1, keepdims=True)
        return certain
    if len(states) == 1 and (series := _power_series(weights, slopes[0], states[0])) is not None:
        return series
    values = np.empty_like(states[0])
    for point, row in enumerate(weights):
        exponent = sum(np.outer(-slope[point], state[point]) for slope, state in zip(slopes, states, strict=True))
        values[point] = sum_of_products(row[:, None], np.exp(exponent))
    return values


def _power_series(weights: Matrix, slopes: Matrix, state: Paths) -> Paths | None:
    """The same sum as a series in the state, taken to rounding error: its cost per path ignores the number of flows."""
    centre = state.mean(axis=1, keepdims=True)
    middle = (slopes.max(axis=1, keepdims=True) + slopes.min(axis=1, keepdims=True)) / 2
    deviation, offsets = centre - state, slopes - middle
    reach = float(abs(deviation).max() * abs(offsets).max())
    if not reach < _WIDEST_SERIES:
        return None
    terms = weights * np.exp(-slopes * centre)
    coefficients, remainder = [], 1.0
    while remainder > 1e-15:
        coefficients.append(terms.sum(axis=1, keepdims=True))
        terms = terms * offsets / len(coefficients)
        remainder *= reach / len(coefficients)
    total = np.zeros_like(state)
    for coefficient in reversed(coefficients):
        total *= deviation
        total += coefficient
    total *= np.exp(middle * deviation)
    return total
