"""A column of a mortality table, read as yearly probabilities of death."""

import re

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.ages import Ages, read_ages
from alm_cli.liabilities.life.files.central_rates import (
    MortalityMeasure,
    as_probabilities,
    holds_central_rates,
    refuse_counts,
)
from alm_cli.liabilities.life.files.shares import shares_within
from alm_cli.liabilities.life.mortality_table import rates_from_survivors
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.row_sets import choice_of_rows
from alm_cli.loaders.stated_units import PROBABILITY_UNITS, stated_unit
from alm_cli.loaders.table import Table

_VERY_OLD_AGE = 90
_LARGEST_CENTRAL_RATE = 12
"""The bound on a central rate among the very old, where a few lives may die early in the year and take it past 1."""
_UNITS_IN_HEADINGS = {"percent": "%", "per_mille": r"‰|1,?000|mille"}


def read_consecutive_ages(table: Table, column: Column) -> Ages:
    """A column of whole ages, which must come once each and with none missing."""
    ages = read_ages(column)
    order = np.argsort(ages.values, kind="stable")
    steps = np.diff(ages.values[order], prepend=ages.values.min() - 1)
    if (steps == 0).any():
        cure = column.cure_by_adding(choice_of_rows(table), "columns: {class: HEADING}")
        raise column.error(
            int(order[np.argmax(steps == 0)]),
            "the age {} is repeated. Choose one table, or say which column names the class of each." + cure,
        )
    column.take(order).refuse(steps > 1, "the ages just before {} are missing. Give a rate for every age.")
    return ages


def read_probabilities(table: Table, column: Column, ages: Indices, holds: MortalityMeasure | None) -> Vector:
    """A column of rates as probabilities of death, in decimals. A unit that the heading names must be confirmed."""
    numbers = read_numbers(column, small=True, blank=is_missing(column.cells))
    unit = stated_unit(column, PROBABILITY_UNITS)
    heading_units = [name for name, mark in _UNITS_IN_HEADINGS.items() if re.search(mark, column.hint.lower())]
    if heading_units and not (unit or numbers.has_unit.any()):
        cure = column.cure_by_adding(f"units: {heading_units[0]}", "units: decimal")
        raise InputError(f'{column.sheet.label}, column "{column.heading}": the heading names a unit.{cure}')
    if not holds:
        refuse_counts(table, column, numbers.values)

    unit = unit or "decimal"
    cure = "Correct it, or give the unit." + column.cure_by_adding("units: per_mille", "units: percent")
    largest_central_rates = np.where(ages >= _VERY_OLD_AGE, _LARGEST_CENTRAL_RATE, 1.0)
    if holds_central_rates(table, column, holds):
        central_rates = shares_within(
            column, numbers, unit=unit, largest=largest_central_rates, description="a central rate", unit_cure=cure
        )
        rates = as_probabilities(central_rates)
        column.note("central rates, turned into q = 1 - exp(-m)")
    else:
        has_younger_rates = ((ages < _VERY_OLD_AGE) & (numbers.values > 0)).any()
        if has_younger_rates and not (numbers.values > largest_central_rates).any():
            cure = "Correct it. Only a central rate passes 1 at such an age." + column.cure_by_adding(
                "holds: central_rates"
            )
        rates = shares_within(
            column, numbers, unit=unit, largest=1, description="a probability from 0 to 1", unit_cure=cure
        )
    _refuse_gaps(column, rates)
    return rates


def _refuse_gaps(column: Column, rates: Vector) -> None:
    """Refuses a blank between two rates, and a column of nothing but blanks. The first and last rows may be blank."""
    has_rate = ~np.isnan(rates)
    has_rate_above = np.maximum.accumulate(has_rate)
    has_rate_below = np.maximum.accumulate(has_rate[::-1])[::-1]
    needs_rate = (has_rate_above & has_rate_below) | ~has_rate.any()
    column.refuse(needs_rate & ~has_rate, "{} is not a rate. Give one for every age.")


def read_rates_from_survivors(column: Column, ages: Indices) -> Vector:
    """The yearly probabilities of death that a column of survivors l_x gives."""
    column.refuse_blanks()
    order = np.argsort(ages)
    survivors = read_numbers(column).values[order]
    column.take(order).refuse(
        (np.diff(survivors, prepend=np.inf) > 0) | (survivors < 0),
        "{} is more survivors than a year earlier, or negative. Correct it.",
    )

    rates = np.full(len(ages), np.nan)
    rates[order] = rates_from_survivors(survivors)
    if np.isnan(rates).all():
        raise column.error(0, "the survivors give no rate. List them for at least two ages.")
    column.note("rates taken from the survivors at each age")
    return rates
