"""Arbitrage-free prices under a one-factor model, on a lattice of states that moves in continuous time.

The state jumps between neighbouring nodes at rates that give it the model's drift and variance. Discounting over any
span is then a matrix exponential, so dates need no common time step. A shift that depends on time alone makes the
lattice reprice the curve exactly.
"""

from functools import lru_cache, partial
from math import ceil, log2

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.contracts import Contract, Outlook, Step
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.rates.one_factor import NODES, Dynamics

_FEWEST_TICKS = 2048  # In a year. Over one tick, three terms of the exponential's series are enough.


class Chain:
    def __init__(self, dynamics: Dynamics, years: float) -> None:
        """Jumps between neighbouring nodes, at rates that match the short rate's drift and variance."""
        self.nodes = nodes = dynamics.nodes(years)
        self.start = int(np.argmin(abs(nodes - dynamics.start)))
        drift, gaps = dynamics.speed * (dynamics.mean - nodes), np.diff(nodes)
        below, above, inner = gaps[:-1], gaps[1:], drift[1:-1]
        variance = dynamics.volatility**2 * (nodes[1:-1] if dynamics.square_root else 1)
        variance = np.maximum(variance, np.maximum(inner * above, -inner * below))  # So that no rate is negative.
        up = np.append(max(drift[0], 0) / gaps[0], (variance + inner * below) / (above * (above + below)))
        down = np.append((variance - inner * above) / (below * (above + below)), max(-drift[-1], 0) / gaps[-1])
        jumps = np.diag(up, 1) + np.diag(down, -1)
        leaving = jumps.sum(axis=1) + nodes
        self._ticks = 2 ** ceil(log2(max(8 * leaving.max(), _FEWEST_TICKS)))
        self._tick = tick = (jumps - np.diag(leaving)) / self._ticks
        self._powers = [np.eye(NODES) + tick + tick @ tick / 2]
        while 2 ** len(self._powers) <= self._ticks:
            square = self._powers[-1] @ self._powers[-1]
            self._powers.append(square * (abs(square) > 1e-100))
        self._bonds: dict[float, Vector] = {}

    def carry(self, values: Vector, start: float, end: float, forward: bool = False) -> Vector:
        """Discounts values at the end back to the start or, `forward`, takes the prices of states on to the end."""
        whole, part = divmod(max(end - start, 0) * self._ticks, 1)
        years, ticks = divmod(int(whole), self._ticks)
        if part:
            tick = self._tick.T if forward else self._tick
            values = values + part * (tick @ (values + part / 2 * (tick @ values)))
        for power in [self._powers[-1]] * years + [p for bit, p in enumerate(self._powers) if ticks >> bit & 1]:
            values = values @ power if forward else power @ values
        return values

    def carry_each(self, values: Matrix, spans: Vector, forward: bool = False) -> Matrix:
        """As `carry`, for columns that each have a span of their own."""
        whole, part = np.divmod(np.maximum(spans, 0) * self._ticks, 1)
        years, ticks = np.divmod(whole.astype(np.intp), self._ticks)
        tick = self._tick.T if forward else self._tick
        values = values + part * (tick @ (values + part / 2 * (tick @ values)))
        turns = [(self._powers[-1], years > year) for year in range(years.max(initial=0))]
        for power, chosen in [*turns, *((p, ticks >> bit & 1 == 1) for bit, p in enumerate(self._powers))]:
            if chosen.any():
                values[:, chosen] = (power.T if forward else power) @ values[:, chosen]
        return np.asarray(values)

    def bond(self, term: float) -> Vector:
        if term not in self._bonds:
            self._bonds[term] = self.carry(np.ones(NODES), 0, term)
        return self._bonds[term]


_chain = lru_cache(8)(Chain)


def chain_until(dynamics: Dynamics, end: float) -> Chain:
    return _chain(dynamics, 5.0 * ceil(end / 5))


class Lattice:
    """One contract, valued backwards from its last date."""

    def __init__(self, contract: Contract, dynamics: Dynamics, curve: Curve) -> None:
        self._times = times = contract.times
        self._chain = chain = chain_until(dynamics, times[-1])
        self._curve = curve
        self._shifts, term = self._shift(times), contract.reference_term
        reference = self._shift(times + term) / self._shifts
        self._steps: dict[int, Step] = {}
        self._values = {len(times): np.zeros(NODES)}
        self._carried: dict[tuple[int, float], Vector] = {}
        for date in reversed(range(len(times))):
            onward = self._values[date + 1]
            if date + 1 < len(times):
                onward = chain.carry(onward, *times[date : date + 2]) * self._shifts[date + 1] / self._shifts[date]
            rate = (chain.bond(term) * reference[date]) ** (-1 / term) - 1
            step = self._steps[date] = contract.step(date, Outlook(rate, partial(np.asarray, onward), True))
            self._values[date] = step.cash + step.staying * step.growth * onward

    @property
    def expected(self) -> CashFlows:
        """On each date, the certain amount that is worth as much as that date's uncertain payment."""
        prices, amounts = np.eye(NODES)[self._chain.start], np.zeros(len(self._times))
        for date, time in enumerate(self._times):
            step = self._steps[date]
            prices = self._chain.carry(prices, self._times[max(date - 1, 0)], time, forward=True)
            amounts[date] = np.sum(prices * step.cash) * self._shifts[date]
            prices = prices * step.staying * step.growth
        return CashFlows(self._times[1:], (amounts / self._curve.discount(self._times))[1:])

    def value(self, date: int, rates: RatePaths, point: int) -> Vector:
        now = float(rates.times[point])
        if (date, now) not in self._carried:
            carried = self._chain.carry(self._values[date], now, self._times[date])
            self._carried[date, now] = carried * self._shifts[date] / self._shift(np.array([now]))
        value: Vector = np.interp(rates.bonds.states[0][point], self._chain.nodes, self._carried[date, now])
        return value

    def _shift(self, times: Vector) -> Vector:
        own: Vector = np.array([self._chain.bond(time)[self._chain.start] for time in times.tolist()])
        return self._curve.discount(times) / own
