"""Telling factors of mortality improvement from yearly rates, and turning them into rates."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.loaders.headings import words
from alm_cli.loaders.source import Source
from alm_cli.loaders.units import LARGEST_PLAIN_RATE, RATE_UNITS

ScaleMeasure = Literal["yearly_rates", "yearly_factors", "cumulative_factors", "cumulative_rates"]
_MEANINGS: dict[ScaleMeasure, str] = {
    "yearly_rates": "yearly rates, each of which is one year's improvement",
    "yearly_factors": "yearly factors, each of which is 1 less a year's improvement",
    "cumulative_factors": "cumulative factors, each of which multiplies the base year's mortality",
    "cumulative_rates": "cumulative improvements, each of which is the whole fall since the base year",
}
_CUMULATIVE = re.compile(r"(?<!not )(?<!non )\b(cumul|kumul|a[ck]c?umul)")
_FACTORS = re.compile(r"\b(factors?|\w*faktor\w*|facteurs?|factores|multipl\w+|index|indices|rf)\b")
_REDUCTION_FACTORS = re.compile(r"\b(reduction factors?|multipl\w+)\b")
_YEARLY = re.compile(
    r"\b(annual\w*|yearly|per (annum|year)|p a|year on year|one year|jahrlich\w*|annuel\w*|anual\w*)\b"
)
_RATES = re.compile(r"\b(rates?|improvements?|taux|tasas?)\b")
_YEARLY_FACTORS = (0.94, 1.04)
"""The bounds of a year's factor, outside which a number is no sign of factors. Rates lie from -4% to 6%."""
_LARGEST_PLAIN_FACTOR = 10
"""Larger factors are on a base of 100."""
_LARGEST_USUAL_RATE = 0.05
_MANY_YEARS = 20
"""Yearly rates do not fall steadily for this long without reaching their long-term level."""


class _Called(NamedTuple):
    """What the words around a scale call its numbers."""

    cumulative: bool
    yearly: bool
    factors: bool
    certainly_not_rates: bool
    rates: bool


def _called(text: str, has_unit: bool) -> _Called:
    """Rates in percent are often called improvement factors, so that word alone does not outweigh a unit."""
    plain = words(text)
    cumulative = bool(_CUMULATIVE.search(plain))
    factors = bool(_FACTORS.search(plain))
    return _Called(
        cumulative=cumulative,
        yearly=bool(_YEARLY.search(plain)) and not cumulative,
        factors=factors,
        certainly_not_rates=cumulative or bool(_REDUCTION_FACTORS.search(plain)) or (factors and not has_unit),
        rates=bool(_RATES.search(plain)) and not (cumulative or factors),
    )


def measure_of(source: Source, grids: Sequence[Matrix], title: str, name: str, has_unit: bool) -> ScaleMeasure:
    """What a scale's numbers are, where the spec does not say. Factors are taken only if shape and words agree.

    Each grid has a row for each age and a column for each year, as written. The `title` takes in the headings, and
    `name` is that of the file and sheet, which alone never stops a run.
    """
    shapes = {_shape(grid, has_unit) for grid in grids}
    shape = shapes.pop() if len(shapes) == 1 else None
    titled = _called(title, has_unit)
    called = _called(f"{title} {name}", has_unit)
    if shape is None:
        _heed_other_signs(source, grids, titled, called)
        return "yearly_rates"
    has_base_year = all(_has_base_year(grid) for grid in grids)
    could_be_yearly = all(_are_yearly_factors(_on_base_of_one(grid)).all() for grid in grids)
    readings: list[ScaleMeasure] = [shape]
    if shape == "cumulative_factors" and could_be_yearly:
        readings.append("yearly_factors")
    if shape == "yearly_factors" and (has_base_year or called.cumulative) and not called.yearly:
        readings.append("cumulative_factors")
    is_disputed = called.yearly and could_be_yearly
    if shape == "cumulative_factors" and has_base_year and called.certainly_not_rates and not is_disputed:
        unit = " The spec's units do not apply to factors." if source.options.units else ""
        source.reading.warnings.append(
            f"{source.label}: it holds {_MEANINGS[shape]}. Each year's improvement is taken as 1 less its factor over "
            f"the year before's, and the last carries on.{unit} To confirm or correct that: {_cure(source, readings)}"
        )
        return shape
    are_titled_rates = titled.rates and shape != "cumulative_rates" and max(map(np.max, grids)) < _LARGEST_PLAIN_FACTOR
    if are_titled_rates and titled.yearly and has_unit:
        return "yearly_rates"
    converges = has_unit and not titled.certainly_not_rates and all(map(_fall_in_a_straight_line, grids))
    are_likely_rates = are_titled_rates or converges
    is_long = grids[0].shape[1] >= _MANY_YEARS
    compounds = (has_base_year or is_long) and _never_level(grids) and not are_likely_rates
    if is_disputed and shape == "cumulative_factors":
        readings.reverse()
    readings.insert(0 if are_likely_rates else len(readings), "yearly_rates")
    doubt = f"{source.label}: its numbers look like {_MEANINGS[shape]}, and not like yearly rates."
    if titled.cumulative or (titled.factors and not converges) or compounds or not has_unit:
        raise InputError(f"{doubt} Say which they are.\n{_cure(source, readings)}")
    _warn_of_doubt(source, doubt, readings)
    return "yearly_rates"


