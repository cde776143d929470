"""Many callable or puttable bonds on one lattice, as the columns of its arrays.

The method is that of a lone `Position`, and so are the figures, to about eight digits. Each bond numbers its own dates,
from 0 for today, so one row of an array holds different times for different bonds.
"""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.contracts import CALL, PUT, OptionBond, exercise, repayment
from alm_cli.options.lattice import Chain
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.one_factor import NODE_COUNT

_NOT_ON_GRID = -1


class HeldBond(NamedTuple):
    """One bond of a bundle, with its credit spread and the face value that is held."""

    bond: OptionBond
    spread: float
    balance: float


class Scales(NamedTuple):
    """What some options' amounts are multiplied by at one grid point. Each has a row per option."""

    paid: Paths
    """The factor on the payments."""
    value: Paths
    """The factor on the value that is left after them."""
    lost: Paths | None = None
    """The share of any repayment that is lost, because the issuer has defaulted."""
    recovered: Paths | None = None
    """The share of the value that is paid at once, because the issuer has defaulted."""


class _ExerciseRight(NamedTuple):
    """The bonds' calls, or their puts."""

    is_exercisable: Mask
    """Whether the option may be exercised, by date and bond."""
    prices: Vector
    sign: int


class _DateOnLattice(NamedTuple):
    """What happens to 1 of balance on one date, by node and bond, for the bonds that have that date."""

    date: int
    bonds: Indices
    cash: Matrix
    next_balance: Matrix
    """The balance that reaches the next date."""


class _Round(NamedTuple):
    """Some bonds, and a date of each, that are settled together at a grid point."""

    bonds: Indices
    dates: Indices


class _PointSchedule(NamedTuple):
    """The dates that are settled at one grid point. A bond that has several there takes a round for each."""

    rounds: list[_Round]
    next_dates: Indices
    """Each bond's first date after those."""


class _PointValues(NamedTuple):
    """The value at one grid point of 1 of balance, by node and bond."""

    by_round: list[Matrix]
    """The value, for each round, of a balance that goes on to its bond's following date."""
    after_settlement: Matrix
    """The value once every round is settled. The columns stop after the last bond that has not matured."""


class _PlaceAmongNodes(NamedTuple):
    """Where each path's state lies: this fraction of the way from the node below it to the next."""

    node_below: Indices
    fraction: Vector


