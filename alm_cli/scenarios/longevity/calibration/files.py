"""Deaths, exposures or death rates by year and age, as the Human Mortality Database gives them."""

import re

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, quoted, words
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.units import PROBABILITY_UNITS, stated_unit
from alm_cli.scenarios.longevity.files import CENTRAL_RATE, first_to_name, titles_of

_YEAR, _AGE = Field("year", "calendar year"), Field("age")
_HEADINGS = {
    "deaths": "deaths?",
    "exposures": "exposures?",
    "death_rates": rf"{CENTRAL_RATE}|((death|mortality) )?rates?",
}
_RATES = {"central rates", "death rates", "forces of mortality"}
_AS_RATES = "Give the file as  death_rates: FILE  in place of both deaths and exposures."


def read_history(source: Source, what: str, sex: str, ages: tuple[int, int]) -> tuple[Vector, Matrix]:
    """The years, and a row of ages for each. The column is the one for this sex, or is headed with `what` it holds."""
    field = Field("value", f"{_HEADINGS[what]}|{sex}s?")
    table = open_table(source, Kind("year, age and a count", (_YEAR, _AGE, field), ".*"), having(source, _YEAR, _AGE))
    table.set_aside_notes(table.require(_YEAR))
    age = read_numbers(table.required(_AGE).without_open_end(), small=True).values
    wanted = (age >= ages[0]) & (age <= ages[1])
    table.rows, age = table.rows[wanted], age[wanted]
    if not wanted.any():
        raise InputError(f"{table.place}: it has no ages from {ages[0]} to {ages[1]}. Choose others with ages.")
    column, (years, which) = (
        table.required(field),
        np.unique(read_numbers(table.required(_YEAR)).values, return_inverse=True),
    )
    _refuse_other_quantity(table, column, what)
    values = _death_rates(column) if what == "death_rates" else read_numbers(column).values
    column.refuse(~(values > 0), "{} is not a positive number. Correct it, or choose ages that have data.")
    if what != "death_rates" and values.max() < 1:
        raise InputError(f"{table.place}: every number is below 1, so these are rates and not counts. {_AS_RATES}")
    counts = np.full((len(years), ages[1] - ages[0] + 1), np.nan)
    counts[which, (age - ages[0]).astype(np.intp)] = values
    if np.isnan(counts).any() or counts.size != len(values):
        raise InputError(
            f"{table.place}: it needs one row for each year and age from {ages[0]} to {ages[1]}. Check it."
        )
    return years, counts


def _death_rates(column: Column) -> Vector:
    numbers = read_numbers(column, small=True)
    unit = stated_unit(column, PROBABILITY_UNITS) or "decimal"
    rates: Vector = np.where(numbers.has_unit, numbers.values, numbers.values / PROBABILITY_UNITS[unit])
    if np.median(rates) > 1:
        raise column.error(
            int(np.argmax(rates > 1)),
            "{} is too large for a death rate, like most here. Give counts as deaths, with their exposures. Give rates "
            "as decimals, or with their unit." + column.add("units: per_mille", "units: percent"),
        )
    return rates


def _refuse_other_quantity(table: Table, column: Column, what: str) -> None:
    """Stops if the heading, or else the title, says that the numbers are not what the spec gives them as."""
    titles = titles_of(table)
    name, named = first_to_name([column.hint, *titles[:2]])
    is_per_head = bool(re.search(r"\b(per|pro|pour) (1|100|thousand)\b|\bmortality rates?\b", words(name or titles[0])))
    are_rates = is_per_head or bool(_RATES & set(named))
    if what in named and not is_per_head:
        return
    place = f"{table.place}: it is given as {what}, but {quoted(name or titles[0])} says that it holds"
    if "probabilities" in named and not _RATES & set(named):
        raise InputError(
            f"{place} probabilities, which are not counts or central rates. Give m = -log(1 - q) as death_rates, under "
            "the heading mx."
        )
    if are_rates and what != "death_rates":
        raise InputError(f"{place} death rates, which are not counts. {_AS_RATES}")
    if named and not are_rates:
        raise InputError(f"{place} {named[0]}. Give each file under its own key: deaths and exposures may be swapped.")
