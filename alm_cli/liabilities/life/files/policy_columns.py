"""The columns of a policy file, read as numbers, rates, amounts and times in their several spellings and units."""

import re
from datetime import date

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask, Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.life.files.contracts import PRODUCT
from alm_cli.liabilities.life.files.policy_headings import FIELDS, key_column
from alm_cli.loaders.amounts import amount_scale, read_amounts, refuse_mixed_scales
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.payments import read_frequencies
from alm_cli.loaders.rates import read_rates
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import read_terms
from alm_cli.loaders.text import words
from alm_cli.loaders.times import require_valuation_date
from alm_cli.loaders.totals import check_total_rows

A_CENT = 0.01
"""The tolerance between an amount for each period and the same amount given for a year."""

_YEARLY_TWINS = {"premium": "annual_premium", "benefit": "annual_benefit", "current_benefit": "current_annual_benefit"}
"""The amounts that are for each period, with the field that gives each for a year."""
_YEARLY_WORDS = re.compile(r"\b(p ?a|year(ly)?|annu(al|m))\b")
_RELATIVE_TOLERANCE = 1e-6
_PERIOD_TOLERANCE = 0.01
_DAYS_PER_MONTH = 365 / 12
_YEARS_BACK_FOR_TWO_DIGITS = 99
"""A year that is written with two digits is taken to be no further back than this."""


