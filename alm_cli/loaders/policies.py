"""Policy files: a row per policy, or per group of like policies."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.errors import InputError, counted, listing, suggest
from alm_cli.liabilities.life.mortality import OLDEST_AGE, Basis
from alm_cli.liabilities.life.policies import HALF_A_DAY, Contract, Policies, Portfolio
from alm_cli.loaders.contracts import PRODUCT
from alm_cli.loaders.policy_columns import FIELDS, PolicyColumns
from alm_cli.loaders.table.headings import words
from alm_cli.loaders.table.source import Source
from alm_cli.loaders.table.table import match, open_table
from alm_cli.spec.document import At

PRODUCTS = ("term", "whole_life", "endowment", "pure_endowment", "annuity", "deferred_annuity")
_NAME = re.compile(
    r"(?:(level|increasing|decreasing) )?(?:immediate |temporary )?(.*?)(?: (?:life )?(?:assurance|insurance))?"
)
_OTHER_NAMES = {
    "whole_of_life": "whole_life",
    "wholelife": "whole_life",
    "term_life": "term",
    "life_annuity": "annuity",
}
_FOR_LIFE = 30_000  # Periods: longer than any table.


def read_policies(
    source: Source,
    basis: Basis,
    classes: list[str],
    contracts: Mapping[str, Contract],
    mortality: At,
    valuation_date: date | None,
    whole_lives: bool,
) -> Portfolio:
    """`classes` names the basis's tables. `whole_lives` says that deaths will be sampled one by one."""
    table = open_table(source, "product and age", lambda row: bool(match(source, row, PRODUCT)))
    table.set_aside_notes(table.require(PRODUCT), key_is_label=True)
    columns = PolicyColumns(table, valuation_date)
    policies = _terms(columns, contracts, _tables(columns, classes, mortality))
    policies = _within_tables(columns, policies, basis, list(contracts.values()), mortality)
    if whole_lives:
        cure = replace(source.at, key=source.at.key[:-1]).add("deaths: normal", "deaths: expected")
        columns.column("count").refuse(
            policies.count % 1 != 0, f"{{}} is not a whole number of lives, so their deaths cannot be sampled.\n{cure}"
        )
    table.finish(list(FIELDS.values()))
    columns.warn_of_unused()
    lives, benefits = policies.count.sum(), policies.count @ policies.benefit
    source.reading.note(f"{counted(len(table.rows), 'row')}: {lives:,.10g} lives, with benefits of {benefits:,.2f}")
    return Portfolio(policies, basis, list(contracts.values()))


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
                which == index, f"{{}} is not a product. {cure} Any other is described under contracts."
            )
        own.append(list(contracts).index(name) if name in contracts else -1)
        tags.append(() if name in contracts else (shape, kind))
    return np.array(own)[which], {
        tag: np.array([tag in t for t in tags])[which] for tag in (*PRODUCTS, "increasing", "decreasing")
    }


def _terms(columns: PolicyColumns, contracts: Mapping[str, Contract], table: Indices) -> Policies:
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
    refuse(
        "in_force",
        in_force >= np.where(own, ends, last / frequency) - HALF_A_DAY,
        "this policy has ended by the valuation date. Remove the row.",
    )

    premium = np.nan_to_num(
        columns.either(
            "premium", columns.amount("premium"), "annual_premium", columns.amount("annual_premium") / frequency, 0.01
        )
    )
    single = np.nan_to_num(columns.amount("single_premium"))
    yearly = columns.amount("annual_benefit")
    refuse("annual_benefit", (yearly > 0) & ~annuity, "{} is a yearly amount, which only an annuity has. Use benefit.")
    benefit = columns.either("benefit", columns.amount("benefit"), "annual_benefit", yearly / frequency, 0.01)
    refuse("benefit", np.isnan(benefit) & ~own, "this policy has no benefit. Fill it in, under the heading benefit.")
    paying = np.where(np.isnan(premium_term), np.where(annuity, deferred, last), premium_term)
    refuse(
        "premium",
        (premium > 0) & (paying == 0),
        "{} is a regular premium, with no time in which to pay it. For a purchase price, use single_premium.",
    )
    refuse("premium_term", paying > last, "{} is longer than the policy. Correct the cell.")

    growth, step = np.nan_to_num(columns.rate("benefit_growth")), np.nan_to_num(columns.amount("benefit_step"))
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
    step = np.where(level & is_a["decreasing"], -benefit / np.maximum(years, 1), step)
    refuse(
        "benefit_step",
        (step < 0) & ~(benefit + step * (years - 1) >= -1e-9),
        "{} takes the benefit below zero within the term.",
    )
    count = columns.number("count")
    if columns.table.source.options.rows is None:
        columns.column("count").refuse_blanks()
    multiplier = columns.number("multiplier")
    refuse(
        "multiplier", multiplier > 20, "{} is too large a multiple of the table's rates. For 150%, write 1.5 or 150%."
    )
    return Policies(
        count=np.nan_to_num(count, nan=1.0),
        table=table,
        issue_age=columns.issue_ages(in_force),
        in_force=in_force,
        multiplier=np.nan_to_num(multiplier, nan=1.0),
        frequency=frequency,
        contract=contract,
        benefit=np.nan_to_num(benefit, nan=1.0),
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
    )


