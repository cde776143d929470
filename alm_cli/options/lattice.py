"""Arbitrage-free prices under a one-factor model, on a lattice of states that moves in continuous time.

The state x jumps between neighbouring nodes at intensities that give it the model's drift and variance. This is the
Markov chain approximation of a diffusion (Kushner and Dupuis, "Numerical methods for stochastic control problems in
continuous time"). With G the chain's generator, values are discounted over any span by a matrix exponential, so dates
need no common time step:

    values at s = exp((G - diag(x)) (t - s)) values at t

The short rate is x plus a shift that depends on time alone, which makes the lattice reprice the curve exactly. The
shift multiplies today's price of a payment at t by the curve's discount factor over the chain's own. That ratio is
called the fitting factor here.
"""

from functools import lru_cache, partial
from math import ceil, log2

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.contracts import Contract, Outlook, Step
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.one_factor import NODE_COUNT, OneFactorDynamics

_FEWEST_TICKS = 2048  # In a year. Over one tick, three terms of the exponential's series are enough.
_FEWEST_TICKS_PER_JUMP = 8
_NEGLIGIBLE_PRICE = 1e-100
_HORIZON_STEP = 5.0
"""A chain's horizon is rounded up to a multiple of this many years, so that many contracts share the chain."""


class Chain:
    """The Markov chain of the state on its nodes, which discounts at the state's own level.

    A year is cut into ticks, whose number is a power of two. The exponential is kept for 1, 2, 4... ticks, up to a
    year, and any span is put together from those and a fraction of a tick.
    """

    def __init__(self, dynamics: OneFactorDynamics, years: float) -> None:
        """The nodes cover the states that can be reached within this many years."""
        self.nodes = dynamics.nodes(years)
        self.start_node = int(np.argmin(abs(self.nodes - dynamics.start)))

        jumps = _jump_intensities(dynamics, self.nodes)
        exit_intensities = jumps.sum(axis=1) + self.nodes  # Value leaves a node by a jump, or by discounting.
        ticks_needed = max(_FEWEST_TICKS_PER_JUMP * exit_intensities.max(), _FEWEST_TICKS)
        self._ticks_per_year = 2 ** ceil(log2(ticks_needed))
        generator = (jumps - np.diag(exit_intensities)) / self._ticks_per_year
        self._generator_per_tick = generator

        self._exponentials = [np.eye(NODE_COUNT) + generator + generator @ generator / 2]
        while 2 ** len(self._exponentials) <= self._ticks_per_year:
            square = self._exponentials[-1] @ self._exponentials[-1]
            square[abs(square) <= _NEGLIGIBLE_PRICE] = 0
            self._exponentials.append(square)
        self._bond_prices: dict[float, Vector] = {}

    def roll(self, values: Vector, start: float, end: float, forward: bool = False) -> Vector:
        """Discounts each node's value at the end back to the start; or rolls state prices `forward` to the end."""
        whole_ticks, fraction = divmod(max(end - start, 0) * self._ticks_per_year, 1)
        years, ticks = divmod(int(whole_ticks), self._ticks_per_year)
        if fraction:
            values = self._roll_within_tick(values, fraction, forward)

        exponentials = [self._exponentials[-1]] * years
        exponentials += [exponential for bit, exponential in enumerate(self._exponentials) if (ticks >> bit) & 1]
        for exponential in exponentials:
            values = values @ exponential if forward else exponential @ values
        return values

    def roll_each(self, values: Matrix, spans: Vector, forward: bool = False) -> Matrix:
        """Rolls each column of values, with a row per node, over its own span in years, as `roll` does."""
        whole_ticks, fractions = np.divmod(np.maximum(spans, 0) * self._ticks_per_year, 1)
        years, ticks = np.divmod(whole_ticks.astype(np.intp), self._ticks_per_year)
        values = self._roll_within_tick(values, fractions, forward)

        # Each exponential, with the columns whose spans include it.
        stages = [(self._exponentials[-1], years > year) for year in range(years.max(initial=0))]
        stages += [(exponential, ((ticks >> bit) & 1) == 1) for bit, exponential in enumerate(self._exponentials)]
        for exponential, columns in stages:
            if columns.any():
                matrix = exponential.T if forward else exponential
                values[:, columns] = matrix @ values[:, columns]
        return values

    def _roll_within_tick(self, values: Matrix, fraction: Vector | float, forward: bool) -> Matrix:
        """The values rolled over a fraction of a tick, by the first three terms of the exponential's series."""
        generator = self._generator_per_tick.T if forward else self._generator_per_tick
        midpoint_values = values + fraction / 2 * (generator @ values)
        rolled: Matrix = values + fraction * (generator @ midpoint_values)
        return rolled

    def bond_prices(self, term: float) -> Vector:
        """The chain's own price, at each node, of 1 paid this many years later."""
        if term not in self._bond_prices:
            self._bond_prices[term] = self.roll(np.ones(NODE_COUNT), 0, term)
        return self._bond_prices[term]


