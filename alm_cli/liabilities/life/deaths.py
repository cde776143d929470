"""Exact sampling of deaths.

A large group of like lives is followed period by period, with binomial deaths. Otherwise the number of deaths is drawn,
then the time of each, so that the work follows whichever is less: periods, or deaths.
"""

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.schedule import Schedule

_DEATHS_AT_ONCE = 200


def draws_per_path(schedule: Schedule) -> float:
    """The work that one path takes."""
    return sum(float(np.sum(1 + np.minimum(_expected_deaths(c), c.survival.shape[1]))) for c in schedule.cohorts())


def _expected_deaths(cohort: Cohort) -> Vector:
    deaths: Vector = cohort.policies.count * (1 - cohort.survival[:, -1])
    return deaths


class SampledSchedule:
    """Outgo as `paid` and as `reestimated`, with a row for each of a schedule's times."""

    def __init__(
        self, schedule: Schedule, paths: int, revaluation_date: float | None, random: Generator, spare: Generator
    ) -> None:
        self._random, self._spare, self._date, self._paths = random, spare, revaluation_date, paths
        self._after = (
            len(schedule.times)
            if revaluation_date is None
            else int(np.searchsorted(schedule.times, revaluation_date + 1e-9))
        )
        self.paid = np.zeros((len(schedule.times), paths))
        self._stopped = np.zeros((len(schedule.times) + 1, paths))  # Changes in what the dead would have been paid.
        self._later = np.zeros((len(schedule.times) - self._after, paths))
        if_none_die = np.zeros(len(schedule.times))
        rounding = np.zeros(len(schedule.times))
        for stated in schedule.cohorts():
            cohort = stated.in_whole_lives()
            length, deaths = len(cohort.certain), _expected_deaths(cohort)
            if cohort is not stated:
                rounding[:length] += stated.policies.count @ stated.means - cohort.policies.count @ cohort.means
            if_none_die[:length] += cohort.certain + cohort.policies.count @ cohort.if_alive
            self._start_reestimate(cohort)
            for row in np.flatnonzero(deaths > length).tolist():
                self._by_period(cohort, row)
            few = np.flatnonzero((deaths <= length) & (deaths > 0))
            for rows in np.split(few, np.flatnonzero(np.diff(np.cumsum(deaths[few]) // _DEATHS_AT_ONCE)) + 1):
                self._by_death(cohort, rows)
        self.paid += (if_none_die + rounding)[:, None] - np.cumsum(self._stopped[:-1], axis=0)
        self._later += rounding[self._after :, None]
        self.reestimated = np.concatenate([self.paid[: self._after], self._later]) if len(self._later) else self.paid

    def _start_reestimate(self, cohort: Cohort) -> None:
        """Starts from what would be paid after the revaluation date if every life reached it. Deaths take from that."""
        self._span = max(len(cohort.certain) - self._after, 0)
        if self._span and self._date is not None:
            self._dead_by_then = 1 - cohort.survival_to(self._date)
            self._per_survivor = cohort.given_alive_at(self._date).means[:, self._after :]
            self._later[: self._span] += (cohort.certain[self._after :] + cohort.policies.count @ self._per_survivor)[
                :, None
            ]

    def _by_period(self, cohort: Cohort, row: int) -> None:
        survival, lives = cohort.survival[row], int(cohort.policies.count[row])
        before = np.append(1.0, survival[:-1])
        deaths = self._random.multinomial(lives, np.append(np.maximum(before - survival, 0), 0), self._paths).T[:-1]
        dead = np.cumsum(deaths, axis=0)
        self.paid[: len(survival)] += deaths * cohort.on_death[row, :, None] - dead * cohort.if_alive[row, :, None]
        if self._span:
            period = self._after
            share = (self._dead_by_then[row] - 1 + before[period]) / max(before[period] - survival[period], 1e-300)
            unpaid = self._spare.binomial(deaths[period], np.clip(share, 0, 1))
            self._later[: self._span] -= np.outer(self._per_survivor[row], dead[period] - deaths[period] + unpaid)
            self._later[0] += unpaid * cohort.on_death[row, period]

    def _by_death(self, cohort: Cohort, rows: Indices) -> None:
        """Draws how many die in all, and then the period of each death by inverting the survival curve."""
        dead_by = 1 - cohort.survival[rows]
        lives, length = cohort.policies.count[rows, None].astype(np.int64), dead_by.shape[1]
        deaths = self._random.binomial(lives, dead_by[:, -1:], (len(rows), self._paths)).ravel()
        cells = np.flatnonzero(deaths)
        which, path = np.divmod(np.repeat(cells, deaths[cells]), self._paths)
        luck = self._random.random(len(which)) * dead_by[which, -1]
        stacked = (dead_by + np.arange(len(rows))[:, None]).ravel()
        period = np.clip(np.searchsorted(stacked, luck + which, side="right") - which * length, 0, length - 1)
        row = rows[which]
        self._add(self.paid, period, path, cohort.on_death[row, period])
        self._add(self._stopped, period, path, cohort.if_alive[row, period])
        # A life's payments change only now and then, so each death cancels a few later changes, not every payment.
        changes = np.diff(cohort.if_alive[rows], append=0.0)
        for at in np.argsort(changes == 0, kind="stable")[:, : np.count_nonzero(changes, axis=1).max(initial=0)].T:
            size = changes[np.arange(len(rows)), at]
            self._add(self._stopped, at[which] + 1, path, size[which] * (at[which] >= period))
        if self._span:
            from scipy.sparse import coo_array

            known = luck < self._dead_by_then[row]
            released = coo_array(
                (np.ones(known.sum()), (path[known], row[known])), (self._paths, len(self._per_survivor))
            )
            self._later[: self._span] -= (released @ self._per_survivor).T
            unpaid = known & (period >= self._after)
            self._add(self._later, period[unpaid] - self._after, path[unpaid], cohort.on_death[row, period][unpaid])

    def _add(self, total: Paths, period: Indices, path: Indices, amounts: Vector) -> None:
        np.add.at(total.ravel(), period * self._paths + path, amounts)
