"""A portfolio on a later day, if deaths, lapses and inflation have been as expected."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.liabilities.life.cohort import member_survival, spouse_survival
from alm_cli.liabilities.life.policies import HALF_A_DAY, Policies
from alm_cli.liabilities.life.portfolio import PolicyPortfolio

_NEGLIGIBLE_SHARE = 1e-12
"""The share of a row's lives that is too small to be kept."""


def aged_portfolio(portfolio: PolicyPortfolio, years: float) -> PolicyPortfolio:
    """The portfolio this many years later. Each row keeps the lives that are expected to be still in force.

    Where a death does not end the payments, as with a spouse or a guarantee, the dead get a row of their own.
    """
    full_terms = portfolio.policies.full_terms(portfolio.contracts)
    is_unexpired = portfolio.policies.years_in_force + years < full_terms - HALF_A_DAY
    policies = portfolio.policies.take(np.flatnonzero(is_unexpired))

    aged = _aged_terms(portfolio, policies, years)
    not_lapsed = policies.count * _persistency(portfolio, policies, years)
    survival = member_survival(portfolio.mortality, policies, np.array([years]))[:, 0]

    guarantee_is_unexpired = policies.guaranteed_until / policies.frequency > aged.years_in_force + HALF_A_DAY
    annuity_has_started = policies.deferred_periods / policies.frequency < aged.years_in_force - HALF_A_DAY
    is_in_guarantee = guarantee_is_unexpired & annuity_has_started
    alive_or_guaranteed = np.where(is_in_guarantee, _survival_to_annuity_start(portfolio, policies), survival)
    pays_after_death = policies.has_spouse | _has_certain_payments(portfolio, policies)

    dead = replace(aged, is_alive=np.zeros(policies.row_count, bool))
    living = replace(aged, count=not_lapsed * survival)
    dead_in_guarantee = replace(dead, count=not_lapsed * (alive_or_guaranteed - survival))
    other_dead = replace(
        dead,
        count=not_lapsed * (1 - alive_or_guaranteed) * pays_after_death,
        guaranteed_until=np.zeros_like(dead.guaranteed_until),
    )

    negligible = _NEGLIGIBLE_SHARE * policies.count
    parts = [part.take(np.flatnonzero(part.count > negligible)) for part in (living, dead_in_guarantee, other_dead)]
    in_force = Policies.concatenate(parts)
    return replace(
        portfolio,
        policies=replace(in_force, row=np.arange(in_force.row_count)),
        mortality=portfolio.mortality.aged(years),
        lapses_and_expenses=portfolio.lapses_and_expenses.aged(years),
        counts_are_expected=True,
    )


def _aged_terms(portfolio: PolicyPortfolio, policies: Policies, years: float) -> Policies:
    """The policies' terms this many years later, with their counts as they were."""
    has_spouse = policies.has_spouse
    spouses_alive = spouse_survival(portfolio.mortality, policies, np.array([years]))[:, 0]
    return replace(
        policies,
        years_in_force=policies.years_in_force + years,
        benefit=policies.benefit * _growth_by_inflation(portfolio, policies, years),
        proportion_married=np.where(has_spouse, spouses_alive, policies.proportion_married),
        spouse_age=np.where(has_spouse, policies.spouse_age + years, policies.spouse_age),
    )


def _has_certain_payments(portfolio: PolicyPortfolio, policies: Policies) -> Mask:
    """Whether each policy is a contract of the user's own that pays something for certain."""
    by_contract = [contract.certain.any() for contract in portfolio.contracts]
    return np.array([*by_contract, False])[policies.contract]  # Standard products pick the last entry.


def _periods_ended(policies: Policies, years: float) -> Indices:
    """How many of each policy's periods have ended this much later, counting one that ends on the day."""
    return np.floor((policies.years_in_force + years + HALF_A_DAY) * policies.frequency).astype(np.intp)


def _persistency(portfolio: PolicyPortfolio, policies: Policies, years: float) -> Vector:
    """The probability of not lapsing in these years.

    Lapses come at each period's end but the last, and only before an annuity starts.
    """
    lapse_rates = portfolio.lapses_and_expenses.lapse_rates
    persistency = np.ones(policies.row_count)
    if lapse_rates is None or not policies.row_count:
        return persistency

    first_period = _periods_ended(policies, 0.0) + 1
    last_period = np.minimum(_periods_ended(policies, years), policies.lapses_end_period - 1)
    most_periods = int((last_period - first_period).max()) + 1
    for periods_passed in range(most_periods):
        period = first_period + periods_passed
        lapse_rate = lapse_rates.take((period - 1) // policies.frequency, mode="clip")
        staying = (1 - lapse_rate) ** (1 / policies.frequency)
        persistency *= np.where(period <= last_period, staying, 1)
    return persistency


def _growth_by_inflation(portfolio: PolicyPortfolio, policies: Policies, years: float) -> Vector:
    """The factor by which inflation has raised each benefit, at the anniversaries in these years."""
    growth = np.ones(policies.row_count)
    policy_year = _periods_ended(policies, 0.0) // policies.frequency
    increase_counts = _periods_ended(policies, years) // policies.frequency - policy_year
    for position, index in enumerate(portfolio.price_indices):
        for increase in range(1, increase_counts.max(initial=0) + 1):
            rows = (policies.indexation == position) & (increase_counts >= increase)
            anniversaries = policy_year + increase - policies.years_in_force
            growth[rows] *= index.increases(anniversaries[rows])
    return growth


def _survival_to_annuity_start(portfolio: PolicyPortfolio, policies: Policies) -> Vector:
    """The probability that each member is alive when the annuity starts, which brings its guarantee into force."""
    start_times = np.maximum(policies.years_until(policies.deferred_periods), 0)
    survival = policies.is_alive.astype(float)
    survival[start_times == 0] = 1.0
    has_deferred_guarantee = (start_times > 0) & (policies.guaranteed_until > 0)
    for start_time in np.unique(start_times[has_deferred_guarantee]).tolist():
        rows = np.flatnonzero(start_times == start_time)
        survival[rows] = member_survival(portfolio.mortality, policies.take(rows), np.array([start_time]))[:, 0]
    return survival
