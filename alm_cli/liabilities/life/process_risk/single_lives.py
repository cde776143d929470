"""Couples and policies that may lapse, restated as single lives so that their moments have a closed form."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.liabilities.life.cohort import Cohort, spouse_survival
from alm_cli.liabilities.life.mortality_basis import TINY
from alm_cli.liabilities.life.portfolio import PolicyPortfolio


def single_life_cohorts(portfolio: PolicyPortfolio, revaluation_date: float = 0.0) -> Iterator[Cohort]:
    """Yields cohorts without spouses, which have nearly all the portfolio's process risk, or what a date leaves of it.

    A couple becomes two lives, each paid what its being alive adds on average. This is the projection of Hoeffding
    (1948), "A class of statistics with asymptotically normal distribution". For a spouse's pension of b:

        the spouse, while alive, is paid   b * (1 - t_p_x)
        the member, while alive, is paid   the member's own amounts - b * t_p_y
    """
    for cohort in portfolio.cohorts():
        members = replace(cohort, spouse_survival=None)
        if cohort.spouse_survival is not None:
            yield _spouses_as_members(cohort, cohort.spouse_survival, revaluation_date)
            members = replace(members, if_alive=cohort.if_alive - cohort.to_spouse * cohort.spouse_survival)
        yield members.survivors_at(revaluation_date) if revaluation_date else members


def _spouses_as_members(cohort: Cohort, married_and_alive: Matrix, revaluation_date: float) -> Cohort:
    """The spouses who are expected to be alive on the revaluation date, as annuitants in their own right."""
    policies = cohort.policies
    proportion_married = np.maximum(policies.proportion_married, TINY)[:, None]
    survival_to_date = np.ones(1)
    if revaluation_date:
        on_the_date = np.array([revaluation_date])
        survival_to_date = spouse_survival(cohort.mortality, policies, on_the_date) / proportion_married

    spouse_counts = policies.count * proportion_married[:, 0] * np.ravel(survival_to_date)
    expected_pensions = cohort.to_spouse * (1 - cohort.survival)
    return replace(
        cohort,
        policies=replace(policies, count=spouse_counts),
        survival=np.minimum(married_and_alive / proportion_married / np.maximum(survival_to_date, TINY), 1),
        if_alive=expected_pensions,
        on_death=0 * expected_pensions,
        spouse_survival=None,
        persistency=None,
    )


def single_decrement_cohorts(portfolio: PolicyPortfolio, revaluation_date: float = 0.0) -> Iterator[Cohort]:
    """Yields the `single_life_cohorts`, with death as their only decrement.

    A policy that may lapse becomes one that is less likely to end by death, and whose amounts shrink as lapses are
    expected to.
    """
    for cohort in single_life_cohorts(portfolio, revaluation_date):
        if cohort.persistency is None:
            yield cohort
            continue
        persistency_at_start = np.pad(cohort.persistency[:, :-1], ((0, 0), (1, 0)), constant_values=1)
        survival = 1 - np.cumsum(cohort.death_probabilities * persistency_at_start, axis=1)
        yield replace(cohort, survival=survival, if_alive=cohort.if_alive * persistency_at_start, persistency=None)
