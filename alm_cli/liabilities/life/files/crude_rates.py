"""Telling whether a table's rates are its own deaths over its own exposure."""

import re
from itertools import product

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import words
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.scenarios.longevity.files import quantities_in

_EXPOSURE = re.compile(r"\b(exposures?|exposed|(person|life) years|population|e ?x ?c|ec ?x|etr)\b")
_DEATHS = re.compile(r"d ?x")
_RATES_PER = (1, 100, 1000)
_TOLERANCE = 0.01


def exposure_behind(table: Table, column: Column) -> str | None:
    """The heading of the exposure, if this column's rates are the table's deaths divided by it."""
    headings = dict(enumerate(table.headings))
    exposures = [index for index, heading in headings.items() if _EXPOSURE.search(words(heading))]
    deaths = [
        index
        for index, heading in headings.items()
        if quantities_in(heading) == ["deaths"] or _DEATHS.fullmatch(words(heading))
    ]
    own = [index for index, heading in headings.items() if heading == column.heading]
    for rate, death, exposure in product(own, deaths, exposures):
        if _are_ratio(_numbers(table, rate), _numbers(table, death), _numbers(table, exposure)):
            return headings[exposure]
    return None


def _numbers(table: Table, index: int) -> Vector:
    """A column's numbers, or all NaN if it holds something else."""
    column = table.look_at(index, "")
    try:
        return read_numbers(column, blank=is_missing(column.cells)).values
    except InputError:
        return np.full(len(column), np.nan)


def _are_ratio(rates: Vector, deaths: Vector, exposure: Vector) -> bool:
    """Whether the rates are deaths over exposure but for rounding, and are nearer to that than to its probability."""
    known = (exposure > 0) & (deaths > 0) & (rates > 0)
    if not known.any():
        return False
    ratios = deaths[known] / exposure[known]
    rounding = np.maximum(_TOLERANCE * ratios, 0.5 / exposure[known])
    probabilities = -np.expm1(-ratios)
    for per in _RATES_PER:
        decimals = rates[known] / per
        gaps = abs(decimals - ratios)
        is_close = gaps <= np.maximum(rounding, _last_digit(rates[known]) / per / 2)
        if is_close.mean() >= 0.9 and gaps.sum() < abs(decimals - probabilities).sum():
            return True
    return False


def _last_digit(numbers: Vector) -> float:
    """The step to which the numbers are rounded, such as 0.001; or 0 if it is too fine to matter."""
    return next((10.0**-digits for digits in range(7) if np.allclose(numbers.round(digits), numbers, 0, 1e-12)), 0.0)
