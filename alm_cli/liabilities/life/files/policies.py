"""Policy files: a row per policy, or per group of like policies."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.errors import counted, suggest
from alm_cli.liabilities.life.files.other_lives import check_whose_rates
from alm_cli.liabilities.life.files.pensions import Bounds, at_issue, read_bounds, read_indexation, with_spouses
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns, open_policies
from alm_cli.liabilities.life.files.policy_doubts import heed_unread_columns, refuse_other_meanings
from alm_cli.liabilities.life.files.policy_tables import Mortality, table_of_each, within_tables
from alm_cli.liabilities.life.policies import HALF_A_DAY, Contract, Policies
from alm_cli.loaders.account import is_identifier
from alm_cli.loaders.headings import as_yaml, words
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table

PRODUCTS = ("term", "whole_life", "endowment", "pure_endowment", "annuity", "deferred_annuity")
_NAME = re.compile(
    r"(?:(level|increasing|decreasing) )?(?:immediate |temporary )?(.*?)(?: (?:life )?(?:assurance|insurance))?"
)
_OTHER_NAMES = {
    "whole_of_life": "whole_life",
    "wholelife": "whole_life",
    "term_life": "term",
    "pensioner": "annuity",
    "pension": "annuity",
    "deferred": "deferred_annuity",
    "deferred_pension": "deferred_annuity",
    "life_annuity": "annuity",
}
_FOR_LIFE = 30_000  # Periods: longer than any table.


def read_policies(
    source: Source,
    in_force_only: bool,
    mortality: Mortality,
    contracts: Mapping[str, Contract],
    valuation_date: date | None,
    whole_lives: bool,
    has_inflation: bool,
) -> tuple[Policies, Bounds, Callable[[], list[str]]]:
    """With the bounds on their indexation, and each row's name. `whole_lives` says that each death will be sampled."""
    columns = PolicyColumns(open_policies(source, valuation_date), valuation_date)
    follows, fixed_growth = read_indexation(columns, has_inflation)
    policies, in_force = _terms(columns, contracts, mortality, in_force_only, fixed_growth)
    indexation, bounds = read_bounds(columns, follows)
    columns.column("indexation").refuse(
        follows & ((policies.benefit_growth != 0) | (policies.contract >= 0)),
        "{} cannot go with a fixed benefit_growth, or a contract of your own. Clear one of them.",
    )
    current = np.where(np.isnan(policies.benefit), _current(columns, policies), np.nan)
    policies = with_spouses(columns, at_issue(columns, replace(policies, indexation=indexation), current), mortality)
    check_whose_rates(columns, policies, mortality)
    policies = replace(policies, issue_age=policies.issue_age + np.nan_to_num(columns.number("age_rating", True)))
    columns.column("age_rating").refuse(policies.issue_age < 0, "{} gives a negative age. Correct it.")
    if whole_lives:
        cure = replace(source.at, key=source.at.key[:-1]).add("deaths: normal", "deaths: expected", "deaths: auto")
        columns.column("count").refuse(
            policies.count % 1 != 0, f"{{}} is not a whole number of lives, so their deaths cannot be sampled.\n{cure}"
        )
    refuse_other_meanings(columns, policies)
    heed_unread_columns(columns.table, policies)
    ages = columns.column("age").take(in_force)
    policies = within_tables(ages, policies.take(in_force), mortality, list(contracts.values()))
    lives, benefits = policies.count.sum(), policies.count @ policies.benefit
    source.reading.note(f"{counted(len(in_force), 'row')}: {lives:,.10g} lives, with benefits of {benefits:,.2f}")
    return policies, bounds, partial(_names, columns.table)


def _names(table: Table) -> list[str]:
    """By the first column that identifies rows, or else by their places."""
    for index in (index for index in table.unused() if is_identifier(table.headings[index])):
        labels, which = table.cells(index).distinct()
        return [labels[number] for number in which]
    return list(map(table.sheet.line, table.rows))


def _current(columns: PolicyColumns, policies: Policies) -> Vector:
    """The next payment, for the rows that give no other amount."""
    each, yearly = columns.amount("current_benefit"), columns.amount("current_annual_benefit")
    complaint = "{} is a yearly amount, which only an annuity has. Use current_benefit."
    columns.column("current_annual_benefit").refuse((yearly > 0) & ~policies.pays_annuity, complaint)
    current = columns.either("current_benefit", each, "current_annual_benefit", yearly / policies.frequency, 0.01)
    columns.column("benefit").refuse(
        np.isnan(policies.benefit) & np.isnan(current),
        "this policy has no benefit. Fill it in, or name its column."
        + columns.product.add("columns: {benefit: HEADING}"),
    )
    columns.column("current_benefit").refuse(
        ~np.isnan(policies.benefit + current), "{} stands beside a benefit at the start. Name one of them under ignore."
    )
    return current


