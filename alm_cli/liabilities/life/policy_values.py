"""Each policy's value on later dates: on the base assumptions, under stresses from then on, and on surrender."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.liability import PolicyValues
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.lapses_and_expenses import LapsesAndExpenses
from alm_cli.liabilities.life.mortality_table import AN_INSTANT
from alm_cli.liabilities.life.policies import HALF_A_DAY
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.reserves import Reserves, ValuationDates
from alm_cli.liabilities.life.stresses import applicable_stress, stressed_portfolio
from alm_cli.scenarios.stress import NO_STRESS, Stress


def policy_values_on_dates(
    portfolio: PolicyPortfolio, stresses: Sequence[Stress], curve: Curve, dates: Vector
) -> Iterator[PolicyValues]:
    """Yields the values of a few policies at a time, for all their lives together. The dates are whole years from 0."""
    applicable = [applicable_stress(portfolio, stress) for stress in stresses]
    projections = [None if stress == NO_STRESS else _StressedProjection(portfolio, stress) for stress in applicable]
    for cohort in portfolio.cohorts():
        dates_in_term = dates[dates < cohort.times[-1] + HALF_A_DAY]
        base = Reserves(cohort, ValuationDates(dates_in_term, cohort.times, curve))
        stressed = [projection.next_values(base) if projection else base.values for projection in projections]
        per_life = [base.values, *stressed, _surrender_strain(base, portfolio.lapses_and_expenses)]

        totals = np.zeros((len(per_life), cohort.policies.row_count, len(dates)))
        totals[:, :, : len(dates_in_term)] = np.array(per_life) * cohort.policies.count[:, None]
        values, *stressed_values, surrender_strain = totals
        yield PolicyValues(cohort.policies.row, values, stressed_values, surrender_strain)


class _StressedProjection:
    """A portfolio's cohorts under one stress. They come in the same order as on the base assumptions.

    A stress has up to three parts, which are valued in turn: a lasting change in mortality, lapses or expenses; a rise
    in the inflation of expenses; and extra deaths for one year, as in a catastrophe.
    """

    def __init__(self, portfolio: PolicyPortfolio, stress: Stress) -> None:
        """Starts the projections that the stress needs."""
        expense_growth = 1 + portfolio.lapses_and_expenses.expense_inflation
        self._extra_force_of_inflation = float(np.log1p(stress.expense_inflation / expense_growth))

        lasting = stressed_portfolio(portfolio, replace(stress, extra_deaths=0.0, expense_inflation=0.0))
        has_lasting_part = replace(stress, extra_deaths=0.0) != NO_STRESS
        self._lasting = lasting.cohorts() if has_lasting_part else None

        self._has_catastrophe = bool(stress.extra_deaths)
        if self._has_catastrophe:
            self._catastrophe_next_year = _cohorts_with_extra_deaths(lasting, next_year=stress.extra_deaths)
            self._catastrophe_every_year = _cohorts_with_extra_deaths(lasting, every_year=stress.extra_deaths)

    def next_values(self, base: Reserves) -> Matrix:
        """The stressed values of the next cohort, whose reserves on the base assumptions are given."""
        lasting = Reserves(next(self._lasting), base.valuation) if self._lasting else base
        values = lasting.values_for_survivors(base)
        if self._extra_force_of_inflation:
            values = values + lasting.cost_of_expense_inflation(base, self._extra_force_of_inflation)
        if self._has_catastrophe:
            values = values + self._next_catastrophe_cost(lasting, base)
        return values

    def _next_catastrophe_cost(self, lasting: Reserves, base: Reserves) -> Matrix:
        """The cost to the next cohort of extra deaths in the year after each date. Today's is projected directly."""
        every_year = Reserves(next(self._catastrophe_every_year), base.valuation)
        cost = every_year.values_if_for_one_year(afterwards=lasting, base=base) - lasting.values_for_survivors(base)
        extra_outgo = next(self._catastrophe_next_year).expected_outgo - lasting.cohort.expected_outgo
        cost[:, 0] = extra_outgo @ base.valuation.discount_factors
        return cost


def _cohorts_with_extra_deaths(
    portfolio: PolicyPortfolio, *, next_year: float = 0.0, every_year: float = 0.0
) -> Iterator[Cohort]:
    mortality = replace(portfolio.mortality, extra_rate_next_year=next_year, extra_rate_every_year=every_year)
    return replace(portfolio, mortality=mortality).cohorts()


def _surrender_strain(base: Reserves, assumptions: LapsesAndExpenses) -> Matrix:
    """The surrender value less the policy's value on each date, or 0 where the policy cannot lapse.

    Any policy can lapse but an annuity, which can only in deferment and if the block has lapses.
    """
    policies = base.cohort.policies
    dates = base.valuation.dates
    durations = policies.years_in_force[:, None] + dates
    can_lapse = np.broadcast_to(~policies.pays_annuity[:, None], durations.shape)
    if assumptions.has_lapses:
        is_in_deferment = durations * policies.frequency[:, None] < policies.deferred_periods[:, None]
        is_unexpired = durations < (policies.last_period / policies.frequency)[:, None] - HALF_A_DAY
        can_lapse = (can_lapse | is_in_deferment) & is_unexpired

    surrender_outgo: Matrix | float = 0.0
    if assumptions.has_lapses and assumptions.surrender_values is not None:
        policy_years = np.maximum(np.ceil(durations - AN_INSTANT) - 1, 0).astype(np.intp)
        surrender_values = policies.benefit[:, None] * assumptions.surrender_values.take(policy_years, mode="clip")
        surrender_outgo = surrender_values * base.in_force * base.valuation.curve.discount(dates)
    return np.asarray((surrender_outgo - base.values) * can_lapse)