class PolicyColumns:
    """A policy file's columns, by the names of their fields.

    Each method that reads gives a value for every row, which is NaN where the column is absent or the cell blank.
    """

    def __init__(self, table: Table, valuation_date: date | None) -> None:
        self.table = table
        self.product = table.required_column(PRODUCT)
        self._valuation_date = valuation_date
        self._columns_read: dict[str, Column] = {}
        self._amount_columns: list[Column] = []

    @property
    def row_count(self) -> int:
        return len(self.product)

    @property
    def is_from_file(self) -> bool:
        """Whether the rows come from a file. Where they are written in the spec, a blank is just a key left out."""
        return self.table.source.options.rows is None

    def was_read(self, name: str) -> bool:
        """Whether a column has been found and read for this field."""
        return name in self._columns_read

    def column(self, name: str) -> Column:
        """The column to name in a message about this field: the one that gave it, or else the product's."""
        return self._columns_read.get(name, self.product)

    def refuse(self, name: str, is_bad: Mask, complaint: str) -> None:
        """Stops if any row is bad, pointing at its cell for this field."""
        self.column(name).refuse(is_bad, complaint)

    def optional(self, name: str) -> Column | None:
        column = self.table.optional_column(FIELDS[name])
        if column:
            self._columns_read[name] = column
        return column

    def blanks(self) -> Vector:
        return np.full(self.row_count, np.nan)

    def number(self, name: str, *, may_be_negative: bool = False) -> Vector:
        column = self.optional(name)
        if not column:
            return self.blanks()
        numbers = read_numbers(column, small=name != "count").values
        if not may_be_negative:
            _refuse_negatives(column, numbers)
        return numbers

    def rate(self, name: str) -> Vector:
        column = self.optional(name)
        return read_rates(column) if column else self.blanks()

    def amount(self, name: str, *, may_be_negative: bool = False) -> Vector:
        """Amounts of money, checked against any rows of totals and scaled by their unit."""
        column = self.optional(name)
        if not column:
            return self.blanks()
        if name in _YEARLY_TWINS and _YEARLY_WORDS.search(words(column.hint)):
            raise InputError(
                f'{self.table.place}: "{column.heading}" is a yearly amount, but {name} is the amount of each payment.'
                + column.cure_by_adding(f'columns: {{{_YEARLY_TWINS[name]}: "{column.heading}"}}')
            )

        amounts = read_amounts(column)
        check_total_rows(self.table, key_column(self.table), self.table.require(FIELDS[name]), amounts)
        scale = amount_scale(column)
        self._amount_columns.append(column)
        refuse_mixed_scales(self._amount_columns)
        if not may_be_negative:
            _refuse_negatives(column, amounts)
        return amounts * scale

    def years(self, name: str, *, may_be_negative: bool = False) -> Vector:
        """Times in years, from the column in years or from its twin in months. "Life" counts as a blank."""
        months_name = f"{name}_months"
        from_months = self.number(months_name, may_be_negative=may_be_negative) / 12
        years = self.blanks()
        position = self.table.find(FIELDS[name], ignoring=self.table.find(FIELDS[months_name]))
        if position is not None:
            column = self.table.column(position, name)
            self._columns_read[name] = column
            rows = np.flatnonzero(column.cells.is_filled & ~column.cells.matching(r"(?i)^(whole ?)?life$"))
            if len(rows):
                years[rows] = read_terms(column.take(rows))
            if not may_be_negative:
                _refuse_negatives(column, years)
        return self.either(name, years, months_name, from_months)

    def periods(self, name: str, frequency: Indices) -> Vector:
        """Times as whole numbers of payment periods."""
        periods = self.years(name) * frequency
        self.refuse(
            name,
            abs(periods - periods.round()) > _PERIOD_TOLERANCE,
            "{} is not a whole number of payment periods. Correct it, or the frequency.",
        )
        return periods.round()

    def dates(self, column: Column) -> NDArray[np.datetime64]:
        """A column's dates, which need a valuation date. They are NaT where a cell is blank."""
        valuation_year = require_valuation_date(column, self._valuation_date).year
        return read_dates(column, valuation_year - _YEARS_BACK_FOR_TWO_DIGITS)

    def years_since(self, name: str) -> Vector:
        """The years from each date to the valuation date, in calendar months so that an anniversary is a whole number.

        The day after the valuation date counts as that date itself. Any later date gives a negative time.
        """
        column = self.optional(name)
        if not column:
            return self.blanks()
        today = np.datetime64(require_valuation_date(column, self._valuation_date))
        dates = self.dates(column)
        is_future = dates > today + 1
        if name.endswith("birth_date"):
            column.refuse(is_future, "{} is after the valuation date. Correct the date.")

        their_months = dates.astype("datetime64[M]")
        this_month = today.astype("datetime64[M]")
        months = (this_month - their_months).astype(float)
        odd_days = (today - this_month).astype(float) - (dates - their_months).astype(float)
        is_month_end = (today + 1).astype("datetime64[M]") > this_month
        odd_days = np.where(is_month_end & (odd_days < 0), 0, odd_days)  # From 31 May to 30 June is a whole month.

        years: Vector = (months + odd_days / _DAYS_PER_MONTH) / 12
        years = np.where(is_future, years, np.maximum(years, 0))
        return np.where(np.isnat(dates), np.nan, years)

    def either(
        self, name: str, values: Vector, other_name: str, other_values: Vector, *, tolerance: float | None = None
    ) -> Vector:
        """A value that two columns can give. Where both do, they must agree within `tolerance`, or else to rounding."""
        largest_gaps = _RELATIVE_TOLERANCE * np.maximum(1, abs(values)) if tolerance is None else tolerance
        self.refuse(
            other_name,
            abs(values - other_values) > largest_gaps,
            f'{{}} does not agree with column "{self.column(name).heading}". Keep one of them.',
        )
        if self.was_read(other_name) and not self.was_read(name):
            self._columns_read[name] = self._columns_read[other_name]
        return np.where(np.isnan(values), other_values, values)

    def frequencies(self) -> Indices:
        """The number of periods in each policy's year."""
        column = self.optional("frequency")
        if column:
            return read_frequencies(column, np.ones(len(column), bool))
        self.table.source.reading.note("premiums and benefits are yearly, as no frequency is given")
        return np.ones(self.row_count, np.intp)

    def warn_of_blanks(self, name: str, *, is_blank: Mask, is_expected: Mask) -> None:
        """Warns of blanks where like policies have an amount, since they are more likely lost than zero."""
        is_lacking = is_blank & is_expected
        others_have_one = (~is_blank & is_expected).any()
        if is_lacking.any() and others_have_one and self.is_from_file:
            column = self.column(name)
            lines = listing(map(self.table.sheet.line, self.table.rows[is_lacking]), 4)
            cure = self.table.source.at.cure_by_adding(f"defaults: {{{column.name}: 0}}")
            column.warn(f"it is blank on {lines}, and is taken as 0. Fill it in or, to confirm that: {cure}")


def _refuse_negatives(column: Column, values: Vector) -> None:
    column.refuse(values < 0, "{} is negative. Correct the cell; premiums and benefits are both written as positive.")
