"""Telling whether a table's rates are crude ones: its own deaths over its own exposure."""

import re
from itertools import product

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words
from alm_cli.scenarios.longevity.files import quantities_in

_EXPOSURE = re.compile(r"\b(exposures?|exposed|(person|life) years|population|e ?x ?c|ec ?x|etr)\b")
_DEATHS = re.compile(r"d ?x")
_RATES_PER = (1, 100, 1000)
"""The numbers of lives for which a table may print its rates."""
_RELATIVE_TOLERANCE = 0.01
_SHARE_THAT_MUST_AGREE = 0.9
_MOST_DECIMALS = 6


def exposure_behind(table: Table, column: Column) -> str | None:
    """The heading of the exposure, if this column's rates are the table's deaths divided by it."""
    headings = table.headings
    exposure_columns = [index for index, heading in enumerate(headings) if _EXPOSURE.search(words(heading))]
    death_columns = [index for index, heading in enumerate(headings) if _names_deaths(heading)]
    rate_columns = [index for index, heading in enumerate(headings) if heading == column.heading]
    for rate_column, death_column, exposure_column in product(rate_columns, death_columns, exposure_columns):
        rates = _numbers(table, rate_column)
        deaths = _numbers(table, death_column)
        exposure = _numbers(table, exposure_column)
        if _are_deaths_over_exposure(rates, deaths, exposure):
            return headings[exposure_column]
    return None


def _names_deaths(heading: str) -> bool:
    return quantities_in(heading) == ["deaths"] or bool(_DEATHS.fullmatch(words(heading)))


def _numbers(table: Table, index: int) -> Vector:
    """A column's numbers, or all NaN if it holds something else."""
    column = table.look_at(index, "")
    try:
        return read_numbers(column, blank=is_missing(column.cells)).values
    except InputError:
        return np.full(len(column), np.nan)


def _are_deaths_over_exposure(rates: Vector, deaths: Vector, exposure: Vector) -> bool:
    """Whether the rates are m = deaths / exposure but for rounding, and are nearer to that than to 1 - exp(-m)."""
    is_usable = (exposure > 0) & (deaths > 0) & (rates > 0)
    if not is_usable.any():
        return False
    printed_rates = rates[is_usable]
    crude_rates = deaths[is_usable] / exposure[is_usable]
    probabilities = -np.expm1(-crude_rates)
    half_a_death = 0.5 / exposure[is_usable]
    tolerances = np.maximum(_RELATIVE_TOLERANCE * crude_rates, half_a_death)

    for lives in _RATES_PER:
        decimals = printed_rates / lives
        gaps = abs(decimals - crude_rates)
        is_close = gaps <= np.maximum(tolerances, _rounding_step(printed_rates) / lives / 2)
        is_nearer_than_probabilities = gaps.sum() < abs(decimals - probabilities).sum()
        if is_close.mean() >= _SHARE_THAT_MUST_AGREE and is_nearer_than_probabilities:
            return True
    return False


def _rounding_step(numbers: Vector) -> float:
    """The step to which the numbers are rounded, such as 0.001; or 0 if it is too fine to matter."""
    for decimals in range(_MOST_DECIMALS + 1):
        if np.allclose(numbers.round(decimals), numbers, rtol=0, atol=1e-12):
            return 10.0**-decimals
    return 0.0
