"""The basic terms of each policy in a file: its cover, time in force, premiums and benefit."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.liabilities.life.files.block_mortality import BlockMortality
from alm_cli.liabilities.life.files.issue_ages import read_issue_ages
from alm_cli.liabilities.life.files.policy_columns import A_CENT, PolicyColumns
from alm_cli.liabilities.life.files.products import Products, read_products
from alm_cli.liabilities.life.files.table_choice import choose_tables
from alm_cli.liabilities.life.policies import HALF_A_DAY, NOT_INDEXED, CustomProduct, Policies

_PERIODS_FOR_LIFE = 30_000
"""The last period of a policy that runs for life, until it is cut to the end of its mortality table."""
_LARGEST_MULTIPLIER = 20
_ROUNDING = 1e-9


class _Cover(NamedTuple):
    """The span of each policy, in payment periods. A blank term is NaN."""

    frequency: Indices
    term: Vector
    deferment: Vector
    premium_term: Vector
    last_period: Vector


class _Premiums(NamedTuple):
    regular: Vector
    single: Vector


def read_policy_terms(
    columns: PolicyColumns,
    contracts: Mapping[str, CustomProduct],
    mortality: BlockMortality,
    *,
    in_force_only: bool,
    fixed_indexation: Vector,
) -> tuple[Policies, Indices]:
    """Every row's policy, as yet without indexation or a spouse; and the rows that are in force.

    `fixed_indexation` is any fixed rate of growth that the column of indexation gives. The benefit is NaN where the
    file gives only a current amount.
    """
    tables = choose_tables(columns, mortality)
    products = read_products(columns.product, contracts)
    cover = _read_cover(columns, products)
    years_in_force = _read_years_in_force(columns)
    rows_in_force = _rows_in_force(columns, years_in_force, _expiries(products, cover, contracts), in_force_only)

    premiums = _read_premiums(columns, products, cover)
    benefit = _read_benefit(columns, products, cover)
    guaranteed_until = _read_guarantees(columns, products, cover)
    premium_periods = _premium_periods(columns, products, cover, premiums)
    growth, step = _read_benefit_growth(columns, products, cover, premiums, benefit, fixed_indexation)

    counts = _read_counts(columns)
    multipliers = _read_multipliers(columns)
    age_bases = [table.age_basis for table in mortality.tables.values()]
    issue_ages = read_issue_ages(columns, years_in_force, tables, age_bases)

    row_count = columns.row_count
    policies = Policies(
        count=counts,
        table=tables,
        issue_age=issue_ages,
        years_in_force=years_in_force,
        mortality_multiplier=multipliers,
        frequency=cover.frequency,
        contract=products.contract,
        benefit=np.where(products.is_own_contract & np.isnan(benefit), 1.0, benefit),
        pays_on_death=products.is_one_of("term", "whole_life", "endowment"),
        pays_annuity=products.is_annuity,
        pays_at_maturity=products.is_one_of("endowment", "pure_endowment"),
        deferred_periods=cover.deferment.astype(np.intp),
        last_period=cover.last_period.astype(np.intp),
        benefit_growth=growth,
        benefit_step=step,
        premium=premiums.regular,
        premium_periods=premium_periods,
        single_premium=premiums.single,
        guaranteed_until=guaranteed_until,
        indexation=np.full(row_count, NOT_INDEXED),
        spouse_share=np.zeros(row_count),
        proportion_married=np.ones(row_count),
        spouse_table=np.zeros_like(tables),
        spouse_age=np.zeros(row_count),
        is_alive=np.ones(row_count, bool),
        row=np.arange(row_count),
    )
    return policies, rows_in_force


def _read_cover(columns: PolicyColumns, products: Products) -> _Cover:
    """Reads the frequency, term, deferment and premium term, and checks them against the product."""
    frequency = columns.frequencies()
    term = columns.periods("term", frequency)
    deferment = np.nan_to_num(columns.periods("deferment", frequency))
    premium_term = columns.periods("premium_term", frequency)

    is_whole_life = products.is_one_of("whole_life")
    can_have_term = ~(products.is_own_contract | is_whole_life)
    needs_term = can_have_term & ~products.is_annuity
    needs_deferment = products.is_one_of("deferred_annuity")
    columns.refuse("term", np.isnan(term) & needs_term, "this policy needs a term or term_months.")
    columns.refuse(
        "term", (term > 0) & is_whole_life, "a whole-life policy has no term. Leave it blank, or use the product term."
    )
    columns.refuse("term", (term == 0) & can_have_term, "the term is zero. For payments for life, leave it blank.")
    columns.refuse("deferment", (deferment == 0) & needs_deferment, "a deferred annuity needs a deferment.")

    last_period = np.where(term > 0, deferment + term, _PERIODS_FOR_LIFE)
    return _Cover(frequency, term, deferment, premium_term, last_period)


def _read_years_in_force(columns: PolicyColumns) -> Vector:
    """The years since issue, which are negative for a policy that is yet to be issued."""
    stated_years = columns.years("in_force", may_be_negative=True)
    years_from_dates = columns.years_since("issue_date")
    years = columns.either("in_force", stated_years, "issue_date", years_from_dates, tolerance=1.0)
    if columns.was_read("in_force") and columns.is_from_file:
        columns.refuse("in_force", np.isnan(years), "the time in force is blank. Write 0 for a new policy.")
    return np.nan_to_num(years)


def _expiries(products: Products, cover: _Cover, contracts: Mapping[str, CustomProduct]) -> Vector:
    """The years from issue at which each policy ends. A user's own contract is in force on its last payment's day."""
    by_contract = [contract.times[-1] + 2 * HALF_A_DAY for contract in contracts.values()]
    contract_expiries = np.array([*by_contract, 0])[products.contract]  # Standard products pick the last entry.
    return np.where(products.is_own_contract, contract_expiries, cover.last_period / cover.frequency)


def _rows_in_force(columns: PolicyColumns, years_in_force: Vector, expiries: Vector, in_force_only: bool) -> Indices:
    """The rows that have been issued and have not ended.

    A policy that ended some time ago may be a sign of a misread term or unit, so the spec must allow it.
    """
    column = columns.column("in_force")
    is_future = years_in_force < 0
    has_ended = years_in_force >= expiries - HALF_A_DAY
    rows = np.flatnonzero(~is_future & ~has_ended)
    if not len(rows):
        raise column.error(0, "this policy has ended or is yet to be issued, like all the others. Check the terms.")

    cure = column.cure_by_adding("in_force_only: true")
    if not in_force_only:
        column.refuse(
            years_in_force > expiries + HALF_A_DAY,
            "this policy has ended before the valuation date. Check its term and time in force or, if such policies "
            "are to be left out, say so." + cure,
        )
    if len(rows) < columns.row_count:
        left_out = f"{is_future.sum():,} policies that are yet to be issued and {has_ended.sum():,} that have ended"
        column.note(f"left out {left_out}")
        if not in_force_only:
            column.warn(f"{left_out} are left out. To confirm that:{cure}")
    return rows


def _read_premiums(columns: PolicyColumns, products: Products, cover: _Cover) -> _Premiums:
    """The regular premium for each period, and the single premium. A blank is zero."""
    per_period = columns.amount("premium")
    from_yearly = columns.amount("annual_premium") / cover.frequency
    regular = columns.either("premium", per_period, "annual_premium", from_yearly, tolerance=A_CENT)
    single = np.nan_to_num(columns.amount("single_premium"))
    should_have_premium = ~(products.is_own_contract | products.is_annuity) & (single == 0)
    columns.warn_of_blanks("premium", is_blank=np.isnan(regular), is_expected=should_have_premium)
    return _Premiums(np.nan_to_num(regular), single)


def _read_benefit(columns: PolicyColumns, products: Products, cover: _Cover) -> Vector:
    """The sum assured, or each annuity payment, at the start. A blank is NaN."""
    yearly = columns.amount("annual_benefit")
    columns.refuse(
        "annual_benefit",
        (yearly > 0) & ~products.is_annuity,
        "{} is a yearly amount, which only an annuity has. Use benefit.",
    )
    per_period = columns.amount("benefit")
    return columns.either("benefit", per_period, "annual_benefit", yearly / cover.frequency, tolerance=A_CENT)


def _read_guarantees(columns: PolicyColumns, products: Products, cover: _Cover) -> Indices:
    """The last guaranteed period of each annuity, or 0."""
    guarantee = np.nan_to_num(columns.periods("guarantee", cover.frequency))
    has_guarantee = guarantee > 0
    columns.refuse(
        "guarantee", has_guarantee & ~products.is_annuity, "{} is a guarantee, which only an annuity has. Clear it."
    )
    last_guaranteed = np.minimum(cover.deferment + guarantee, cover.last_period)
    return np.where(has_guarantee, last_guaranteed, 0).astype(np.intp)


def _premium_periods(columns: PolicyColumns, products: Products, cover: _Cover, premiums: _Premiums) -> Indices:
    """The number of regular premiums. By default they run to the end, or for an annuity through its deferment."""
    by_default = np.where(products.is_annuity, cover.deferment, cover.last_period)
    periods = np.where(np.isnan(cover.premium_term), by_default, cover.premium_term)
    columns.refuse(
        "premium",
        (premiums.regular > 0) & (periods == 0),
        "{} is a regular premium, with no time in which to pay it. For a purchase price, use single_premium.",
    )
    columns.refuse("premium_term", periods > cover.last_period, "{} is longer than the policy. Correct the cell.")
    return periods.astype(np.intp)


def _read_benefit_growth(
    columns: PolicyColumns,
    products: Products,
    cover: _Cover,
    premiums: _Premiums,
    benefit: Vector,
    fixed_indexation: Vector,
) -> tuple[Vector, Vector]:
    """The yearly rate of growth and the yearly step of each benefit.

    A decreasing product that gives neither falls in equal yearly steps: 100, 75, 50, 25.
    """
    stated_growth = columns.rate("benefit_growth")
    growth = np.nan_to_num(columns.either("benefit_growth", stated_growth, "indexation", fixed_indexation))
    step = np.nan_to_num(columns.amount("benefit_step", may_be_negative=True))
    is_level = (growth == 0) & (step == 0)
    is_decreasing = products.has_shape("decreasing")
    has_term = cover.term > 0

    needs_growth = products.has_shape("increasing") | (is_decreasing & ~has_term)
    columns.refuse("product", is_level & needs_growth, "{} needs a benefit_growth or a benefit_step.")
    has_no_other_terms = is_level & (premiums.regular + premiums.single + cover.deferment == 0)
    columns.refuse(
        "product",
        products.is_own_contract & ~has_no_other_terms,
        "{} takes its premiums and its shape from contracts. Leave those cells blank.",
    )
    falls_evenly = is_level & is_decreasing
    columns.refuse("product", falls_evenly & np.isnan(benefit), "{} needs its benefit at issue, or a benefit_step.")

    term_in_years = np.ceil(cover.term / cover.frequency)
    step = np.where(falls_evenly, -benefit / np.maximum(term_in_years, 1), step)
    last_benefit = benefit + step * (term_in_years - 1)
    stays_positive = last_benefit >= -_ROUNDING  # This is false for a policy with no term.
    columns.refuse(
        "benefit_step",
        (step < 0) & ~np.isnan(benefit) & ~stays_positive,
        "{} takes the benefit below zero within the term.",
    )
    return growth, step


def _read_counts(columns: PolicyColumns) -> Vector:
    counts = columns.number("count")
    if columns.is_from_file:
        columns.column("count").refuse_blanks()
    return np.nan_to_num(counts, nan=1.0)


def _read_multipliers(columns: PolicyColumns) -> Vector:
    multipliers = columns.number("multiplier")
    columns.refuse(
        "multiplier",
        multipliers > _LARGEST_MULTIPLIER,
        "{} is too large a multiple of the table's rates. For 150%, write 1.5 or 150%.",
    )
    return np.nan_to_num(multipliers, nan=1.0)
