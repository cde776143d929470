"""The quick projection along paths, for bonds that nothing tells apart but their payments."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.assets.bond_returns import held_value, reinvested_growth
from alm_cli.assets.bond_sector import SimulatedBonds
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Position, ProjectedCashFlows, ProjectedPosition
from alm_cli.options.totals import Options
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths


@dataclass(frozen=True, eq=False)
class CommonSpreadBonds(SimulatedBonds):
    """One list of payments and some options, each discounted at the spread that the factor `bonds` earns."""

    fixed_flows: CashFlows
    """The payments of the bonds without options."""
    grid: Grid
    curve: Curve
    options: Options = field(default_factory=Options)
    book_values_at: Callable[[Vector], Vector] | None = None
    """The book value, by time, of the bonds without options. By default it is their value on today's forward curve."""

    @cached_property
    def _fixed_on_grid(self) -> CashFlows:
        return CashFlows(self.grid.times, self.grid.place(self.fixed_flows, self.curve))

    @cached_property
    def _expected_on_grid(self) -> CashFlows:
        """All the payments, with the options' at their expected amounts."""
        if not self.options:
            return self._fixed_on_grid
        flows = CashFlows.total([self.fixed_flows, *(option.expected for option in self.options)])
        return CashFlows(self.grid.times, self.grid.place(flows, self.curve))

    def growth(self, market: MarketPaths) -> Paths:
        paid, outstanding = self._paid_and_outstanding(market.rates, slice(None))
        growth, has_bonds = reinvested_growth(paid, outstanding, market.rates.log_growth)
        credit_return = market.excess_growth.get(CREDIT)
        if credit_return is None:
            return growth
        return growth * np.exp(credit_return * has_bonds)

    def value_if_held(self, market: MarketPaths, point: int) -> Vector:
        credit_index = _credit_index(market)[: point + 1]
        paid, outstanding = self._paid_and_outstanding(market.rates, slice(1), slice(point, point + 1))
        outstanding_today, outstanding_then = outstanding
        value_then = held_value(paid[: point + 1] * credit_index, credit_index[-1] * outstanding_then, market.rates)
        growth: Vector = value_then / (paid[0] + outstanding_today)
        return growth

    def _paid_and_outstanding(self, rates: RatePaths, *spans: slice) -> tuple[Paths, Paths]:
        """What is paid at every grid point, and the value of what is left at the points in the spans."""
        exercise_varies = bool(self.options) and rates.is_stochastic
        flows = self._fixed_on_grid if exercise_varies else self._expected_on_grid
        paid = flows.amounts[: len(rates.times), None]
        by_span = [rates.bonds.value_after(span, flows) for span in spans]
        outstanding = np.concatenate(by_span) if len(by_span) > 1 else by_span[0]
        if not exercise_varies:
            return paid, outstanding

        points = [point for span in spans for point in range(len(paid))[span]]
        options_paid, options_outstanding = self.options.project_unscaled(rates, set(points))
        return paid + options_paid, outstanding + options_outstanding[points]

    def project_accounts(
        self, market: MarketPaths, project_option: Callable[[Position], ProjectedPosition]
    ) -> ProjectedCashFlows:
        times = market.rates.times
        if self.book_values_at:
            book_values = self.book_values_at(times)
        else:
            book_values = self.curve.forward_values(self.fixed_flows, times + MINUTE, times)
        options = [project_option(option) for option in self.options]
        return _Accounts(self._fixed_on_grid, book_values[:, None], options, market.rates, _credit_index(market))


def _credit_index(market: MarketPaths) -> Paths:
    """The factor that the bonds' spread has added since today, less what defaults have taken, as point x path."""
    credit_return = market.excess_growth.get(CREDIT)
    if credit_return is None:
        return np.ones((len(market.rates.times), 1))
    return np.exp(running_sum(credit_return))


@dataclass(frozen=True, eq=False)
class _Accounts:
    """The payments, market values and book values of the fixed payments and the options together."""

    fixed_flows: CashFlows
    fixed_book_values: Paths
    options: Sequence[ProjectedPosition]
    rates: RatePaths
    credit_index: Paths

    @property
    def paid(self) -> Paths:
        fixed_paid = self.fixed_flows.amounts[: len(self.rates.times), None]
        return sum((option.paid for option in self.options), fixed_paid) * self.credit_index

    def value_after(self, point: int) -> Vector:
        fixed_value = self.rates.bonds.value_after(slice(point, point + 1), self.fixed_flows)[0]
        total = sum((option.value_after(point) for option in self.options), fixed_value)
        value: Vector = total * self.credit_index[point]
        return value

    def book_value(self) -> Paths:
        return sum((option.book_value() for option in self.options), self.fixed_book_values) * self.credit_index
