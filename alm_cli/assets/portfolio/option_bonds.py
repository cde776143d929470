"""Bonds with options along paths, each with its issuer's rating and spread.

An option is exercised, and valued, at today's spread. What is left of the bond on a path is then marked for the change
in its spread, by the first three moments of its remaining expected payments. So a bond that has been called is gone,
and bears no more credit risk.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, sum_after
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.credit_years import CreditYear
from alm_cli.assets.portfolio.obligors import Obligors
from alm_cli.assets.portfolio.projected_bonds import ProjectedBonds
from alm_cli.assets.portfolio.rating_states import ObligorStates
from alm_cli.curves.curve import Curve
from alm_cli.options.bundle import Scales
from alm_cli.options.position import Position, ProjectedPosition
from alm_cli.options.totals import Options, scale_projection
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market_paths import MarketPaths

_TINY = 1e-300
_LEAST_VARIANCE = 1e-6


class _TwoPayments(NamedTuple):
    """Two payments that stand for each bond's remaining ones. Each array is bond x grid point."""

    short_terms: Matrix
    long_terms: Matrix
    long_shares: Matrix
    """The later payment's share of the value."""


class OptionBonds:
    """Bonds with options that all have credit risk, or all have none."""

    def __init__(self, bonds: Sequence[Bond], obligors: Obligors | None, grid: Grid, curve: Curve) -> None:
        self.options = Options(bond.option for bond in bonds if bond.option)
        self.spreads = np.array([bond.spread for bond in bonds])
        self.is_risky = bonds[0].is_risky
        self.obligors = obligors if self.is_risky else None
        self.obligor_numbers = self.obligors.numbers_of(bonds) if self.obligors else np.zeros(len(bonds), np.intp)
        self.last_point = grid.point(max(bond.maturity for bond in bonds))
        self._grid = grid
        self._curve = curve

    @cached_property
    def equivalent_payments(self) -> _TwoPayments:
        """The two payments whose times, weighted by value, have the first three moments of the remaining payments'.

        Two points at c - h and c + h, with a weight of (h - d) / 2h on the later, have a mean of c - d, a variance of
        h^2 - d^2 and a third central moment of 2 d (h^2 - d^2). So the offset d, the half-gap h and the centre c are

            d = third central moment / (2 x variance),  h = sqrt(variance + d^2),  c = mean + d.
        """
        times = self._grid.times
        expected = np.array([self._grid.place(option.expected, self._curve) for option in self.options])
        values = np.maximum(expected, 0) * self._curve.discount(times)
        remaining_values = np.maximum(sum_after(values), _TINY)

        def moment(order: int) -> Matrix:
            return sum_after(values * times**order) / remaining_values

        mean = moment(1)
        second_moment = moment(2)
        variance = np.maximum(second_moment - mean**2, _LEAST_VARIANCE)
        third_central_moment = moment(3) - 3 * mean * second_moment + 2 * mean**3

        offset = third_central_moment / variance / 2
        half_gap = np.sqrt(variance + offset**2)
        centre = mean + offset
        return _TwoPayments(
            short_terms=np.clip(centre - half_gap - times, 0, times[-1]),
            long_terms=np.clip(centre + half_gap - times, 0, times[-1]),
            long_shares=(half_gap - offset) / (2 * half_gap),
        )


