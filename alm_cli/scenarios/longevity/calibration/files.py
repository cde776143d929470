"""Deaths, exposures or death rates by year and age, as the Human Mortality Database gives them."""

import re

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.stated_units import PROBABILITY_UNITS, stated_unit
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.text import quoted, words
from alm_cli.scenarios.longevity.files import CENTRAL_RATE, first_naming_a_quantity, titles_of

_YEAR = Field("year", "calendar year")
_AGE = Field("age")
_HEADINGS_BY_KEY = {
    "deaths": "deaths?",
    "exposures": "exposures?",
    "death_rates": rf"{CENTRAL_RATE}|((death|mortality) )?rates?",
}
_RATE_QUANTITIES = {"central rates", "death rates", "forces of mortality"}
_PER_HEAD = r"\b(per|pro|pour) (1|100|thousand)\b|\bmortality rates?\b"
_GIVE_AS_RATES = "Give the file as  death_rates: FILE  in place of both deaths and exposures."


def read_mortality_history(source: Source, key: str, sex: str, ages: tuple[int, int]) -> tuple[Vector, Matrix]:
    """The years, and the values with a row for each year and a column for each age from the first to the last.

    `key` is the spec's key for the table: deaths, exposures or death_rates. The column that is read is headed with
    that quantity, or with the sex.
    """
    first_age, last_age = ages
    value_field = Field("value", f"{_HEADINGS_BY_KEY[key]}|{sex}s?")
    kind = TableKind("year, age and a count", (_YEAR, _AGE, value_field), ".*")
    table = open_table(source, kind, row_naming(source, _YEAR, _AGE))
    table.set_aside_notes(table.require(_YEAR))

    all_ages = read_numbers(table.required_column(_AGE).without_open_end(), small=True).values
    is_in_range = (all_ages >= first_age) & (all_ages <= last_age)
    table.rows = table.rows[is_in_range]
    if not is_in_range.any():
        raise InputError(f"{table.place}: it has no ages from {first_age} to {last_age}. Choose others with ages.")
    age_positions = (all_ages[is_in_range] - first_age).astype(np.intp)

    value_column = table.required_column(value_field)
    row_years = read_numbers(table.required_column(_YEAR)).values
    years, year_positions = np.unique(row_years, return_inverse=True)
    values = _read_values(table, value_column, key)

    by_year_and_age = np.full((len(years), last_age - first_age + 1), np.nan)
    by_year_and_age[year_positions, age_positions] = values
    if np.isnan(by_year_and_age).any() or by_year_and_age.size != len(values):
        raise InputError(
            f"{table.place}: it needs one row for each year and age from {first_age} to {last_age}. Check it."
        )
    return years, by_year_and_age


def _read_values(table: Table, column: Column, key: str) -> Vector:
    """The column's counts or death rates, which must be positive and must be what the spec gives them as."""
    _refuse_other_quantity(table, column, key)
    values = _read_death_rates(column) if key == "death_rates" else read_numbers(column).values
    column.refuse(~(values > 0), "{} is not a positive number. Correct it, or choose ages that have data.")
    if key != "death_rates" and values.max() < 1:
        raise InputError(f"{table.place}: every number is below 1, so these are rates and not counts. {_GIVE_AS_RATES}")
    return values


def _read_death_rates(column: Column) -> Vector:
    """The column's death rates, as decimals."""
    numbers = read_numbers(column, small=True)
    unit = stated_unit(column, PROBABILITY_UNITS) or "decimal"
    rates: Vector = np.where(numbers.has_unit, numbers.values, numbers.values / PROBABILITY_UNITS[unit])
    if np.median(rates) > 1:
        raise column.error(
            int(np.argmax(rates > 1)),
            "{} is too large for a death rate, like most here. Give counts as deaths, with their exposures. Give rates "
            "as decimals, or with their unit." + column.cure_by_adding("units: per_mille", "units: percent"),
        )
    return rates


def _refuse_other_quantity(table: Table, column: Column, key: str) -> None:
    """Stops if the heading, or else the title, says that the numbers are not what the spec gives them as."""
    title, sheet_name, _ = titles_of(table)
    naming_text, quantities = first_naming_a_quantity([column.hint, title, sheet_name])
    description = naming_text or title
    is_per_head = bool(re.search(_PER_HEAD, words(description)))
    if key in quantities and not is_per_head:
        return

    names_rates = bool(_RATE_QUANTITIES & set(quantities))
    are_rates = is_per_head or names_rates
    complaint = f"{table.place}: it is given as {key}, but {quoted(description)} says that it holds"
    if "probabilities" in quantities and not names_rates:
        raise InputError(
            f"{complaint} probabilities, which are not counts or central rates. Give m = -log(1 - q) as death_rates, "
            "under the heading mx."
        )
    if are_rates and key != "death_rates":
        raise InputError(f"{complaint} death rates, which are not counts. {_GIVE_AS_RATES}")
    if quantities and not are_rates:
        raise InputError(
            f"{complaint} {quantities[0]}. Give each file under its own key: deaths and exposures may be swapped."
        )
