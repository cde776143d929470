"""The Society of Actuaries' mortality tables: aggregate, or select and ultimate."""

import re
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure, as_probabilities, is_named_as_central
from alm_cli.liabilities.life.files.mortality_words import age_basis_in, sex_in
from alm_cli.liabilities.life.files.smoking_words import smoking_in
from alm_cli.liabilities.life.files.society_formats import Cell, Part, SocietyFile, open_society_file
from alm_cli.liabilities.life.mortality_table import (
    OLDEST_AGE,
    MortalityTable,
    rates_from_survivors,
    select_rows_by_issue_age,
    ultimate_by_attained_age,
)
from alm_cli.loaders.source import Source
from alm_cli.loaders.text import words

_NOT_MORTALITY = re.compile(r"projection|scale|termination|lapse|persistency|claim|factor|recovery|remarriage", re.I)
_BY_ATTAINED_AGE = re.compile(r"\b(AM|AF|TM|TF)92\b|q\[x-t\]")
"""The CMI prints its 92 series with q[x-1]+1 in row x, and the files keep that layout, not always saying so."""

# Bounds on the ratio of the last select rates to the ultimate rates that follow them.
_LOWEST_CREDIBLE_RATIO = 0.4
_HIGHEST_CREDIBLE_RATIO = 1.5
_LOWEST_USUAL_RATIO = 0.6
_HIGHEST_USUAL_RATIO = 1.1
_FEWEST_AGES_COMPARED = 5


def read_society_table(source: Source, select_by: str | None, holds: MortalityMeasure | None) -> MortalityTable | None:
    """The table, if the file is in one of the Society's formats. It must then hold rates of mortality by age."""
    file = open_society_file(source)
    if not file:
        return None
    place = f'{source.label}: "{file.name}"'
    _refuse_other_tables(file, place)

    parts = file.filled_parts
    select_parts = [part for part in parts if part.is_select] if len(parts) > 1 else []
    ultimate_part = _ultimate_part(source, place, [part for part in parts if part not in select_parts])
    table = MortalityTable(_ultimate_rates(place, ultimate_part, file.content_type))
    if "too high" in table.why_not_credible:
        raise InputError(f"{place}: {table.why_not_credible} as mortality. Name a mortality table.")

    if select_parts:
        if select_by:
            is_by_attained_age = select_by == "attained_age"
        else:
            is_by_attained_age = bool(_BY_ATTAINED_AGE.search(f"{file.name} {select_parts[0].description}"))
        table = _with_select_rates(source, table.ultimate, select_parts, is_by_attained_age)
    ages = np.flatnonzero(~np.isnan(table.ultimate))
    select_years = f", with {table.select.shape[1]} select years" if table.select is not None else ""
    source.reading.note(f"the Society of Actuaries' table {file.name}: ages {ages.min()} to {ages.max()}{select_years}")

    are_central_rates = holds == "central_rates" if holds else is_named_as_central(source, file.name)
    if are_central_rates:
        select = None if table.select is None else as_probabilities(table.select)
        table = MortalityTable(as_probabilities(table.ultimate), select)
    titles = file.name, ultimate_part.description, file.description
    return replace(table, sex=sex_in(*titles), smoking=smoking_in(*titles), age_basis=age_basis_in(" ".join(titles)))


def _refuse_other_tables(file: SocietyFile, place: str) -> None:
    """Refuses a file that is not of mortality, or not by age and duration, or whose numbers are scaled."""
    content_type = "factors" if "factors" in words(file.name).split() else file.content_type
    if _NOT_MORTALITY.search(content_type):
        raise InputError(f"{place} is a table of {content_type}, not of mortality. Name a mortality table.")

    parts = file.filled_parts
    # Two letters are enough to tell Age and Duration, and some files misspell the second.
    axes = {axis.strip().lower()[:2] for part in parts for axis in part.axes}
    is_scaled = any(part.scaling.strip("0.") for part in parts)
    if not parts or axes - {"ag", "du"} or is_scaled:
        raise InputError(
            f"{place} is not an unscaled table by age, or by age and duration. Copy the rates you want into a table "
            "of age and q."
        )


def _ultimate_part(source: Source, place: str, parts: list[Part]) -> Part:
    """The only part by age, or the one that the spec names: by its number, or by words of its description alone."""
    if not parts or parts[0].has_durations:
        raise InputError(f"{place} has select rates and no ultimate ones. Copy the rates you want into a table.")
    wanted = source.options.table
    if len(parts) == 1 and not wanted:
        return parts[0]

    source.applied_options.add(("table", ""))
    matching = [part for number, part in enumerate(parts, 1) if wanted and _is_called(wanted, part, number)]
    if len(matching) == 1:
        return matching[0]
    choices = "".join(f"\n  {number}: {part.description}" for number, part in enumerate(parts, 1))
    cure = source.at.cure_by_adding("table: NUMBER", "table: WORDS OF ITS DESCRIPTION")
    raise InputError(f"{place} holds these tables, and the spec must name just one:{choices}\n{cure}")


