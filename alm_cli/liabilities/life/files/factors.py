"""Telling factors of mortality improvement from yearly rates, and turning them into rates."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError
from alm_cli.loaders.headings import words
from alm_cli.loaders.source import Source
from alm_cli.loaders.units import LARGEST_PLAIN_RATE, RATE_UNITS

ScaleMeasure = Literal["yearly_rates", "yearly_factors", "cumulative_factors", "cumulative_rates"]
_MEANINGS: dict[ScaleMeasure, str] = {
    "yearly_factors": "yearly factors, each of which is 1 less a year's improvement",
    "cumulative_factors": "cumulative factors, each of which multiplies the base year's mortality",
    "cumulative_rates": "cumulative improvements, each of which is the whole fall since the base year",
}
_CUMULATIVE = re.compile(r"(?<!not )(?<!non )\b(cumul|kumul|a[ck]c?umul)")
_FACTORS = re.compile(r"\b(factors?|\w*faktor\w*|facteurs?|factores|multipl\w+|index|indices|rf)\b")
_REDUCTION_FACTORS = re.compile(r"\b(reduction factors?|multipl\w+)\b")
_YEARLY_FACTORS = (0.94, 1.04)
"""The bounds of a year's factor, outside which a number is no sign of factors. Rates lie from -4% to 6%."""
_LARGEST_PLAIN_FACTOR = 10
"""Larger factors are on a base of 100."""
_LARGEST_USUAL_RATE = 0.05
_MANY_YEARS = 20
"""Yearly rates do not fall steadily for this long without reaching their long-term level."""


def measure_of(source: Source, grids: Sequence[Matrix], names: str, has_unit: bool) -> ScaleMeasure:
    """What a scale's numbers are, where the spec does not say. Factors are taken only if shape and name agree.

    Each grid has a row for each age and a column for each year, as written. `names` are the titles and headings.
    """
    shapes = {_shape(grid, has_unit) for grid in grids}
    shape = shapes.pop() if len(shapes) == 1 else None
    called = words(names)
    is_called_cumulative = bool(_CUMULATIVE.search(called))
    is_called_factors = bool(_FACTORS.search(called))
    is_called_multipliers = bool(_REDUCTION_FACTORS.search(called))
    # Rates in percent are often called improvement factors, so that word alone does not outweigh a unit.
    is_name_certain = is_called_cumulative or is_called_multipliers or (is_called_factors and not has_unit)
    has_base_year = all(_has_base_year(grid) for grid in grids)
    if shape == "cumulative_factors" and has_base_year and is_name_certain:
        unit = " The spec's units do not apply to factors." if source.options.units else ""
        source.reading.warnings.append(
            f"{source.label}: it holds {_MEANINGS[shape]}. Each year's improvement is taken as 1 less its factor over "
            f"the year before's, and the last carries on.{unit} To confirm that: {source.at.add(f'holds: {shape}')}"
        )
        return shape
    if shape:
        doubt = (
            f"{source.label}: its numbers look like {_MEANINGS[shape]}, and not like yearly rates. Say which they are."
            f"\n{source.at.add(f'holds: {shape}', 'holds: yearly_rates')}"
        )
        is_long = grids[0].shape[1] >= _MANY_YEARS
        compounds = (has_base_year or is_long) and _never_level(grids)
        if is_called_cumulative or is_called_factors or compounds or not has_unit:
            raise InputError(doubt)
        source.reading.warnings.append(f"{doubt} They are taken as yearly rates.")
    elif is_called_cumulative or (is_name_certain and all(map(_could_be_factors, grids))):
        choices = (f"holds: {measure}" for measure in ("cumulative_factors", "cumulative_rates", "yearly_rates"))
        raise InputError(
            f"{source.label}: its title or headings speak of cumulative figures or of factors, and a scale is read as "
            f"yearly rates. Say what it holds.\n{source.at.add(*choices)}"
        )
    return "yearly_rates"


