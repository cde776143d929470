"""Policy files: a row for each policy, or for each group of like policies."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from alm_cli.errors import counted
from alm_cli.liabilities.life.files.block_mortality import BlockMortality
from alm_cli.liabilities.life.files.current_benefits import with_current_benefits
from alm_cli.liabilities.life.files.indexation import IndexationBounds, read_indexation, read_indexation_bounds
from alm_cli.liabilities.life.files.other_lives import check_whose_rates
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.files.policy_doubts import check_unread_columns, refuse_other_meanings
from alm_cli.liabilities.life.files.policy_headings import open_policies
from alm_cli.liabilities.life.files.policy_terms import read_policy_terms
from alm_cli.liabilities.life.files.spouses import with_spouses
from alm_cli.liabilities.life.files.table_coverage import fit_to_tables
from alm_cli.liabilities.life.policies import CustomProduct, Policies
from alm_cli.loaders.account import is_identifier
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table


class PolicyFile(NamedTuple):
    """What a policy file gives."""

    policies: Policies
    """The policies that are in force."""
    indexation_bounds: list[IndexationBounds]
    """Each floor and cap that some policy has, in the order in which the policies number them."""
    row_names: Callable[[], list[str]]
    """Gives the name of each row that was read. That takes time, and is seldom wanted."""


def read_policies(
    source: Source,
    in_force_only: bool,
    mortality: BlockMortality,
    contracts: Mapping[str, CustomProduct],
    valuation_date: date | None,
    needs_whole_lives: bool,
    has_inflation: bool,
) -> PolicyFile:
    """Reads and checks a policy file. `needs_whole_lives` says that each death will be sampled."""
    columns = PolicyColumns(open_policies(source, valuation_date), valuation_date)
    follows_inflation, fixed_indexation = read_indexation(columns, has_inflation)
    policies, rows_in_force = read_policy_terms(
        columns, contracts, mortality, in_force_only=in_force_only, fixed_indexation=fixed_indexation
    )
    indexation, indexation_bounds = read_indexation_bounds(columns, follows_inflation)
    columns.refuse(
        "indexation",
        follows_inflation & ((policies.benefit_growth != 0) | policies.is_own_contract),
        "{} cannot go with a fixed benefit_growth, or a contract of your own. Clear one of them.",
    )
    policies = replace(policies, indexation=indexation)
    policies = with_current_benefits(columns, policies)
    policies = with_spouses(columns, policies, mortality)
    check_whose_rates(columns, policies, mortality)
    policies = _with_age_ratings(columns, policies)

    if needs_whole_lives:
        _refuse_fractional_lives(columns, policies)
    refuse_other_meanings(columns, policies)
    check_unread_columns(columns.table, policies)

    age_column = columns.column("age").take(rows_in_force)
    policies = fit_to_tables(policies.take(rows_in_force), age_column, mortality, list(contracts.values()))
    lives = policies.count.sum()
    benefits = policies.count @ policies.benefit
    source.reading.note(f"{counted(len(rows_in_force), 'row')}: {lives:,.10g} lives, with benefits of {benefits:,.2f}")
    return PolicyFile(policies, indexation_bounds, partial(_row_names, columns.table))


def _with_age_ratings(columns: PolicyColumns, policies: Policies) -> Policies:
    """Adds any years of age rating to the members' ages."""
    rated_ages = policies.issue_age + np.nan_to_num(columns.number("age_rating", may_be_negative=True))
    columns.refuse("age_rating", rated_ages < 0, "{} gives a negative age. Correct it.")
    return replace(policies, issue_age=rated_ages)


def _refuse_fractional_lives(columns: PolicyColumns, policies: Policies) -> None:
    at_table = columns.table.source.at
    at_block = at_table.parent
    cure = at_block.cure_by_adding("deaths: normal", "deaths: expected", "deaths: auto")
    complaint = f"{{}} is not a whole number of lives, so their deaths cannot be sampled.\n{cure}"
    columns.refuse("count", policies.count % 1 != 0, complaint)


def _row_names(table: Table) -> list[str]:
    """Each row's name: its cell in the first column that identifies rows, or else its place in the file."""
    identifiers = [index for index in table.unused_columns() if is_identifier(table.headings[index])]
    if not identifiers:
        return [table.sheet.line(row) for row in table.rows]
    labels, label_of_row = table.cells(identifiers[0]).distinct()
    return [labels[position] for position in label_of_row]