def _jump_intensities(dynamics: OneFactorDynamics, nodes: Vector) -> Matrix:
    """The intensity of a jump from each row's node to each column's.

    At an inner node with drift m and variance v, whose neighbours lie a above it and b below, these match both:

        up = (v + m b) / (a (a + b)),   down = (v - m a) / (b (a + b))

    The variance is raised where either would be negative. An end node has only its drift inwards.
    """
    drifts = dynamics.speed * (dynamics.mean - nodes)
    gaps = np.diff(nodes)
    gaps_below = gaps[:-1]
    gaps_above = gaps[1:]
    inner_drifts = drifts[1:-1]
    variances = dynamics.volatility**2 * (nodes[1:-1] if dynamics.is_square_root else 1)
    least_variances = np.maximum(inner_drifts * gaps_above, -inner_drifts * gaps_below)
    variances = np.maximum(variances, least_variances)

    inner_up = (variances + inner_drifts * gaps_below) / (gaps_above * (gaps_above + gaps_below))
    inner_down = (variances - inner_drifts * gaps_above) / (gaps_below * (gaps_above + gaps_below))
    up_from_lowest = max(drifts[0], 0) / gaps[0]
    down_from_highest = max(-drifts[-1], 0) / gaps[-1]
    up = np.append(up_from_lowest, inner_up)
    down = np.append(inner_down, down_from_highest)
    intensities: Matrix = np.diag(up, 1) + np.diag(down, -1)
    return intensities


_chain = lru_cache(8)(Chain)


def chain_until(dynamics: OneFactorDynamics, end: float) -> Chain:
    """A chain that covers at least this many years."""
    return _chain(dynamics, _HORIZON_STEP * ceil(end / _HORIZON_STEP))


class Lattice:
    """One contract, valued by backward induction from its last date."""

    def __init__(self, contract: Contract, dynamics: OneFactorDynamics, curve: Curve) -> None:
        """Values 1 of balance at each date and node: cash + remaining x growth x continuation value."""
        times = contract.times
        self._times = times
        self._chain = chain_until(dynamics, times[-1])
        self._curve = curve
        self._factors = self._fitting_factors(times)
        reference_term = contract.reference_term
        reference_factors = self._fitting_factors(times + reference_term) / self._factors

        self._steps: dict[int, Step] = {}
        self._values = {len(times): np.zeros(NODE_COUNT)}
        self._earlier_values: dict[tuple[int, float], Vector] = {}
        for date in reversed(range(len(times))):
            continuation_value = self._continuation_value(date)
            reference_prices = self._chain.bond_prices(reference_term) * reference_factors[date]
            reference_rates = reference_prices ** (-1 / reference_term) - 1
            outlook = Outlook(reference_rates, partial(np.asarray, continuation_value), on_lattice=True)
            step = contract.step(date, outlook)
            self._steps[date] = step
            self._values[date] = step.cash + step.remaining * step.growth * continuation_value

    def _continuation_value(self, date: int) -> Vector:
        """The value on a date, at each node, of 1 of balance that reaches the next date. After the last it is 0."""
        next_values = self._values[date + 1]
        if date + 1 == len(self._times):
            return next_values
        on_chain = self._chain.roll(next_values, self._times[date], self._times[date + 1])
        value: Vector = on_chain * self._factors[date + 1] / self._factors[date]
        return value

    @property
    def expected(self) -> CashFlows:
        """The certain amount on each date that is worth as much as that date's uncertain payment, per 1 of balance.

        The state prices of the balance that is still in force are rolled forward from today.
        """
        state_prices = np.eye(NODE_COUNT)[self._chain.start_node]
        present_values = np.zeros(len(self._times))
        for date, time in enumerate(self._times):
            step = self._steps[date]
            previous_time = self._times[max(date - 1, 0)]
            state_prices = self._chain.roll(state_prices, previous_time, time, forward=True)
            present_values[date] = np.sum(state_prices * step.cash) * self._factors[date]
            state_prices = state_prices * step.remaining * step.growth
        amounts = present_values / self._curve.discount(self._times)
        return CashFlows(self._times[1:], amounts[1:])

    def value(self, date: int, rates: RatePaths, point: int) -> Vector:
        """The value at a grid point, on each path, of 1 of balance that reaches a date. It is linear between nodes."""
        time = float(rates.times[point])
        if (date, time) not in self._earlier_values:
            on_chain = self._chain.roll(self._values[date], time, self._times[date])
            self._earlier_values[date, time] = on_chain * self._factors[date] / self._fitting_factors(np.array([time]))
        states = rates.bonds.states[0][point]
        value: Vector = np.interp(states, self._chain.nodes, self._earlier_values[date, time])
        return value

    def _fitting_factors(self, times: Vector) -> Vector:
        """The curve's discount factor to each time, over the chain's own."""
        start_node = self._chain.start_node
        chain_discounts: Vector = np.array([self._chain.bond_prices(time)[start_node] for time in times.tolist()])
        return self._curve.discount(times) / chain_discounts
