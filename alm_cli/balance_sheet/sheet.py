"""What is held and owed on one day, with the basis on which it is valued.

Every restatement is made here: in another market, under a stress, on a later day, and along simulated paths.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector, sum_of_products
from alm_cli.assets.bond_sector import BondListing
from alm_cli.assets.fund import Fund
from alm_cli.balance_sheet.valuation import Valuation
from alm_cli.balance_sheet.year_end import SheetPaths, YearEnd
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.book import Book
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import NO_STRESS, Stress


@dataclass(frozen=True, eq=False)
class BalanceSheet:
    """The liabilities and the assets, with the market and the discount basis on which they are valued."""

    market: MarketState
    basis: DiscountBasis
    """What turns the market into the liabilities' curves. Assets never see it."""
    book: Book
    """The blocks of business."""
    fund: Fund
    """The assets."""

    def value(self, market: MarketState | None = None) -> Valuation:
        """The value of the same positions in the sheet's own market, or in another."""
        if market is None:
            return self._valuation
        return self.repriced(market).value()

    @cached_property
    def _valuation(self) -> Valuation:
        """Each block's expected payments discounted on its own curve, beside the fund's market value."""
        net_values = {}
        gross_values = {}
        for name, block in self.book.blocks.items():
            curve = self.curve_of(name)
            net_values[name] = curve.value(block.expected)
            is_reinsured = block.gross is not block
            gross_values[name] = curve.value(block.gross.expected) if is_reinsured else net_values[name]

        return Valuation(
            assets=self.fund.market_value,
            sectors=self.fund.amounts,
            net=net_values,
            gross=gross_values,
            bound_shares={name: block.bound_share for name, block in self.book.blocks.items()},
        )

    @property
    def bonds(self) -> BondListing | None:
        """Each bond that is held, at its market value."""
        if not self.fund.bonds:
            return None
        listing = self.fund.bonds.listing(self.market.curve)
        return listing._replace(values=listing.values * self.fund.bond_scale(self.market.curve))

    @property
    def currencies(self) -> list[str]:
        """The foreign currencies in which anything is held or owed."""
        indices_followed = self.book.processes_followed | self.fund.processes_followed
        return sorted(indices_followed & self.market.indices.currencies.keys())

    def curve_of(self, block: str) -> Curve:
        """The curve that discounts a block's payments."""
        return self.basis.curve(self.market, self.book.blocks[block].currency)

    def priced_flows(self, segment: str) -> CashFlows:
        """A segment's expected payments, each adjusted so that the market's curve gives its value on the basis."""
        if not self.basis.adjustments:
            return self.book.expected_of(segment)
        flows_by_block = []
        for name in self.book.segments[segment]:
            flows = self.book.blocks[name].expected
            ratios = self._discount_ratios(self.curve_of(name), flows.times)
            flows_by_block.append(CashFlows(flows.times, flows.amounts * ratios))
        return CashFlows.total(flows_by_block)

    def _discount_ratios(self, curve: Curve, terms: Vector) -> Vector:
        """The discount factors of one of the basis's curves, as multiples of the market's."""
        return curve.discount(terms) / self.market.curve.discount(terms)

    def repriced(self, market: MarketState) -> "BalanceSheet":
        """The same positions and assumptions in another market. Each bond keeps its spread, plus any widening."""
        return self._restated(NO_STRESS, market)

    def stressed(self, stress: Stress) -> "BalanceSheet":
        """The same positions just after an instant change. Options are priced again."""
        return self._restated(stress, self.market.stressed(stress))

    def _restated(self, stress: Stress, market: MarketState) -> "BalanceSheet":
        book = self.book.stressed(stress, market)
        fund = self.fund.repriced(self.market, market)
        return replace(self, market=market, book=book, fund=fund)

    def with_spreads_moved(self, moves: Vector | float) -> "BalanceSheet":
        """The same positions with an amount added to each bond's own spread."""
        if not self.fund.bonds:
            return self
        curve = self.market.curve
        widened_bonds = self.fund.bonds.widened(moves)
        return replace(self, fund=self.fund.with_bonds(widened_bonds, curve, curve))

    def aged(self, years: float, market: MarketState | None = None) -> "BalanceSheet":
        """The sheet this much later, if all has gone as expected and cash has earned today's forward rates.

        What fell due on the way has left both sides. The market is then the forward one, unless another is given.
        """
        later_market = market or self.market.rolled_forward(years)
        later_book, paid = self.book.aged(years)

        curve = self.market.curve
        discount_factor = float(curve.discount(np.array([years]))[0])
        accumulated_outgo = curve.value(paid) / discount_factor
        later_fund = self.fund.aged(years, self.market, later_market, accumulated_outgo)
        return replace(self, market=later_market, book=later_book.stressed(NO_STRESS, later_market), fund=later_fund)

    def along(self, paths: SheetPaths, dates: Sequence[float]) -> Iterator[YearEnd]:
        """The sheet on each date: what is due by then is paid, and the rest is valued on each path's own curve."""
        for date in dates:
            point = paths.grid.point(date)
            flows = paths.reestimated(date)
            still_owed = self._value_still_owed(paths, point, flows)
            outgo = flows[: point + 1] + np.zeros(len(still_owed))  # A copy, with a column for every path.
            outgo[-1] += still_owed
            yield YearEnd(date, outgo, paths.invested, assets_today=self.fund.market_value)

    def _value_still_owed(self, paths: SheetPaths, point: int, flows: Paths) -> Vector:
        """The value at a grid point of the payments after it, on each path."""
        if self.basis.adjustments:
            flows = self._flows_on_basis(paths, point, flows)
        has_payments = flows[point + 1 :].any(axis=1)
        later_points: Indices = point + 1 + np.flatnonzero(has_payments)
        discount_factors = paths.market.rates.bonds.prices_at(point, paths.grid.times[later_points])
        return sum_of_products(flows[later_points], discount_factors)

    def _flows_on_basis(self, paths: SheetPaths, point: int, flows: Paths) -> Paths:
        """The payments, scaled so that a path's curve at a grid point gives their value on the basis.

        The basis's adjustment is held term for term. A foreign currency's applies to that block's expected payments.
        So does the adjustment of an account, whose flows already hold a value in place of its later payments.
        """
        terms = np.maximum(paths.grid.times - paths.grid.times[point], 0)
        home_ratios = self._discount_ratios(self.basis.curve(self.market), terms)
        adjusted_flows = flows * home_ratios[:, None]

        for name, block in self.book.blocks.items():
            is_already_valued = block.option and (paths.market.rates.is_stochastic or not block.option.dynamics)
            if block.currency or is_already_valued:
                ratios_so_far = 1 if is_already_valued else home_ratios
                further_ratios = self._discount_ratios(self.curve_of(name), terms) - ratios_so_far
                expected_flows = paths.grid.place(block.expected, self.market.curve)
                adjusted_flows = adjusted_flows + (further_ratios * expected_flows)[:, None]
        return adjusted_flows
