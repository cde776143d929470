"""Bonds followed along paths with their own spreads, ratings and indices."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import groupby

import numpy as np

from alm_cli.arrays import Paths, Vector, running_product, running_sum
from alm_cli.assets.bond_sector import TRACE, SimulatedBonds, held_to, reinvested
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.course import PoolCourse, follow_years, valued_singly
from alm_cli.assets.portfolio.exercise import OptionBonds, OptionsCourse
from alm_cli.assets.portfolio.pool import Pool
from alm_cli.assets.portfolio.standing import Borrowers
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Course, Followed, Position
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.credit.migration import year_ends
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market


@dataclass(frozen=True, eq=False)
class PooledBonds(SimulatedBonds):
    bonds: Sequence[Bond]
    borrowers: Borrowers | None
    common_spread: float
    grid: Grid
    curve: Curve
    revaluation_points: frozenset[int]
    at_no_spread: SimulatedBonds
    lends_proceeds: bool

    @property
    def riskless(self) -> SimulatedBonds:
        return self.at_no_spread

    @cached_property
    def _has_swaps(self) -> bool:
        return any(bond.is_swap for bond in self.bonds)

    def _pooled(self, bonds: Iterable[Bond]) -> list[Pool]:
        def kind(bond: Bond) -> tuple[bool, list[str]]:
            return bond.is_risky, [index.name for index in bond.indices]

        groups = groupby(sorted(bonds, key=kind), kind)
        return [Pool(list(members), self.borrowers, self.grid, self.curve) for _, members in groups]

    @cached_property
    def _all_pools(self) -> list[Pool]:
        """Every bond, for paths on which options pay their expected amounts."""
        return self._pooled(self.bonds)

    @cached_property
    def _pools_without_options(self) -> list[Pool]:
        return self._pooled(bond for bond in self.bonds if not bond.option)

    @cached_property
    def _option_bonds(self) -> list[OptionBonds]:
        """The bonds that have options: those with credit risk, and those without."""
        groups = ([bond for bond in self.bonds if bond.option and bond.is_risky == risky] for risky in (True, False))
        return [OptionBonds(bonds, self.borrowers, self.grid, self.curve) for bonds in groups if bonds]

    def _along(self, market: Market, follow: Callable[[Position], Course] | None = None) -> "_Along":
        """Options stand in the books only if there is a way to `follow` each."""
        times = market.rates.times
        exercised = self._option_bonds if follow or market.rates.is_stochastic else []
        pools = self._pools_without_options if exercised else self._all_pools
        exact = valued_singly(year_ends(times).tolist(), self.revaluation_points)
        courses: list[PoolCourse | OptionsCourse] = [PoolCourse(pool, market, exact) for pool in pools]
        courses += [OptionsCourse(bonds, market, follow) for bonds in exercised]
        follow_years(courses, self.borrowers, market)

        credit = market.excess_growth.get(CREDIT)
        totals = list(np.zeros((3, len(times), 1)))
        for course in courses:
            amounts = course.amounts()
            if credit is not None and course.is_risky:
                kept = np.exp(running_sum(credit) - self.common_spread * times[:, None])
                amounts = [amount * kept for amount in amounts]
            totals = [total + amount for total, amount in zip(totals, amounts, strict=True)]
        return _Along(*totals)

    def _simulated(self, market: Market) -> "_Along":
        return market.memo.get(self, partial(self._along, market))

    def accounts(self, market: Market, follow: Callable[[Position], Course]) -> Followed:
        bonds = self._without_backing
        return bonds._along(market, follow) if bonds._option_bonds else bonds._simulated(market)

    @cached_property
    def _without_backing(self) -> "PooledBonds":
        others = [bond for bond in self.bonds if not bond.is_backing]
        return self if len(others) == len(self.bonds) else replace(self, bonds=others)

    def growth(self, market: Market) -> Paths:
        """What derivatives pay is lent as cash, since buying more of them would gear the fund without end."""
        if not self._has_swaps:
            along = self._simulated(market)
            outstanding = np.where(abs(along.value) > 1e-10 * abs(along.value[0]), along.value, 0)
            return np.maximum(reinvested(along.paid, outstanding, market.rates.log_growth)[0], TRACE)
        lent, invested = self._lent_and_reinvested
        along = lent._simulated(market)
        cash = np.exp(running_sum(market.rates.log_growth))
        wealth = along.value + cash * np.cumsum(along.paid / cash, axis=0)
        if invested:
            start = invested._simulated(market)
            wealth = wealth + (start.paid[0] + start.value[0]) * running_product(invested.growth(market))
        growth: Paths = wealth[1:] / wealth[:-1]
        return growth

    @cached_property
    def _lent_and_reinvested(self) -> tuple["PooledBonds", "PooledBonds | None"]:
        """The holdings whose proceeds are lent as cash, and any bonds whose proceeds buy more of the same."""
        hedges = [bond for bond in self.bonds if bond.is_swap or bond.is_backing]
        others = [bond for bond in self.bonds if not (bond.is_swap or bond.is_backing)]
        if self.lends_proceeds or not others:
            return self, None
        return replace(self, bonds=hedges), replace(self, bonds=others)

    def value_if_held(self, market: Market, point: int) -> Vector:
        along = self._simulated(market)
        value = held_to(along.paid[: point + 1], along.value[point], market.rates) / (along.paid[0] + along.value[0])
        return np.asarray(np.maximum(value, TRACE) if self.borrowers and not self._has_swaps else value)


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
