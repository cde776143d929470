"""The headings that a policy file may have, and finding its table by them."""

from datetime import date

from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.contracts import PRODUCT
from alm_cli.loaders.adding_up import DATES_OF_DATA, refuse_alternative_rows
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.remarks import warn_if_dated_otherwise
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import Recogniser, open_table, row_naming

_SPOUSE = r"(spouse|dependant|dependent|partner|widow)( ?s)?"
_SYNONYMS = {
    "age": r"(issue|entry) age|age at (issue|entry)",
    "attained_age": r"current age|age (attained|current|now|today|at (the )?valuation( date)?)",
    "birth_date": r"date of birth|dob|d o b|birthday|born",
    "in_force": r"(time|years|months|duration) in force|(policy )?duration|elapsed",
    "issue_date": r"(policy )?(start|entry|inception|commencement|issue) date|date of (issue|entry)",
    "term": r"(policy|benefit|contract) term",
    "deferment": r"deferral|(deferred|deferral|deferment) period",
    "premium_term": r"(premium paying|premium payment) (term|period)",
    "premium": r"(regular|gross|modal|periodic|monthly|quarterly) premium",
    "annual_premium": r"(yearly|annuali[sz]ed) premium",
    "single_premium": r"purchase price|premium single",
    "benefit": r"sum (assured|insured)|face( amount| value)?|(death|annuity) benefit|(benefit|annuity) amount|"
    r"(monthly|quarterly) (annuity|pension|benefit)",
    "annual_benefit": r"(annual|yearly) (annuity|pension)",
    "current_benefit": r"current (monthly |quarterly )?(pension|annuity|benefit|payment)( amount)?|next payment",
    "current_annual_benefit": r"(current (annual|yearly)|(annual|yearly) current) (pension|annuity|benefit)( amount)?|"
    r"(annual|yearly) (pension|annuity) in payment",
    "benefit_growth": r"escalation( rate)?",
    "indexation": r"(increase|escalation|indexation) (type|basis)",
    "indexation_cap": r"(increase |escalation )?cap|max(imum)? increase",
    "indexation_floor": r"(increase |escalation )?floor|min(imum)? increase",
    "guarantee": r"guaranteed? (period|term)|period certain|certain period",
    "spouse_share": rf"{_SPOUSE} (pension|benefit|proportion|fraction|percent(age)?|share)|{_SPOUSE}|reversion(ary)?",
    "spouse_age": rf"{_SPOUSE} (current )?age",
    "spouse_birth_date": rf"{_SPOUSE} (date of birth|dob|birth date)",
    "spouse_age_difference": r"age (difference|gap)",
    "spouse_sex": rf"{_SPOUSE} (sex|gender)",
    "proportion_married": r"married|(percent(age)?|prop) married",
    "age_rating": r"age (adjustment|loading|set ?forward)",
    "benefit_step": "",
    "frequency": r"freq|(premium|payment) (freq|frequency|mode)|payments per",
    "count": r"lives|policies|pols? (if|count)|(number|no) of (lives|policies)|policy count",
    "sex": r"gender|(member|insured|life) (sex|gender)",
    "class": r"(risk|underwriting|mortality) class|smoker( status)?|(mortality )?table",
    "multiplier": r"mortality (multiplier|rating)",
}
"""The other headings that each column is known by, as patterns."""
_UNLESS = {
    "age": r"attained|current|now|today|valuation|retirement|vesting|maturity|expiry|spouse|second",
    "term": r"remaining|outstanding|unexpired|left|to run|premiums?|elapsed",
    "in_force": r"remaining|outstanding|unexpired|left",
    "premium": r"single|total|to date",
}
"""The words that make a heading mean something else."""
_ALSO_IN_MONTHS = ("in_force", "term", "deferment", "premium_term", "guarantee")

FIELDS = {
    "product": PRODUCT,
    **{name: Field(name, synonyms, unless=_UNLESS.get(name, "")) for name, synonyms in _SYNONYMS.items()},
    **{f"{name}_months": Field(f"{name}_months", unless=_UNLESS.get(name, "")) for name in _ALSO_IN_MONTHS},
}
_POLICIES = TableKind(
    "product and age",
    tuple(FIELDS.values()),
    harmless=r"policy|member|(policy ?)?holder|insured|client|customer|agent|broker|(sales )?channel|branch|office|"
    r"region|state|city|country|scheme|portfolio|entity|company|model point",
    holds_money=True,
)


def open_policies(source: Source, valuation_date: date | None) -> Table:
    """Finds the table of policies. One without a product is still known by its ages, so as to say what it lacks."""
    by_ages = [row_naming(source, FIELDS[name]) for name in ("age", "attained_age", "birth_date")]
    table = open_table(source, _POLICIES, _having_product_and_more(source), *by_ages)
    if table.find(PRODUCT) is None:
        cure = source.at.cure_by_adding("columns: {product: HEADING}", "defaults: {product: PRODUCT}")
        raise InputError(
            f"{table.place}: no column gives the product; the headings are {table.listed_headings()}.\n{cure}"
        )
    table.set_aside_notes(key_column(table), key_is_label=True)
    warn_if_dated_otherwise(table, valuation_date)
    refuse_alternative_rows(table, f"scenario|{DATES_OF_DATA}", by_labels=False)
    return table


def _having_product_and_more(source: Source) -> Recogniser:
    """A test of whether a row of headings names the product and at least one other field."""

    def recognises(row: list[str]) -> bool:
        if not row_naming(source, PRODUCT)(row):
            return False
        return sum(row_naming(source, field)(row) for field in FIELDS.values()) > 1

    return recognises


def key_column(table: Table) -> int:
    """The position of a column that every policy fills, and a row of totals does not."""
    for name in "product", "age", "attained_age":
        for position in matching_columns(table.source, table.headings, FIELDS[name]):
            if table.cells(position).is_filled.any():
                return position
    return 0
