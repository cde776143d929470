"""A balance sheet projected in one economy, on one grid; and one batch of its paths."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.cash_flow_matching import CashFlowMatcher
from alm_cli.assets.fund import Fund
from alm_cli.assets.strategies import Funding, InvestedFund, Strategy
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.balance_sheet.year_end import SheetPaths, YearEnd
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.book_sampler import BookSampler
from alm_cli.liabilities.outgo import BookOutgo, SamplingContext
from alm_cli.memo import Memo
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.simulation.streams import Streams

Observations = Mapping[str, Vector]
"""Named numbers, one per path. Those of successive batches are joined along the last axis."""
_Samplers = Mapping[float | None, BookSampler]
"""The book's sampler for each revaluation date."""

# Rounding error, as a share of each side of the balance sheet.
_ROUNDING_OF_BOOK = 1e-10
_ROUNDING_OF_FUND = 1e-13


class Projection:
    """A balance sheet, its investment strategy and its economy on one time grid: all that is the same on every path."""

    def __init__(
        self,
        sheet: BalanceSheet,
        strategy: Strategy,
        economy: Economy,
        steps_per_year: int,
        horizons: Iterable[float] = (),
        revaluation_dates: Sequence[float] = (),
        needs_run_off: bool = True,
        matcher: CashFlowMatcher | None = None,
    ) -> None:
        """The `horizons` join the grid. The book's cash flows can be re-estimated on each of the `revaluation_dates`.

        Both are in years. A `matcher` builds the bonds that match a part of the book, when that part stands alone.
        """
        self.sheet = sheet
        self.strategy = strategy
        self.economy = economy
        self.revaluation_dates = revaluation_dates
        self._matcher = matcher
        book = self.book
        fund = self.fund
        curve = self.curve

        self.bond_flows = fund.expected_bond_flows(curve, economy.risk_premium(CREDIT))
        scenarios = economy.rates.scenarios
        if scenarios:
            self.grid = Grid.on_scenario_times(scenarios.times, _payments_for_grid(book, fund.bonds))
        else:
            self.grid = _covering_grid(book, fund.bonds, tuple(horizons), steps_per_year)
        self.fund_on_grid = fund.on_grid(self.grid, curve, revaluation_dates)
        self.expected_outgo = self.amounts_on_grid(book.expected)
        """The book's expected payments at each grid point."""

        first_revaluation_date = min(revaluation_dates, default=None)
        random_processes = frozenset(process.name for process in economy.processes if process.is_random)
        self.context = SamplingContext(self.grid, curve, first_revaluation_date, random_processes, needs_run_off)
        self.last_payment_point = self.grid.point(book.expected.end)
        """The grid point of the book's last payment."""

        self.book_size = curve.value(CashFlows(book.expected.times, abs(book.expected.amounts)))
        """The size of the book: the present value of its expected payments, with income and outgo both positive."""
        self.negligible = _ROUNDING_OF_BOOK * self.book_size
        """An amount that is only rounding error, given the size of the book."""

    @property
    def curve(self) -> Curve:
        """The market's curve, on which assets are priced and earn."""
        return self.sheet.market.curve

    @property
    def book(self) -> Book:
        return self.sheet.book

    @property
    def fund(self) -> Fund:
        return self.sheet.fund

    @property
    def central_estimate(self) -> float:
        return self.sheet.value().liabilities

    @property
    def negligible_change(self) -> float:
        """A change in the surplus that is only rounding error, given the size of both sides."""
        return max(self.negligible, _ROUNDING_OF_FUND * abs(self.fund.market_value))

    @property
    def contexts(self) -> list[SamplingContext]:
        """The sampling context for each revaluation date; or just the one, if there is no such date."""
        if not self.revaluation_dates:
            return [self.context]
        return [replace(self.context, revaluation_date=date) for date in self.revaluation_dates]

    @cached_property
    def bond_income(self) -> Vector:
        """The bonds' expected payments at each grid point."""
        return self.amounts_on_grid(self.bond_flows)

    @cached_property
    def as_expected(self) -> InvestedFund:
        """The fund following its strategy on the one path where every sector earns its expected return."""
        expected_market = self.economy.expected_path(self.curve, self.grid.times)
        return self.strategy(self.fund_on_grid, expected_market)

    def _with_fund(self, fund: Fund, fund_on_grid: Fund) -> "Projection":
        projection = copy(self)
        projection.sheet = replace(self.sheet, fund=fund)
        projection.fund_on_grid = fund_on_grid
        vars(projection).pop("as_expected", None)  # Any cached value is the old fund's.
        return projection

    def with_weights(self, weights: Mapping[str, float], fund_on_grid: Fund | None = None) -> "Projection":
        """The same projection with another asset mix, given as each sector's share of the fund."""
        fund_on_grid = fund_on_grid or self.fund_on_grid
        return self._with_fund(replace(self.fund, weights=weights), replace(fund_on_grid, weights=weights))

    def stand_alone(self, flows: CashFlows) -> "Projection | None":
        """The projection of the part of the book that has these expected flows, to its own last payment.

        Any matched bonds match that part alone. If they cannot, there is no such projection.
        """
        if flows is self.book.expected:
            return self
        if self._matcher and flows.end:
            resized_fund = replace(self.fund, market_value=self.curve.value(flows))
            matched = self._matcher.fund_for(flows, resized_fund, self.curve)
            if matched is None:
                return None
            fund, strategy = matched
            projection = self._with_fund(fund, fund.on_grid(self.grid, self.curve, self.revaluation_dates))
            projection.strategy = strategy
        else:
            projection = copy(self)
            vars(projection)["as_expected"] = self.as_expected  # The parts share one cached value.
        projection.last_payment_point = self._last_point_for(flows.end)
        return projection

    @property
    def is_random(self) -> bool:
        return self.economy.is_random or self.book.has_process_risk

    @property
    def has_insurance_risk(self) -> bool:
        return self.book.has_process_risk or bool(self.economy.insurance_risks)

    @property
    def sells(self) -> bool:
        """Whether the strategy sells anything before the last payment."""
        return self.strategy.sells_before_horizon

    @cached_property
    def _samplers(self) -> _Samplers:
        return {context.revaluation_date: self.book.sampler(context) for context in self.contexts}

    def batch(self, grid: Grid, streams: Streams) -> "Batch":
        """The paths that these random numbers give, on the projection's grid or on its first part."""
        return self._simulate(self.economy, self._samplers, grid, streams)

    def batches_without_process_risk(self, grid: Grid) -> Callable[[Streams], "Batch"]:
        """A function that simulates pilot paths, which have no process risk, so that only the normals are random."""
        samplers = {context.revaluation_date: self.book.trial_sampler(context) for context in self.contexts}
        return partial(self._simulate, self.economy.without_process_risk, samplers, grid)

    def _simulate(self, economy: Economy, samplers: _Samplers, grid: Grid, streams: Streams) -> "Batch":
        """The market's paths, and then the book's outgo along them."""
        market = economy.simulate(grid.times, streams)
        return Batch(
            projection=self,
            market=market,
            outgo_by_date={date: sampler(market, streams) for date, sampler in samplers.items()},
            revaluation_date=self.context.revaluation_date,
            weights=streams.weights,
            replicate_size=streams.replicate_size,
            first_path=streams.first,
        )

    def amounts_on_grid(self, flows: CashFlows) -> Vector:
        """The flows as an amount at each grid point. The array is shared, so it is read-only."""
        return _amounts_on_grid(self.grid, flows, self.curve)

    def run_off_value(self, flows: CashFlows) -> float:
        """The assets that exactly run off these flows when every sector earns its expected return.

        The source is Taylor (1990), eq. 7.3.7.
        """
        projection = self.stand_alone(flows) or self
        outgo = self.amounts_on_grid(flows)[: self._last_point_for(flows.end) + 1, None]
        return float(projection.as_expected.funding(outgo).assets_needed[0])

    def _last_point_for(self, time: float) -> int:
        """The last grid point that a payment at this time can be put on."""
        next_point = int(np.searchsorted(self.grid.times, time - MINUTE))
        return min(next_point, self.last_payment_point)


