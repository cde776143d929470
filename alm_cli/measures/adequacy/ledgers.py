"""What the assets held and the liabilities pay and are worth at each step of a test, before any reinvestment."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector, running_sum
from alm_cli.assets.fund import BONDS, CASH
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Course, Followed, Position
from alm_cli.scenarios.indices import Multiples
from alm_cli.scenarios.market import Market
from alm_cli.simulation.projection import Projection


@dataclass(frozen=True, eq=False)
class Ledger:
    """A row for each step."""

    flows: Paths
    book: Paths
    """After the step's flows."""
    value_at: Callable[[int], Vector]

    @cached_property
    def final_value(self) -> Vector:
        return self.value_at(len(self.flows) - 1)

    @cached_property
    def values(self) -> list[Vector]:
        return [self.value_at(step) for step in range(len(self.flows))]


@dataclass(frozen=True, eq=False)
class Accounts:
    """Draws up ledgers along a market's paths. A payment between steps earns that day's rate until the next."""

    projection: Projection
    market: Market
    points: Indices
    """Of the grid, one for each step."""
    follow: Callable[[Position], Course]

    def assets(self) -> Ledger:
        """Sectors other than cash and bonds are held, at cost in the books, until they are sold."""
        fund, market = self.projection.fund, self.market
        bonds = self._bonds()
        others = {s: fund.market_value * w for s, w in fund.weights.items() if s not in (BONDS, CASH)}
        grown = sum(
            (
                cost * np.exp(running_sum(market.rates.log_growth + market.excess_growth[s]))
                for s, cost in others.items()
            ),
            np.zeros((len(self._times), 1)),
        )[self.points]
        bonds.flows[0] += fund.cash(self.projection.curve)
        return Ledger(bonds.flows, bonds.book + sum(others.values()), lambda step: bonds.value_at(step) + grown[step])

    def _bonds(self) -> Ledger:
        projection, bonds = self.projection, self.projection.fund_on_grid.simulated_bonds
        size = np.full((len(self._times), 1), projection.fund.bond_scale(projection.curve))
        courses = [bonds.accounts(self.market, self.follow)] if bonds else []
        return self._ledger(np.zeros((len(projection.grid.times), 1)), 0 * size, courses, size)

    def liabilities(self, sampled: Callable[[str], Paths] | None = None) -> Ledger:
        """Deposits stand in the books at their accounts, and other blocks at their value on today's forward curve."""
        blocks = self.projection.book.blocks
        deposits = [self.follow(block.account) for block in blocks.values() if block.account]
        flows, book = np.zeros((len(self.projection.grid.times), 1)), np.zeros((len(self._times), 1))
        for name, block in blocks.items():
            if not block.account:
                flows = flows + (sampled(name) if sampled else self.projection.place(block.expected)[:, None])
                multiples = Multiples.of(block.indices, self.market)
                book = book + self._on_curve(block.expected, self.projection.sheet.curve_of(name))[:, None] * (
                    multiples.reached(slice(None)) if multiples else 1
                )
        return self._ledger(flows, book, deposits, np.ones((len(self._times), 1)))

    def bond(self, flows: CashFlows) -> Ledger:
        """Of face value 1."""
        book = (
            (self._times < flows.end - MINUTE).astype(float)
            if len(flows.paying_times) > 1
            else self._on_curve(flows, self.projection.curve)
        )
        return self._ledger(self.projection.place(flows)[:, None], book[:, None], (), np.ones((len(self._times), 1)))

    @property
    def _times(self) -> Vector:
        return self.market.rates.times

    def _on_curve(self, flows: CashFlows, curve: Curve) -> Vector:
        return curve.forward_values(flows, self._times + MINUTE, self._times)

    def _ledger(self, flows: Paths, book: Paths, courses: Sequence[Followed], scale: Paths) -> Ledger:
        """`flows` has a row for every point of the whole grid."""
        points, prices = self.points, self.market.rates.bonds
        grid, reach = self.projection.grid.times, points[-1] + 1
        paid = sum((course.paid for course in courses), flows[: len(scale)])[:reach] * scale[:reach]
        if len(points) < reach:
            next_step = grid[points[np.searchsorted(points, np.arange(reach))]]
            paid = paid * np.exp(-prices.log_price(slice(reach), next_step))
            paid = np.add.reduceat(paid, np.append(0, points[:-1] + 1))

        def value_at(step: int) -> Vector:
            point = int(points[step])
            if flows.shape[1] == 1:
                plain = prices.value_after(slice(point, point + 1), CashFlows(grid, flows[:, 0]))[0]
            else:
                plain = (flows[point + 1 :] * prices.prices_at(point, grid[point + 1 :])).sum(axis=0)
            value: Vector = sum((course.value_after(point) for course in courses), plain) * scale[point]
            return value

        books = sum((course.book_value() for course in courses), book) * scale
        return Ledger(paid, books[points], value_at)