def _is_called(name: str, part: Part, number: int) -> bool:
    if name.isdigit():
        return name == str(number)
    return f" {words(name)} " in f" {words(part.description)} "


def _ultimate_rates(place: str, part: Part, content_type: str) -> Vector:
    """A part's rates by age. A life table may give survivors l_x in their place."""
    values = _grid(part.cells, largest=np.inf if content_type == "Life Table" else 1)[:, 0]
    are_survivors = np.nanmax(values) > 1
    ages = np.flatnonzero(~np.isnan(values))
    if (np.diff(ages) > 1).any():
        raise InputError(f"{place} is abridged: it does not have a rate for every age. Use a complete table.")
    if not are_survivors:
        return values
    if len(ages) < 2 or (np.diff(values[ages]) > 0).any():
        raise InputError(f"{place} holds neither rates nor survivors at each age. Name a table of rates.")
    return rates_from_survivors(values)


def _with_select_rates(source: Source, ultimate: Vector, parts: list[Part], is_by_attained_age: bool) -> MortalityTable:
    """The table with these select rates.

    The files do not say what their rows are, so the last select rates are checked against the ultimate ones. Two known
    variants are put right: select rows by attained age, and ultimate rows by issue age.
    """
    select = _grid([cell for part in parts for cell in part.cells], largest=1)
    select_period = select.shape[1]
    tabled_ages = np.flatnonzero(~np.isnan(select).all(axis=1))
    oldest_row = select[tabled_ages[-1]]
    # By attained age, the oldest rows are reached only in the last select years.
    looks_by_attained_age = np.isnan(oldest_row[0]) and not np.isnan(oldest_row[-1])
    if is_by_attained_age or looks_by_attained_age:
        select = select_rows_by_issue_age(select)
        source.reading.note("its select rows are by attained age")

    shifted_ultimate = ultimate_by_attained_age(ultimate, select_period)
    is_too_low = _select_to_ultimate_ratio(select, ultimate) < _LOWEST_CREDIBLE_RATIO
    if is_too_low and _LOWEST_USUAL_RATIO < _select_to_ultimate_ratio(select, shifted_ultimate) < _HIGHEST_USUAL_RATIO:
        ultimate = shifted_ultimate
        source.reading.note(f"its ultimate row x holds the rate at age x + {select_period}")

    ratio = _select_to_ultimate_ratio(select, ultimate)
    if ratio < _LOWEST_CREDIBLE_RATIO or ratio > _HIGHEST_CREDIBLE_RATIO:
        source.reading.warnings.append(
            f"{source.label}: its last select rates are {ratio:.2f} times the ultimate rates at the same ages, which "
            "is not credible. Check what its rows are, and say so with select_by."
        )
    return MortalityTable(ultimate, select)


def _select_to_ultimate_ratio(select: Matrix, ultimate: Vector) -> float:
    """The median ratio of the last select rate to the ultimate rate a year older, for lives issued at 40 to 75.

    It is NaN if too few ages have both.
    """
    issue_ages = np.arange(40, 76)
    first_ultimate_rates = ultimate.take(issue_ages + select.shape[1], mode="clip")
    ratios = select[issue_ages, -1] / np.where(first_ultimate_rates > 0, first_ultimate_rates, np.nan)
    ratios = ratios[~np.isnan(ratios)]
    return float(np.median(ratios)) if len(ratios) >= _FEWEST_AGES_COMPARED else np.nan


def _grid(cells: list[Cell], largest: float) -> Matrix:
    """The cells' numbers, with a row for each age from 0 and a column for each duration from the table's first."""
    rate_at = {}
    for cell in cells:
        try:
            age = int(float(cell.age))
            duration = int(float(cell.duration or 0))
            rate = float(cell.rate.replace(",", "."))
        except (ValueError, OverflowError):
            raise InputError(
                f'{cell.place}: "{cell.age}" and "{cell.rate}" are not an age and a rate. Correct them.'
            ) from None
        is_in_range = 0 <= rate <= largest and 0 <= age <= OLDEST_AGE and 0 <= duration <= OLDEST_AGE
        if not is_in_range or (age, duration) in rate_at:
            raise InputError(
                f'{cell.place}: "{cell.rate}" is not the one probability, from 0 to 1, for this age. Correct it.'
            )
        rate_at[age, duration] = rate

    ages, durations = np.array(list(rate_at)).T
    rates = np.full((OLDEST_AGE + 1, np.ptp(durations) + 1), np.nan)
    rates[ages, durations - durations.min()] = list(rate_at.values())
    return rates
