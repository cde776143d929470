"""Deciding whether a scale of improvement holds rates or factors, yearly or cumulative; and turning it into rates."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.scale_shapes import (
    LARGEST_PLAIN_FACTOR,
    MANY_YEARS,
    ScaleMeasure,
    apparent_measure,
    could_be_factors,
    could_be_yearly_factors,
    falls_in_a_straight_line,
    falls_in_last_year,
    has_base_year,
    on_base_of_one,
    rises_from_nil,
)
from alm_cli.loaders.source import Source
from alm_cli.loaders.stated_units import RATE_UNITS
from alm_cli.loaders.text import words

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


class _Wording(NamedTuple):
    """What the words around a scale call its numbers."""

    says_cumulative: bool
    says_yearly: bool
    says_factors: bool
    says_rates: bool
    rules_out_rates: bool


def _wording(text: str, has_unit: bool) -> _Wording:
    """Reads a title. Rates in percent are often called improvement factors, so that word does not outweigh a unit."""
    plain = words(text)
    says_cumulative = bool(_CUMULATIVE.search(plain))
    says_factors = bool(_FACTORS.search(plain))
    return _Wording(
        says_cumulative=says_cumulative,
        says_yearly=bool(_YEARLY.search(plain)) and not says_cumulative,
        says_factors=says_factors,
        says_rates=bool(_RATES.search(plain)) and not (says_cumulative or says_factors),
        rules_out_rates=says_cumulative or bool(_REDUCTION_FACTORS.search(plain)) or (says_factors and not has_unit),
    )


def infer_measure(
    source: Source, grids: Sequence[Matrix], *, title: str, file_name: str, has_unit: bool
) -> ScaleMeasure:
    """What a scale's numbers are, where the spec does not say. Factors are taken only if shape and words agree.

    Each grid has a row for each age and a column for each year, as written. The `title` takes in the headings.
    `file_name` takes in the sheet's name, and alone never stops a run.
    """
    shapes = {apparent_measure(grid, has_unit) for grid in grids}
    shape = shapes.pop() if len(shapes) == 1 else None
    in_title = _wording(title, has_unit)
    in_title_or_name = _wording(f"{title} {file_name}", has_unit)
    if shape is None:
        _check_apparent_rates(source, grids, in_title, in_title_or_name)
        return "yearly_rates"

    all_have_base_year = all(has_base_year(grid) for grid in grids)
    could_be_yearly = all(could_be_yearly_factors(on_base_of_one(grid)).all() for grid in grids)
    candidates: list[ScaleMeasure] = [shape]
    if shape == "cumulative_factors" and could_be_yearly:
        candidates.append("yearly_factors")
    could_be_cumulative = all_have_base_year or in_title_or_name.says_cumulative
    if shape == "yearly_factors" and could_be_cumulative and not in_title_or_name.says_yearly:
        candidates.append("cumulative_factors")

    if shape == "cumulative_factors":
        if in_title_or_name.says_yearly and could_be_yearly:
            candidates.reverse()  # The words dispute the shape, so theirs is the first cure offered.
        elif all_have_base_year and in_title_or_name.rules_out_rates:
            _warn_of_cumulative_factors(source, candidates)
            return shape

    _check_apparent_factors(source, grids, shape, candidates, in_title, has_unit)
    return "yearly_rates"


def _check_apparent_factors(
    source: Source,
    grids: Sequence[Matrix],
    shape: ScaleMeasure,
    candidates: list[ScaleMeasure],
    in_title: _Wording,
    has_unit: bool,
) -> None:
    """Refuses numbers that do not look like yearly rates, or warns of them if they could be rates in their unit.

    Those that are titled yearly rates and have a unit pass in silence.
    """
    largest_number = max(grid.max() for grid in grids)
    are_titled_rates = in_title.says_rates and shape != "cumulative_rates" and largest_number < LARGEST_PLAIN_FACTOR
    if are_titled_rates and in_title.says_yearly and has_unit:
        return

    converges = has_unit and not in_title.rules_out_rates and all(falls_in_a_straight_line(grid) for grid in grids)
    are_likely_rates = are_titled_rates or converges
    is_long = grids[0].shape[1] >= MANY_YEARS
    all_have_base_year = all(has_base_year(grid) for grid in grids)
    keeps_falling = all(falls_in_last_year(grid) for grid in grids)
    compounds = (all_have_base_year or is_long) and keeps_falling and not are_likely_rates

    candidates = ["yearly_rates", *candidates] if are_likely_rates else [*candidates, "yearly_rates"]
    doubt = f"{source.label}: its numbers look like {_MEANINGS[shape]}, and not like yearly rates."
    if in_title.says_cumulative or (in_title.says_factors and not converges) or compounds or not has_unit:
        raise InputError(f"{doubt} Say which they are.\n{_cure(source, candidates)}")
    _warn_of_doubt(source, doubt, candidates)


def _check_apparent_rates(
    source: Source, grids: Sequence[Matrix], in_title: _Wording, in_title_or_name: _Wording
) -> None:
    """Refuses or warns of numbers that could well be yearly rates, if they are called otherwise or rise from nil."""
    may_be_factors = all(could_be_factors(grid) for grid in grids)
    candidates: list[ScaleMeasure] = ["cumulative_rates", "yearly_rates"]
    if may_be_factors:
        candidates = ["cumulative_factors", "yearly_factors", *candidates]

    if in_title.says_cumulative or (in_title.rules_out_rates and may_be_factors):
        raise InputError(
            f"{source.label}: its title or headings speak of cumulative figures or of factors, and a scale is read as "
            f"yearly rates. Say what it holds.\n{_cure(source, candidates)}"
        )
    if any(rises_from_nil(grid) for grid in grids):
        doubt = f"its numbers rise steadily from nil, so they may be {_MEANINGS['cumulative_rates']}."
        _warn_of_doubt(source, f"{source.label}: {doubt}", ["cumulative_rates", "yearly_rates"])
    elif in_title_or_name.says_cumulative or (in_title_or_name.rules_out_rates and may_be_factors):
        doubt = "the name of its file or sheet speaks of cumulative figures or of factors."
        _warn_of_doubt(source, f"{source.label}: {doubt}", candidates)


def _warn_of_cumulative_factors(source: Source, candidates: Sequence[ScaleMeasure]) -> None:
    on_units = " The spec's units do not apply to factors." if source.options.units else ""
    source.reading.warnings.append(
        f"{source.label}: it holds {_MEANINGS['cumulative_factors']}. Each year's improvement is taken as 1 less its "
        f"factor over the year before's, and the last carries on.{on_units} To confirm or correct that: "
        f"{_cure(source, candidates)}"
    )


def _warn_of_doubt(source: Source, doubt: str, candidates: Sequence[ScaleMeasure]) -> None:
    cure = _cure(source, candidates)
    source.reading.warnings.append(f"{doubt} They are taken as yearly rates. Say which they are: {cure}")


def _cure(source: Source, candidates: Sequence[ScaleMeasure]) -> str:
    return source.at.cure_by_adding(*(f"holds: {measure}" for measure in candidates))


def yearly_rates(source: Source, grid: Matrix, measure: ScaleMeasure, unit: str | None) -> Matrix:
    """The yearly rates of improvement r that a grid stands for. A cumulative one gives none for its first year.

    yearly factors f:           r(y) = 1 - f(y)
    cumulative factors F:       r(y) = 1 - F(y) / F(y - 1)
    cumulative improvements R:  as cumulative factors, with F = 1 - R
    """
    if measure == "yearly_rates":
        return grid
    source.reading.note(_MEANINGS[measure])
    _refuse_other_shape(source, grid, measure)
    if measure == "yearly_factors":
        return 1 - on_base_of_one(grid)

    factors = grid if measure == "cumulative_factors" else 1 - grid / RATE_UNITS[unit or "decimal"]
    if factors.shape[1] < 2:
        raise InputError(
            f"{source.label}: cumulative figures for one date do not show the improvement in each year. Give a column "
            "for each year, from the base year on."
        )
    if factors.min() <= 0:
        cure = "Correct them, or change holds to yearly_rates if each is one year's improvement."
        if measure == "cumulative_rates" and not unit and rises_from_nil(grid):
            cure = source.at.cure_by_adding("units: percent")
        raise InputError(f"{source.label}: as {measure.replace('_', ' ')}, its numbers leave no mortality. {cure}")
    rates: Matrix = 1 - factors[:, 1:] / factors[:, :-1]
    return rates


def _refuse_other_shape(source: Source, grid: Matrix, measure: ScaleMeasure) -> None:
    """Refuses factors, which start from 1, as cumulative improvements, which start from nil; and the reverse."""
    other: ScaleMeasure | None = None
    if measure == "cumulative_rates":
        shape = apparent_measure(grid, has_unit=False)
        if shape != measure and not rises_from_nil(grid):
            other = shape
    elif grid.min() <= 0 and rises_from_nil(grid):
        other = "cumulative_rates"
    if other:
        raise InputError(
            f"{source.at / 'holds'}: found {measure}, but the numbers in {source.label} look like {_MEANINGS[other]}. "
            f"Change it to  holds: {other}  or, if each is one year's improvement, to  holds: yearly_rates"
        )
