"""A column of a mortality table, read as yearly probabilities of death."""

import re

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.central_rates import (
    MortalityMeasure,
    as_probabilities,
    column_is_central,
    refuse_counts,
)
from alm_cli.liabilities.life.files.shares import shares_within
from alm_cli.liabilities.life.mortality import rates_from_survivors
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.units import PROBABILITY_UNITS, stated_unit

_VERY_OLD = 90
_LARGEST_CENTRAL_RATE = 12
"""Among the very old a few lives may die early in the year, so a central rate can pass 1."""


def read_probabilities(table: Table, column: Column, ages: Indices, stated: MortalityMeasure | None) -> Vector:
    """Yearly probabilities of death, as decimals. A unit that the heading names must be confirmed."""
    numbers = read_numbers(column, small=True, blank=is_missing(column.cells))
    unit = stated_unit(column, PROBABILITY_UNITS)
    marks = {"percent": "%", "per_mille": r"‰|1,?000|mille"}
    named = next((name for name, mark in marks.items() if re.search(mark, column.hint.lower())), None)
    if named and not (unit or numbers.has_unit.any()):
        cure = column.add(f"units: {named}", "units: decimal")
        raise InputError(f'{column.sheet.label}, column "{column.heading}": the heading names a unit.{cure}')
    if not stated:
        refuse_counts(table, column, numbers.values)
    cure = "Correct it, or give the unit." + column.add("units: per_mille", "units: percent")
    most = np.where(ages >= _VERY_OLD, _LARGEST_CENTRAL_RATE, 1.0)
    if column_is_central(table, column, stated):
        rates = as_probabilities(shares_within(column, numbers, unit or "decimal", most, "a central rate", cure))
        column.note("central rates, turned into q = 1 - exp(-m)")
    else:
        is_younger = (ages < _VERY_OLD) & (numbers.values > 0)
        if is_younger.any() and not (numbers.values > most).any():
            cure = "Correct it. Only a central rate passes 1 at such an age." + column.add("holds: central_rates")
        rates = shares_within(column, numbers, unit or "decimal", 1, "a probability from 0 to 1", cure)
    known = ~np.isnan(rates)
    inside = np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]
    column.refuse(~known & (inside | ~known.any()), "{} is not a rate. Give one for every age.")
    return rates


def read_survivors(column: Column, ages: Indices) -> Vector:
    """The yearly probabilities of death that a column of survivors gives."""
    column.refuse_blanks()
    order, rates = np.argsort(ages), np.full(len(ages), np.nan)
    lives = read_numbers(column).values[order]
    column.take(order).refuse(
        (np.diff(lives, prepend=np.inf) > 0) | (lives < 0),
        "{} is more survivors than a year earlier, or negative. Correct it.",
    )
    rates[order] = rates_from_survivors(lives)
    if np.isnan(rates).all():
        raise column.error(0, "the survivors give no rate. List them for at least two ages.")
    column.note("rates taken from the survivors at each age")
    return rates
