"""The expected flows of a schedule of policies, and each policy's own value."""

from collections.abc import Callable

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.liabilities.life.schedule import Portfolio, Schedule

_POLICIES_AT_ONCE = 1500


def expected_flows(schedule: Schedule) -> Vector:
    policies = schedule.policies
    is_level = (policies.benefit_growth == 0) & (policies.benefit_step == 0) & (policies.contract < 0)
    is_plain = (policies.guaranteed_until == 0) & (policies.indexation < 0) & (policies.spouse_share == 0)
    has_more = schedule.basis.constant_force or schedule.running.has_expenses or schedule.running.lapses is not None
    by_year = is_level & is_plain & (not has_more)
    amounts, rows = np.zeros(len(schedule.times)), np.flatnonzero(by_year)
    for start in range(0, len(rows), _POLICIES_AT_ONCE):
        amounts += _level_flows(schedule.take(rows[start : start + _POLICIES_AT_ONCE]))
    for cohort in schedule.take(np.flatnonzero(~by_year)).cohorts():
        amounts[: len(cohort.certain)] += cohort.certain + cohort.policies.count @ cohort.means
    return amounts


def _level_flows(schedule: Schedule) -> Vector:
    """Work per policy and year of age, rather than per payment.

    With uniform deaths, survival is a line within each year of age, and a sum of lines is a line. So the book's
    total changes its intercept and slope only at a birthday, or where a policy's payments start or stop.
    """
    policies, first = schedule.policies, schedule.next_period
    times = np.append(0.0, schedule.times)  # Today comes first, as the start of the first period of cover.
    last = policies.last_period - first + 1
    lives = policies.table, policies.issue_age, policies.in_force, policies.multiplier
    elapsed, intercepts, slopes = schedule.basis.lines(*lives, times[last.max()])
    birthdays = np.searchsorted(times, 1 - elapsed)[:, None] + policies.frequency[0] * np.arange(-1, slopes.shape[1])
    birthdays[:, 0], birthdays[:, -1] = 0, len(times)
    changes = [np.diff(values, prepend=0.0, append=0.0) for values in (intercepts, slopes)]

    def survivors(amount: Vector, start: Indices, stop: Indices) -> Vector:
        """At each time, the sum of amount x lives over the policies for which it is from `start` and before `stop`."""
        rows = np.flatnonzero((amount != 0) & (stop > start))
        places = np.minimum(np.maximum(birthdays[rows], start[rows, None]), stop[rows, None]).ravel()
        weights = (amount * policies.count)[rows, None]
        intercept, slope = (
            np.bincount(places, (c[rows] * weights).ravel(), len(times) + 1).cumsum()[:-1] for c in changes
        )
        paying = (
            np.bincount(start[rows], minlength=len(times) + 1) - np.bincount(stop[rows], minlength=len(times) + 1)
        ).cumsum()
        return np.where(paying[:-1] > 0, intercept + slope * times, 0.0)

    covered = np.maximum(policies.deferred_periods + 1 - first, schedule.times[0] == 0) + 1
    on_death = policies.benefit * policies.pays_on_death
    claims = survivors(on_death, covered - 1, last)[:-1] - survivors(on_death, covered, last + 1)[1:]
    if_alive = survivors(policies.benefit * policies.pays_annuity, covered, last + 1)
    if_alive += survivors(policies.benefit * policies.pays_at_maturity, np.maximum(last, covered), last + 1)
    if_alive -= survivors(policies.premium, np.ones_like(last), policies.premium_periods - first + 1)
    if_alive[1] -= policies.count @ (policies.single_premium * (first == 0))
    return if_alive[1:] + claims


def policy_values(portfolio: Portfolio, discount: Callable[[Vector], Vector]) -> dict[str, Vector]:
    """By row, for all its lives together: the central estimate and its parts."""
    policies = portfolio.policies
    values = np.zeros((3, policies.row.max() + 1))
    for times, cohort in portfolio.cohorts():
        own, factors = cohort.policies, discount(times)
        parts = cohort.means, cohort.in_force * cohort.premiums, cohort.in_force * cohort.expenses
        values[:, own.row] = own.count * np.array([part @ factors for part in parts])
        shares = own.count * own.benefit
        values[0, own.row] += cohort.certain @ factors * shares / (shares.sum() or 1)
    total, premiums, expenses = values[:, policies.row]
    return {
        "central_estimate": total,
        "benefits": total + premiums - expenses,
        "premiums": premiums,
        "expenses": expenses,
    }
