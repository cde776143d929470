"""The columns of a policy file, in their several spellings and units."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.life.files.contracts import PRODUCT
from alm_cli.liabilities.life.mortality import AgeBasis, tabled_age
from alm_cli.loaders.adding_up import DATES_OF_DATA, refuse_stacked
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.finding import Recogniser, having, open_table
from alm_cli.loaders.headings import Field, Kind, words
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.payments import read_frequencies
from alm_cli.loaders.remarks import warn_if_dated_otherwise
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table, match
from alm_cli.loaders.times import needed_date, read_terms
from alm_cli.loaders.totals import check_total_rows
from alm_cli.loaders.units import amount_scale, read_amounts, read_rates, refuse_one_unit_for_unlike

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
_UNLESS = {
    "age": r"attained|current|now|today|valuation|retirement|vesting|maturity|expiry|spouse|second",
    "term": r"remaining|outstanding|unexpired|left|to run|premiums?|elapsed",
    "in_force": r"remaining|outstanding|unexpired|left",
    "premium": r"single|total|to date",
}
FIELDS = {"product": PRODUCT} | {name: Field(name, also, _UNLESS.get(name, "")) for name, also in _SYNONYMS.items()}
_IN_MONTHS = ("in_force", "term", "deferment", "premium_term", "guarantee")
FIELDS |= {f"{name}_months": Field(f"{name}_months", unless=_UNLESS.get(name, "")) for name in _IN_MONTHS}
_POLICIES = Kind(
    "product and age",
    tuple(FIELDS.values()),
    r"policy|member|(policy ?)?holder|insured|client|customer|agent|broker|(sales )?channel|branch|office|region|state|"
    r"city|country|scheme|portfolio|entity|company|model point",
    holds_money=True,
)


def open_policies(source: Source, valuation_date: date | None) -> Table:
    """Without a product, a file is still known by its ages, so that the message can say what it lacks."""
    ages = (having(source, FIELDS[name]) for name in ("age", "attained_age", "birth_date"))
    table = open_table(source, _POLICIES, _with_product_and_more(source), *ages)
    if table.find(PRODUCT) is None:
        cure = source.at.add("columns: {product: HEADING}", "defaults: {product: PRODUCT}")
        raise InputError(f"{table.place}: no column gives the product; the headings are {table.listed()}.\n{cure}")
    table.set_aside_notes(_key(table), key_is_label=True)
    warn_if_dated_otherwise(table, valuation_date)
    refuse_stacked(table, f"scenario|{DATES_OF_DATA}", by_labels=False)
    return table


def _with_product_and_more(source: Source) -> Recogniser:
    return lambda row: having(source, PRODUCT)(row) and sum(having(source, f)(row) for f in FIELDS.values()) > 1


def _key(table: Table) -> int:
    """A column that every policy fills, and a row of totals does not."""
    found = (match(table.source, table.headings, FIELDS[name]) for name in ("product", "age", "attained_age"))
    return next((index for indices in found for index in indices if table.cells(index).filled.any()), 0)


class PolicyColumns:
    """Each reading is NaN where the column is absent or the cell blank."""

    def __init__(self, table: Table, valuation_date: date | None) -> None:
        self.table, self._valuation_date = table, valuation_date
        self.product = table.required(PRODUCT)
        self._used: dict[str, Column] = {}
        self._amounts: list[Column] = []

    def column(self, name: str) -> Column:
        """For messages: the column that gave this, or else the product's."""
        return self._used.get(name, self.product)

    def optional(self, name: str) -> Column | None:
        if column := self.table.optional(FIELDS[name]):
            self._used[name] = column
        return column

    def number(self, name: str, may_be_negative: bool = False) -> Vector:
        if not (column := self.optional(name)):
            return self._absent()
        values = read_numbers(column, small=name != "count").values
        return values if may_be_negative else self._not_negative(column, values)

    def rate(self, name: str) -> Vector:
        return read_rates(column) if (column := self.optional(name)) else self._absent()

    def amount(self, name: str) -> Vector:
        if not (column := self.optional(name)):
            return self._absent()
        if name in ("premium", "benefit", "current_benefit") and re.search(
            r"\b(p ?a|year(ly)?|annu(al|m))\b", words(column.hint)
        ):
            yearly = "current_annual_benefit" if name == "current_benefit" else f"annual_{name}"
            raise InputError(
                f'{self.table.place}: "{column.heading}" is a yearly amount, but {name} is the amount of each payment.'
                + column.add(f'columns: {{{yearly}: "{column.heading}"}}')
            )
        amounts = read_amounts(column)
        check_total_rows(self.table, _key(self.table), self.table.require(FIELDS[name]), amounts)
        scale = amount_scale(column)
        self._amounts.append(column)
        refuse_one_unit_for_unlike(self._amounts)
        return (amounts if name == "benefit_step" else self._not_negative(column, amounts)) * scale

    def years(self, name: str) -> Vector:
        """From the column in years, or its twin in months."""
        may_be_negative = name == "in_force"  # For a policy that is yet to be issued.
        months, years = self.number(f"{name}_months", may_be_negative) / 12, self._absent()
        twin = self.table.find(FIELDS[f"{name}_months"])
        if (index := self.table.find(FIELDS[name], ignoring=twin)) is not None:
            column = self._used[name] = self.table.column(index, name)
            rows = np.flatnonzero(column.cells.filled & ~column.cells.matching(r"(?i)^(whole ?)?life$"))
            years[rows] = read_terms(column.take(rows)) if len(rows) else 0
            if not may_be_negative:
                self._not_negative(column, years)
        return self.either(name, years, f"{name}_months", months)

    def years_since(self, name: str) -> Vector:
        """In calendar months, so that an anniversary is a whole number of years."""
        if not (column := self.optional(name)):
            return self._absent()
        today = np.datetime64(needed_date(column, self._valuation_date))
        dates = read_dates(column, today.item().year - 99)
        column.refuse(
            (dates > today + 1) & name.endswith("birth_date"), "{} is after the valuation date. Correct the date."
        )
        starts, now = dates.astype("datetime64[M]"), today.astype("datetime64[M]")
        days = (today - now).astype(float) - (dates - starts).astype(float)
        at_month_end = (today + 1).astype("datetime64[M]") > now
        days = np.where(at_month_end & (days < 0), 0, days)
        years: Vector = ((now - starts).astype(float) + days / (365 / 12)) / 12
        years = np.where(dates > today + 1, years, np.maximum(years, 0))
        return np.where(np.isnat(dates), np.nan, years)

    def either(self, name: str, values: Vector, other: str, others: Vector, slack: float = 1e-6) -> Vector:
        """One thing that two columns can give. Where both do, they must agree."""
        self.column(other).refuse(
            abs(values - others) > slack * np.maximum(1, abs(values) * (slack < 1e-3)),
            f'{{}} does not agree with column "{self.column(name).heading}". Keep one of them.',
        )
        if name not in self._used and other in self._used:
            self._used[name] = self._used[other]
        return np.where(np.isnan(values), others, values)

    def frequencies(self) -> Indices:
        if column := self.optional("frequency"):
            return read_frequencies(column, np.ones(len(column), bool))
        self.table.source.reading.note("premiums and benefits are yearly, as no frequency is given")
        return np.ones(len(self.product), np.intp)

    def issue_ages(self, in_force: Vector, tables: Indices, bases: Sequence[AgeBasis | None]) -> Vector:
        """A stated age is taken as the table counts it. One from a date of birth is put on its table's basis."""
        stated = self.number("attained_age")
        attained = self.either("attained_age", stated, "birth_date", self.years_since("birth_date"), 1.0)
        at_issue = (attained - in_force).round(9)
        if "birth_date" in self._used:
            exact = self._exact_age_at_issue(at_issue)
            for index, basis in enumerate(bases):
                from_dates = np.isnan(stated) & (tables == index) & (basis not in (None, "exact"))
                at_issue = np.where(from_dates, tabled_age(exact, basis), at_issue)
        ages = self.either("age", self.number("age"), "attained_age", at_issue, 1.5)
        if "age" not in self._used:
            raise InputError(
                f"{self.table.place}: no column gives the age, either at issue or attained by now.\n"
                + self.table.source.at.add("columns: {age: HEADING}", "columns: {attained_age: HEADING}")
            )
        self.column("age").refuse(~(ages >= 0), "{} gives no age at issue. Fill it in, or correct the time in force.")
        return ages

    def _exact_age_at_issue(self, by_difference: Vector) -> Vector:
        """Between two dates, whole months are counted afresh, so that no birthday is missed by a day's rounding."""
        if "issue_date" not in self._used:
            return by_difference
        earliest = needed_date(self._used["issue_date"], self._valuation_date).year - 99
        born, issued = (read_dates(self._used[name], earliest) for name in ("birth_date", "issue_date"))
        birth_month, issue_month = born.astype("datetime64[M]"), issued.astype("datetime64[M]")
        months = (issue_month - birth_month).astype(float) - (issued - issue_month < born - birth_month)
        return np.where(np.isnat(born) | np.isnat(issued), by_difference, months / 12)

    def warn_of_blanks(self, name: str, blank: Mask, expected: Mask) -> None:
        """Where like policies have an amount, a blank is more likely one that was lost than a zero."""
        if (blank & expected).any() and (~blank & expected).any() and self.table.source.options.rows is None:
            column = self.column(name)
            lines = listing(map(self.table.sheet.line, self.table.rows[blank & expected]), 4)
            cure = self.table.source.at.add(f"defaults: {{{column.name}: 0}}")
            column.warn(f"it is blank on {lines}, and is taken as 0. Fill it in or, to confirm that: {cure}")

    def _absent(self) -> Vector:
        return np.full(len(self.product), np.nan)

    @staticmethod
    def _not_negative(column: Column, values: Vector) -> Vector:
        column.refuse(
            values < 0, "{} is negative. Correct the cell; premiums and benefits are both written as positive."
        )
        return values
