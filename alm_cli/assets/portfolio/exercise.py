"""Bonds with options along paths, each with its issuer's rating and spread.

An option is exercised, and valued, at today's spread. What is left of the bond on a path is then marked for the change
in its spread, by the first three moments of its remaining expected payments. So a bond that has been called is gone.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, sum_after
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.standing import Borrowers, CreditYear
from alm_cli.curves.curve import Curve
from alm_cli.options.bundle import Scales
from alm_cli.options.position import Course, Position
from alm_cli.options.together import Options, scaled
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.market import Market


class _TwoTerms(NamedTuple):
    short: Matrix
    long: Matrix
    long_share: Matrix


class OptionBonds:
    """Bonds with options that all have credit risk, or all have none."""

    def __init__(self, bonds: Sequence[Bond], borrowers: Borrowers | None, grid: Grid, curve: Curve) -> None:
        self.options = Options(bond.option for bond in bonds if bond.option)
        self.spreads = np.array([bond.spread for bond in bonds])
        self.is_risky = bonds[0].is_risky
        self.borrowers = borrowers if self.is_risky else None
        self.borrower_of = self.borrowers.of_bonds(bonds) if self.borrowers else np.zeros(len(bonds), np.intp)
        self.last_point = grid.point(max(bond.maturity for bond in bonds))
        self._grid = grid
        self._curve = curve

    @cached_property
    def terms(self) -> _TwoTerms:
        """By bond and grid point, two payments that have the first three moments of its remaining ones."""
        times = self._grid.times
        expected = np.array([self._grid.place(option.expected, self._curve) for option in self.options])
        values = np.maximum(expected, 0) * self._curve.discount(times)

        left = np.maximum(sum_after(values), 1e-300)
        mean, second, third = (sum_after(values * times**order) / left for order in (1, 2, 3))
        variance = np.maximum(second - mean**2, 1e-6)
        lean = (third - 3 * mean * second + 2 * mean**3) / variance / 2
        reach = np.sqrt(variance + lean**2)
        short, long = (np.clip(mean + lean + side * reach - times, 0, times[-1]) for side in (-1, 1))
        return _TwoTerms(short, long, (reach - lean) / (2 * reach))


class _Ratings(NamedTuple):
    """By bond and path, through one year."""

    solvent: Paths
    """1 if the issuer has not defaulted or, where defaults are averaged, the chance of that."""
    spread_changes: Paths
    """What changes of rating have added to the spread."""


class OptionsCourse:
    """Some bonds with options along a batch of paths. `follow` takes them one by one, and gives book values too."""

    def __init__(self, bonds: OptionBonds, market: Market, follow: Callable[[Position], Course] | None) -> None:
        self.is_risky = bonds.is_risky
        self.last_point = bonds.last_point
        self._bonds = bonds
        self._rates = market.rates
        self._follow = follow
        self._log_multiples: Paths | None = market.states.get(SPREADS) if bonds.is_risky else None
        self._years: list[tuple[CreditYear, _Ratings]] = []

    def add_year(self, year: CreditYear) -> None:
        if self._bonds.borrowers and year.held:
            self._years.append((year, _Ratings(*year.held.of_each(self._bonds.borrower_of))))

    def amounts(self) -> list[Paths]:
        """What is paid at each point, what is then left, and its book value."""
        points = range(len(self._rates.times))
        if not self._follow:
            return [*self._bonds.options.follow(self._rates, self._scales, points), np.zeros((1, 1))]
        courses = [self._follow(option) for option in self._bonds.options]
        everyone = np.arange(len(courses))
        scales = [self._scales(everyone, point) for point in points]
        paid, value, book = np.zeros((3, 1, 1))
        for place, course in enumerate(courses):
            own_paid, own_value = scaled(course, partial(_of_one, scales, place), points)
            held = np.broadcast_arrays(*(self._held(np.array([place]), point)[0] for point in points))
            paid, value, book = paid + own_paid, value + own_value, book + course.book_value() * np.array(held)
        return [paid, value, book]

    def _year_of(self, point: int) -> int:
        """The year in which a point's values are struck. A year's end opens the next."""
        return max(number for number, (year, _) in enumerate(self._years) if year.points.start <= point)

    def _held(self, places: Indices, point: int) -> Paths:
        """Each bond's amount, grown at its spread, unless its issuer has defaulted."""
        sizes: Paths = np.exp(self._bonds.spreads[places, None] * self._rates.times[point])
        return sizes * self._years[self._year_of(point)][1].solvent[places] if self._years else sizes

    def _scales(self, places: Indices, point: int) -> Scales:
        held = self._held(places, point)
        if not self._years:
            return Scales(held, held * self._marked(places, point, np.zeros((1, 1))))
        assert self._bonds.borrowers
        recovery = self._bonds.borrowers.model.recovery
        sizes = np.exp(self._bonds.spreads[places, None] * self._rates.times[point])
        number = self._year_of(point)
        year, ratings = self._years[number]
        value = held * self._marked(places, point, ratings.spread_changes[places])
        if number and point == year.points.start:
            _, before = self._years[number - 1]
            recovered = recovery * (sizes * before.solvent[places] - held)
            marked = self._marked(places, point, before.spread_changes[places])
            return Scales(held + recovered, value, recovered=recovered * marked)
        if not (year.defaults and point):
            return Scales(held, value)
        failed = year.defaults.before(year.share_passed(point)).of_each(self._bonds.borrower_of[places])[0]
        return Scales(held, value, lost=(1 - recovery) * sizes * failed)

    def _marked(self, places: Indices, point: int, rating_changes: Paths) -> Paths | float:
        """Each bond's value at the path's spread, over its value at today's."""
        if self._log_multiples is None and not rating_changes.any():
            return 1.0
        today = self._bonds.spreads[places, None]
        spreads: Paths = today + rating_changes
        if self._log_multiples is not None:
            spreads = spreads + np.maximum(spreads, 0) * np.expm1(self._log_multiples[point])
        short, long, long_share = (table[places, point, None] for table in self._bonds.terms)
        fall = today - spreads
        return np.asarray((1 - long_share) * np.exp(fall * short) + long_share * np.exp(fall * long))


def _of_one(scales: Sequence[Scales], place: int, point: int) -> Scales:
    paid, value, lost, recovered = scales[point]
    row = slice(place, place + 1)
    return Scales(
        paid[row], value[row], None if lost is None else lost[row], None if recovered is None else recovered[row]
    )
