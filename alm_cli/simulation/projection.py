"""A balance sheet projected in one economy, on one grid; and one batch of its paths."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fund import Fund
from alm_cli.assets.matched import Matcher
from alm_cli.assets.strategies import Funding, Invested, Strategy
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.balance_sheet.year_end import SheetPaths, YearEnd
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.book import Book, BookSampler
from alm_cli.liabilities.outgo import BookOutgo, SamplingContext
from alm_cli.memo import Memo
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market
from alm_cli.simulation.streams import Streams

_Samplers = Mapping[float | None, BookSampler]
"""The book's sampler for each revaluation date."""


class Projection:
    """`horizons` join the grid. The book can be estimated afresh on each of the `revaluation_dates`."""

    def __init__(
        self,
        sheet: BalanceSheet,
        strategy: Strategy,
        economy: Economy,
        steps_per_year: int,
        horizons: Iterable[float] = (),
        revaluation_dates: Sequence[float] = (),
        needs_run_off: bool = True,
        matcher: Matcher | None = None,
    ) -> None:
        self.sheet = sheet
        self.strategy = strategy
        self.economy = economy
        self.revaluation_dates = revaluation_dates
        self._matcher = matcher
        book, fund, curve = self.book, self.fund, self.curve
        self.bond_flows = fund.bond_flows(curve, economy.risk_premium(CREDIT))
        if scenarios := economy.rates.scenarios:
            self.grid = Grid.following(scenarios.times, _payments(book, fund.bonds))
        else:
            self.grid = _grid(book, fund.bonds, tuple(horizons), steps_per_year)
        self.fund_on_grid = fund.on_grid(self.grid, curve, revaluation_dates)
        self.expected_outgo = self.place(book.expected)
        processes = frozenset(process.name for process in economy.processes if process.is_random)
        self.context = SamplingContext(self.grid, curve, min(revaluation_dates, default=None), processes, needs_run_off)
        self.last_payment = self.grid.point(book.expected.end)
        self.gross_value = curve.value(CashFlows(book.expected.times, abs(book.expected.amounts)))
        self.negligible = 1e-10 * self.gross_value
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
        return max(self.negligible, 1e-13 * abs(self.fund.market_value))

    @property
    def contexts(self) -> list[SamplingContext]:
        """The context for each revaluation date; or just the one, if there is none."""
        return [replace(self.context, revaluation_date=date) for date in self.revaluation_dates] or [self.context]

    @cached_property
    def bond_income(self) -> Vector:
        return self.place(self.bond_flows)

    @cached_property
    def as_expected(self) -> Invested:
        return self.strategy(self.fund_on_grid, self.economy.expected(self.curve, self.grid.times))

    def _holding(self, fund: Fund, fund_on_grid: Fund) -> "Projection":
        other = copy(self)
        other.sheet = replace(self.sheet, fund=fund)
        other.fund_on_grid = fund_on_grid
        vars(other).pop("as_expected", None)
        return other

    def with_weights(self, weights: Mapping[str, float], fund_on_grid: Fund | None = None) -> "Projection":
        on_grid = fund_on_grid or self.fund_on_grid
        return self._holding(replace(self.fund, weights=weights), replace(on_grid, weights=weights))

    def alone(self, flows: CashFlows) -> "Projection | None":
        """The projection of part of the book, to its own last payment. Any matched bonds match it alone.

        None if they cannot.
        """
        if flows is self.book.expected:
            return self
        if self._matcher and flows.end:
            own_size = replace(self.fund, market_value=self.curve.value(flows))
            if (matched := self._matcher.fund_for(flows, own_size, self.curve)) is None:
                return None
            fund, strategy = matched
            other = self._holding(fund, fund.on_grid(self.grid, self.curve, self.revaluation_dates))
            other.strategy = strategy
        else:
            other = copy(self)
            vars(other)["as_expected"] = self.as_expected
        other.last_payment = self.point_after(flows.end)
        return other

    @property
    def is_random(self) -> bool:
        return self.economy.is_random or self.book.is_random

    @property
    def has_insurance_risk(self) -> bool:
        return self.book.is_random or bool(self.economy.insurance_risks)

    @property
    def sells(self) -> bool:
        """Whether the strategy sells anything before the last payment."""
        return self.strategy.sells

    @cached_property
    def _samplers(self) -> _Samplers:
        return {context.revaluation_date: self.book.sampler(context) for context in self.contexts}

    def batch(self, grid: Grid, streams: Streams) -> "Batch":
        return self._batch(self.economy, self._samplers, grid, streams)

    def trial_batches(self, grid: Grid) -> Callable[[Streams], "Batch"]:
        """Makes trial paths, which have no process risk, so that only the normals are random."""
        samplers = {context.revaluation_date: self.book.trial_sampler(context) for context in self.contexts}
        return partial(self._batch, self.economy.without_process_risk, samplers, grid)

    def _batch(self, economy: Economy, samplers: _Samplers, grid: Grid, streams: Streams) -> "Batch":
        market = economy.simulate(grid.times, streams)
        outgos = {date: sample(market, streams) for date, sample in samplers.items()}
        date = self.context.revaluation_date
        return Batch(self, market, outgos, date, streams.weights, streams.replicate_size, streams.first)

    def place(self, flows: CashFlows) -> Vector:
        return _placed(self.grid, flows, self.curve)

    def run_off_value(self, flows: CashFlows) -> float:
        """The assets that exactly run off these flows when every sector earns its expected return (Taylor 7.3.7)."""
        own = self.alone(flows) or self
        outgo = self.place(flows)[: self.point_after(flows.end) + 1, None]
        return float(own.as_expected.funding(outgo).needed[0])

    def point_after(self, time: float) -> int:
        """The last point that a payment at this time can be put on."""
        return min(int(np.searchsorted(self.grid.times, time - MINUTE)), self.last_payment)


