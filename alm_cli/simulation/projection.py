"""Everything that one run projects, on one grid; and one batch of its paths."""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fund import Fund
from alm_cli.assets.matched import Matcher
from alm_cli.assets.strategies import Funding, Invested, Strategy
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.liability import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market
from alm_cli.simulation.streams import Streams


class Projection:
    """The book, the fund and the economy of one run. `horizons` join its grid; at `review` the book is revalued."""

    def __init__(
        self,
        curve: Curve,
        book: Book,
        fund: Fund,
        strategy: Strategy,
        economy: Economy,
        steps_per_year: int,
        horizons: Iterable[float] = (),
        revaluation_date: float | None = None,
        matcher: Matcher | None = None,
    ) -> None:
        self._matcher = matcher
        self.curve, self.book, self.fund, self.strategy, self.economy = curve, book, fund, strategy, economy
        self.bond_flows = fund.bond_flows(curve, economy.risk_premium(CREDIT))
        if scenarios := economy.rates.scenarios:
            self.grid = Grid.following(scenarios.times, _payments(book, fund.bonds))
        else:
            self.grid = _grid(book, fund.bonds, tuple(horizons), steps_per_year)
        self.fund_on_grid = fund.on_grid(self.grid, curve, revaluation_date)
        self.expected_outgo = self.place(book.expected)
        self.context = SamplingContext(
            self.grid, curve, revaluation_date, processes=frozenset(p.name for p in economy.processes if p.is_random)
        )
        self.last_payment = self.grid.point(book.expected.end)
        self.gross_value = curve.value(CashFlows(book.expected.times, abs(book.expected.amounts)))
        self.negligible = 1e-10 * self.gross_value
        """An amount that is only rounding error, given the size of the book."""

    @cached_property
    def bond_income(self) -> Vector:
        return self.place(self.bond_flows)

    @cached_property
    def as_expected(self) -> Invested:
        return self.strategy(self.fund_on_grid, self.economy.expected(self.curve, self.grid.times))

    def with_weights(self, weights: Mapping[str, float], fund_on_grid: Fund | None = None) -> "Projection":
        other = copy(self)
        other.fund, other.fund_on_grid = (
            replace(f, weights=weights) for f in (self.fund, fund_on_grid or self.fund_on_grid)
        )
        vars(other).pop("as_expected", None)
        return other

    def alone(self, flows: CashFlows) -> "Projection | None":
        """For part of the book: it ends at its own last payment, and any matched bonds match it alone.

        None if they cannot.
        """
        if flows is self.book.expected:
            return self
        other = copy(self)
        other.last_payment = self.point_after(flows.end)
        if self._matcher and flows.end:
            own_size = replace(self.fund, market_value=self.curve.value(flows))
            if (matched := self._matcher.fund_for(flows, own_size, self.curve)) is None:
                return None
            other.fund, other.strategy = matched
            other.fund_on_grid = other.fund.on_grid(self.grid, self.curve, self.context.revaluation_date)
            vars(other).pop("as_expected", None)
        else:
            vars(other)["as_expected"] = self.as_expected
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
        return getattr(self.strategy, "sells", True)

    @cached_property
    def sample_outgo(self) -> Sampler:
        return self.book.sampler(self.context)

    def batch(self, grid: Grid, streams: Streams) -> "Batch":
        return self._batch(self.economy, self.sample_outgo, grid, streams)

    def without_process_risk(self, grid: Grid) -> Callable[[Streams], "Batch"]:
        """Makes trial paths, on which deaths, claims and defaults play no part, and only the normals are random."""
        return partial(
            self._batch, self.economy.without_process_risk, self.book.without_process_risk.sampler(self.context), grid
        )

    def _batch(self, economy: Economy, sample_outgo: Sampler, grid: Grid, streams: Streams) -> "Batch":
        market = economy.simulate(grid.times, streams)
        return Batch(self, market, sample_outgo(market, streams), streams.weights, streams.replicate_size)

    def place(self, flows: CashFlows) -> Vector:
        return _placed(self.grid, flows, self.curve)

    def run_off_value(self, flows: CashFlows) -> float:
        """The assets that exactly run off these flows when every sector earns its expected return (Taylor 7.3.7)."""
        own = self.alone(flows) or self
        outgo = self.place(flows)[: self.point_after(flows.end) + 1, None]
        return float(own.as_expected.funding(outgo).needed[0])

    def point_after(self, time: float) -> int:
        """The last that a payment at this time can be put on."""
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


class Batch:
    """Simulated once, shown to every measure, then dropped."""

    def __init__(
        self, projection: Projection, market: Market, outgo: Outgo, weights: Vector, replicate_size: int = 1
    ) -> None:
        self.projection, self.market, self.outgo, self.weights = projection, market, outgo, weights
        self.replicate_size = replicate_size
        self._invested: Invested | None = None

    def funding(self, outgo: Paths) -> Funding:
        if self._invested is None:
            self._invested = self.projection.strategy(self.projection.fund_on_grid, self.market)
        return self._invested.funding(outgo)

    def needed_alone(self, flows: CashFlows, paid: Paths) -> Vector | None:
        """The starting assets that a part of the book with these expected flows would need on its own."""
        if (own := self.projection.alone(flows)) is None:
            return None
        has_own_bonds = own.fund is not self.projection.fund
        batch = Batch(own, self.market, self.outgo, self.weights) if has_own_bonds else self
        return self.per_path(batch.funding(paid[: own.last_payment + 1]).needed)

    def on(self, market: Market) -> "Batch":
        """With the same luck of deaths and claims, on another view of its market."""
        outgo = self.outgo
        if outgo.on_market and self.projection.book.follows & self.market.states.keys():
            outgo = outgo.on_market(market)
        return Batch(self.projection, market, outgo, self.weights, self.replicate_size)

    @cached_property
    def given_the_market(self) -> Paths:
        """The mean outgo on each path of the market: without luck, or any insurance risk that the economy has."""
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