class Bundle:
    """Bonds that share a chain and a curve. They must be in order of maturity, longest first.

    The bonds' terms are kept in arrays by date and bond, which have a spare row after the longest bond's last date.
    """

    def __init__(self, holdings: Sequence[HeldBond], chain: Chain, curve: Curve, model_curve: Curve) -> None:
        """The `curve` prices the bonds today, and simulated paths start from the `model_curve`."""
        self._chain = chain
        self._curve = curve
        self._model_curve = model_curve
        self._balances = np.array([holding.balance for holding in holdings], dtype=float)
        self._values_by_grid: dict[bytes, list[_PointValues]] = {}

        bonds = [holding.bond for holding in holdings]
        self._date_counts = np.array([len(bond.times) for bond in bonds])
        rows = self._date_counts.max() + 1
        self._times = np.zeros((rows, len(bonds)))
        self._amounts = np.zeros((rows, len(bonds)))
        for column, bond in enumerate(bonds):
            self._times[:, column] = np.pad(bond.times, (0, rows - len(bond.times)), "edge")
            self._amounts[1 : len(bond.times), column] = bond.flows.amounts

        dates = np.arange(rows)[:, None]
        is_before_maturity = dates < self._date_counts - 1
        spreads = np.array([holding.spread for holding in holdings], dtype=float)
        years_to_next_date = np.diff(self._times, axis=0, append=self._times[-1:])
        self._growth = np.where(is_before_maturity, np.exp(-spreads * years_to_next_date), 0.0)

        def exercise_right(first_times: list[float], prices: list[float], sign: int) -> _ExerciseRight:
            has_started = self._times >= np.array(first_times) - MINUTE
            return _ExerciseRight(has_started & (dates > 0) & is_before_maturity, np.array(prices, dtype=float), sign)

        calls = exercise_right([bond.first_call for bond in bonds], [bond.call_price for bond in bonds], CALL)
        puts = exercise_right([bond.first_put for bond in bonds], [bond.put_price for bond in bonds], PUT)
        self._rights = [calls, puts]

    def _step(
        self, dates: Indices | int, bonds: Indices, continuation_values: Matrix, on_lattice: bool = False
    ) -> tuple[Matrix, Matrix]:
        """What 1 of balance of each bond pays on its date, and how much of it reaches the next date."""
        cash = self._amounts[dates, bonds]
        remaining = np.ones(1)
        growth = self._growth[dates, bonds]
        for right in self._rights:
            is_exercisable = right.is_exercisable[dates, bonds]
            if is_exercisable.any():
                payment, share = exercise(continuation_values * growth, right.prices[bonds], right.sign, on_lattice)
                # The mask multiplies, and so zeroes the columns of bonds that have no such right on this date.
                cash = cash + remaining * (payment * is_exercisable)
                remaining = remaining * (1 - share * is_exercisable)
        return cash, remaining * growth

    def _fitting_factors(self, curve: Curve, times: Matrix) -> Matrix:
        """The curve's discount factor to each time, over the chain's own."""
        distinct_times, position_of_time = np.unique(times, return_inverse=True)
        bond_prices = self._chain.roll_each(np.ones((NODE_COUNT, len(distinct_times))), distinct_times)
        factors = curve.discount(distinct_times) / bond_prices[self._chain.start_node]
        return np.asarray(factors[position_of_time.reshape(times.shape)])

    def _backward_induction(self, factors: Matrix) -> Iterator[tuple[_DateOnLattice, Matrix]]:
        """Each date from the last, with the value of 1 of balance that reaches it, by node and bond."""
        next_values = np.zeros((NODE_COUNT, len(self._date_counts)))
        for date in reversed(range(self._date_counts.max())):
            bonds = np.flatnonzero(self._date_counts > date)
            spans = self._times[date + 1, bonds] - self._times[date, bonds]
            on_chain = self._chain.roll_each(next_values[:, bonds], spans)
            continuation_values = on_chain * factors[date + 1, bonds] / factors[date, bonds]
            cash, next_balance = self._step(date, bonds, continuation_values, on_lattice=True)
            values = cash + next_balance * continuation_values
            next_values[:, bonds] = values
            yield _DateOnLattice(date, bonds, cash, next_balance), values

    @cached_property
    def expected(self) -> list[CashFlows]:
        """Each holding's certain flows with the same arbitrage-free price, date by date.

        The state prices of the balances that are still in force are rolled forward from today.
        """
        factors = self._fitting_factors(self._curve, self._times)
        latest_first = [date_on_lattice for date_on_lattice, _ in self._backward_induction(factors)]

        amounts = np.zeros_like(self._times)
        state_prices = np.outer(np.eye(NODE_COUNT)[self._chain.start_node], self._balances)
        for date, bonds, cash, next_balance in reversed(latest_first):
            spans = self._times[date, bonds] - self._times[max(date - 1, 0), bonds]
            prices_on_date = self._chain.roll_each(state_prices[:, bonds], spans, forward=True)
            amounts[date, bonds] = (prices_on_date * cash).sum(axis=0)
            state_prices[:, bonds] = prices_on_date * next_balance

        discount_factors = self._curve.discount(self._times.ravel()).reshape(amounts.shape)
        amounts *= factors / discount_factors
        return [
            CashFlows(self._times[1:count, bond], amounts[1:count, bond])
            for bond, count in enumerate(self._date_counts)
        ]

    def _schedule(self, grid_times: Vector) -> Iterator[_PointSchedule]:
        """What is settled at each grid point in turn. A date between two points is settled at the earlier one."""
        points = np.searchsorted(grid_times, self._times + MINUTE) - 1
        is_beyond_grid = self._times > grid_times[-1] + MINUTE
        is_after_maturity = np.arange(len(points))[:, None] >= self._date_counts
        points[is_beyond_grid | is_after_maturity] = _NOT_ON_GRID

        every_bond = np.arange(len(self._date_counts))
        next_dates = np.zeros(len(self._date_counts), np.intp)
        for point in range(len(grid_times)):
            rounds = []
            while True:
                bonds = np.flatnonzero(points[next_dates, every_bond] == point)
                if not len(bonds):
                    break
                rounds.append(_Round(bonds, next_dates[bonds]))
                next_dates[bonds] += 1
            yield _PointSchedule(rounds, next_dates.copy())

    def _values_on_grid(self, grid_times: Vector) -> list[_PointValues]:
        """The values at each grid point, which every batch on the same grid shares."""
        key = grid_times.tobytes()
        if key in self._values_by_grid:
            return self._values_by_grid[key]
        return self._values_by_grid.setdefault(key, self._tabulate_values(grid_times))

    def _tabulate_values(self, grid_times: Vector) -> list[_PointValues]:
        """The values at each grid point. Each is rolled back from the next point, unless its bond has a date first."""
        date_factors = self._fitting_factors(self._model_curve, self._times)
        point_factors = self._fitting_factors(self._model_curve, grid_times)
        values_on_dates = np.zeros((*self._times.shape, NODE_COUNT))
        for (date, bonds, _, _), values in self._backward_induction(date_factors):
            values_on_dates[date, bonds] = (values * date_factors[date, bonds]).T

        def rolled_from_dates(bonds: Indices, dates: Indices, point: int) -> Matrix:
            if not len(bonds):
                return np.zeros((NODE_COUNT, 0))
            spans = self._times[dates, bonds] - grid_times[point]
            return np.asarray(self._chain.roll_each(values_on_dates[dates, bonds].T, spans) / point_factors[point])

        transitions: dict[float, Matrix] = {}

        def rolled_from_next_point(values: Matrix, point: int) -> Matrix:
            span = round(float(grid_times[point + 1] - grid_times[point]), 12)
            if span not in transitions:
                transitions[span] = self._chain.roll(np.eye(NODE_COUNT), 0, span)
            return np.asarray(transitions[span] @ values * (point_factors[point + 1] / point_factors[point]))

        schedule = list(self._schedule(grid_times))
        latest_first = []
        later_values = np.zeros((NODE_COUNT, 0))
        later_next_dates = np.full(len(self._date_counts), _NOT_ON_GRID)
        for point in reversed(range(len(grid_times))):
            rounds, next_dates = schedule[point]
            is_outstanding = next_dates < self._date_counts
            columns = np.flatnonzero(is_outstanding).max(initial=-1) + 1
            values = np.zeros((NODE_COUNT, columns))
            if later_values.size:
                values[:, : later_values.shape[1]] = rolled_from_next_point(later_values, point)
            due_next = np.flatnonzero((next_dates != later_next_dates) & is_outstanding)
            values[:, due_next] = rolled_from_dates(due_next, next_dates[due_next], point)

            by_round = [rolled_from_dates(bonds, dates + 1, point) for bonds, dates in rounds]
            latest_first.append(_PointValues(by_round, after_settlement=values))
            later_values = values
            later_next_dates = next_dates
        return latest_first[::-1]

    def _intrinsic_values(self, bonds: Indices, dates: Indices, rates: RatePaths, point: int) -> Matrix:
        """The value at a grid point of 1 that reaches these dates, if rates were sure to follow the forward curve.

        The rates are those of one scenario, so the result has one row.
        """
        first_date = int(dates.min())
        times = self._times[first_date : self._date_counts[bonds].max(), bonds]
        future_times = np.maximum(times.ravel(), rates.times[point])
        discount_factors = rates.bonds.prices_at(point, future_times).reshape(times.shape)

        values = np.zeros(len(bonds))
        for row in reversed(range(len(times))):
            date = first_date + row
            cash, next_balance = self._step(date, bonds, values / discount_factors[row])
            values = np.where(date >= dates, discount_factors[row] * cash + next_balance * values, values)
        return values[None]

    def project(
        self, rates: RatePaths, scales_at: Callable[[int], Scales], valued_points: Container[int], in_scenario: bool
    ) -> tuple[Paths, Paths]:
        """The bonds' total payments at each grid point, and their total value after those at the `valued_points`.

        With `in_scenario` there is one path, exercise rests on the day's curve alone, and no point can be valued.
        """
        paths = rates.log_growth.shape[1]
        values_on_grid = [] if in_scenario else self._values_on_grid(rates.times)
        paid = np.zeros((len(rates.times), paths))
        value = np.zeros((len(rates.times), paths))
        balances = np.tile(self._balances, (paths, 1))

        for point, (rounds, _) in enumerate(self._schedule(rates.times)):
            if not (rounds or point in valued_points):
                continue
            scales = scales_at(point)
            if not in_scenario:
                place = self._place_among_nodes(rates, point)

            for number, (bonds, dates) in enumerate(rounds):
                if in_scenario:
                    onward_values = self._intrinsic_values(bonds, dates + 1, rates, point)
                else:
                    onward_values = _interpolate(values_on_grid[point].by_round[number], place)
                discount_to_dates = _discount_factors(rates, point, self._times[dates, bonds])
                cash, next_balance = self._step(dates, bonds, onward_values / discount_to_dates)
                received = self._received(rounds[number], cash, next_balance, scales)
                paid[point] += (balances[:, bonds] * discount_to_dates * received).sum(axis=1)
                balances[:, bonds] *= next_balance

            if point in valued_points:
                unit_values = values_on_grid[point].after_settlement
                value[point] = _total_value(unit_values, place, balances, scales.value)
                if scales.recovered is not None:
                    paid[point] += _total_value(unit_values, place, balances, scales.recovered)
        return paid, value

    def _place_among_nodes(self, rates: RatePaths, point: int) -> _PlaceAmongNodes:
        positions = np.interp(rates.bonds.states[0][point], self._chain.nodes, np.arange(NODE_COUNT))
        node_below = np.minimum(positions.astype(np.intp), NODE_COUNT - 2)
        return _PlaceAmongNodes(node_below, positions - node_below)

    def _received(self, settled: _Round, cash: Matrix, next_balance: Matrix, scales: Scales) -> Matrix:
        """What the holder gets of a round's cash, by path and bond: scaled, and less any repayment lost to default."""
        bonds, dates = settled
        received = cash * scales.paid[bonds].T
        if scales.lost is None:
            return received
        remaining = next_balance / np.maximum(self._growth[dates, bonds], 1e-300)
        return received - repayment(cash, remaining) * scales.lost[bonds].T


