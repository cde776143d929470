"""The columns that give a pension to a surviving spouse: its share, and the spouse's age and mortality table."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.liabilities.life.files.block_mortality import BlockMortality
from alm_cli.liabilities.life.files.mortality_words import OTHER_SEX, class_words
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.files.shares import shares_within
from alm_cli.liabilities.life.files.table_choice import NO_TABLE
from alm_cli.liabilities.life.policies import Policies
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.stated_units import PROBABILITY_UNITS, stated_unit


def with_spouses(columns: PolicyColumns, policies: Policies, mortality: BlockMortality) -> Policies:
    """Adds the spouses' pensions. The other columns about spouses are read only if some row has one."""
    shares = np.nan_to_num(_read_shares(columns, "spouse_share"))
    if not shares.any():
        return policies
    proportions_married = np.nan_to_num(_read_shares(columns, "proportion_married", allows_yes_or_no=True), nan=1)
    has_spouse = shares * proportions_married > 0
    columns.refuse(
        "spouse_share",
        has_spouse & ~policies.pays_annuity,
        "{} goes on to a spouse, which only an annuity does. Clear it.",
    )
    ages = _read_spouse_ages(columns, policies, has_spouse)
    return replace(
        policies,
        spouse_share=shares * has_spouse,
        proportion_married=proportions_married,
        spouse_table=_spouse_tables(columns, policies.table, mortality, has_spouse),
        spouse_age=np.where(has_spouse, ages, 0),
    )


def _read_shares(columns: PolicyColumns, name: str, *, allows_yes_or_no: bool = False) -> Vector:
    """A column of shares from 0 to 1. It is in percent if its heading says so and some number is above 1."""
    column = columns.optional(name)
    if not column:
        return columns.blanks()
    is_yes = column.cells.matching("(?i)^(y|yes|true)$") & allows_yes_or_no
    is_no = column.cells.matching("(?i)^(n|no|false)$") & allows_yes_or_no
    numbers = read_numbers(column, small=True, blank=is_yes | is_no | is_missing(column.cells))

    unit = stated_unit(column, PROBABILITY_UNITS)
    if not unit:
        is_in_percent = "%" in column.hint and np.nanmax(numbers.values, initial=0) > 1
        unit = "percent" if is_in_percent else "decimal"
    cure = "Correct it, or give the unit." + column.cure_by_adding(f"units: {{{name}: percent}}")
    shares = shares_within(column, numbers, unit=unit, largest=1, description="a share from 0 to 1", unit_cure=cure)
    return np.where(is_yes | is_no, is_yes.astype(float), shares)


def _read_spouse_ages(columns: PolicyColumns, policies: Policies, has_spouse: Mask) -> Vector:
    """Each spouse's age today: as stated, from a date of birth, or else from the member's age and a difference."""
    stated_ages = columns.number("spouse_age")
    ages_from_birth = columns.years_since("spouse_birth_date")
    ages = columns.either("spouse_age", stated_ages, "spouse_birth_date", ages_from_birth, tolerance=1.0)
    assumed_ages = policies.attained_age + columns.number("spouse_age_difference", may_be_negative=True)
    ages = np.where(np.isnan(ages), assumed_ages, ages)

    share_column = columns.column("spouse_share")
    share_column.refuse(
        has_spouse & ~(ages > 0),
        "this policy has a spouse's share but no spouse_age or spouse_birth_date. Give one, or the spouse's age less "
        "the member's." + share_column.cure_by_adding("defaults: {spouse_age_difference: -3}"),
    )
    return ages


def _spouse_tables(
    columns: PolicyColumns, member_tables: Indices, mortality: BlockMortality, has_spouse: Mask
) -> Indices:
    """The position in the basis of each spouse's table, which has ultimate rates only."""
    sex_column = columns.optional("spouse_sex")
    labels, label_of_row = sex_column.cells.distinct() if sex_column else ([""], np.zeros(columns.row_count, np.intp))
    choices = np.empty((len(mortality.tables), len(labels)), np.intp)
    for member_table, position in np.ndindex(choices.shape):
        choices[member_table, position] = _spouse_table(mortality, member_table, labels[position])

    tables: Indices = choices[member_tables, label_of_row]
    column_at_fault = sex_column or columns.column("spouse_share")
    column_at_fault.refuse(
        has_spouse & (tables == NO_TABLE),
        f"{mortality.at.name} has no one table for this spouse's sex. Give both, as  tables: "
        f"{{male: FILE, female: FILE}}",
    )
    return np.maximum(tables, 0) + mortality.first_ultimate_table


def _spouse_table(mortality: BlockMortality, member_table: int, sex_label: str) -> int:
    """The table for the spouse's sex, which is by default the other one, and of the member's class if there is one."""
    sexes = mortality.sexes
    classes = [set(class_words(name).split()) - {"male", "female"} for name in mortality.tables]
    spouse_sex = class_words(sex_label) or OTHER_SEX.get(sexes[member_table] or "")
    for_that_sex = [table for table, sex in enumerate(sexes) if sex in (spouse_sex, None)]
    of_same_class = [table for table in for_that_sex if classes[table] == classes[member_table]]
    if of_same_class:
        return of_same_class[0]
    return for_that_sex[0] if len(for_that_sex) == 1 else NO_TABLE
