"""The columns of a policy file, in their several spellings and units."""

import re
from datetime import date

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError, listing
from alm_cli.loaders.bonds import read_frequencies
from alm_cli.loaders.contracts import PRODUCT
from alm_cli.loaders.table.column import Column
from alm_cli.loaders.table.dates import read_dates
from alm_cli.loaders.table.headings import Field, words
from alm_cli.loaders.table.numbers import read_numbers
from alm_cli.loaders.table.table import Table
from alm_cli.loaders.table.times import needed_date, read_terms
from alm_cli.loaders.table.totals import check_total_rows
from alm_cli.loaders.table.units import amount_scale, read_amounts, read_rates, refuse_one_unit_for_unlike

_SYNONYMS = {
    "age": r"(issue|entry) age|age at (issue|entry)",
    "attained_age": r"current age|age (attained|current|now|today|at (the )?valuation( date)?)",
    "birth_date": r"date of birth|dob",
    "in_force": r"(time|years|months|duration) in force|(policy )?duration|elapsed",
    "issue_date": r"(start|entry|inception|commencement) date|date of issue",
    "term": r"(policy|benefit|contract) term",
    "deferment": r"deferral|(deferred|deferral|deferment) period",
    "premium_term": r"(premium paying|premium payment) (term|period)",
    "premium": r"(regular|gross|modal|periodic) premium",
    "annual_premium": r"(yearly|annuali[sz]ed) premium",
    "single_premium": r"purchase price|premium single",
    "benefit": r"sum (assured|insured)|face( amount| value)?|(death|annuity) benefit|(benefit|annuity) amount",
    "annual_benefit": r"(annual|yearly) (annuity|pension)",
    "benefit_growth": r"escalation( rate)?|indexation",
    "benefit_step": "",
    "frequency": r"freq|(premium|payment) (frequency|mode)|payments per",
    "count": r"lives|policies|(number|no) of (lives|policies)|policy count",
    "sex": r"gender",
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
_NOT_IN_FORCE = r"(?i)^(lapsed?|surrender(ed)?|dead|deceased|matured|cancell?ed|expired|terminated|inactive|paid.?up)$"
_DATE_OR_MODE = (
    r"(?i)^(\d+[-/. ]\w+[-/., ]+\d+|\pL{3,9}[- ]\d\d?,? \d{4}|monthly|quarterly|(half|semi).?(year|annual)(ly)?)$"
)
_IN_MONTHS = ("in_force", "term", "deferment", "premium_term")
FIELDS |= {f"{name}_months": Field(f"{name}_months", unless=_UNLESS.get(name, "")) for name in _IN_MONTHS}


class PolicyColumns:
    """Each reading is NaN where the column is absent or the cell blank."""

    def __init__(self, table: Table, valuation_date: date | None) -> None:
        self.table, self._valuation_date = table, valuation_date
        self.product = table.column(table.require(PRODUCT), "product")
        self._used: dict[str, Column] = {}
        self._amounts: list[Column] = []

    def column(self, name: str) -> Column:
        """For messages: the column that gave this, or else the product's."""
        return self._used.get(name, self.product)

    def optional(self, name: str) -> Column | None:
        if column := self.table.optional(FIELDS[name]):
            self._used[name] = column
        return column

    def number(self, name: str) -> Vector:
        column = self.optional(name)
        return (
            self._not_negative(column, read_numbers(column, small=name != "count").values) if column else self._absent()
        )

    def rate(self, name: str) -> Vector:
        return read_rates(column) if (column := self.optional(name)) else self._absent()

    def amount(self, name: str) -> Vector:
        if not (column := self.optional(name)):
            return self._absent()
        if name in ("premium", "benefit") and re.search(r"\b(p ?a|year(ly)?|annu(al|m))\b", words(column.hint)):
            raise InputError(
                f'{self.table.place}: "{column.heading}" is a yearly amount, but {name} is the amount of each payment.'
                + column.add(f'columns: {{annual_{name}: "{column.heading}"}}')
            )
        amounts = read_amounts(column)
        check_total_rows(self.table, self.table.require(PRODUCT), self.table.require(FIELDS[name]), amounts)
        scale = amount_scale(column)
        self._amounts.append(column)
        refuse_one_unit_for_unlike(self._amounts)
        return (amounts if name == "benefit_step" else self._not_negative(column, amounts)) * scale

    def years(self, name: str) -> Vector:
        """From the column in years, or its twin in months."""
        months, years = self.number(f"{name}_months") / 12, self._absent()
        twin = self.table.find(FIELDS[f"{name}_months"])
        if (index := self.table.find(FIELDS[name], ignoring=twin)) is not None:
            column = self._used[name] = self.table.column(index, name)
            rows = np.flatnonzero(column.cells.filled & ~column.cells.matching(r"(?i)^(whole ?)?life$"))
            years[rows] = read_terms(column.take(rows)) if len(rows) else 0
            self._not_negative(column, years)
        return self.either(name, years, f"{name}_months", months)

    def years_since(self, name: str) -> Vector:
        """In calendar months, so that an anniversary is a whole number of years."""
        if not (column := self.optional(name)):
            return self._absent()
        today = np.datetime64(needed_date(column, self._valuation_date))
        dates = read_dates(column, today.item().year - 99)
        column.refuse(dates > today + 1, "{} is after the valuation date. Remove the row, or correct the date.")
        starts, now = dates.astype("datetime64[M]"), today.astype("datetime64[M]")
        days = (today - now).astype(float) - (dates - starts).astype(float)
        at_month_end = (today + 1).astype("datetime64[M]") > now
        days = np.where(at_month_end & (days < 0), 0, days)
        years: Vector = np.maximum((now - starts).astype(float) + days / (365 / 12), 0) / 12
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

    def issue_ages(self, in_force: Vector) -> Vector:
        attained = self.either(
            "attained_age", self.number("attained_age"), "birth_date", self.years_since("birth_date"), 1.0
        )
        ages = self.either("age", self.number("age"), "attained_age", (attained - in_force).round(9), 1.5)
        if "age" not in self._used:
            raise InputError(
                f"{self.table.place}: no column gives the age, either at issue or attained by now.\n"
                + self.table.source.at.add("columns: {age: HEADING}", "columns: {attained_age: HEADING}")
            )
        self.column("age").refuse(~(ages >= 0), "{} gives no age at issue. Fill it in, or correct the time in force.")
        return ages

    def warn_of_unused(self) -> None:
        """Names and addresses cannot change a value. Numbers, dates and a policy's state may."""
        table, doubtful = self.table, []
        for index in table.unused():
            heading, cells = table.headings[index], table.sheet.columns[index].take(table.rows)
            if (ended := cells.matching(_NOT_IN_FORCE)).any():
                table.source.reading.warnings.append(
                    f'{table.sheet.label}: "{heading}" is not used, so every policy is valued as in force, including '
                    f'those marked "{cells[int(np.argmax(ended))]}". To leave them out: '
                    + table.source.at.add(f'where: {{"{heading}": VALUE_TO_KEEP}}')
                )
            elif not re.search(r"\b(id|no|nr|number|ref)\b", words(heading)) and (
                table.is_numeric(index) or cells.take(np.flatnonzero(cells.filled)[:50]).matching(_DATE_OR_MODE).any()
            ):
                doubtful.append(heading)
        if doubtful:
            table.source.reading.warnings.append(
                f"{table.sheet.label}: these columns of numbers, dates or frequencies are not used: "
                f"{listing(doubtful)}. If one matters: {table.source.at.add('columns: {OUR_NAME: HEADING}')}"
            )

    def _absent(self) -> Vector:
        return np.full(len(self.product), np.nan)

    @staticmethod
    def _not_negative(column: Column, values: Vector) -> Vector:
        column.refuse(
            values < 0, "{} is negative. Correct the cell; premiums and benefits are both written as positive."
        )
        return values
