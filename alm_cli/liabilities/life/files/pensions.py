"""The columns that pensions add to policies: current amounts, indexation, guarantees and spouses."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.liabilities.life.files.mortality_words import class_words
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.files.policy_tables import Mortality
from alm_cli.liabilities.life.files.shares import shares_within
from alm_cli.liabilities.life.policies import HALF_A_DAY, Policies
from alm_cli.loaders.headings import as_yaml
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.units import PROBABILITY_UNITS, read_rates, stated_unit
from alm_cli.scenarios.inflation.keys import inflation_wanted

Bounds = list[tuple[float, float]]
"""Each floor and cap that some policy has."""
_PRICES = r"(?i)^(inflation|rpi|cpi[hu]?|hicp|lpi|index(ed|[ -]linked)?)$"
_LEVEL = r"(?i)^(none|level|fixed|no|n|nil)$"


def read_indexation(columns: PolicyColumns, has_inflation: bool) -> tuple[Mask, Vector]:
    """Which rows follow inflation; and any fixed rate of growth that the same column gives."""
    follows, rates = np.zeros(len(columns.product), bool), np.full(len(columns.product), np.nan)
    if column := columns.optional("indexation"):
        follows = column.cells.matching(_PRICES)
        column.refuse(
            ~follows & column.cells.matching(r"^\D{2,}") & ~column.cells.matching(_LEVEL) & ~is_missing(column.cells),
            "{} is not inflation, none or a rate. Put any bounds in indexation_cap and indexation_floor."
            + column.add("values: {indexation: {CODE: inflation}}"),
        )
        rows = np.flatnonzero(~follows & ~column.cells.matching(_LEVEL) & ~is_missing(column.cells))
        rates[rows] = read_rates(column.take(rows)) if len(rows) else 0
        cure = inflation_wanted(column.source.at)
        column.refuse(
            follows & (not has_inflation), f"{{}} needs an inflation to follow, and the spec gives none.\n{cure}"
        )
    return follows, rates


def read_bounds(columns: PolicyColumns, follows: Mask) -> tuple[Indices, Bounds]:
    floors, caps = (_stated_rates(columns, f"indexation_{name}") for name in ("floor", "cap"))
    columns.column("indexation_cap").refuse(caps < floors, "{} is below this policy's floor. Correct one of them.")
    for name, bounds in ("indexation_floor", floors), ("indexation_cap", caps):
        cure = "{} bounds an increase by inflation, which this policy lacks. Give it  indexation: inflation"
        columns.column(name).refuse(~follows & (np.nan_to_num(bounds) != 0), cure)
    pairs = np.column_stack([np.where(np.isnan(floors), -np.inf, floors), np.where(np.isnan(caps), np.inf, caps)])
    distinct, which = np.unique(pairs[follows], axis=0, return_inverse=True)
    numbers = np.full(len(follows), -1)
    numbers[follows] = which.ravel()
    return numbers, [(floor, cap) for floor, cap in distinct.tolist()]


def _stated_rates(columns: PolicyColumns, name: str) -> Vector:
    rates = np.full(len(columns.product), np.nan)
    if (column := columns.optional(name)) and len(rows := np.flatnonzero(~is_missing(column.cells))):
        rates[rows] = read_rates(column.take(rows))
    return rates


def at_issue(columns: PolicyColumns, policies: Policies, current: Vector) -> Policies:
    """A current amount is the next payment, so its past growth is taken off. Another may be meant as one."""
    passed = np.floor((policies.in_force + HALF_A_DAY) * policies.frequency) - policies.deferred_periods
    years = np.maximum(passed, 0) // policies.frequency
    first = current / (1 + policies.benefit_growth) ** years - policies.benefit_step * years
    column, grows = columns.column("benefit"), (policies.benefit_growth != 0) | (policies.benefit_step > 0)
    is_doubtful = np.isnan(current) & policies.pays_annuity & (years > 0)
    if (is_doubtful & (grows | (policies.indexation >= 0))).any() and column.name not in column.source.options.columns:
        ours = "current_annual_benefit" if column.name == "annual_benefit" else "current_benefit"
        cures = (f"columns: {{{name}: {as_yaml(column.heading)}}}" for name in (ours, column.name))
        taken = "the first payment, and is grown from the annuity's start" if grows.any() else "the next payment"
        column.warn(f"it is taken as {taken}. Say whether it is today's amount, or is as taken." + column.add(*cures))
    return replace(policies, benefit=np.where(np.isnan(current), policies.benefit, first))


def with_spouses(columns: PolicyColumns, policies: Policies, mortality: Mortality) -> Policies:
    shares = np.nan_to_num(_shares(columns, "spouse_share"))
    if not shares.any():
        return policies
    married = np.nan_to_num(_shares(columns, "proportion_married"), nan=1)
    column, has_one = columns.column("spouse_share"), shares * married > 0
    column.refuse(has_one & ~policies.pays_annuity, "{} goes on to a spouse, which only an annuity does. Clear it.")
    ages = columns.either(
        "spouse_age", columns.number("spouse_age"), "spouse_birth_date", columns.years_since("spouse_birth_date"), 1.0
    )
    assumed = policies.issue_age + policies.in_force + columns.number("spouse_age_difference", may_be_negative=True)
    ages = np.where(np.isnan(ages), assumed, ages)
    column.refuse(
        has_one & ~(ages > 0),
        "this policy has a spouse's share but no spouse_age or spouse_birth_date. Give one, or the spouse's age less "
        "the member's." + column.add("defaults: {spouse_age_difference: -3}"),
    )
    tables = _spouses_tables(columns, policies.table, mortality, has_one)
    return replace(
        policies,
        spouse_share=shares * has_one,
        married=married,
        spouse_table=tables,
        spouse_age=np.where(has_one, ages, 0),
    )


def _shares(columns: PolicyColumns, name: str) -> Vector:
    """From 0 to 1. Yes and no serve for being married."""
    if not (column := columns.optional(name)):
        return np.full(len(columns.product), np.nan)
    yes, no = (
        column.cells.matching(f"(?i)^({words})$") & (name == "proportion_married")
        for words in ("y|yes|true", "n|no|false")
    )
    numbers = read_numbers(column, small=True, blank=yes | no | is_missing(column.cells))
    unit = stated_unit(column, PROBABILITY_UNITS) or (
        "percent" if "%" in column.hint and np.nanmax(numbers.values, initial=0) > 1 else "decimal"
    )
    cure = "Correct it, or give the unit." + column.add(f"units: {{{name}: percent}}")
    shares = shares_within(column, numbers, unit, 1, "a share from 0 to 1", cure)
    return np.where(yes | no, yes, shares)


def _spouses_tables(columns: PolicyColumns, own: Indices, mortality: Mortality, has_one: Mask) -> Indices:
    """The ultimate rates for the spouse's sex, by default the other one, and of the member's class if there are any."""
    sexes = mortality.sexes
    classes = [set(class_words(name).split()) - {"male", "female"} for name in mortality.tables]
    column = columns.optional("spouse_sex")
    labels, which = column.cells.distinct() if column else ([""], np.zeros(len(own), np.intp))
    found = np.full((len(sexes), len(labels)), -1)
    for table, stated in np.ndindex(found.shape):
        wanted = class_words(labels[stated]) or {"male": "female", "female": "male"}.get(sexes[table] or "")
        suiting = [other for other, sex in enumerate(sexes) if sex in (wanted, None)]
        alike = [other for other in suiting if classes[other] == classes[table]]
        found[table, stated] = (alike or (suiting if len(suiting) == 1 else [-1]))[0]
    tables: Indices = found[own, which]
    (column or columns.column("spouse_share")).refuse(
        has_one & (tables < 0),
        f"{mortality.at.name} has no one table for this spouse's sex. Give both, as  tables: "
        f"{{male: FILE, female: FILE}}",
    )
    return np.maximum(tables, 0) + mortality.ultimate_from