class OptionBondProjection:
    """The projection of some bonds with options on a batch of paths.

    There are book values only if `project_option` is given, which then projects the options one by one.
    """

    def __init__(
        self, bonds: OptionBonds, market: MarketPaths, project_option: Callable[[Position], ProjectedPosition] | None
    ) -> None:
        self.is_risky = bonds.is_risky
        self.last_point = bonds.last_point
        self._bonds = bonds
        self._rates = market.rates
        self._project_option = project_option
        self._log_spread_multiples: Paths | None = market.process_paths.get(SPREADS) if bonds.is_risky else None
        # Both lists stay empty if nobody can default.
        self._years: list[CreditYear] = []
        self._states_by_year: list[ObligorStates] = []

    def add_year(self, year: CreditYear) -> None:
        if self._bonds.obligors and year.survivors:
            self._years.append(year)
            self._states_by_year.append(year.survivors.states_of(self._bonds.obligor_numbers))

    def result(self) -> ProjectedBonds:
        """The sum over the bonds of each option's projection, scaled for its spread, its rating and its default."""
        points = range(len(self._rates.times))
        if not self._project_option:
            paid, market_values = self._bonds.options.project(self._rates, self._scales, points)
            return ProjectedBonds(paid, market_values, book_values=np.zeros((1, 1)))

        projections = [self._project_option(option) for option in self._bonds.options]
        all_bonds = np.arange(len(projections))
        scales_by_point = [self._scales(all_bonds, point) for point in points]
        total = ProjectedBonds(*np.zeros((3, 1, 1)))
        for number, projection in enumerate(projections):
            paid, market_values = scale_projection(
                projection, partial(_scales_of_bond, scales_by_point, number), points
            )
            surviving = [self._surviving_amounts(np.array([number]), point)[0] for point in points]
            book_values = projection.book_value() * np.array(np.broadcast_arrays(*surviving))
            total += ProjectedBonds(paid, market_values, book_values)
        return total

    def _year_number(self, point: int) -> int:
        """The year whose ratings apply to a point's values. A year's end opens the next year."""
        return max(number for number, year in enumerate(self._years) if year.points.start <= point)

    def _spread_growth(self, bond_numbers: Indices, point: int) -> Paths:
        """Each bond's growth at today's spread, which undoes the discount in its option's payments."""
        growth: Paths = np.exp(self._bonds.spreads[bond_numbers, None] * self._rates.times[point])
        return growth

    def _surviving_amounts(self, bond_numbers: Indices, point: int) -> Paths:
        """Each bond's growth at its spread, or 0 where its issuer has defaulted, as bond x path."""
        growth = self._spread_growth(bond_numbers, point)
        if not self._years:
            return growth
        states = self._states_by_year[self._year_number(point)]
        return growth * states.weights[bond_numbers]

    def _scales(self, bond_numbers: Indices, point: int) -> Scales:
        """What these bonds' payments and values are multiplied by at a grid point.

        Defaults are settled at a year's end. Within a year, they cost only a share of any repayment that follows them.
        """
        surviving = self._surviving_amounts(bond_numbers, point)
        if not self._years:
            return Scales(surviving, surviving * self._price_ratios(bond_numbers, point, np.zeros((1, 1))))

        assert self._bonds.obligors
        recovery = self._bonds.obligors.model.recovery
        growth = self._spread_growth(bond_numbers, point)
        year_number = self._year_number(point)
        year = self._years[year_number]
        states = self._states_by_year[year_number]
        value_scales = surviving * self._price_ratios(bond_numbers, point, states.spread_changes[bond_numbers])

        is_year_end = year_number > 0 and point == year.points.start
        if is_year_end:
            last_year = self._states_by_year[year_number - 1]
            recovered = recovery * (growth * last_year.weights[bond_numbers] - surviving)
            price_ratios = self._price_ratios(bond_numbers, point, last_year.spread_changes[bond_numbers])
            return Scales(surviving + recovered, value_scales, recovered=recovered * price_ratios)
        if not year.defaults or point == 0:
            return Scales(surviving, value_scales)
        earlier_defaults = year.defaults.before(year.share_passed(point))
        has_defaulted = earlier_defaults.states_of(self._bonds.obligor_numbers[bond_numbers]).weights
        return Scales(surviving, value_scales, lost=(1 - recovery) * growth * has_defaulted)

    def _price_ratios(self, bond_numbers: Indices, point: int, spread_changes: Paths) -> Paths | float:
        """Each bond's value at the path's spread, over its value at today's spread.

        The path's spread is today's plus the change for its rating, times the path's multiple if that sum is positive.
        The ratio is the mean of exp(fall in spread x term) over the bond's two equivalent payments, weighted by value.
        """
        if self._log_spread_multiples is None and not spread_changes.any():
            return 1.0
        todays_spreads = self._bonds.spreads[bond_numbers, None]
        spreads: Paths = todays_spreads + spread_changes
        if self._log_spread_multiples is not None:
            spreads = spreads + np.maximum(spreads, 0) * np.expm1(self._log_spread_multiples[point])
        fall = todays_spreads - spreads

        payments = self._bonds.equivalent_payments
        short_terms = payments.short_terms[bond_numbers, point, None]
        long_terms = payments.long_terms[bond_numbers, point, None]
        long_shares = payments.long_shares[bond_numbers, point, None]
        ratios: Paths = (1 - long_shares) * np.exp(fall * short_terms) + long_shares * np.exp(fall * long_terms)
        return ratios


def _scales_of_bond(scales_by_point: Sequence[Scales], bond_number: int, point: int) -> Scales:
    """One bond's row of the scales at a grid point."""
    scales = scales_by_point[point]
    row = slice(bond_number, bond_number + 1)
    return Scales(
        paid=scales.paid[row],
        value=scales.value[row],
        lost=None if scales.lost is None else scales.lost[row],
        recovered=None if scales.recovered is None else scales.recovered[row],
    )