def _rows_in_force(columns: PolicyColumns, in_force: Vector, lasts: Vector, in_force_only: bool) -> Indices:
    """A policy that ended some time ago may be a sign of a misread term or unit, so the spec must allow it."""
    column, is_future, has_ended = columns.column("in_force"), in_force < 0, in_force >= lasts - HALF_A_DAY
    rows, cure = np.flatnonzero(~is_future & ~has_ended), column.add("in_force_only: true")
    if not len(rows):
        raise column.error(0, "this policy has ended or is yet to be issued, like all the others. Check the terms.")
    if not in_force_only:
        column.refuse(
            in_force > lasts + HALF_A_DAY,
            "this policy has ended before the valuation date. Check its term and time in force or, if such policies "
            "are to be left out, say so." + cure,
        )
    if len(rows) < len(in_force):
        left_out = f"{is_future.sum():,} policies that are yet to be issued and {has_ended.sum():,} that have ended"
        column.note(f"left out {left_out}")
        if not in_force_only:
            column.warn(f"{left_out} are left out. To confirm that:{cure}")
    return rows


def _products(columns: PolicyColumns, contracts: Mapping[str, Contract]) -> tuple[Indices, dict[str, Mask]]:
    """Each row's own contract, or -1; and which rows are of each product and shape."""
    columns.product.refuse_blanks()
    labels, which = columns.product.cells.distinct()
    own, tags = [], []
    for index, name in enumerate(map(words, labels)):
        shape, kind = parts.groups() if (parts := _NAME.fullmatch(name)) else ("", "")
        kind = _OTHER_NAMES.get(kind.replace(" ", "_"), kind.replace(" ", "_"))
        if name not in contracts and kind not in PRODUCTS:
            cure = suggest(name.replace(" ", "_"), [*PRODUCTS, *contracts])
            columns.product.refuse(
                which == index,
                f"{{}} is not a product. {cure} Describe a product of your own under contracts, or say which of ours "
                "a code stands for."
                + columns.product.add(f"values: {{product: {{{as_yaml(labels[index])}: PRODUCT}}}}"),
            )
        own.append(list(contracts).index(name) if name in contracts else -1)
        tags.append(() if name in contracts else (shape, kind))
    return np.array(own)[which], {
        tag: np.array([tag in t for t in tags])[which] for tag in (*PRODUCTS, "increasing", "decreasing")
    }


