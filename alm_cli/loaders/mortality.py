"""Mortality tables: the Society of Actuaries' two formats, or any table of age and q."""

import re

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.mortality import OLDEST_AGE, MortalityTable
from alm_cli.loaders.publishers import society_of_actuaries
from alm_cli.loaders.table.column import Column
from alm_cli.loaders.table.headings import Field, words
from alm_cli.loaders.table.numbers import is_missing, read_numbers
from alm_cli.loaders.table.source import Source
from alm_cli.loaders.table.table import Table, match, open_table
from alm_cli.loaders.table.units import PROBABILITY_UNITS, stated_unit

AGE = Field("age", r"x|age x|attained age|alter|leeftijd|edad")
DEATH_RATE = Field("q", r"qx|q x|(mortality|death) (rate|probability)|mortality|rate|probability of death")
SURVIVORS = Field("survivors", r"lx|l x")
_OTHER_FUNCTIONS = re.compile(r"(.* )?([pmd] ?x|mu ?x|μ ?x?|survival)( .*)?|p|mu|e ?x")


def read_mortality(source: Source) -> dict[str, MortalityTable]:
    """A table for each class that the file has a column for; under "" if it holds just one, not named for a sex."""
    if published := society_of_actuaries.read(source):
        return {"": published}
    table = open_table(source, "age and q", lambda row: bool(match(source, row, AGE)))
    table.set_aside_notes(key := table.require(AGE))
    ages = _ages(table.column(key, "age"))
    if column := table.optional(DEATH_RATE):
        rates = {"": _rates(column)}
    elif column := table.optional(SURVIVORS):
        rates = {"": _rates_from_survivors(column, ages)}
    else:
        rates = _rates_by_class(table)
    table.finish([AGE, DEATH_RATE, SURVIVORS])
    tables = {}
    for name, values in rates.items():
        ultimate = np.full(OLDEST_AGE + 1, np.nan)
        ultimate[ages] = values
        tables[name] = MortalityTable(ultimate)
    source.reading.note(f"ages {ages.min()} to {ages.max()}" + (f", for {', '.join(rates)}" if len(rates) > 1 else ""))
    return tables


def _ages(column: Column) -> Indices:
    column.refuse_blanks()
    ages = read_numbers(column, small=True).values
    column.refuse(
        (ages != ages.round()) | (ages < 0) | (ages > OLDEST_AGE), f"{{}} is not a whole age from 0 to {OLDEST_AGE}."
    )
    order = np.argsort(ages, kind="stable")
    steps = np.diff(ages[order], prepend=ages.min() - 1)
    column.take(order).refuse(steps == 0, "the age {} is repeated. Keep one table." + column.add("where: {sex: male}"))
    column.take(order).refuse(steps > 1, "the ages just before {} are missing. Give a rate for every age.")
    return ages.astype(np.intp)


def _rates(column: Column) -> Vector:
    numbers, unit = (
        read_numbers(column, small=True, blank=is_missing(column.cells)),
        stated_unit(column, PROBABILITY_UNITS),
    )
    cure = column.add("units: per_mille", "units: percent", "units: decimal")
    if (
        not unit
        and not numbers.has_unit.any()
        and any(mark in column.hint.lower() for mark in ("%", "‰", "1000", "1,000", "mille"))
    ):
        raise InputError(
            f'{column.sheet.label}, column "{column.heading}": the heading names a unit for the rates.{cure}'
        )
    rates = np.where(numbers.has_unit, numbers.values, numbers.values / PROBABILITY_UNITS[unit or "decimal"])
    column.refuse(
        (rates < 0) | (rates > 1), "{} is not a probability from 0 to 1. Correct it, or give the unit." + cure
    )
    known = ~np.isnan(rates)
    inside = np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]
    column.refuse(~known & (inside | ~known.any()), "{} is not a rate. Give one for every age.")
    return rates


def _rates_from_survivors(column: Column, ages: Indices) -> Vector:
    column.refuse_blanks()
    order, rates = np.argsort(ages), np.full(len(ages), np.nan)
    lives = read_numbers(column).values[order]
    column.take(order).refuse(
        (np.diff(lives, prepend=np.inf) > 0) | (lives < 0),
        "{} is more survivors than a year earlier, or negative. Correct it.",
    )
    alive = np.flatnonzero(lives[:-1])
    rates[order[alive]] = 1 - lives[alive + 1] / lives[alive]
    column.note("rates taken from the survivors at each age")
    return rates


def _rates_by_class(table: Table) -> dict[str, Vector]:
    indices = [
        i for i in table.unused() if table.is_numeric(i) and not _OTHER_FUNCTIONS.fullmatch(words(table.headings[i]))
    ]
    if not indices:
        table.require(DEATH_RATE)
    is_named = len(indices) > 1 or re.search(r"\b((fe)?males?|(wo)?men|[mf])\b", words(table.headings[indices[0]]))
    return {table.headings[index] if is_named else "": _rates(table.column(index, "q")) for index in indices}
