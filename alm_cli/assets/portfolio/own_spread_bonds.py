"""The general projection along paths, for bonds with their own spreads, ratings and indices."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import groupby

import numpy as np

from alm_cli.arrays import Paths, Vector, running_product, running_sum
from alm_cli.assets.bond_returns import LEAST_GROWTH, held_value, reinvested_growth
from alm_cli.assets.bond_sector import SimulatedBonds
from alm_cli.assets.portfolio.bond_group import BondGroup
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.credit_years import credit_years
from alm_cli.assets.portfolio.group_projection import GroupProjection
from alm_cli.assets.portfolio.obligors import Obligors
from alm_cli.assets.portfolio.option_bonds import OptionBondProjection, OptionBonds
from alm_cli.assets.portfolio.projected_bonds import ProjectedBonds
from alm_cli.curves.curve import Curve
from alm_cli.options.position import Position, ProjectedCashFlows, ProjectedPosition
from alm_cli.scenarios.credit.defaults import CREDIT, DEFAULTS
from alm_cli.scenarios.credit.migration import year_ends
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths

_NEGLIGIBLE_SHARE = 1e-10
"""Bonds that are worth less than this share of today's value count as all repaid."""

_Projection = GroupProjection | OptionBondProjection


@dataclass(frozen=True, eq=False)
class OwnSpreadBonds(SimulatedBonds):
    """Bonds on a grid that are projected in groups of like bonds, which all meet the same ratings and defaults."""

    bonds: Sequence[Bond]
    obligors: Obligors | None
    common_spread: float
    grid: Grid
    curve: Curve
    revaluation_points: frozenset[int]
    without_own_spreads: SimulatedBonds
    lends_proceeds: bool

    @property
    def riskless(self) -> SimulatedBonds:
        return self.without_own_spreads

    def growth(self, market: MarketPaths) -> Paths:
        if self._has_derivatives:
            return self._growth_with_derivatives(market)
        projected = self._projected(market)
        values = projected.market_values
        outstanding = np.where(abs(values) > _NEGLIGIBLE_SHARE * abs(values[0]), values, 0)
        growth, _ = reinvested_growth(projected.paid, outstanding, market.rates.log_growth)
        return np.maximum(growth, LEAST_GROWTH)

    def _growth_with_derivatives(self, market: MarketPaths) -> Paths:
        """What derivatives pay is lent as cash, since buying more of them would gear the fund without end."""
        lending, reinvesting = self._lending_and_reinvesting
        projected = lending._projected(market)
        cash_index = np.exp(running_sum(market.rates.log_growth))
        wealth = projected.market_values + cash_index * np.cumsum(projected.paid / cash_index, axis=0)
        if reinvesting:
            projected = reinvesting._projected(market)
            value_today = projected.paid[0] + projected.market_values[0]
            wealth = wealth + value_today * running_product(reinvesting.growth(market))
        growth: Paths = wealth[1:] / wealth[:-1]
        return growth

    def value_if_held(self, market: MarketPaths, point: int) -> Vector:
        projected = self._projected(market)
        value_today = projected.paid[0] + projected.market_values[0]
        value_then = held_value(projected.paid[: point + 1], projected.market_values[point], market.rates)
        growth: Vector = value_then / value_today
        if self.obligors and not self._has_derivatives:
            return np.maximum(growth, LEAST_GROWTH)
        return growth

    def project_accounts(
        self, market: MarketPaths, project_option: Callable[[Position], ProjectedPosition]
    ) -> ProjectedCashFlows:
        bonds = self._without_backing_cash
        if bonds._option_bonds:
            return bonds._project(market, project_option)
        return bonds._projected(market)

    def _projected(self, market: MarketPaths) -> ProjectedBonds:
        """The projection on a batch of paths, which is made once for each batch."""
        return market.memo.get(self, partial(self._project, market))

    def _project(
        self, market: MarketPaths, project_option: Callable[[Position], ProjectedPosition] | None = None
    ) -> ProjectedBonds:
        """The sum of every group's projection. Options have book values only if there is a way to project each.

        The factor `bonds` moves the bonds that have credit risk. It earns the common spread, which those bonds have
        already earned in their own spreads, so that is taken out.
        """
        projections = self._empty_projections(market, project_option)
        self._run_years(projections, market)

        times = market.rates.times
        credit_return = market.excess_growth.get(CREDIT)
        total = ProjectedBonds(*np.zeros((3, len(times), 1)))
        for projection in projections:
            projected = projection.result()
            if credit_return is not None and projection.is_risky:
                credit_index = np.exp(running_sum(credit_return) - self.common_spread * times[:, None])
                projected = projected.scaled(credit_index)
            total += projected
        return total

    def _empty_projections(
        self, market: MarketPaths, project_option: Callable[[Position], ProjectedPosition] | None
    ) -> list[_Projection]:
        """A projection for each group. Where rates are certain, options can count at their expected payments."""
        option_bonds = self._option_bonds if project_option or market.rates.is_stochastic else []
        groups = self._groups_without_options if option_bonds else self._groups_of_all_bonds
        exact_points = exact_valuation_points(year_ends(market.rates.times).tolist(), self.revaluation_points)
        return [
            *(GroupProjection(group, market, exact_points) for group in groups),
            *(OptionBondProjection(bonds, market, project_option) for bonds in option_bonds),
        ]

    def _run_years(self, projections: Sequence[_Projection], market: MarketPaths) -> None:
        """Adds each year's ratings and defaults to every projection, until the last bond has been repaid."""
        last_point = max(projection.last_point for projection in projections)
        for year in credit_years(market.rates.times, self.obligors, market.process_paths.get(DEFAULTS)):
            for projection in projections:
                projection.add_year(year)
            if year.points.start >= last_point:
                break

    @cached_property
    def _has_derivatives(self) -> bool:
        return any(bond.is_derivative for bond in self.bonds)

    @cached_property
    def _groups_of_all_bonds(self) -> list[BondGroup]:
        return self._group(self.bonds)

    @cached_property
    def _groups_without_options(self) -> list[BondGroup]:
        return self._group(bond for bond in self.bonds if not bond.option)

    def _group(self, bonds: Iterable[Bond]) -> list[BondGroup]:
        groups = groupby(sorted(bonds, key=_group_key), _group_key)
        return [BondGroup(list(members), self.obligors, self.grid, self.curve) for _, members in groups]

    @cached_property
    def _option_bonds(self) -> list[OptionBonds]:
        """The bonds that have options: those with credit risk, and those without."""
        risky = [bond for bond in self.bonds if bond.option and bond.is_risky]
        risk_free = [bond for bond in self.bonds if bond.option and not bond.is_risky]
        return [OptionBonds(bonds, self.obligors, self.grid, self.curve) for bonds in (risky, risk_free) if bonds]

    @cached_property
    def _without_backing_cash(self) -> "OwnSpreadBonds":
        others = [bond for bond in self.bonds if not bond.is_backing_cash]
        return self if len(others) == len(self.bonds) else replace(self, bonds=others)

    @cached_property
    def _lending_and_reinvesting(self) -> tuple["OwnSpreadBonds", "OwnSpreadBonds | None"]:
        """The holdings whose proceeds are lent as cash, and any bonds whose proceeds buy more of the same."""
        hedges = [bond for bond in self.bonds if bond.is_derivative or bond.is_backing_cash]
        others = [bond for bond in self.bonds if not (bond.is_derivative or bond.is_backing_cash)]
        if self.lends_proceeds or not others:
            return self, None
        return replace(self, bonds=hedges), replace(self, bonds=others)


def exact_valuation_points(year_end_points: Sequence[int], revaluation_points: Collection[int]) -> Collection[int]:
    """The grid points at which obligors are not pooled: the first year's end, and each revaluation date after today."""
    first_year_end = year_end_points[1:2]
    return {*first_year_end, *(point for point in revaluation_points if point > 0)}


def _group_key(bond: Bond) -> tuple[bool, list[str]]:
    return bond.is_risky, [index.name for index in bond.indices]
