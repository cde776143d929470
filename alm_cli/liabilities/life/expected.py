"""The expected cash flows of policies, in total and as each policy's central estimate."""

from collections.abc import Callable

import numpy as np

from alm_cli.arrays import Indices, Vector, chunks
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.schedule import Schedule

_POLICIES_AT_ONCE = 1500
_DECIMALS_OF_A_TIME = 12


def expected_cash_flows(portfolio: PolicyPortfolio) -> CashFlows:
    """The portfolio's expected outgo at each time at which any of its policies pays."""
    return CashFlows.total(
        CashFlows(schedule.times.round(_DECIMALS_OF_A_TIME), _expected_outgo(schedule))
        for schedule in portfolio.schedules
    )


def _expected_outgo(schedule: Schedule) -> Vector:
    """The expected outgo at each of a schedule's times. Plain policies with level benefits take a quicker route."""
    policies = schedule.policies
    assumptions = schedule.lapses_and_expenses
    if schedule.mortality.constant_force or assumptions.has_expenses or assumptions.has_lapses:
        is_plain = np.zeros(policies.row_count, bool)
    else:
        is_plain = policies.has_level_benefit & (policies.guaranteed_until == 0) & (policies.spouse_share == 0)

    outgo = np.zeros(len(schedule.times))
    plain_rows = np.flatnonzero(is_plain)
    for chunk in chunks(len(plain_rows), size=_POLICIES_AT_ONCE):
        outgo += _expected_level_outgo(schedule.take(plain_rows[chunk]))
    for cohort in schedule.take(np.flatnonzero(~is_plain)).cohorts():
        outgo[: len(cohort.times)] += cohort.certain + cohort.policies.count @ cohort.expected_outgo
    return outgo


def _expected_level_outgo(schedule: Schedule) -> Vector:
    """The expected outgo of plain, level policies, with work for each year of age rather than for each payment.

    Columns count from today, which starts the first period of cover. So the schedule's first time is column 1.
    """
    policies = schedule.policies
    next_period = schedule.next_period
    last_columns = policies.last_period - next_period + 1
    survivors = _SurvivorTotals(schedule, last_columns)

    # What fell due in arrears on the valuation date has been paid.
    first_unpaid_column = 2 if schedule.times[0] == 0 else 1
    first_covered = np.maximum(policies.deferred_periods - next_period + 2, first_unpaid_column)

    sums_assured = policies.benefit * policies.pays_on_death
    assured_at_period_start = survivors.total(sums_assured, start=first_covered - 1, stop=last_columns)[:-1]
    assured_at_period_end = survivors.total(sums_assured, start=first_covered, stop=last_columns + 1)[1:]
    death_claims = assured_at_period_start - assured_at_period_end

    annuities = policies.benefit * policies.pays_annuity
    endowments = policies.benefit * policies.pays_at_maturity
    premiums_stop = policies.premium_periods - next_period + 1
    if_alive = survivors.total(annuities, start=first_covered, stop=last_columns + 1)
    if_alive += survivors.total(endowments, start=np.maximum(last_columns, first_covered), stop=last_columns + 1)
    if_alive -= survivors.total(policies.premium, start=np.ones_like(last_columns), stop=premiums_stop)
    is_issued_today = next_period == 0
    if_alive[1] -= policies.count @ (policies.single_premium * is_issued_today)
    return if_alive[1:] + death_claims


class _SurvivorTotals:
    """Adds up an amount over the expected survivors, today and at each of a schedule's times.

    With uniform deaths, survival is a line within each year of age, and a sum of lines is a line. So the total
    changes its intercept and slope only at a birthday, or where a policy's payments start or stop.
    """

    def __init__(self, schedule: Schedule, last_columns: Indices) -> None:
        """Finds the column at which each policy enters each year of age, and how its line changes there."""
        policies = schedule.policies
        self._counts = policies.count
        self._times = np.append(0.0, schedule.times)
        lines = schedule.mortality.survival_lines(policies.members, until=self._times[last_columns.max()])

        next_birthdays = np.searchsorted(self._times, 1 - lines.since_birthday)
        years_after_next_birthday = np.arange(-1, lines.slopes.shape[1])
        self._birthdays = next_birthdays[:, None] + policies.frequency[0] * years_after_next_birthday
        self._birthdays[:, 0] = 0
        self._birthdays[:, -1] = len(self._times)
        self._intercept_changes = np.diff(lines.intercepts, prepend=0.0, append=0.0)
        self._slope_changes = np.diff(lines.slopes, prepend=0.0, append=0.0)

    def total(self, amounts: Vector, start: Indices, stop: Indices) -> Vector:
        """The sum of amount * count * t_p_x in each column, over the policies with start <= column < stop."""
        rows = np.flatnonzero((amounts != 0) & (stop > start))
        change_columns = np.minimum(np.maximum(self._birthdays[rows], start[rows, None]), stop[rows, None]).ravel()
        weights = (amounts * self._counts)[rows, None]
        intercepts = self._running_total(change_columns, (self._intercept_changes[rows] * weights).ravel())
        slopes = self._running_total(change_columns, (self._slope_changes[rows] * weights).ravel())

        # Where no policy pays, the total is exactly zero, and not what rounding has left.
        paying_policies = self._running_total(start[rows]) - self._running_total(stop[rows])
        return np.where(paying_policies > 0, intercepts + slopes * self._times, 0.0)

    def _running_total(self, columns: Indices, changes: Vector | None = None) -> Vector:
        """The sum of the changes that fall in or before each column. Without `changes`, each is 1."""
        by_column = np.bincount(columns, changes, minlength=len(self._times) + 1)
        return np.asarray(by_column.cumsum()[:-1])


def central_estimates_by_policy(portfolio: PolicyPortfolio, discount: Callable[[Vector], Vector]) -> dict[str, Vector]:
    """The central estimate of each row, for all its lives together, and the present values that make it up."""
    rows = portfolio.policies.row
    net_values, premiums, expenses = np.zeros((3, rows.max() + 1))
    for cohort in portfolio.cohorts():
        policies = cohort.policies
        discount_factors = discount(cohort.times)
        net_values[policies.row] = policies.count * (cohort.expected_outgo @ discount_factors)
        premiums[policies.row] = policies.count * ((cohort.in_force * cohort.premiums) @ discount_factors)
        expenses[policies.row] = policies.count * ((cohort.in_force * cohort.expenses) @ discount_factors)

        # The certain amounts are held for the whole cohort, and are shared out by benefit.
        benefits = policies.count * policies.benefit
        net_values[policies.row] += cohort.certain @ discount_factors * benefits / (benefits.sum() or 1)
    return {
        "central_estimate": net_values[rows],
        "benefits": (net_values + premiums - expenses)[rows],
        "premiums": premiums[rows],
        "expenses": expenses[rows],
    }