def _heed_other_signs(source: Source, grids: Sequence[Matrix], titled: _Called, called: _Called) -> None:
    """Numbers that could well be yearly rates are still in doubt if they are called otherwise, or rise from nil."""
    could_be_factors = all(map(_could_be_factors, grids))
    readings: list[ScaleMeasure] = ["cumulative_rates", "yearly_rates"]
    if could_be_factors:
        readings = ["cumulative_factors", "yearly_factors", *readings]
    if titled.cumulative or (titled.certainly_not_rates and could_be_factors):
        raise InputError(
            f"{source.label}: its title or headings speak of cumulative figures or of factors, and a scale is read as "
            f"yearly rates. Say what it holds.\n{_cure(source, readings)}"
        )
    if any(map(_rise_from_nil, grids)):
        doubt = f"its numbers rise steadily from nil, so they may be {_MEANINGS['cumulative_rates']}."
        _warn_of_doubt(source, f"{source.label}: {doubt}", ["cumulative_rates", "yearly_rates"])
    elif called.cumulative or (called.certainly_not_rates and could_be_factors):
        doubt = "the name of its file or sheet speaks of cumulative figures or of factors."
        _warn_of_doubt(source, f"{source.label}: {doubt}", readings)


def _warn_of_doubt(source: Source, doubt: str, readings: Sequence[ScaleMeasure]) -> None:
    cure = _cure(source, readings)
    source.reading.warnings.append(f"{doubt} They are taken as yearly rates. Say which they are: {cure}")


def _cure(source: Source, readings: Sequence[ScaleMeasure]) -> str:
    return source.at.add(*(f"holds: {reading}" for reading in readings))


def yearly_rates(source: Source, grid: Matrix, measure: ScaleMeasure, unit: str | None) -> Matrix:
    """The yearly rates that a grid stands for. A cumulative one gives none for its first year."""
    if measure == "yearly_rates":
        return grid
    source.reading.note(_MEANINGS[measure])
    _refuse_other_shape(source, grid, measure)
    if measure == "yearly_factors":
        return 1 - _on_base_of_one(grid)
    factors = grid if measure == "cumulative_factors" else 1 - grid / RATE_UNITS[unit or "decimal"]
    if factors.shape[1] < 2:
        raise InputError(
            f"{source.label}: cumulative figures for one date do not show the improvement in each year. Give a column "
            "for each year, from the base year on."
        )
    if factors.min() <= 0:
        cure = "Correct them, or change holds to yearly_rates if each is one year's improvement."
        if measure == "cumulative_rates" and not unit and _rise_from_nil(grid):
            cure = source.at.add("units: percent")
        raise InputError(f"{source.label}: as {measure.replace('_', ' ')}, its numbers leave no mortality. {cure}")
    rates: Matrix = 1 - factors[:, 1:] / factors[:, :-1]
    return rates


def _refuse_other_shape(source: Source, grid: Matrix, measure: ScaleMeasure) -> None:
    """Factors start from 1 and cumulative improvements from nil, so neither can be declared as the other."""
    found: ScaleMeasure | None
    if measure == "cumulative_rates":
        shape = _shape(grid, has_unit=False)
        found = shape if shape != measure and not _rise_from_nil(grid) else None
    else:
        found = "cumulative_rates" if grid.min() <= 0 and _rise_from_nil(grid) else None
    if found:
        raise InputError(
            f"{source.at / 'holds'}: found {measure}, but the numbers in {source.label} look like {_MEANINGS[found]}. "
            f"Change it to  holds: {found}  or, if each is one year's improvement, to  holds: yearly_rates"
        )


def _shape(grid: Matrix, has_unit: bool) -> ScaleMeasure | None:
    """What the numbers look like, if that is something other than yearly rates."""
    factors = _on_base_of_one(grid)
    if np.ptp(grid) == 0 and grid.max() == 1:  # A flat 1% is a common scale, and factors of 1 would do nothing.
        return None
    if _fall_just_once(factors):
        return "yearly_factors"
    if _fall_like_cumulative_factors(factors, has_unit):
        return "cumulative_factors"
    if _are_yearly_factors(factors).all():
        return "yearly_factors"
    rises_from_nothing = not grid[:, 0].any() and (np.diff(grid, axis=1) >= 0).all()
    largest_rate = _LARGEST_USUAL_RATE * (100 if has_unit else 1)
    if rises_from_nothing and np.median(grid[:, -1]) > largest_rate:
        return "cumulative_rates"
    return None


def _fall_just_once(factors: Matrix) -> bool:
    """Whether factors fall from 1 after the base year and then stay about level, as yearly ones do."""
    if not _has_base_year(factors):
        return False
    base = int((factors == 1).all(axis=0).argmax())
    means = factors.mean(axis=0)[base:]
    falls = -np.diff(means)
    if len(falls) < 2 or not _are_yearly_factors(means).all():
        return False
    return bool(falls[1:].mean() < falls[0] / 3)


def _fall_in_a_straight_line(grid: Matrix) -> bool:
    """Whether the figures fall by equal steps, as rates do towards their long-term level, too far to be compounding."""
    means = grid.mean(axis=0)
    falls = -np.diff(means)
    if len(falls) < 2 or means[0] > _LARGEST_PLAIN_FACTOR or means[-1] > 0.9 * means[0]:
        return False
    return bool(np.ptp(falls) < 0.01 * falls.mean())


def _rise_from_nil(grid: Matrix) -> bool:
    """Whether the figures rise in most years from a year of nil, or by even steps from nil in the year before."""
    means: Vector = grid.mean(axis=0)
    nil_years = np.flatnonzero(~grid.any(axis=0))
    if len(nil_years):
        steps = np.diff(means[nil_years[-1] :])
        return bool(len(steps) > 1 and (steps >= 0).all() and np.mean(steps > 0) > 0.5)
    steps = np.diff(means, prepend=0)
    return bool(len(steps) > 2 and (steps > 0).all() and steps[1:3].min() > 0.75 * steps[0])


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