def _tables(columns: PolicyColumns, classes: list[str], mortality: At) -> Indices:
    """A table is found by sex and class together, by class, or by sex."""
    keys = [column for name in ("sex", "class") if classes != [""] and (column := columns.optional(name))]
    if len(classes) == 1 and not keys:
        return np.zeros(len(columns.product), np.intp)
    if not keys:
        cure = columns.table.source.at.add("columns: {class: HEADING}")
        raise InputError(f"{columns.table.place}: no column of sex or class chooses among {listing(classes)}.\n{cure}")
    known = {_class_words(name): index for index, name in enumerate(classes)}
    (sexes, sex), (kinds, kind) = keys[0].cells.distinct(), keys[-1].cells.distinct()
    pairs, which = np.unique(sex * len(kinds) + kind, return_inverse=True)
    found: list[int] = []
    for first, second in ((sexes[pair // len(kinds)], kinds[pair % len(kinds)]) for pair in pairs):
        both, by_class, by_sex = (known.get(_class_words(name), -1) for name in (f"{first} {second}", second, first))
        if both < 0 <= min(by_class, by_sex) and by_class != by_sex:
            raise keys[-1].error(
                int(np.argmax(which == len(found))),
                f'both "{classes[by_sex]}" and "{classes[by_class]}" in {mortality.name} fit this policy. '
                f'Name a table "{first} {second}", or keep one kind of table.',
            )
        found.append(both if both >= 0 else max(by_class, by_sex))
    keys[-1].refuse(
        np.array(found)[which] < 0,
        f"{{}} has no table in {mortality.name}, which has {listing(classes)}. "
        "Add one, or use one column for every life.\n" + mortality.add("columns: {q: HEADING}"),
    )
    return np.array(found)[which]


def _class_words(name: str) -> str:
    same = {"m": "male", "males": "male", "men": "male", "f": "female", "females": "female", "women": "female"}
    return " ".join(same.get(word, word) for word in words(name).split() if word not in ("q", "qx"))


def _within_tables(
    columns: PolicyColumns, policies: Policies, basis: Basis, contracts: list[Contract], mortality: At
) -> Policies:
    """Checks that the tables cover every policy, and ends each when its life must have."""
    age, attained = columns.column("age"), policies.issue_age + policies.in_force
    age.refuse(attained >= OLDEST_AGE, "{} gives an age that no table reaches. Correct it.")
    row = policies.issue_age.astype(np.intp)
    past_birthday = policies.issue_age - row
    year = (past_birthday + policies.in_force + 1e-9).astype(np.intp)
    is_select = np.array([not np.allclose(t[:-1, 1:-1], t[1:, :-2], 0, 0, True) for t in basis.tables])[policies.table]
    ultimate = mortality.add("rates: ultimate")
    age.refuse(
        is_select & (past_birthday > 0),
        "{} gives no whole age at issue, which select rates need. Add a column issue_age with the age at which each "
        f"policy was rated, or ignore the select rates.\n{ultimate}",
    )
    end, is_dead = basis.years_covered(policies.table, row, year)
    age.refuse(
        is_select & (end == year),
        "the table has no select rate for a life issued at {}, this long in force.\n"
        + mortality.add("rates: ultimate", "select_ages: nearest"),
    )
    age.refuse(
        end == year,
        "the age today of a life aged {} is outside the mortality table. Correct it, or use a table that reaches it.",
    )
    covered = end - past_birthday
    lasts = np.where(
        policies.contract >= 0,
        np.array([*(c.times[-1] for c in contracts), 0])[policies.contract],
        policies.last_period / policies.frequency,
    )
    if (outlives := (lasts > covered + 1e-9) & ~is_dead).any():
        last_age = (row + end)[outlives][0] - 1
        age.refuse(
            outlives,
            f"this policy outlasts its mortality table, which ends at age {last_age} with a rate below 1. Shorten the "
            "policy, or have everyone die in the year after that age.\n" + mortality.add("close_table: true"),
        )
    next_period = np.ceil((policies.in_force - HALF_A_DAY) * policies.frequency)
    last = np.minimum(
        policies.last_period, np.maximum(np.ceil(covered * policies.frequency - 1e-9), next_period)
    ).astype(np.intp)
    return replace(
        policies,
        last_period=last,
        premium_periods=np.minimum(policies.premium_periods, last),
        pays_at_maturity=policies.pays_at_maturity & (last == policies.last_period),
    )
