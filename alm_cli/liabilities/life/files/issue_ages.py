"""Each policy's age at issue, from that age itself, from the attained age or from the date of birth."""

from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.mortality_table import AgeBasis, tabled_age


def read_issue_ages(
    columns: PolicyColumns, years_in_force: Vector, tables: Indices, age_bases: Sequence[AgeBasis | None]
) -> Vector:
    """The ages at issue. `age_bases` says how each mortality table counts ages.

    A stated age is taken as the table counts it. One from a date of birth is put on its table's basis.
    """
    stated_ages = columns.number("attained_age")
    ages_from_birth = columns.years_since("birth_date")
    attained_ages = columns.either("attained_age", stated_ages, "birth_date", ages_from_birth, tolerance=1.0)
    implied_ages = (attained_ages - years_in_force).round(9)
    if columns.was_read("birth_date"):
        exact_ages = _exact_ages_at_issue(columns, implied_ages)
        for table, age_basis in enumerate(age_bases):
            if age_basis not in (None, "exact"):
                is_from_dates = np.isnan(stated_ages) & (tables == table)
                implied_ages = np.where(is_from_dates, tabled_age(exact_ages, age_basis), implied_ages)

    issue_ages = columns.either("age", columns.number("age"), "attained_age", implied_ages, tolerance=1.5)
    if not columns.was_read("age"):
        raise InputError(
            f"{columns.table.place}: no column gives the age, either at issue or attained by now.\n"
            + columns.table.source.at.cure_by_adding("columns: {age: HEADING}", "columns: {attained_age: HEADING}")
        )
    is_blank_or_negative = ~(issue_ages >= 0)
    columns.refuse("age", is_blank_or_negative, "{} gives no age at issue. Fill it in, or correct the time in force.")
    return issue_ages


def _exact_ages_at_issue(columns: PolicyColumns, implied_ages: Vector) -> Vector:
    """The ages in whole months between the two dates, so that no birthday is missed by a day's rounding.

    A row that lacks either date keeps the age that its time in force implies.
    """
    if not columns.was_read("issue_date"):
        return implied_ages
    birth_dates = columns.dates(columns.column("birth_date"))
    issue_dates = columns.dates(columns.column("issue_date"))
    birth_months = birth_dates.astype("datetime64[M]")
    issue_months = issue_dates.astype("datetime64[M]")
    calendar_months = (issue_months - birth_months).astype(float)
    is_last_month_incomplete = issue_dates - issue_months < birth_dates - birth_months
    whole_months = np.where(is_last_month_incomplete, calendar_months - 1, calendar_months)
    return np.where(np.isnat(birth_dates) | np.isnat(issue_dates), implied_ages, whole_months / 12)
