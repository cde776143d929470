"""Policies that pay at the same times, and what their terms make each of them pay then.

Premiums and expenses are paid in advance, annuities in arrears, and death benefits at the end of the period of death.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.liabilities.life.cohort import Cohort, member_survival, spouse_survival
from alm_cli.liabilities.life.lapses_and_expenses import LapsesAndExpenses
from alm_cli.liabilities.life.mortality_basis import MortalityBasis
from alm_cli.liabilities.life.policies import CustomProduct, Policies
from alm_cli.scenarios.inflation.bounded import BoundedIndex

_CELLS_AT_ONCE = 60_000
"""The size of a cohort's arrays, which keeps them in the processor's cache."""


class _Periods:
    """The period of each policy (a row) that ends at each of a cohort's times (a column). Period 0 ends at issue."""

    def __init__(self, first: Indices, times: Vector) -> None:
        self.first = first
        self.columns = np.arange(len(times), dtype=np.int16)  # Short integers are quicker to compare.
        # What fell due in arrears on the valuation date has been paid.
        self.first_unpaid = first + 1 if times[0] == 0 else first

    @property
    def numbers(self) -> Indices:
        return self.first[:, None] + self.columns

    def before(self, period: Indices) -> Mask:
        """Whether each time comes before the end of this period of each policy."""
        return self.columns < (period - self.first).astype(np.int16)[:, None]