def _payments(book: Book, bonds: BondSector | None) -> list[CashFlows]:
    options = *book.options.values(), *(bonds.options if bonds else ())
    exercise_times = (CashFlows(option.contract.times, np.ones_like(option.contract.times)) for option in options)
    return [book.expected, *([bonds.dates] if bonds else []), *exercise_times]


# Successive runs of a spec mostly share these two.
@lru_cache(1)
def _grid(book: Book, bonds: BondSector | None, horizons: tuple[float, ...], steps_per_year: int) -> Grid:
    return Grid.covering(_payments(book, bonds), horizons, steps_per_year)


@lru_cache(8)
def _placed(grid: Grid, flows: CashFlows, curve: Curve) -> Vector:
    amounts = grid.place(flows, curve)
    amounts.flags.writeable = False
    return amounts


@dataclass(frozen=True, eq=False)
class Batch:
    """Some paths, which are simulated once, shown to every measure, and then dropped."""

    projection: Projection
    market: Market
    outgos: Mapping[float | None, BookOutgo]
    """The book's outgo, as it is re-estimated on each revaluation date."""
    revaluation_date: float | None
    """The date to which `outgo` refers."""
    weights: Vector
    replicate_size: int
    first: int
    """The number of the first path."""
    _memo: Memo = field(default_factory=Memo, init=False, repr=False)

    @property
    def outgo(self) -> BookOutgo:
        return self.outgos[self.revaluation_date]

    def revalued_on(self, date: float) -> "Batch":
        return self if date == self.revaluation_date else replace(self, revaluation_date=date)

    @property
    def _invested(self) -> Invested:
        return self._memo.get("invested", partial(self.projection.strategy, self.projection.fund_on_grid, self.market))

    def funding(self, outgo: Paths) -> Funding:
        return self._invested.funding(outgo)

    def year_end(self, flows: Paths | None = None, market: Market | None = None) -> YearEnd:
        """The balance sheet on the revaluation date. Other `flows` or another view of the market may be given."""
        assert self.revaluation_date is not None
        projection = self.projection
        invested = projection.strategy(projection.fund_on_grid, market) if market else self._invested
        outgo = self.outgo.reestimated if flows is None else flows
        paths = SheetPaths(projection.grid, market or self.market, invested, lambda date: outgo)
        return next(projection.sheet.along(paths, [self.revaluation_date]))

    def needed_alone(self, flows: CashFlows, paid: Paths) -> Vector | None:
        """The starting assets that a part of the book with these expected flows would need on its own."""
        if (own := self.projection.alone(flows)) is None:
            return None
        has_own_bonds = own.fund is not self.projection.fund
        batch = replace(self, projection=own) if has_own_bonds else self
        return self.per_path(batch.funding(paid[: own.last_payment + 1]).needed)

    def on(self, market: Market) -> "Batch":
        """The batch with the same process risk, on another view of its market."""
        if not self.projection.book.follows & self.market.states.keys():
            return replace(self, market=market)
        return replace(self, market=market, outgos={self.revaluation_date: self.outgo.on_market(market)})

    @cached_property
    def given_the_market(self) -> Paths:
        """The mean outgo on each path of the market: without process risk, or any insurance risk of the economy's."""
        if not (insurance := self.projection.economy.insurance_risks & self.market.states.keys()):
            return self.outgo.systematic
        states = {name: state for name, state in self.market.states.items() if name not in insurance}
        return self.on(replace(self.market, states=states)).outgo.systematic

    def per_path(self, values: Vector) -> Vector:
        """A number for each path, even if this one is the same on all of them."""
        return values * np.ones_like(self.weights)


Observations = Mapping[str, Vector]
"""Named numbers, one per path. Those of successive batches are joined along the last axis."""
Observer = Callable[[Batch], Observations]
