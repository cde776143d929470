"""Exact sampling of deaths, where death is the only decrement.

A large group of like lives has its deaths in every period drawn from a multinomial. Otherwise the number of deaths is
drawn from a binomial, and then the time of each. So the work follows whichever is less: periods, or deaths.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.mortality_basis import TINY
from alm_cli.liabilities.life.mortality_table import AN_INSTANT
from alm_cli.liabilities.life.schedule import Schedule
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths

_DEATHS_AT_ONCE = 200


def exact_deaths_sampler(schedules: Sequence[Schedule], mean: Paths, context: SamplingContext, stream: str) -> Sampler:
    """A sampler of every life's death. On a revaluation date, the survivors' later payments are as expected."""
    placements = [context.grid.placement(schedule.times, context.curve) for schedule in schedules]

    def sample(market: MarketPaths, draws: Draws) -> Outgo:
        """Draws the outgo of one batch of paths."""
        random = draws.generator(stream)
        revaluation_random = draws.generator(f"{stream} at the review")
        paid = np.zeros((len(mean), draws.paths))
        reestimated = paid if context.revaluation_date is None else np.zeros_like(paid)
        for schedule, placement in zip(schedules, placements, strict=True):
            simulation = _ScheduleSimulation(
                schedule, draws.paths, context.revaluation_date, random, revaluation_random
            )
            simulation.run()
            placement.add(simulation.paid, paid)
            if reestimated is not paid:
                placement.add(simulation.reestimated, reestimated)
        return Outgo(paid, reestimated, mean)

    return sample


def draws_per_path(schedule: Schedule) -> float:
    """The number of random draws that one path is expected to take, as a measure of the work."""
    by_cohort = []
    for cohort in schedule.cohorts():
        draws_by_row = 1 + np.minimum(_expected_deaths(cohort), len(cohort.times))
        by_cohort.append(float(np.sum(draws_by_row)))
    return sum(by_cohort)


def _expected_deaths(cohort: Cohort) -> Vector:
    """The number of each row's lives that are expected to die by the cohort's last time."""
    deaths: Vector = cohort.policies.count * (1 - cohort.survival[:, -1])
    return deaths


class _Revaluation(NamedTuple):
    """What is needed to re-estimate one cohort's payments on the revaluation date, for each of its rows."""

    death_probabilities: Vector
    """The probability of death by that date."""
    outgo_per_survivor: Matrix
    """The expected outgo at each later time, for a life that is alive on that date."""


class _Deaths(NamedTuple):
    """Sampled deaths, with an entry for each."""

    row: Indices
    """The life's row in its cohort."""
    path: Indices
    period: Indices
    quantile: Vector
    """The probability of dying no later than this life did."""


