"""What is held and owed on one day, with the basis on which it is valued.

Every restatement is made here: in another market, under a stress, on a later day, and along simulated paths.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector, sum_of_products
from alm_cli.assets.bond_sector import Listing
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
    market: MarketState
    basis: DiscountBasis
    book: Book
    fund: Fund

    def value(self, market: MarketState | None = None) -> Valuation:
        """The value of the same positions in the sheet's own market, or in another."""
        return self._valuation if market is None else self.repriced(market).value()

    @cached_property
    def _valuation(self) -> Valuation:
        net, gross = {}, {}
        for name, block in self.book.blocks.items():
            curve = self.curve_of(name)
            net[name] = curve.value(block.expected)
            gross[name] = net[name] if block.gross is block else curve.value(block.gross.expected)
        bound = {name: block.bound for name, block in self.book.blocks.items()}
        return Valuation(self.fund.market_value, self.fund.amounts, net, gross, bound)

    @property
    def bonds(self) -> Listing | None:
        """Each bond that is held, at its market value."""
        if not self.fund.bonds:
            return None
        listing = self.fund.bonds.listing(self.market.curve)
        return listing._replace(values=listing.values * self.fund.bond_scale(self.market.curve))

    @property
    def currencies(self) -> list[str]:
        """The other currencies in which anything is held or owed."""
        return sorted((self.book.follows | self.fund.follows) & self.market.indices.currencies.keys())

    def curve_of(self, block: str) -> Curve:
        """The curve that discounts a block's payments."""
        return self.basis.curve(self.market, self.book.blocks[block].currency)

    def priced_flows(self, segment: str) -> CashFlows:
        """A segment's expected payments, each adjusted so that the market's curve gives its value on the basis."""
        if not self.basis.adjustments:
            return self.book.expected_of(segment)
        parts = []
        for name in self.book.segments[segment]:
            flows = self.book.blocks[name].expected
            parts.append(CashFlows(flows.times, flows.amounts * self._adjustment(self.curve_of(name), flows.times)))
        return CashFlows.total(parts)

    def _adjustment(self, curve: Curve, terms: Vector) -> Vector:
        """What one of the basis's curves multiplies the market's discount factors by."""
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
        return replace(self, fund=self.fund.with_bonds(self.fund.bonds.widened(moves), curve, curve))

    def aged(self, years: float, market: MarketState | None = None) -> "BalanceSheet":
        """The sheet this much later, if all has gone as expected and cash has earned today's forward rates.

        What fell due on the way has left both sides. The market is then the forward one, unless another is given.
        """
        market = market or self.market.rolled_forward(years)
        book, paid = self.book.aged(years)
        curve = self.market.curve
        outgo = curve.value(paid) / float(curve.discount(np.array([years]))[0])
        fund = self.fund.aged(years, self.market, market, outgo)
        return replace(self, market=market, book=book.stressed(NO_STRESS, market), fund=fund)

    def along(self, paths: SheetPaths, dates: Sequence[float]) -> Iterator[YearEnd]:
        """The sheet on each date: what has fallen due is paid, and the rest is valued on each path's own curve."""
        for date in dates:
            point = paths.grid.point(date)
            flows = paths.reestimated(date)
            still_owed = self._still_owed(paths, point, flows)
            outgo = flows[: point + 1] + np.zeros(len(still_owed))
            outgo[-1] += still_owed
            yield YearEnd(date, outgo, paths.invested, self.fund.market_value)

    def _still_owed(self, paths: SheetPaths, point: int, flows: Paths) -> Vector:
        """The value at a grid point of the payments after it, with any adjustment held term for term."""
        if self.basis.adjustments:
            flows = self._adjusted(paths, point, flows)
        later: Indices = point + 1 + np.flatnonzero(flows[point + 1 :].any(axis=1))
        return sum_of_products(flows[later], paths.market.rates.bonds.prices_at(point, paths.grid.times[later]))

    def _adjusted(self, paths: SheetPaths, point: int, flows: Paths) -> Paths:
        """The payments with the basis's adjustment.

        Another currency's applies to that block's expected payments. So does an account's, which is already a value.
        """
        terms = np.maximum(paths.grid.times - paths.grid.times[point], 0)
        at_home = self._adjustment(self.basis.curve(self.market), terms)
        adjusted = flows * at_home[:, None]
        for name, block in self.book.blocks.items():
            is_valued = block.option and (paths.market.rates.is_stochastic or not block.option.dynamics)
            if block.currency or is_valued:
                own = self._adjustment(self.curve_of(name), terms) - (1 if is_valued else at_home)
                adjusted = adjusted + (own * paths.grid.place(block.expected, self.market.curve))[:, None]
        return adjusted