def _terms(
    columns: PolicyColumns,
    contracts: Mapping[str, Contract],
    mortality: Mortality,
    in_force_only: bool,
    fixed_growth: Vector,
) -> tuple[Policies, Indices]:
    """Every row's policy, and which of them are in force."""
    table = table_of_each(columns, mortality)
    bases = [rates.age_basis for rates in mortality.tables.values()]
    contract, is_a = _products(columns, contracts)
    own, annuity, frequency = contract >= 0, is_a["annuity"] | is_a["deferred_annuity"], columns.frequencies()

    def periods(name: str) -> Vector:
        count = columns.years(name) * frequency
        columns.column(name).refuse(
            abs(count - count.round()) > 0.01,
            "{} is not a whole number of payment periods. Correct it, or the frequency.",
        )
        return count.round()

    def refuse(name: str, bad: Mask, complaint: str) -> None:
        columns.column(name).refuse(bad, complaint)

    term, deferred, premium_term = periods("term"), np.nan_to_num(periods("deferment")), periods("premium_term")
    refuse("term", np.isnan(term) & ~(own | annuity | is_a["whole_life"]), "this policy needs a term or term_months.")
    refuse(
        "term",
        (term > 0) & is_a["whole_life"],
        "a whole-life policy has no term. Leave it blank, or use the product term.",
    )
    refuse(
        "term", (term == 0) & ~(own | is_a["whole_life"]), "the term is zero. For payments for life, leave it blank."
    )
    refuse("deferment", (deferred == 0) & is_a["deferred_annuity"], "a deferred annuity needs a deferment.")
    last = np.where(term > 0, deferred + term, _FOR_LIFE)
    in_force = columns.either(
        "in_force", columns.years("in_force"), "issue_date", columns.years_since("issue_date"), 1.0
    )
    refuse(
        "in_force",
        np.isnan(in_force)
        & (columns.column("in_force") is not columns.product)
        & (columns.table.source.options.rows is None),
        "the time in force is blank. Write 0 for a new policy.",
    )
    in_force = np.nan_to_num(in_force)
    ends = np.array([*(c.times[-1] + 2 * HALF_A_DAY for c in contracts.values()), 0])[contract]
    rows = _rows_in_force(columns, in_force, np.where(own, ends, last / frequency), in_force_only)

    premium = columns.either(
        "premium", columns.amount("premium"), "annual_premium", columns.amount("annual_premium") / frequency, 0.01
    )
    single = np.nan_to_num(columns.amount("single_premium"))
    columns.warn_of_blanks("premium", np.isnan(premium), ~(own | annuity) & (single == 0))
    premium = np.nan_to_num(premium)
    yearly = columns.amount("annual_benefit")
    refuse("annual_benefit", (yearly > 0) & ~annuity, "{} is a yearly amount, which only an annuity has. Use benefit.")
    benefit = columns.either("benefit", columns.amount("benefit"), "annual_benefit", yearly / frequency, 0.01)
    guarantee = np.nan_to_num(periods("guarantee"))
    refuse("guarantee", (guarantee > 0) & ~annuity, "{} is a guarantee, which only an annuity has. Clear it.")
    paying = np.where(np.isnan(premium_term), np.where(annuity, deferred, last), premium_term)
    refuse(
        "premium",
        (premium > 0) & (paying == 0),
        "{} is a regular premium, with no time in which to pay it. For a purchase price, use single_premium.",
    )
    refuse("premium_term", paying > last, "{} is longer than the policy. Correct the cell.")

    growth = columns.either("benefit_growth", columns.rate("benefit_growth"), "indexation", fixed_growth)
    growth, step = np.nan_to_num(growth), np.nan_to_num(columns.amount("benefit_step"))
    level, years = (growth == 0) & (step == 0), np.ceil(term / frequency)
    refuse(
        "product",
        level & (is_a["increasing"] | (is_a["decreasing"] & ~(term > 0))),
        "{} needs a benefit_growth or a benefit_step.",
    )
    refuse(
        "product",
        own & ~(level & (premium + single + deferred == 0)),
        "{} takes its premiums and its shape from contracts. Leave those cells blank.",
    )
    refuse(
        "product", level & is_a["decreasing"] & np.isnan(benefit), "{} needs its benefit at issue, or a benefit_step."
    )
    step = np.where(level & is_a["decreasing"], -benefit / np.maximum(years, 1), step)
    refuse(
        "benefit_step",
        (step < 0) & ~np.isnan(benefit) & ~(benefit + step * (years - 1) >= -1e-9),
        "{} takes the benefit below zero within the term.",
    )
    count = columns.number("count")
    if columns.table.source.options.rows is None:
        columns.column("count").refuse_blanks()
    multiplier = columns.number("multiplier")
    refuse(
        "multiplier", multiplier > 20, "{} is too large a multiple of the table's rates. For 150%, write 1.5 or 150%."
    )
    policies = Policies(
        count=np.nan_to_num(count, nan=1.0),
        table=table,
        issue_age=columns.issue_ages(in_force, table, bases),
        in_force=in_force,
        multiplier=np.nan_to_num(multiplier, nan=1.0),
        frequency=frequency,
        contract=contract,
        benefit=np.where(own & np.isnan(benefit), 1.0, benefit),
        pays_on_death=is_a["term"] | is_a["whole_life"] | is_a["endowment"],
        pays_annuity=annuity,
        pays_at_maturity=is_a["endowment"] | is_a["pure_endowment"],
        deferred_periods=deferred.astype(np.intp),
        last_period=last.astype(np.intp),
        benefit_growth=growth,
        benefit_step=step,
        premium=premium,
        premium_periods=paying.astype(np.intp),
        single_premium=single,
        guaranteed_until=np.where(guarantee > 0, np.minimum(deferred + guarantee, last), 0).astype(np.intp),
        indexation=np.full(len(table), -1),
        spouse_share=np.zeros(len(table)),
        married=np.ones(len(table)),
        spouse_table=np.zeros_like(table),
        spouse_age=np.zeros(len(table)),
        is_alive=np.ones(len(table), bool),
        row=np.arange(len(table)),
    )
    return policies, rows
