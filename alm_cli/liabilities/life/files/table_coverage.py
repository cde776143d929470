"""Whether the mortality tables cover every age that each policy runs through, and where each policy must end."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.liabilities.life.files.block_mortality import BlockMortality
from alm_cli.liabilities.life.mortality_table import AN_INSTANT, OLDEST_AGE
from alm_cli.liabilities.life.policies import CustomProduct, Policies
from alm_cli.loaders.column import Column


def fit_to_tables(
    policies: Policies, ages: Column, mortality: BlockMortality, contracts: list[CustomProduct]
) -> Policies:
    """Checks that the tables cover every policy, and ends each when its lives must have died and its guarantee run out.

    Messages point at the cells of `ages`.
    """
    last_period = _members_last_periods(policies, ages, mortality, contracts)
    if policies.spouse_share.any():
        last_survivor_period = np.maximum(last_period, _spouses_last_periods(policies, ages, mortality))
        last_period = np.minimum(policies.last_period, last_survivor_period)
    last_period = np.maximum(last_period, policies.guaranteed_until)
    ages.refuse(
        policies.years_until(last_period) > LONGEST_TERM,
        f"this policy would pay for more than {LONGEST_TERM} years from now. Check its deferment and guarantee, which "
        "are in years unless their headings say months.",
    )
    return replace(
        policies,
        last_period=last_period,
        premium_periods=np.minimum(policies.premium_periods, last_period),
        pays_at_maturity=policies.pays_at_maturity & (last_period == policies.last_period),
    )


def _members_last_periods(
    policies: Policies, ages: Column, mortality: BlockMortality, contracts: list[CustomProduct]
) -> Indices:
    """The last period in which each policy can pay on its member's life."""
    ages.refuse(policies.attained_age >= OLDEST_AGE, "{} gives an age that no table reaches. Correct it.")
    whole_issue_age = policies.issue_age.astype(np.intp)
    past_birthday = policies.issue_age - whole_issue_age
    end_year, is_dead_by_end = _end_of_members_rates(policies, ages, mortality)

    years_covered = end_year - past_birthday
    full_terms = policies.full_terms(contracts)
    outlasts_table = (full_terms > years_covered + AN_INSTANT) & ~is_dead_by_end
    end_age = whole_issue_age + end_year
    if outlasts_table.any():
        last_age = end_age[outlasts_table][0] - 1
        ages.refuse(
            outlasts_table,
            f"this policy outlasts its mortality table, which ends at age {last_age} with a rate below 1. Use a longer "
            "table, or have everyone die in the year after that age.\n"
            + mortality.at.cure_by_adding("close_table: true"),
        )

    oldest_ages = np.minimum(policies.issue_age + full_terms, _end_of_improvable_rates(end_age, is_dead_by_end))
    _refuse_unimproved_ages(ages, mortality, youngest=policies.attained_age, oldest=oldest_ages)

    periods_covered = np.ceil(years_covered * policies.frequency - AN_INSTANT)
    last_possible_period = np.maximum(periods_covered, policies.next_period).astype(np.intp)
    return np.minimum(policies.last_period, last_possible_period)


def _end_of_members_rates(policies: Policies, ages: Column, mortality: BlockMortality) -> tuple[Indices, Mask]:
    """The years from the birthday before issue to the end of each member's rates, and whether all are dead by then.

    A member who has no rate today is refused.
    """
    whole_issue_age = policies.issue_age.astype(np.intp)
    past_birthday = policies.issue_age - whole_issue_age
    duration = (past_birthday + policies.years_in_force + AN_INSTANT).astype(np.intp)
    is_select = np.array([_has_select_rates(rates) for rates in mortality.basis.tables])[policies.table]
    cure = mortality.at.cure_by_adding("age_basis: nearest_birthday", "age_basis: last_birthday", "rates: ultimate")
    ages.refuse(
        is_select & (past_birthday > 0),
        "{} gives no whole age at issue, which select rates need. Add a column issue_age with the age at which each "
        f"policy was rated, say how the table counts ages, or ignore the select rates.\n{cure}",
    )

    end_year, is_dead_by_end = mortality.basis.years_covered(policies.table, whole_issue_age, duration)
    lacks_rate_today = end_year == duration
    ages.refuse(
        is_select & lacks_rate_today,
        "the table has no select rate for a life issued at {}, this long in force.\n"
        + mortality.at.cure_by_adding("rates: ultimate", "select_ages: nearest"),
    )
    ages.refuse(
        lacks_rate_today,
        "the age today of a life aged {} is outside the mortality table. Correct it, or use a table that reaches it.",
    )
    return end_year, is_dead_by_end


def _has_select_rates(rates: Matrix) -> bool:
    """Whether q_[x]+t+1 ever differs from q_[x+1]+t, which is for the same attained age."""
    return not np.array_equal(rates[:-1, 1:-1], rates[1:, :-2], equal_nan=True)


def _spouses_last_periods(policies: Policies, ages: Column, mortality: BlockMortality) -> Indices:
    """The last period in which each spouse can be alive, or 0 where there is none."""
    has_spouse = policies.has_spouse
    whole_age = np.minimum(policies.spouse_age.astype(np.intp), OLDEST_AGE)
    end_year, is_dead_by_end = mortality.basis.years_covered(policies.spouse_table, whole_age, np.zeros_like(whole_age))
    ages.refuse(
        has_spouse & (end_year == 0), "the age of this policy's spouse is outside the mortality table. Correct it."
    )

    years_from_issue = policies.years_in_force + whole_age + end_year - policies.spouse_age
    periods_covered = np.ceil(years_from_issue * policies.frequency - AN_INSTANT).astype(np.intp)
    ages.refuse(
        has_spouse & ~is_dead_by_end & (policies.last_period > periods_covered),
        "this policy's spouse outlasts the mortality table.\n" + mortality.at.cure_by_adding("close_table: true"),
    )
    oldest_ages = _end_of_improvable_rates(whole_age + end_year, is_dead_by_end)
    _refuse_unimproved_ages(
        ages,
        mortality,
        youngest=np.where(has_spouse, policies.spouse_age, np.nan),
        oldest=np.where(has_spouse, oldest_ages, 0.0),
    )
    return np.where(has_spouse, periods_covered, 0)


def _end_of_improvable_rates(end_age: Indices, is_dead_by_end: Mask) -> Indices:
    """The age up to which a life's rates need improving. A last rate of 1 is never improved."""
    return np.where(is_dead_by_end, end_age - 1, end_age)


def _refuse_unimproved_ages(ages: Column, mortality: BlockMortality, *, youngest: Vector, oldest: Vector) -> None:
    first_age, last_age = mortality.improved_ages
    ages.refuse(
        (youngest < first_age) | (oldest > last_age + 1),
        f"this policy runs through ages that the scale of improvement lacks: it covers {first_age} to {last_age}. Add "
        "those ages to the scale, with 0 if there is no improvement.",
    )
