"""Terms such as 3M, 10Y or a bare number, as years."""

import re
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, LONGEST_TERM
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.periods import is_period
from alm_cli.loaders.stated_units import TIME_UNITS, stated_unit
from alm_cli.loaders.text import words

UNITS_PER_YEAR = TIME_UNITS | {"weeks": DAYS_PER_YEAR / 7}
_SPELLINGS_BY_UNIT = {
    "years": r"y|yrs?|years?|j|jahre?n?|ans?|annees?",
    "quarters": r"q|qtrs?|quarters?|quartale?",
    "months": r"m|mos?|mths?|months?|monate?n?|mois",
    "weeks": r"w|wks?|weeks?",
    "days": r"d|days?|tage?n?",
}
_ANY_UNIT = "|".join(_SPELLINGS_BY_UNIT.values())
_COUNT_AND_UNIT = re.compile(rf"(?<![\d.,])(\d+(?:[.,]\d+)?)[ _-]*({_ANY_UNIT})(?![a-z])")
_UNIT_AND_COUNT = re.compile(rf"({_ANY_UNIT})[ _]?(\d+)")
_BANK_OF_CANADA_TERM = re.compile(r"zc(\d{3,4})yr")
"""The Bank of Canada's name for a term, which counts hundredths of a year."""
_NEGATIVE_NUMBER = re.compile(r"(?<!\w)[-−]\d")
_ROWS_SAMPLED = 200


class Term(NamedTuple):
    """A term that was written with its unit."""

    years: float
    series: str
    """The words around the term, which name the series that it belongs to: "sr" in SR_10Y."""


def unit_named(word: str) -> str | None:
    """The unit of time that a word in lower case stands for."""
    units = (unit for unit, spellings in _SPELLINGS_BY_UNIT.items() if re.fullmatch(spellings, word))
    return next(units, None)


def term_in(text: str) -> Term | None:
    """The term in text such as 3M, "1.5 Month", 1Y6M, "Year 2" or SR_10Y, or None if it holds none."""
    text = text.casefold()
    if text in ("on", "o/n", "overnight"):
        return Term(1 / DAYS_PER_YEAR, "")
    canadian = _BANK_OF_CANADA_TERM.fullmatch(text)
    if canadian:
        return Term(int(canadian[1]) / 100, "zc")
    unit_first = _UNIT_AND_COUNT.fullmatch(text)
    if unit_first:
        text = unit_first[2] + unit_first[1]

    parts = _COUNT_AND_UNIT.findall(text)
    units = [unit_named(word) or "" for _, word in parts]
    ends_in_odd_months = len(units) == 2 and units[0] != "months" and units[1] == "months"
    if not (len(units) == 1 or ends_in_odd_months) or _NEGATIVE_NUMBER.search(text):
        return None

    counts = [float(count.replace(",", ".")) for count, _ in parts]
    years = sum(count / UNITS_PER_YEAR[unit] for count, unit in zip(counts, units, strict=True))
    return Term(years, words(_COUNT_AND_UNIT.sub("", text)))


def time_unit(column: Column) -> str | None:
    """The unit of the column's bare numbers: the spec's, or else the last that the heading names."""
    units_from_the_end = (unit_named(word) for word in reversed(words(column.hint).split()))
    return stated_unit(column, TIME_UNITS) or next(filter(None, units_from_the_end), None)


def read_terms(column: Column) -> Vector:
    """The column's terms in years, from bare numbers or from terms that carry their unit."""
    column.refuse_blanks()
    unit = time_unit(column) or "years"
    years = _years_of_terms_with_units(column)
    numbers = read_numbers(column, small=unit != "days", blank=~np.isnan(years))
    column.refuse(numbers.has_unit, "{} is a percentage, not a term. Correct the cell, or choose another column.")
    years = np.where(np.isnan(years), numbers.values / UNITS_PER_YEAR[unit], years)

    if (years > LONGEST_TERM).any() and is_period(column.cells[0]):
        raise column.error(
            0, "{} is a calendar year, which does not say when. Give a full date, or the years from today."
        )
    column.refuse(
        years > LONGEST_TERM,
        f"{{}} is more than {LONGEST_TERM} years away. If these are not {unit}, say what they are."
        + column.cure_by_adding("units: months", "units: days"),
    )
    if not np.isnan(numbers.values).all():
        column.note(f"in {unit}")
    return years


def _years_of_terms_with_units(column: Column) -> Vector:
    """The years in each cell such as 3M, and NaN elsewhere, if the first rows or the last have such a cell."""
    sampled_rows = {*range(min(len(column), _ROWS_SAMPLED)), len(column) - 1}
    if not any(term_in(column.cells[row]) for row in sampled_rows):
        return np.full(len(column), np.nan)

    texts, text_of_row = column.cells.distinct()
    terms = [term_in(text) for text in texts]
    if len({term.series for term in terms if term}) > 1:
        series = np.array([term.series if term else "" for term in terms])[text_of_row]
        column.refuse(series != series[0], "{} is not a term like those above it. Write it like 3M or 10Y.")
    years: Vector = np.array([term.years if term else np.nan for term in terms])[text_of_row]
    return years