def yearly_rates(source: Source, grid: Matrix, measure: ScaleMeasure, unit: str | None) -> Matrix:
    """The yearly rates that a grid stands for. A cumulative one gives none for its first year."""
    if measure == "yearly_rates":
        return grid
    source.reading.note(_MEANINGS[measure])
    if measure == "yearly_factors":
        return 1 - _on_base_of_one(grid)
    factors = grid if measure == "cumulative_factors" else 1 - grid / RATE_UNITS[unit or "decimal"]
    if factors.shape[1] < 2:
        raise InputError(
            f"{source.label}: cumulative figures for one date do not show the improvement in each year. Give a column "
            "for each year, from the base year on."
        )
    if factors.min() <= 0:
        cure = "Check what it holds." if measure == "cumulative_factors" else source.at.add("units: percent")
        raise InputError(f"{source.label}: as {measure.replace('_', ' ')}, its numbers leave no mortality. {cure}")
    rates: Matrix = 1 - factors[:, 1:] / factors[:, :-1]
    return rates


def _shape(grid: Matrix, has_unit: bool) -> ScaleMeasure | None:
    """What the numbers look like, if that is something other than yearly rates."""
    factors = _on_base_of_one(grid)
    if np.ptp(grid) == 0 and grid.max() == 1:  # A flat 1% is a common scale, and factors of 1 would do nothing.
        return None
    if _fall_like_cumulative_factors(factors, has_unit):
        return "cumulative_factors"
    if _are_yearly_factors(factors).all():
        return "yearly_factors"
    rises_from_nothing = not grid[:, 0].any() and (np.diff(grid, axis=1) >= 0).all()
    largest_rate = _LARGEST_USUAL_RATE * (100 if has_unit else 1)
    if rises_from_nothing and np.median(grid[:, -1]) > largest_rate:
        return "cumulative_rates"
    return None


def _fall_like_cumulative_factors(factors: Matrix, has_unit: bool) -> bool:
    """Whether the numbers start from about 1, or below it, and mostly fall by a few percent a year."""
    if factors.shape[1] < 2 or factors.min() <= 0:
        return False
    steps = factors[:, 1:] / factors[:, :-1]
    falls = np.mean(steps < 1) > 2 * np.mean(steps > 1) and factors[:, -1].mean() < factors[:, 0].mean()
    is_smooth = np.mean(_are_yearly_factors(steps)) > 0.98
    if not (falls and is_smooth):
        return False
    if _has_base_year(factors):
        return True
    if _are_yearly_factors(factors).all():
        return False
    first = factors[:, 0]
    starts_at_one = bool(_are_yearly_factors(first).all())
    could_be_rates = has_unit and factors.shape[1] < _MANY_YEARS
    return starts_at_one or (_could_be_factors(first) and not could_be_rates)


def _could_be_factors(numbers: Matrix) -> bool:
    """Whether the numbers are too large for rates as decimals, and not too large for factors."""
    factors = _on_base_of_one(numbers)
    return bool(factors.min() > LARGEST_PLAIN_RATE and factors.max() <= _YEARLY_FACTORS[1])


def _on_base_of_one(grid: Matrix) -> Matrix:
    return grid / 100 if np.median(grid) > _LARGEST_PLAIN_FACTOR else grid


def _are_yearly_factors(numbers: Matrix) -> Matrix:
    return np.asarray((numbers >= _YEARLY_FACTORS[0]) & (numbers <= _YEARLY_FACTORS[1]))


def _has_base_year(grid: Matrix) -> bool:
    """Whether just one year's factor is exactly 1 at every age. In the last year, that is a long-term rate of 1%."""
    is_one = (_on_base_of_one(grid) == 1).all(axis=0)
    return bool(is_one.sum() == 1 and not is_one[-1])


def _never_level(grids: Sequence[Matrix]) -> bool:
    """Whether the figures still fall in the last year, where rates have most often reached their long-term level."""
    return all(grid.shape[1] > 2 and grid[:, -1].sum() < grid[:, -2].sum() for grid in grids)
