"""The `bonds` sector as a list of bonds, each at its own spread."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import groupby

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.assets.bond_sector import BondSector, HeldBonds, Listing, held_to, modified_durations, reinvested
from alm_cli.assets.portfolio.bonds import Bond, Payments
from alm_cli.assets.portfolio.course import PoolCourse, follow_pools
from alm_cli.assets.portfolio.pool import Pool
from alm_cli.assets.portfolio.standing import Borrowers
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Detail
from alm_cli.options.position import Course, Followed, Position
from alm_cli.options.together import FEWEST_IN_BUNDLES, followed_together
from alm_cli.scenarios.credit.defaults import CREDIT, DEFAULTS, SPREADS
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.credit.ratings import GOVERNMENT
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.risk import INTEREST_RATES, Stress

_TRACE = 1e-12
"""What is left of a portfolio that has lost everything."""


@dataclass(frozen=True, eq=False)
class Portfolio(BondSector):
    bonds: Sequence[Bond]
    curve: Curve
    migration: Migration | None = None
    common_spread: float = 0.0
    """The `credit_spread`. The factor of that name earns it, so it is taken out of what that factor adds."""
    has_swaps: bool = False
    cash: float = 0.0
    """What the file of holdings lists as cash, and is not among the bonds."""
    reconciliation: Detail | None = None
    stated_value: float | None = None
    """On the market in which its prices were stated, if that is not this one."""
    grid: Grid | None = None
    revaluation_date: float | None = None

    @cached_property
    def _payments(self) -> Payments:
        return Payments.of(self.bonds)

    @cached_property
    def _spreads(self) -> Vector:
        """For each payment."""
        return np.array([bond.spread for bond in self.bonds])[self._payments.bond]

    @cached_property
    def _borrowers(self) -> Borrowers | None:
        can_default = self.migration and self.migration.transitions and any(bond.is_risky for bond in self.bonds)
        return Borrowers.of(self.bonds, self.migration) if self.migration and can_default else None

    @cached_property
    def flows(self) -> CashFlows:
        """Interest at the short rate stands as the fixed payments that have its value at any rates."""
        payments = self._payments
        return CashFlows.of(payments.rate_times, payments.amounts * np.exp(-self._spreads * payments.times))

    @cached_property
    def dates(self) -> CashFlows:
        return CashFlows.of(self._payments.times, abs(self._payments.amounts))

    @property
    def options(self) -> list[Position]:
        return [bond.option for bond in self.bonds if bond.option]

    @property
    def option_spreads(self) -> list[float]:
        return [bond.spread - self.common_spread for bond in self.bonds if bond.option]

    @property
    def exposures(self) -> tuple[str, ...]:
        credit = (SPREADS, DEFAULTS) if any(bond.is_risky for bond in self.bonds) else ()
        return INTEREST_RATES, *credit, *dict.fromkeys(index.exposure for bond in self.bonds for index in bond.indices)

    @property
    def follows(self) -> set[str]:
        names = {index.name for bond in self.bonds for index in bond.indices}
        widens = self._borrowers and self._borrowers.model.spread_changes.any()
        if widens or any(bond.is_risky and bond.spread > 0 for bond in self.bonds):
            names.add(SPREADS)
        return names | ({DEFAULTS} if self._borrowers else set())

    def income(self, risk_premium: float) -> CashFlows:
        payments = self._payments
        is_risky = np.array([bond.is_risky for bond in self.bonds])[payments.bond]
        losses = np.exp((risk_premium - self.common_spread) * payments.times * is_risky)
        return CashFlows.of(
            payments.rate_times, payments.amounts * losses * np.where(is_risky, self._expected_share, 1)
        )

    @cached_property
    def _expected_share(self) -> Vector:
        """Of each payment. A recovery is a share of market value, so it stands as a share of every later payment."""
        times, borrowers = self._payments.times, self._borrowers
        shares = np.ones(len(times))
        if not borrowers:
            return shares
        assert borrowers.model.transitions
        matrix, model = borrowers.model.transitions.matrix, borrowers.model
        numbers = [borrowers.numbers.get((bond.issuer, bond.rating), 0) for bond in self.bonds]
        starts, reached = borrowers.ratings[numbers][self._payments.bond], np.eye(len(matrix))
        for year in range(1, int(times.max() + MINUTE) + 1):
            later = np.flatnonzero(times >= year - MINUTE)
            spreads = self._spreads[later, None] + model.spread_changes[starts[later]]
            recovered = model.recovery * np.exp(-spreads * (times[later, None] - year))
            shares[later] -= ((reached * matrix[:, -1])[starts[later]] * (1 - recovered)).sum(axis=1)
            reached = reached @ matrix[:, :-1]
        return shares

    @cached_property
    def riskless(self) -> BondSector:
        plain = CashFlows.total([self.flows, *(option.expected.scaled(-1) for option in self.options)])
        held = HeldBonds(plain).holding(plain, self.options)
        return held.on_grid(self.grid, self.curve, self.revaluation_date) if self.grid else held

    def on_grid(self, grid: Grid, curve: Curve, revaluation_date: float | None) -> "Portfolio":
        return replace(self, curve=curve, grid=grid, revaluation_date=revaluation_date)

    def value_as_stated(self, curve: Curve) -> float:
        return self.stated_value or super().value_as_stated(curve)

    def stressed(self, stress: Stress) -> "Portfolio":
        return replace(self, bonds=[b.holding(b.option.stressed(stress)) if b.option else b for b in self.bonds])

    def value_under(self, stress: Stress) -> float:
        payments, bonds = self._payments, self.bonds
        spreads = np.array([bond.spread + stress.spreads * bond.is_risky for bond in bonds])
        if self.options or stress.inflation or stress.currencies:
            indices = {own: tuple(index.stressed(stress) for index in own) for own in {bond.indices for bond in bonds}}
            payments = Payments.of([b.under(stress, indices[b.indices]) if b.option or b.indices else b for b in bonds])
        return float(payments.values(stress.curve, spreads).sum())

    def listing(self, curve: Curve, risk_premium: float) -> Listing:
        """A floating note counts as a fixed one with its forward coupons."""
        payments, bonds = self._payments, self.bonds
        values = payments.values(curve, np.array([bond.spread for bond in bonds]))
        due = CashFlows(
            payments.times, payments.amounts * curve.discount(payments.rate_times) / curve.discount(payments.times)
        )
        durations = modified_durations(payments.bond, due, values)
        return Listing(values, durations, [bond.rating for bond in bonds], [bond.issuer for bond in bonds])

    def aged(self, years: float) -> "Portfolio":
        paid = CashFlows.of([0.0], [sum(bond.paid_within(years, self.curve) for bond in self.bonds)])
        later = filter(None, (bond.aged(years) for bond in self.bonds))
        return replace(self, bonds=[*later, Bond(paid, rating=GOVERNMENT)], reconciliation=None)

    @cached_property
    def _pools(self) -> list[Pool]:
        def kind(bond: Bond) -> tuple[bool, list[str]]:
            return bond.is_risky, [index.name for index in bond.indices]

        assert self.grid
        groups = groupby(sorted(self.bonds, key=kind), kind)
        return [Pool(list(bonds), self._borrowers, self.grid, self.curve) for _, bonds in groups]

    def _along(self, market: Market, follow: Callable[[Position], Course] | None = None) -> "_Along":
        """Options stand in the books only with `follow`."""
        assert self.grid
        paid, value, book = np.zeros((3, len(market.rates.times), 1))
        credit = market.excess_growth.get(CREDIT)
        for course in follow_pools(
            self._pools, market, self.grid.point(self.revaluation_date) if self.revaluation_date else None
        ):
            own = course.paid, course.value, course.book
            if len(course.alive) and follow:
                own = self._with_options(course, market, follow)
            elif len(course.alive) and market.rates.is_stochastic:
                own = self._with_many_options(course, market)
            if credit is not None and course.pool.is_risky:
                kept = np.exp(running_sum(credit) - self.common_spread * market.rates.times[:, None])
                own = own[0] * kept, own[1] * kept, own[2] * kept
            paid, value, book = paid + own[0], value + own[1], book + own[2]
        return _Along(paid, value, book)

    def _with_options(
        self, pool: PoolCourse, market: Market, follow: Callable[[Position], Course]
    ) -> tuple[Paths, Paths, Paths]:
        """What options add to their expected flows. They are exercised, and that is valued, at today's spread."""
        assert self.grid
        times, (paid, value, book) = market.rates.times, (pool.paid, pool.value, pool.book)
        for bond, alive in zip((bond for bond in pool.pool.bonds if bond.option), pool.alive, strict=True):
            assert bond.option
            course, size = follow(bond.option), alive * np.exp(bond.spread * times)[:, None]
            expected = CashFlows(self.grid.times, self.grid.place(bond.option.expected, self.curve))
            worth = np.array([course.value_after(point) for point in range(len(times))])
            paid = paid + size * (course.paid - expected.amounts[: len(times), None])
            value = value + size * (worth - market.rates.bonds.value_after(slice(None), expected))
            book = book + size * course.book_value()
        return paid, value, book

    def _with_many_options(self, pool: PoolCourse, market: Market) -> tuple[Paths, Paths, Paths]:
        """The same, with no book values, as sums over all of them at once."""
        assert self.grid
        rates, options = market.rates, [bond.option for bond in pool.pool.bonds if bond.option]
        if len(options) < FEWEST_IN_BUNDLES:
            return self._with_options(pool, market, partial(Position.simulated, rates=rates))
        spreads = np.array([bond.spread for bond in pool.pool.bonds if bond.option])
        paid, value = followed_together(options, rates, spreads, range(len(rates.times)), pool.alive)
        expected = np.array([self.grid.place(option.expected, self.curve) for option in options])
        for point, time in enumerate(rates.times):
            due = expected.T[point:] @ (pool.alive[:, point] * np.exp(spreads * time)[:, None])
            paid[point] -= due[0]
            value[point] -= (due[1:] * rates.bonds.prices_at(point, self.grid.times[point + 1 :])).sum(axis=0)
        return pool.paid + paid, pool.value + value, pool.book

    def _simulated(self, market: Market) -> "_Along":
        if self not in market.worked_out:
            market.worked_out[self] = self._along(market)
        along: _Along = market.worked_out[self]
        return along

    def accounts(self, market: Market, follow: Callable[[Position], Course]) -> Followed:
        return self._along(market, follow) if self.options else self._simulated(market)

    def growth(self, market: Market) -> Paths:
        """With swaps, proceeds are lent as cash: buying more of what is outstanding would gear the fund without end."""
        along, log_growth = self._simulated(market), market.rates.log_growth
        if not self.has_swaps:
            outstanding = np.where(abs(along.value) > 1e-10 * abs(along.value[0]), along.value, 0)
            return np.maximum(reinvested(along.paid, outstanding, log_growth)[0], _TRACE)
        cash = np.exp(running_sum(log_growth))
        wealth = along.value + cash * np.cumsum(along.paid / cash, axis=0)
        is_ruined = np.logical_or.accumulate(wealth <= 0, axis=0)
        wealth = np.where(is_ruined, _TRACE * wealth[0], wealth)
        growth: Paths = wealth[1:] / wealth[:-1]
        return growth

    def value_if_held(self, market: Market, point: int) -> Vector:
        along = self._simulated(market)
        value = held_to(along.paid[: point + 1], along.value[point], market.rates) / (along.paid[0] + along.value[0])
        return np.asarray(np.maximum(value, _TRACE) if self.has_swaps or self._borrowers else value)


@dataclass(frozen=True, eq=False)
class _Along:
    paid: Paths
    value: Paths
    book: Paths

    def value_after(self, point: int) -> Vector:
        value: Vector = self.value[point]
        return value

    def book_value(self) -> Paths:
        return self.book
