"""What the assets held and the liabilities pay and are worth at each step of a test, before any reinvestment."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector, running_sum
from alm_cli.assets.fund import BONDS, CASH
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Position, ProjectedCashFlows, ProjectedPosition
from alm_cli.scenarios.index_paths import IndexMultiples
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.simulation.projection import Projection


@dataclass(frozen=True, eq=False)
class Ledger:
    """The cash flows and values of some assets or liabilities. Its arrays have the shape (steps, paths)."""

    flows: Paths
    book_values: Paths
    """The book value just after each step's flows."""
    value_after: Callable[[int], Vector]
    """Works out the market value just after a step's flows."""

    def market_value(self, step: int) -> Vector:
        """The market value just after a step's flows. Most tests need only the last, so it is remembered apart."""
        return self.final_value if step == len(self.flows) - 1 else self._market_values[step]

    @cached_property
    def final_value(self) -> Vector:
        return self.value_after(len(self.flows) - 1)

    @cached_property
    def _market_values(self) -> list[Vector]:
        return [self.value_after(step) for step in range(len(self.flows))]


@dataclass(frozen=True, eq=False)
class LedgerBuilder:
    """Draws up ledgers along a market's paths. A payment between steps earns that day's rate until the next step."""

    projection: Projection
    market: MarketPaths
    step_points: Indices
    """The point of the grid at each step."""
    project_option: Callable[[Position], ProjectedPosition]
    """Gives the projected cash flows of a contract that responds to rates, along the market's paths."""

    def assets(self) -> Ledger:
        """The assets held. Sectors other than cash and bonds stand in the books at cost until they are sold."""
        fund = self.projection.fund
        bonds = self._bonds_held()
        bonds.flows[0] += fund.cash(self.projection.curve)

        sector_costs = {
            sector: fund.market_value * weight for sector, weight in fund.weights.items() if sector not in (BONDS, CASH)
        }
        sector_values = self._column_of(0.0)
        for sector, cost in sector_costs.items():
            log_returns = self.market.rates.log_growth + self.market.excess_growth[sector]
            sector_values = sector_values + cost * np.exp(running_sum(log_returns))
        sector_values = sector_values[self.step_points]

        def value_after(step: int) -> Vector:
            value: Vector = bonds.value_after(step) + sector_values[step]
            return value

        return Ledger(bonds.flows, bonds.book_values + sum(sector_costs.values()), value_after)

    def liabilities(self, simulated_outgo: Callable[[str], Paths] | None = None) -> Ledger:
        """The liabilities, with each block paying its expected flows unless `simulated_outgo` gives others.

        Deposits stand in the books at their accounts, and other blocks at their value on today's forward curve.
        """
        projection = self.projection
        blocks = projection.book.blocks
        deposits = [self.project_option(block.account) for block in blocks.values() if block.account]

        flows = np.zeros((len(projection.grid.times), 1))
        book_values = self._column_of(0.0)
        for name, block in blocks.items():
            if block.account:
                continue
            flows = flows + (
                simulated_outgo(name) if simulated_outgo else projection.amounts_on_grid(block.expected)[:, None]
            )
            block_values = self._forward_values(block.expected, projection.sheet.curve_of(name))[:, None]
            index_multiples = IndexMultiples.of(block.indices, self.market)
            if index_multiples:
                block_values = block_values * index_multiples.at_points(slice(None))
            book_values = book_values + block_values
        return self._ledger(flows, book_values, deposits)

    def additional_bond(self, flows: CashFlows) -> Ledger:
        """A bond of face value 1. Its book value is its face if it has coupons, and otherwise its forward value."""
        has_coupons = len(flows.paying_times) > 1
        if has_coupons:
            book_values = np.where(self._times < flows.end - MINUTE, 1.0, 0.0)
        else:
            book_values = self._forward_values(flows, self.projection.curve)
        return self._ledger(self.projection.amounts_on_grid(flows)[:, None], book_values[:, None], holdings=())

    def _bonds_held(self) -> Ledger:
        projection = self.projection
        bonds = projection.fund_on_grid.simulated_bonds
        holdings = [bonds.project_accounts(self.market, self.project_option)] if bonds else []
        no_flows = np.zeros((len(projection.grid.times), 1))
        return self._ledger(no_flows, self._column_of(0.0), holdings, projection.fund.bond_scale(projection.curve))

    def _ledger(
        self, flows: Paths, book_values: Paths, holdings: Sequence[ProjectedCashFlows], scale: float = 1.0
    ) -> Ledger:
        """The ledger of some plain flows together with some projected holdings, all multiplied by `scale`.

        `flows` has a row for every point of the whole grid, and `book_values` one for each of the market's times.
        """
        all_flows = sum((holding.paid for holding in holdings), flows[: len(self._times)])
        flows_by_step = self._gather_into_steps(all_flows[: self.step_points[-1] + 1] * scale)
        all_book_values = sum((holding.book_value() for holding in holdings), book_values) * scale

        def value_after(step: int) -> Vector:
            point = int(self.step_points[step])
            flows_value = self._value_after(point, flows)
            value: Vector = sum((holding.value_after(point) for holding in holdings), flows_value) * scale
            return value

        return Ledger(flows_by_step, all_book_values[self.step_points], value_after)

    def _gather_into_steps(self, flows: Paths) -> Paths:
        """The flows at each point of the grid, each accumulated to the next step at its own day's rate."""
        point_count = len(flows)
        if len(self.step_points) == point_count:
            return flows
        next_steps = np.searchsorted(self.step_points, np.arange(point_count))
        next_step_times = self.projection.grid.times[self.step_points[next_steps]]
        accumulated = flows * np.exp(-self.market.rates.bonds.log_price(slice(point_count), next_step_times))
        first_points = np.append(0, self.step_points[:-1] + 1)
        by_step: Paths = np.add.reduceat(accumulated, first_points)
        return by_step

    def _value_after(self, point: int, flows: Paths) -> Vector:
        """The value at a point, on each path's own curve, of the flows that come after it."""
        prices = self.market.rates.bonds
        grid_times = self.projection.grid.times
        if flows.shape[1] == 1:
            certain_flows = CashFlows(grid_times, flows[:, 0])
            return np.asarray(prices.value_after(slice(point, point + 1), certain_flows)[0])
        later = slice(point + 1, None)
        present_values = flows[later] * prices.prices_at(point, grid_times[later])
        return np.asarray(present_values.sum(axis=0))

    def _forward_values(self, flows: CashFlows, curve: Curve) -> Vector:
        return curve.forward_values(flows, self._times + MINUTE, self._times)

    def _column_of(self, value: float) -> Paths:
        return np.full((len(self._times), 1), value)

    @property
    def _times(self) -> Vector:
        return self.market.rates.times
