"""The projected cash flows, market values and book values of a group of bonds, on a batch of paths."""

from collections.abc import Collection
from functools import partial

import numpy as np

from alm_cli.arrays import Paths
from alm_cli.assets.portfolio.bond_group import BondGroup
from alm_cli.assets.portfolio.credit_years import CreditYear
from alm_cli.assets.portfolio.group_valuation import GroupMarket, YearValuation
from alm_cli.assets.portfolio.projected_bonds import ProjectedBonds
from alm_cli.assets.portfolio.rating_states import Defaults
from alm_cli.scenarios.market_paths import MarketPaths


class GroupProjection:
    """The projection of a group of bonds, which is filled in year by year.

    Each obligor pays or defaults on its own, up to its last payment. At the `exact_points`, each is also valued on its
    own.
    """

    def __init__(self, group: BondGroup, market: MarketPaths, exact_points: Collection[int]) -> None:
        self.is_risky = group.is_risky
        self.last_point = group.last_point
        self._group = group
        self._market = GroupMarket(group, market)
        self._exact_points = exact_points
        shape = (len(market.rates.times), self._market.path_count)
        self._paid, self._market_values, self._book_values = np.zeros((3, *shape))

    def result(self) -> ProjectedBonds:
        return ProjectedBonds(self._paid, self._market_values, self._book_values)

    def add_year(self, year: CreditYear) -> None:
        """Fills in one year as if its survivors all lasted through it, and then allows for its defaults.

        The values at the year's last point are replaced by the next year, which knows the new ratings.
        """
        group = self._group
        points = year.points
        is_first_year = points.start == 0
        if points.start >= group.last_point and not is_first_year:
            return
        rows = slice(points.start, points.stop)
        survivors = year.survivors if group.obligors else None

        ledger = group.cached(("ledger", points), partial(group.ledger, points))
        paid, book_values = self._paid_and_book_values(
            points, survivors.sum_over_obligors(ledger) if survivors else ledger.T
        )
        self._book_values[rows] = book_values
        first_row = 0 if is_first_year else 1
        self._paid[rows][first_row:] = paid[first_row:]

        valuation = YearValuation(group, self._market, points, self._exact_points)
        if survivors and not is_first_year:
            self._market_values[rows] = valuation.at_rating_states(survivors, points)
        else:
            self._market_values[rows] = valuation.at_starting_ratings

        if group.obligors and year.defaults:
            recovery = group.obligors.model.recovery
            self._deduct_lost_redemptions(year, year.defaults, loss_given_default=1 - recovery)
            if year.is_complete:
                self._settle_defaults(points, year.defaults, recovery, ledger, valuation)

    def _deduct_lost_redemptions(self, year: CreditYear, defaults: Defaults, loss_given_default: float) -> None:
        """A bond that matures before the year's end loses a share of its final payment if its issuer defaults first."""
        points = year.points
        redemptions = self._group.cached(("redemptions", points), partial(self._group.redemptions, points))
        points_within_year = points[1:-1] if year.is_complete else points[1:]
        for point in points_within_year:
            due = redemptions[:, point - points.start, None]
            if due.any():
                in_default = defaults.before(year.share_passed(point)).sum_over_obligors(due)
                losses = self._market.with_indices(loss_given_default * in_default, slice(point, point + 1))
                self._paid[point] -= losses[0]

    def _settle_defaults(
        self, points: range, defaults: Defaults, recovery: float, ledger: Paths, valuation: YearValuation
    ) -> None:
        """A defaulted bond misses what is due at the year's end, and pays recovery x (market value + that amount)."""
        due, _ = self._paid_and_book_values(points, defaults.sum_over_obligors(ledger))
        # Where one step spans several years, a year has a single point, whose payments belong to an earlier year.
        missed = due[-1] if len(points) > 1 else 0.0
        market_values = valuation.at_rating_states(defaults, points[-1:])[0]
        self._paid[points[-1]] += recovery * (market_values + missed) - missed

    def _paid_and_book_values(self, points: range, ledger_totals: Paths) -> tuple[Paths, Paths]:
        """The payments and book values, each as point x path, from a sum over the rows of the group's ledger."""
        paid, floating_balances, book_values = np.split(ledger_totals, 3)
        if floating_balances[1:].any():
            log_growth = self._market.rates.log_growth[points.start : points.stop - 1]
            with_interest = floating_balances[1:] * np.exp(log_growth)
            paid = paid + np.pad(with_interest, ((1, 0), (0, 0)))
        if not self._market.index_multiples:
            return paid, book_values
        index_multiples = self._market.index_multiples.at_points(slice(points.start, points.stop))
        return paid * index_multiples, book_values * index_multiples