def _payments_for_grid(book: Book, bonds: BondSector | None) -> list[CashFlows]:
    """The payments whose times should be grid points: the book's, the bonds', and one on each date of each option."""
    payments = [book.expected]
    options = list(book.options.values())
    if bonds:
        options.extend(bonds.options)
        payments.append(bonds.payment_dates)
    for option in options:
        exercise_times = option.contract.times
        payments.append(CashFlows(exercise_times, np.ones_like(exercise_times)))
    return payments


# Successive runs of a spec mostly share these two.
@lru_cache(1)
def _covering_grid(book: Book, bonds: BondSector | None, horizons: tuple[float, ...], steps_per_year: int) -> Grid:
    return Grid.covering(_payments_for_grid(book, bonds), horizons, steps_per_year)


@lru_cache(8)
def _amounts_on_grid(grid: Grid, flows: CashFlows, curve: Curve) -> Vector:
    amounts = grid.place(flows, curve)
    amounts.flags.writeable = False
    return amounts


@dataclass(frozen=True, eq=False)
class Batch:
    """Some paths, which are simulated once, shown to every measure, and then dropped."""

    projection: Projection
    market: MarketPaths
    outgo_by_date: Mapping[float | None, BookOutgo]
    """The book's outgo, as it is re-estimated on each revaluation date."""
    revaluation_date: float | None
    """The date to which `outgo` refers."""
    weights: Vector
    replicate_size: int
    first_path: int
    """The number of the batch's first path in the run."""
    _memo: Memo = field(default_factory=Memo, init=False, repr=False)

    @property
    def outgo(self) -> BookOutgo:
        """The book's outgo, as it is re-estimated on the batch's revaluation date."""
        return self.outgo_by_date[self.revaluation_date]

    def revalued_on(self, date: float) -> "Batch":
        """The same paths, with another of the projection's revaluation dates."""
        return self if date == self.revaluation_date else replace(self, revaluation_date=date)

    @property
    def _invested(self) -> InvestedFund:
        invest = partial(self.projection.strategy, self.projection.fund_on_grid, self.market)
        return self._memo.get("invested", invest)

    def funding(self, outgo: Paths) -> Funding:
        """The starting assets that meet this outgo on each path, under the projection's strategy."""
        return self._invested.funding(outgo)

    def year_end(self, flows: Paths | None = None, market: MarketPaths | None = None) -> YearEnd:
        """The balance sheet on the revaluation date. Other `flows` or another view of the market may be given."""
        assert self.revaluation_date is not None
        projection = self.projection
        invested = projection.strategy(projection.fund_on_grid, market) if market else self._invested
        outgo = self.outgo.reestimated if flows is None else flows
        paths = SheetPaths(projection.grid, market or self.market, invested, reestimated=lambda date: outgo)
        return next(projection.sheet.along(paths, [self.revaluation_date]))

    def stand_alone_required_assets(self, flows: CashFlows, paid: Paths) -> Vector | None:
        """The starting assets that a part of the book would need on each path, if it stood alone.

        The part has these expected `flows`, and pays `paid` along the paths. The result is None if the fund's bonds are
        matched, and cannot match that part alone.
        """
        projection = self.projection.stand_alone(flows)
        if projection is None:
            return None
        has_other_bonds = projection.fund is not self.projection.fund
        batch = replace(self, projection=projection) if has_other_bonds else self
        funding = batch.funding(paid[: projection.last_payment_point + 1])
        return self.per_path(funding.assets_needed)

    def on_market(self, market: MarketPaths) -> "Batch":
        """The batch with the same process risk, on another view of its market."""
        states_that_move_payments = self.projection.book.processes_followed & self.market.process_paths.keys()
        if not states_that_move_payments:
            return replace(self, market=market)
        return replace(self, market=market, outgo_by_date={self.revaluation_date: self.outgo.on_market(market)})

    @cached_property
    def mean_outgo_given_market(self) -> Paths:
        """The mean outgo on each path of the market: without process risk, or any insurance risk of the economy's."""
        insurance_risks = self.projection.economy.insurance_risks & self.market.process_paths.keys()
        if not insurance_risks:
            return self.outgo.systematic
        financial_states = {
            name: state for name, state in self.market.process_paths.items() if name not in insurance_risks
        }
        financial_market = replace(self.market, process_paths=financial_states)
        return self.on_market(financial_market).outgo.systematic

    def per_path(self, values: Vector) -> Vector:
        """The values with one for each path, even if a single value stood for all of them."""
        return values * np.ones_like(self.weights)