@dataclass(frozen=True, eq=False)
class Schedule:
    """The policies whose payments fall on one set of times, the longest first. They have one frequency."""

    times: Vector
    policies: Policies
    mortality: MortalityBasis
    next_period: Indices
    """The period of each policy that ends at the first of the times."""
    contract: CustomProduct | None
    """The user's own contract that all these policies have, or None for standard products."""
    lapses_and_expenses: LapsesAndExpenses
    price_indices: Sequence[BoundedIndex]

    def take(self, rows: Indices) -> "Schedule":
        return replace(self, policies=self.policies.take(rows), next_period=self.next_period[rows])

    def cohorts(self) -> Iterator[Cohort]:
        """Yields the policies a few at a time. Each cohort covers only as many of the times as it needs."""
        row_count = self.policies.row_count
        start = 0
        while start < row_count:
            if self.contract:
                time_count = len(self.times)
            else:
                time_count = self.policies.last_period[start] - self.next_period[start] + 1
            rows_at_once = max(_CELLS_AT_ONCE // time_count, 1)
            stop = min(start + rows_at_once, row_count)
            rows = np.arange(start, stop)
            start = stop

            policies = self.policies.take(rows)
            if self.contract:
                yield self._own_contract_cohort(policies, self.contract)
            else:
                yield self._standard_cohort(policies, self.next_period[rows], self.times[:time_count])

    def _own_contract_cohort(self, policies: Policies, contract: CustomProduct) -> Cohort:
        """The amounts of the user's own contract that are still to come, scaled by each policy's benefit."""
        to_come = slice(len(contract.times) - len(self.times), None)
        on_death = np.outer(policies.benefit, contract.on_death[to_come])
        on_death[~policies.is_alive] = 0
        return Cohort(
            policies,
            self.mortality,
            self.times,
            survival=member_survival(self.mortality, policies, self.times),
            if_alive=np.outer(policies.benefit, contract.if_alive[to_come]),
            on_death=on_death,
            certain=float(policies.count @ policies.benefit) * contract.certain[to_come],
        )

    def _standard_cohort(self, policies: Policies, next_period: Indices, times: Vector) -> Cohort:
        """The amounts of assurances, endowments and annuities, with their spouses, expenses and lapses."""
        periods = _Periods(next_period, times)
        survival = member_survival(self.mortality, policies, times)
        if policies.guaranteed_until.any():
            _hold_survival_during_guarantees(survival, policies, periods)

        benefit_levels, last_increase_times = self._benefit_levels(policies, periods)
        first_covered = np.maximum(policies.deferred_periods + 1, periods.first_unpaid)
        is_covered = periods.before(policies.last_period + 1) & ~periods.before(first_covered)
        benefits = benefit_levels * is_covered

        premiums = policies.premium[:, None] * periods.before(policies.premium_periods)
        is_issued_today = next_period == 0
        premiums[:, 0] += policies.single_premium * is_issued_today

        if_alive = -premiums
        if policies.pays_annuity.any():
            if_alive += benefits * policies.pays_annuity[:, None]
        endowments = np.flatnonzero(policies.pays_at_maturity)
        maturities = (policies.last_period - next_period)[endowments]
        if_alive[endowments, maturities] += benefits[endowments, maturities]

        spouses = None
        to_spouse: Matrix | float = 0.0
        if policies.spouse_share.any():
            spouses = spouse_survival(self.mortality, policies, times)
            to_spouse = benefits * policies.spouse_share[:, None]

        on_death = benefits  # The array is reused, since nothing else needs it now.
        on_death[~policies.pays_on_death] = 0
        cohort = Cohort(
            policies,
            self.mortality,
            times,
            survival=survival,
            if_alive=if_alive,
            on_death=on_death,
            certain=np.zeros(len(times)),
            premiums=premiums,
            spouse_survival=spouses,
            to_spouse=to_spouse,
            last_increase_times=last_increase_times,
        )
        if self.lapses_and_expenses.has_expenses:
            cohort = self._with_expenses(cohort, periods)
        if self.lapses_and_expenses.has_lapses:
            cohort = self._with_lapses(cohort, periods, benefit_levels)
        return cohort

    def _benefit_levels(self, policies: Policies, periods: _Periods) -> tuple[Matrix, Matrix | float]:
        """The level of each benefit at each time, and the time of the last anniversary at which inflation raised it.

        Inflation raises a benefit only at the policy anniversaries that are still to come.
        """
        levels = _levels_with_fixed_growth(policies, periods)
        if not policies.is_indexed.any():
            return levels, 0.0

        frequency = int(policies.frequency[0])
        policy_year = np.maximum(periods.first_unpaid - 1, 0) // frequency
        periods_into_year = periods.first - 1 - frequency * policy_year
        increase_counts = np.maximum(periods_into_year[:, None] + periods.columns, 0) // frequency
        anniversaries = (policy_year - policies.years_in_force)[:, None] + np.arange(increase_counts.max() + 1)
        anniversaries[:, 0] = 0

        growth = np.ones(anniversaries.shape)
        for position in np.unique(policies.indexation[policies.is_indexed]).tolist():
            index = self.price_indices[position]
            rows = policies.indexation == position
            growth[rows, 1:] = np.cumprod(index.increases(anniversaries[rows, 1:]), axis=1)
            if index.has_options:
                growth[rows] *= index.option_value(anniversaries[rows])

        indexed_levels = levels * np.take_along_axis(growth, increase_counts, axis=1)
        return indexed_levels, np.take_along_axis(anniversaries, increase_counts, axis=1)

    def _with_expenses(self, cohort: Cohort, periods: _Periods) -> Cohort:
        """Adds expenses, which are paid in advance while the policy runs: for the member, and then for any spouse."""
        assumptions = self.lapses_and_expenses
        frequency = int(cohort.policies.frequency[0])
        policy_years = periods.numbers // frequency
        is_running = periods.before(cohort.policies.last_period)
        growth = assumptions.expense_growth(cohort.times)

        per_policy = _in_policy_years(assumptions.expenses_per_policy, policy_years) * (growth / frequency) * is_running
        expenses = per_policy + _in_policy_years(assumptions.expenses_of_premium, policy_years) * cohort.premiums
        to_spouse = cohort.to_spouse
        if cohort.spouse_survival is not None:
            to_spouse = to_spouse + per_policy * (np.asarray(to_spouse) > 0)
        return replace(
            cohort,
            if_alive=cohort.if_alive + expenses,
            expenses=expenses,
            expenses_per_policy=per_policy,
            to_spouse=to_spouse,
        )

    def _with_lapses(self, cohort: Cohort, periods: _Periods, benefit_levels: Matrix) -> Cohort:
        """Adds lapses, which come at each period's end but the last. An annuity can lapse only before it starts.

        At the yearly lapse rate w, a policy stays for one period with the probability (1 - w) ** (1 / frequency).
        """
        assumptions = self.lapses_and_expenses
        assert assumptions.lapse_rates is not None
        frequency = int(cohort.policies.frequency[0])
        policy_years = np.maximum(periods.numbers - 1, 0) // frequency
        first_lapse_period = np.maximum(periods.first_unpaid, 1)
        can_lapse = periods.before(cohort.policies.lapses_end_period) & ~periods.before(first_lapse_period)

        staying_by_year = (1 - assumptions.lapse_rates) ** (1 / frequency)
        staying = np.where(can_lapse, _in_policy_years(staying_by_year, policy_years), 1)
        surrender_values = benefit_levels * _in_policy_years(assumptions.surrender_values, policy_years)
        return replace(cohort, persistency=np.cumprod(staying, axis=1, dtype=float), on_surrender=surrender_values)


def _levels_with_fixed_growth(policies: Policies, periods: _Periods) -> Matrix:
    """The level of each benefit at each time, before inflation. It has a single column if every benefit is level.

    After k whole years of cover, the level is (benefit + k * step) * (1 + growth) ** k.
    """
    benefit = policies.benefit[:, None]
    if not (policies.benefit_growth.any() or policies.benefit_step.any()):
        return benefit
    periods_covered = periods.first - policies.deferred_periods - 1
    years_covered = np.maximum(periods_covered[:, None] + periods.columns, 0) // int(policies.frequency[0])
    years = np.arange(years_covered.max() + 1)
    stepped = benefit + policies.benefit_step[:, None] * years
    levels_by_year = stepped * (1 + policies.benefit_growth[:, None]) ** years
    return np.take_along_axis(levels_by_year, years_covered, axis=1)


def _hold_survival_during_guarantees(survival: Matrix, policies: Policies, periods: _Periods) -> None:
    """Changes survival in place: a guaranteed payment needs the member to be alive only at the annuity's start."""
    start_columns = policies.deferred_periods - periods.first
    columns_in_range = np.clip(start_columns, 0, survival.shape[1] - 1)
    survival_to_start = np.where(start_columns >= 0, survival[np.arange(policies.row_count), columns_in_range], 1)
    is_guaranteed = periods.before(policies.guaranteed_until + 1) & (periods.columns > start_columns[:, None])
    np.copyto(survival, survival_to_start[:, None], where=is_guaranteed)


def _in_policy_years(figures: Vector | None, policy_years: Indices) -> Matrix | float:
    """Looks up an assumption in these policy years, counted from 0. Its last figure carries on, and None is 0."""
    if figures is None:
        return 0.0
    if len(figures) == 1:
        return float(figures[0])
    return figures.take(policy_years, mode="clip")