def _discount_factors(rates: RatePaths, point: int, times: Vector) -> Matrix:
    """The discount factors from a grid point to some times, by path and time. They are just 1 if all are on it."""
    if abs(times - rates.times[point]).max() < 1e-9:
        return np.ones(1)
    return rates.bonds.prices_at(point, times).T


def _interpolate(values: Matrix, place: _PlaceAmongNodes) -> Matrix:
    """The values by path and bond, from values by node and bond."""
    rises = np.diff(values, axis=0)
    return values[place.node_below] + place.fraction[:, None] * rises[place.node_below]


def _total_value(unit_values: Matrix, place: _PlaceAmongNodes, balances: Matrix, scales: Paths) -> Vector:
    """The total scaled value of the balances on each path, from the value of 1 of balance by node and bond."""
    outstanding = unit_values.shape[1]
    balances = balances[:, :outstanding]
    scales_by_path = scales[:outstanding].T
    if len(scales_by_path) == 1:  # Scales that are the same on every path are cheaper to apply to the nodes.
        unit_values = unit_values * scales_by_path
    else:
        balances = balances * scales_by_path
    at_node_below = np.einsum("pb,pb->p", balances, unit_values.take(place.node_below, axis=0))
    at_node_above = np.einsum("pb,pb->p", balances, unit_values.take(place.node_below + 1, axis=0))
    return np.asarray(at_node_below + place.fraction * (at_node_above - at_node_below))