class _ScheduleSimulation:
    """A schedule's outgo on a batch of paths, with a row for each of its times.

    The outgo is what would be paid if nobody died, plus the death claims, less what the dead would have been paid.
    """

    def __init__(
        self,
        schedule: Schedule,
        paths: int,
        revaluation_date: float | None,
        random: Generator,
        revaluation_random: Generator,
    ) -> None:
        """`revaluation_random` is kept apart, so that a revaluation date does not change who dies when."""
        self._schedule = schedule
        self._paths = paths
        self._revaluation_date = revaluation_date
        self._random = random
        self._revaluation_random = revaluation_random

        time_count = len(schedule.times)
        self._first_after_date = time_count
        if revaluation_date is not None:
            self._first_after_date = int(np.searchsorted(schedule.times, revaluation_date + AN_INSTANT))
        self.paid = np.zeros((time_count, paths))
        # The change, at each time, in what the dead would have been paid.
        self._changes_in_ceased = np.zeros((time_count + 1, paths))
        self._expected_after_date = np.zeros((time_count - self._first_after_date, paths))

    @property
    def reestimated(self) -> Paths:
        """The outgo as paid up to the revaluation date, and as then expected after it."""
        if not len(self._expected_after_date):
            return self.paid
        return np.concatenate([self.paid[: self._first_after_date], self._expected_after_date])

    def run(self) -> None:
        """Draws all the deaths. Counts are rounded to whole lives, and the mean is then put back as it was."""
        if_nobody_dies = np.zeros(len(self.paid))
        rounding_correction = np.zeros(len(self.paid))
        for unrounded in self._schedule.cohorts():
            cohort = unrounded.in_whole_lives()
            time_count = len(cohort.times)
            if cohort is not unrounded:
                true_mean = unrounded.policies.count @ unrounded.expected_outgo
                rounding_correction[:time_count] += true_mean - cohort.policies.count @ cohort.expected_outgo
            if_nobody_dies[:time_count] += cohort.certain + cohort.policies.count @ cohort.if_alive
            self._simulate_cohort(cohort)

        self.paid += (if_nobody_dies + rounding_correction)[:, None] - np.cumsum(self._changes_in_ceased[:-1], axis=0)
        self._expected_after_date += rounding_correction[self._first_after_date :, None]

    def _simulate_cohort(self, cohort: Cohort) -> None:
        """Draws each row's deaths in whichever way is less work."""
        revaluation = self._start_revaluation(cohort)
        expected_deaths = _expected_deaths(cohort)
        period_count = len(cohort.times)
        for row in np.flatnonzero(expected_deaths > period_count).tolist():
            self._simulate_by_period(cohort, row, revaluation)

        small_rows = np.flatnonzero((expected_deaths <= period_count) & (expected_deaths > 0))
        chunk_numbers = np.cumsum(expected_deaths[small_rows]) // _DEATHS_AT_ONCE
        chunk_starts = np.flatnonzero(np.diff(chunk_numbers)) + 1
        for rows in np.split(small_rows, chunk_starts):
            self._simulate_by_death(cohort, rows, revaluation)

    def _start_revaluation(self, cohort: Cohort) -> _Revaluation | None:
        """Adds what would be expected after the revaluation date if every life reached it. Deaths take from that.

        Returns None if the cohort pays nothing after that date.
        """
        later_time_count = len(cohort.times) - self._first_after_date
        if later_time_count <= 0 or self._revaluation_date is None:
            return None
        death_probabilities = 1 - cohort.survival_to(self._revaluation_date)
        per_survivor = cohort.survivors_at(self._revaluation_date).expected_outgo[:, self._first_after_date :]
        if_all_survive = cohort.certain[self._first_after_date :] + cohort.policies.count @ per_survivor
        self._expected_after_date[:later_time_count] += if_all_survive[:, None]
        return _Revaluation(death_probabilities, per_survivor)

    def _simulate_by_period(self, cohort: Cohort, row: int, revaluation: _Revaluation | None) -> None:
        """Draws how many of one row's lives die in each period."""
        lives = int(cohort.policies.count[row])
        survival = cohort.survival[row]
        survival_at_start = np.append(1.0, survival[:-1])
        # The last outcome is survival to the end, whose probability NumPy takes as the rest.
        probabilities = np.append(np.maximum(survival_at_start - survival, 0), 0)
        deaths = self._random.multinomial(lives, probabilities, self._paths).T[:-1]
        dead = np.cumsum(deaths, axis=0)
        self.paid[: len(survival)] += deaths * cohort.on_death[row, :, None] - dead * cohort.if_alive[row, :, None]
        if revaluation is None:
            return

        # The date falls within a period. Those who die in it before the date have claims outstanding.
        period = self._first_after_date
        dying_before_date = revaluation.death_probabilities[row] - 1 + survival_at_start[period]
        dying_in_period = max(survival_at_start[period] - survival[period], TINY)
        share_before_date = np.clip(dying_before_date / dying_in_period, 0, 1)
        outstanding = self._revaluation_random.binomial(deaths[period], share_before_date)
        dead_by_date = dead[period] - deaths[period] + outstanding
        per_survivor = revaluation.outgo_per_survivor[row]
        self._expected_after_date[: len(per_survivor)] -= np.outer(per_survivor, dead_by_date)
        self._expected_after_date[0] += outstanding * cohort.on_death[row, period]

    def _simulate_by_death(self, cohort: Cohort, rows: Indices, revaluation: _Revaluation | None) -> None:
        """Draws each death among these rows' lives, pays its claim and stops its payments."""
        deaths, positions = self._draw_deaths(cohort, rows)
        self._add(self.paid, deaths.period, deaths.path, cohort.on_death[deaths.row, deaths.period])
        self._add(self._changes_in_ceased, deaths.period, deaths.path, cohort.if_alive[deaths.row, deaths.period])

        # A life's payments change only now and then, so each death cancels a few later changes, not every payment.
        changes = np.diff(cohort.if_alive[rows], append=0.0)
        most_changes = np.count_nonzero(changes, axis=1).max(initial=0)
        change_periods = np.argsort(changes == 0, kind="stable")[:, :most_changes]
        for period_by_row in change_periods.T:
            change_by_row = changes[np.arange(len(rows)), period_by_row]
            periods = period_by_row[positions]
            changes_after_death = change_by_row[positions] * (periods >= deaths.period)
            self._add(self._changes_in_ceased, periods + 1, deaths.path, changes_after_death)

        if revaluation is not None:
            self._revalue_after_deaths(cohort, deaths, revaluation)

    def _draw_deaths(self, cohort: Cohort, rows: Indices) -> tuple[_Deaths, Indices]:
        """Draws how many die in all, and then the period of each death by inverting the distribution function t_q_x.

        Returns the deaths, and the position in `rows` of each one's row.
        """
        dead_by_time = 1 - cohort.survival[rows]
        lives = cohort.policies.count[rows, None].astype(np.int64)
        death_counts = self._random.binomial(lives, dead_by_time[:, -1:], (len(rows), self._paths)).ravel()
        cells = np.flatnonzero(death_counts)
        positions, paths = np.divmod(np.repeat(cells, death_counts[cells]), self._paths)
        quantiles = self._random.random(len(positions)) * dead_by_time[positions, -1]

        # Adding its position to each row's probabilities makes one rising sequence, so one search serves all rows.
        period_count = len(cohort.times)
        stacked = (dead_by_time + np.arange(len(rows))[:, None]).ravel()
        stacked_periods = np.searchsorted(stacked, quantiles + positions, side="right")
        periods = np.clip(stacked_periods - positions * period_count, 0, period_count - 1)
        return _Deaths(rows[positions], paths, periods, quantiles), positions

    def _revalue_after_deaths(self, cohort: Cohort, deaths: _Deaths, revaluation: _Revaluation) -> None:
        """Releases the expected outgo of those who die by the revaluation date, and adds their claims outstanding."""
        from scipy.sparse import coo_array

        row_count, later_time_count = revaluation.outgo_per_survivor.shape
        is_before_date = deaths.quantile < revaluation.death_probabilities[deaths.row]
        cells = deaths.path[is_before_date], deaths.row[is_before_date]
        dead_by_path_and_row = coo_array((np.ones(is_before_date.sum()), cells), (self._paths, row_count))
        self._expected_after_date[:later_time_count] -= (dead_by_path_and_row @ revaluation.outgo_per_survivor).T

        is_outstanding = is_before_date & (deaths.period >= self._first_after_date)
        claims = cohort.on_death[deaths.row, deaths.period][is_outstanding]
        later_periods = deaths.period[is_outstanding] - self._first_after_date
        self._add(self._expected_after_date, later_periods, deaths.path[is_outstanding], claims)

    def _add(self, totals: Paths, periods: Indices, paths: Indices, amounts: Vector) -> None:
        """Adds each amount to its cell in place. Several may fall in one cell."""
        np.add.at(totals.ravel(), periods * self._paths + paths, amounts)
