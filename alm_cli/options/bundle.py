"""Many callable or puttable bonds on one lattice, as the columns of its arrays.

The method is that of a lone `Position`, and so are the figures, to about eight digits.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.contracts import OptionBond, exercise, repayment
from alm_cli.options.lattice import Chain
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.rates.one_factor import NODES


class Held(NamedTuple):
    bond: OptionBond
    spread: float
    balance: float


class Scales(NamedTuple):
    """What some options' amounts are multiplied by at one grid point. Each has a row per option."""

    paid: Paths
    value: Paths
    lost: Paths | None = None
    """The share of any repayment that is lost, because the issuer has defaulted."""
    recovered: Paths | None = None
    """The share of the value that is paid at once, because the issuer has defaulted."""


class _Tables(NamedTuple):
    """At a grid point, by node and bond, the value of 1 of balance."""

    onward: list[Matrix]
    """For each round of the dates that are settled there."""
    left: Matrix
    """Once they all are. It stops after the last bond that has not matured."""


class Bundle:
    """The bonds must be in order of maturity, longest first. Arrays are by date, then bond."""

    def __init__(self, held: Sequence[Held], chain: Chain, curve: Curve, model_curve: Curve) -> None:
        self._chain, self._curve, self._model_curve = chain, curve, model_curve
        self._counts = np.array([len(each.bond.times) for each in held])
        self._times, self._amounts = np.zeros((2, self._counts.max() + 1, len(held)))
        for column, (bond, *_) in enumerate(held):
            self._times[:, column] = np.pad(bond.times, (0, len(self._times) - len(bond.times)), "edge")
            self._amounts[1 : len(bond.times), column] = bond.flows.amounts
        self._balances, spreads = np.array([(each.balance, each.spread) for each in held]).T
        dates = np.arange(len(self._times))[:, None]
        self._growth = np.exp(-spreads * np.diff(self._times, axis=0, append=self._times[-1:])) * (
            dates < self._counts - 1
        )
        terms = np.array([(b.first_call, b.call_price, b.first_put, b.put_price) for b, *_ in held]).T
        self._rights = [
            ((self._times >= first - MINUTE) & (dates > 0) & (dates < self._counts - 1), prices, sign)
            for first, prices, sign in ((terms[0], terms[1], 1), (terms[2], terms[3], -1))
        ]
        self._tabled: dict[bytes, list[_Tables]] = {}

    def _step(
        self, dates: Indices | int, bonds: Indices, onward: Matrix, on_lattice: bool = False
    ) -> tuple[Matrix, Matrix]:
        """Per 1 of balance, what is paid and what reaches the next date."""
        cash, staying, growth = self._amounts[dates, bonds], np.ones(1), self._growth[dates, bonds]
        for allowed, prices, sign in self._rights:
            if (may := allowed[dates, bonds]).any():
                paid, share = exercise(onward * growth, prices[bonds], sign, on_lattice)
                cash, staying = cash + staying * (paid * may), staying * (1 - share * may)
        return cash, staying * growth

    def _shifts(self, curve: Curve, times: Matrix) -> Matrix:
        distinct, which = np.unique(times, return_inverse=True)
        own = self._chain.carry_each(np.ones((NODES, len(distinct))), distinct)[self._chain.start]
        return np.asarray((curve.discount(distinct) / own)[which.reshape(times.shape)])

    def _backwards(self, shifts: Matrix) -> Iterator[tuple[int, Indices, Matrix, Matrix, Matrix]]:
        """For each date: the bonds that have it, and by node what they pay, keep and are worth."""
        values = np.zeros((NODES, len(self._counts)))
        for date in reversed(range(self._counts.max())):
            bonds = np.flatnonzero(self._counts > date)
            spans = self._times[date + 1, bonds] - self._times[date, bonds]
            onward = self._chain.carry_each(values[:, bonds], spans) * shifts[date + 1, bonds] / shifts[date, bonds]
            cash, kept = self._step(date, bonds, onward, on_lattice=True)
            values[:, bonds] = worth = cash + kept * onward
            yield date, bonds, cash, kept, worth

    @cached_property
    def expected(self) -> list[CashFlows]:
        shifts, amounts = self._shifts(self._curve, self._times), np.zeros_like(self._times)
        prices = np.outer(np.eye(NODES)[self._chain.start], self._balances)
        for date, bonds, cash, kept in reversed([step[:4] for step in self._backwards(shifts)]):
            spans = self._times[date, bonds] - self._times[max(date - 1, 0), bonds]
            reached = self._chain.carry_each(prices[:, bonds], spans, forward=True)
            amounts[date, bonds], prices[:, bonds] = (reached * cash).sum(axis=0), reached * kept
        amounts *= shifts / self._curve.discount(self._times.ravel()).reshape(amounts.shape)
        return [CashFlows(self._times[1:count, b], amounts[1:count, b]) for b, count in enumerate(self._counts)]

    def _rounds(self, times: Vector) -> Iterator[tuple[list[tuple[Indices, Indices]], Indices]]:
        """For each grid point: the bonds and dates that are settled there, a round at a time; and each one's
        next date.
        """
        points = np.searchsorted(times, self._times + MINUTE) - 1
        points[(self._times > times[-1] + MINUTE) | (np.arange(len(points))[:, None] >= self._counts)] = -1
        everyone, upcoming = np.arange(len(self._counts)), np.zeros(len(self._counts), np.intp)
        for point in range(len(times)):
            rounds = []
            while len(bonds := np.flatnonzero(points[upcoming, everyone] == point)):
                rounds.append((bonds, upcoming[bonds]))
                upcoming[bonds] += 1
            yield rounds, upcoming.copy()

    def _tables(self, times: Vector) -> list[_Tables]:
        """A bond's value is carried back from the next point, unless a date of its own comes first."""
        if (key := times.tobytes()) in self._tabled:
            return self._tabled[key]
        shifts, at_points = (self._shifts(self._model_curve, own) for own in (self._times, times))
        values = np.zeros((*self._times.shape, NODES))
        for date, bonds, _, _, worth in self._backwards(shifts):
            values[date, bonds] = (worth * shifts[date, bonds]).T

        def carried(bonds: Indices, dates: Indices, point: int) -> Matrix:
            if not len(bonds):
                return np.zeros((NODES, 0))
            return np.asarray(
                self._chain.carry_each(values[dates, bonds].T, self._times[dates, bonds] - times[point])
                / at_points[point]
            )

        tables, later = list[_Tables](), np.full(len(self._counts), -1)
        steps, last = dict[float, Matrix](), np.zeros((NODES, 0))
        for point, (rounds, upcoming) in reversed(list(enumerate(self._rounds(times)))):
            left = np.zeros((NODES, np.flatnonzero(upcoming < self._counts).max(initial=-1) + 1))
            if last.size:
                span = round(float(times[point + 1] - times[point]), 12)
                step = steps[span] = steps[span] if span in steps else self._chain.carry(np.eye(NODES), 0, span)
                left[:, : last.shape[1]] = step @ last * (at_points[point + 1] / at_points[point])
            fresh = np.flatnonzero((upcoming != later) & (upcoming < self._counts))
            left[:, fresh], later, last = carried(fresh, upcoming[fresh], point), upcoming, left
            tables.append(_Tables([carried(bonds, dates + 1, point) for bonds, dates in rounds], left))
        return self._tabled.setdefault(key, tables[::-1])

    def _intrinsic(self, bonds: Indices, dates: Indices, rates: RatePaths, point: int) -> Matrix:
        """Of 1 that reaches these dates, if one scenario's rates were sure to follow the day's forward curve."""
        first, times = int(dates.min()), self._times[dates.min() : self._counts[bonds].max(), bonds]
        prices = rates.bonds.prices_at(point, np.maximum(times.ravel(), rates.times[point])).reshape(times.shape)
        value = np.zeros(len(bonds))
        for row in reversed(range(len(times))):
            cash, kept = self._step(first + row, bonds, value / prices[row])
            value = np.where(first + row >= dates, prices[row] * cash + kept * value, value)
        return value[None]

    def follow(
        self, rates: RatePaths, scales_at: Callable[[int], Scales], valued: Container[int], in_scenario: bool
    ) -> tuple[Paths, Paths]:
        """The total paid at each point, and the total left at those that are `valued`."""
        width = rates.log_growth.shape[1]
        tables = [] if in_scenario else self._tables(rates.times)
        paid, left = np.zeros((2, len(rates.times), width))
        balances = np.tile(self._balances, (width, 1))
        for point, (rounds, _) in enumerate(self._rounds(rates.times)):
            if not (rounds or point in valued):
                continue
            scales = scales_at(point)
            if tables:
                place = np.interp(rates.bonds.states[0][point], self._chain.nodes, np.arange(NODES))
                below = np.minimum(place.astype(np.intp), NODES - 2)
                beyond = place - below
            for number, (bonds, dates) in enumerate(rounds):
                due = self._times[dates, bonds]
                now = np.ones(1) if abs(due - rates.times[point]).max() < 1e-9 else rates.bonds.prices_at(point, due).T
                if tables:
                    table = tables[point].onward[number]
                    onward = table[below] + beyond[:, None] * np.diff(table, axis=0)[below]
                else:
                    onward = self._intrinsic(bonds, dates + 1, rates, point)
                cash, kept = self._step(dates, bonds, onward / now)
                received = cash * scales.paid[bonds].T
                if scales.lost is not None:
                    staying = kept / np.maximum(self._growth[dates, bonds], 1e-300)
                    received = received - repayment(cash, staying) * scales.lost[bonds].T
                paid[point] += (balances[:, bonds] * now * received).sum(axis=1)
                balances[:, bonds] *= kept
            if point in valued:
                left[point] = _worth(tables[point].left, below, beyond, balances, scales.value)
                if scales.recovered is not None:
                    paid[point] += _worth(tables[point].left, below, beyond, balances, scales.recovered)
        return paid, left


def _worth(values: Matrix, below: Indices, beyond: Vector, balances: Matrix, scales: Paths) -> Vector:
    """The balances' total value on each path, whose state lies `beyond` the node `below` it."""
    held = balances[:, : values.shape[1]]
    sizes = scales[: values.shape[1]].T
    if len(sizes) == 1:
        values = values * sizes
    else:
        held = held * sizes
    lower, upper = (np.einsum("pb,pb->p", held, values.take(rows, axis=0)) for rows in (below, below + 1))
    return np.asarray(lower + beyond * (upper - lower))
