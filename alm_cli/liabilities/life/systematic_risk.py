"""A portfolio's expected payments on each path of longevity, lapses and inflation.

The method is this project's own. Lives are grouped by how fast they die and lapse, and a group's expected payments are
exact on the tables. On a path they are multiplied by what that path does to the group's mean survival. In a year in
which the path multiplies the forces of mortality mu and of lapse w by k and l, and a pandemic adds e:

    survival ratio at the year's end = ratio at its start * exp(-(mu * (k - 1) + e + w * (l - 1)))

So the work for each path follows the number of groups, which is a few dozen whatever the book's size.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import MINUTE
from alm_cli.liabilities.life.decrement_groups import group_by_decrements
from alm_cli.liabilities.life.mortality_basis import TINY
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.outgo import SamplingContext
from alm_cli.scenarios.index import INFLATION
from alm_cli.scenarios.longevity.lapses import LAPSES
from alm_cli.scenarios.longevity.process import LONGEVITY
from alm_cli.scenarios.market_paths import MarketPaths

_BUMP = 1e-4
"""The change in a decrement from which the value's sensitivity to it is found."""
_LOWEST_FORCE = 1e-9


class _Experience(NamedTuple):
    """How decrements differ from the tables, with a row for each year and a column for each path."""

    mortality_multiples: Paths
    """The multiple of every force of mortality."""
    lapse_multiples: Paths
    """The multiple of every force of lapse."""
    pandemic_rates: Paths
    """The addition to the death rates of assured lives."""


_AS_EXPECTED = (1.0, 1.0, 0.0)
"""The value of each part of `_Experience` on the tables."""


class MeanOutgo(NamedTuple):
    """The mean outgo given each path, with a row for each grid point."""

    amounts: Paths
    inflation_multiple: Paths | float
    """The mean multiple that the path's inflation has put on the amounts."""


