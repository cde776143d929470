"""The quick way to follow bonds along paths, for those that nothing tells apart but their payments."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.assets.bond_sector import SimulatedBonds, held_to, reinvested
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Course, Followed, Position
from alm_cli.options.together import Options
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market, RatePaths


@dataclass(frozen=True, eq=False)
class PlainBonds(SimulatedBonds):
    """One list of payments and some options, each discounted at the spread that the factor `bonds` earns."""

    fixed: CashFlows
    """The payments of the bonds without options."""
    grid: Grid
    curve: Curve
    options: Options = field(default_factory=Options)
    book_values: Callable[[Vector], Vector] | None = None
    """Gives the book value of the bonds without options. By default it is their value on today's forward curve."""

    @cached_property
    def _fixed(self) -> CashFlows:
        return CashFlows(self.grid.times, self.grid.place(self.fixed, self.curve))

    @cached_property
    def _expected(self) -> CashFlows:
        """All the payments, with the options' at their expected amounts."""
        if not self.options:
            return self._fixed
        flows = CashFlows.total([self.fixed, *(option.expected for option in self.options)])
        return CashFlows(self.grid.times, self.grid.place(flows, self.curve))

    def growth(self, market: Market) -> Paths:
        paid, outstanding = self._along(market.rates, slice(None))
        growth, live = reinvested(paid, outstanding, market.rates.log_growth)
        credit = market.excess_growth.get(CREDIT)
        return growth if credit is None else growth * np.exp(credit * live)

    def value_if_held(self, market: Market, point: int) -> Vector:
        kept = _credit_index(market)[: point + 1]
        paid, (today, then) = self._along(market.rates, slice(1), slice(point, point + 1))
        value: Vector = held_to(paid[: point + 1] * kept, kept[-1] * then, market.rates) / (paid[0] + today)
        return value

    def _along(self, rates: RatePaths, *spans: slice) -> tuple[Paths, Paths]:
        """What is paid at every point, and the value of what is left at the points in the spans."""
        has_options = bool(self.options) and rates.is_stochastic
        flows = self._fixed if has_options else self._expected
        paid = flows.amounts[: len(rates.times), None]
        parts = [rates.bonds.value_after(span, flows) for span in spans]
        values = np.concatenate(parts) if len(parts) > 1 else parts[0]
        if not has_options:
            return paid, values
        points = [point for span in spans for point in range(len(paid))[span]]
        exercised, left = self.options.follow_plainly(rates, set(points))
        return paid + exercised, values + left[points]

    def accounts(self, market: Market, follow: Callable[[Position], Course]) -> Followed:
        times = market.rates.times
        if self.book_values:
            book = self.book_values(times)
        else:
            book = self.curve.forward_values(self.fixed, times + MINUTE, times)
        courses = [follow(option) for option in self.options]
        return _Accounts(self._fixed, book[:, None], courses, market.rates, _credit_index(market))


def _credit_index(market: Market) -> Paths:
    """At each point, what the bonds' spread has added since today, less what defaults have taken."""
    credit = market.excess_growth.get(CREDIT)
    return np.ones((len(market.rates.times), 1)) if credit is None else np.exp(running_sum(credit))


@dataclass(frozen=True, eq=False)
class _Accounts:
    fixed: CashFlows
    fixed_book: Paths
    courses: Sequence[Course]
    rates: RatePaths
    credit_index: Paths

    @property
    def paid(self) -> Paths:
        fixed = self.fixed.amounts[: len(self.rates.times), None]
        return sum((course.paid for course in self.courses), fixed) * self.credit_index

    def value_after(self, point: int) -> Vector:
        fixed = self.rates.bonds.value_after(slice(point, point + 1), self.fixed)[0]
        value: Vector = sum((course.value_after(point) for course in self.courses), fixed) * self.credit_index[point]
        return value

    def book_value(self) -> Paths:
        return sum((course.book_value() for course in self.courses), self.fixed_book) * self.credit_index