class SystematicRisk:
    """The response of a portfolio's expected outgo to the risks that all its lives share."""

    def __init__(self, portfolio: PolicyPortfolio, context: SamplingContext) -> None:
        self._groups = group_by_decrements(portfolio, context)
        self._year_count = self._groups.forces_of_mortality.shape[1]
        self._price_indices = portfolio.price_indices
        self._times = context.grid.times
        self._discount_factors = context.curve.discount(self._times)

    def mean_outgo(self, market: MarketPaths, point: int) -> MeanOutgo:
        """The mean outgo on each of the market's paths, given what is known at a grid point."""
        price_multiples = []
        if INFLATION in market.process_paths:
            inflation = market.process_paths[INFLATION]
            for index in self._price_indices:
                price_multiples.append(index.multiples(inflation, market.rates.times, point, self._year_count))
        return self._project(self._experience(market, point), price_multiples, market.path_count)

    def later_losses(self, market: MarketPaths, point: int, year_count: int) -> Paths:
        """The loss for each of the first years, to first order, if each path's experience were counted from then.

        loss(t) = sum over the decrements and the years s of  sensitivity(t + s) * (experience(s) - expected)
        """
        later_years = np.add.outer(np.arange(year_count), np.arange(self._year_count))
        later_years = np.minimum(later_years, self._year_count)
        losses = np.zeros((year_count, 1))
        decrements = zip(self._sensitivities, self._experience(market, point), _AS_EXPECTED, strict=True)
        for sensitivities, experienced, expected in decrements:
            later_sensitivities = np.append(sensitivities, 0.0)[later_years]  # They are zero after the run-off.
            losses = losses + later_sensitivities @ (experienced - expected)
        return losses

    def _experience(self, market: MarketPaths, point: int) -> _Experience:
        """The market's decrements as they were up to a grid point, and as they are then expected to be."""
        years = self._year_count
        mortality_multiples = np.ones((years, 1))
        lapse_multiples = np.ones((years, 1))
        pandemic_rates = np.zeros((years, 1))
        if LONGEVITY in market.process_paths:
            mortality_multiples = market.process_paths[LONGEVITY].yearly(point, years)
            pandemic_rates = market.process_paths[LONGEVITY].pandemics(point, years)
        if LAPSES in market.process_paths:
            lapse_multiples = market.process_paths[LAPSES].yearly(point, years)
        return _Experience(mortality_multiples, lapse_multiples, pandemic_rates)

    @cached_property
    def _sensitivities(self) -> list[Vector]:
        """The derivative of today's value by each part of the experience, in each year alone.

        Each year is bumped on a path of its own. One more path has no bump.
        """
        years = self._year_count
        path_count = years + 1
        bumps = _BUMP * np.eye(years, path_count)
        sensitivities = []
        for bumped_part in range(len(_AS_EXPECTED)):
            parts = [np.full(bumps.shape, expected) for expected in _AS_EXPECTED]
            parts[bumped_part] += bumps
            outgo = self._project(_Experience(*parts), [], path_count)
            values = self._discount_factors @ outgo.amounts
            sensitivities.append((values[:-1] - values[-1]) / _BUMP)
        return sensitivities

    def _project(self, experience: _Experience, price_multiples: list[Paths], paths: int) -> MeanOutgo:
        """The outgo under this experience, year by year.

        `price_multiples` gives each price index's growth over its mean at each whole year, or is empty.
        """
        groups = self._groups
        has_random_lapses = bool((experience.lapse_multiples != 1).any())
        outgo, extra_inflation = np.zeros((2, len(self._times), paths))
        first_points = np.searchsorted(self._times, np.arange(self._year_count + 1) + MINUTE)
        first_points[0] = 0
        first_points[-1] = len(self._times)

        # A ratio is a group's survival on a path, over its survival on the tables.
        ratio_at_start = np.ones((len(groups.is_assured), 1))
        for year in range(self._year_count):
            force_of_mortality = groups.forces_of_mortality[:, year, None]
            lapse_multiple = experience.lapse_multiples[year]
            extra_mortality = force_of_mortality * (experience.mortality_multiples[year] - 1)
            if experience.pandemic_rates[year].any():
                extra_mortality = extra_mortality + groups.is_assured[:, None] * experience.pandemic_rates[year]
            extra_force = extra_mortality
            if has_random_lapses:
                extra_force = extra_mortality + groups.forces_of_lapse[:, year, None] * (lapse_multiple - 1)
            ratio_at_end = ratio_at_start * np.exp(-extra_force)

            # Payments on survival take the ratio at their time, which is linear within the year.
            points = slice(first_points[year], first_points[year + 1])
            on_survival, on_death, on_lapse = groups.expected_outgo[:, :, points]
            part_year = np.minimum(self._times[points] - year, 1)[:, None]
            by_slot = _sum_over_groups(on_survival * (1 - part_year), ratio_at_start)
            by_slot = by_slot + _sum_over_groups(on_survival * part_year, ratio_at_end)

            # Payments on an exit take the year's mean ratio, times the multiple of that decrement's force.
            if on_death.any():
                death_multiple = 1 + extra_mortality / np.maximum(force_of_mortality, _LOWEST_FORCE)
                by_slot = by_slot + _sum_over_groups(on_death, (ratio_at_start + ratio_at_end) / 2 * death_multiple)
            if on_lapse.any():
                by_slot = by_slot + _sum_over_groups(on_lapse, (ratio_at_start + ratio_at_end) / 2 * lapse_multiple)
            outgo[points] = by_slot.sum(axis=0)
            ratio_at_start = ratio_at_end

            # Indexed payments take their index's multiple at the time of their last increase.
            sizes = abs(on_survival.sum(axis=2)) + on_death.sum(axis=2)
            for slot, multiples in enumerate(price_multiples, 1):
                extra_growth = _between_years(multiples, groups.last_increase_times[slot, points]) - 1
                outgo[points] += by_slot[slot] * extra_growth
                share_of_outgo = sizes[slot] / np.maximum(sizes.sum(axis=0), TINY)
                extra_inflation[points] += share_of_outgo[:, None] * extra_growth
        return MeanOutgo(outgo, 1 + extra_inflation if price_multiples else 1.0)


def _sum_over_groups(outgo: NDArray[np.float64], multiples: Paths) -> NDArray[np.float64]:
    """The outgo by slot, point and path, from outgo by slot, point and group and multiples by group and path."""
    slot_count, point_count, group_count = outgo.shape
    product = outgo.reshape(-1, group_count) @ multiples
    return np.asarray(product.reshape(slot_count, point_count, multiples.shape[1]))


def _between_years(at_whole_years: Paths, times: Vector) -> Paths:
    """Interpolates linearly, on each path, between values at each whole year from 0."""
    year = np.minimum(times.astype(np.intp), len(at_whole_years) - 2)
    part_year = (times - year)[:, None]
    return np.asarray(at_whole_years[year] + part_year * (at_whole_years[year + 1] - at_whole_years[year]))
