"""Scales of mortality improvement: by age, or by age and year."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.ages import AGE, OLDER, Ages, open_end, read_ages
from alm_cli.liabilities.life.files.factors import ScaleMeasure, measure_of, yearly_rates
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in, without_cross_references
from alm_cli.liabilities.life.files.society_of_actuaries import scale_cells
from alm_cli.liabilities.life.mortality import OLDEST_AGE
from alm_cli.loaders.column import Column
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.units import RATE_UNITS, read_rates, stated_unit
from alm_cli.scenarios.longevity.files import titles_of

_YEAR = Field("year", "calendar year")
_RATE = Field("improvement", r"(improvement )?rate")
_SEX = Field("sex", "gender")
_SCALE = Kind("age, and a rate or years across the columns", (AGE, _YEAR, _RATE, _SEX))
_LARGEST_RATE = 0.2
_MOST_YEARS = 400


class Scale(NamedTuple):
    rates: Matrix
    """By age from 0, and by year; NaN at ages that it lacks."""
    first_year: int | None
    """None if it is the same in every year."""
    was_cumulative: bool
    """If so, its file starts a year earlier than its rates."""
    titled_sex: str | None = None
    """The sex that its title names, where its rows and columns name none."""
    sex_by_name: str | None = None
    """The sex that the name of its file or sheet gives."""


class _Grid(NamedTuple):
    """One sex's numbers, with a row for each age and a column for each year."""

    numbers: Matrix
    ages: Ages
    first_year: int
    """0 if the scale is by age alone."""


def read_scales(source: Source, stated: ScaleMeasure | None) -> dict[str | None, Scale]:
    """By sex; under None if it serves both."""
    if published := scale_cells(source):
        return _published_scale(source, *published, stated)
    table = open_table(source, _SCALE, having(source, AGE), _has_years_across)
    age_index = _age_column(table)
    table.set_aside_notes(age_index)
    ages = table.column(age_index, AGE.name)
    year = table.optional(_YEAR)
    sex = table.optional(_SEX)
    unread = [index for index in table.unused() if table.is_numeric(index)]
    indices = unread if unread and table.find(_RATE) is None else [table.require(_RATE)]
    columns = [table.column(index, _RATE.name) for index in indices]
    grids = _grids(table, ages, year, sex, columns, lambda column: read_numbers(column, small=True).values)
    unit = stated_unit(columns[0], RATE_UNITS)
    title, *file_names = titles_of(table)
    title = " ".join([title, *(column.hint for column in columns)])
    has_unit = bool(unit) or "%" in columns[0].hint
    numbers = [grid.numbers for grid in grids.values()]
    measure = stated or measure_of(source, numbers, title, " ".join(file_names), has_unit)
    if measure == "yearly_rates":
        grids = _grids(table, ages, year, sex, columns, read_rates)
    elif read_numbers(columns[-1], small=True).has_unit.any():
        unit = None
    elif measure == "cumulative_rates" and not unit and re.search(r"(?i)%|per ?cent", title):
        cure = source.at.add("units: percent", "units: decimal")
        raise InputError(f"{source.label}: its title or headings say percent, but its numbers may be decimals.\n{cure}")
    if measure.startswith("cumulative"):
        _refuse_open_years(table, year, columns)
    scales = {name: _scale(source, grid, measure, unit) for name, grid in grids.items()}
    if list(scales) == [None]:
        own_title = " ".join(without_cross_references(table.titles))
        sex_by_name = sex_in(" ".join([own_title, *file_names]))
        scales[None] = scales[None]._replace(titled_sex=sex_in(own_title), sex_by_name=sex_by_name)
    return scales


def _published_scale(
    source: Source, name: str, cells: list[tuple[str, str, str | None, str]], stated: ScaleMeasure | None
) -> dict[str | None, Scale]:
    try:
        numbers = np.array([[age, year or 0, rate.replace(",", ".")] for _, age, year, rate in cells], float)
    except ValueError:
        raise InputError(f'{source.label}: "{name}" has a cell that is not a number. Download it again.') from None
    source.reading.note(f"the Society of Actuaries' {name}")
    ages, years, rates = numbers.T
    if not ((ages % 1 == 0) & (ages >= 0) & (ages <= OLDEST_AGE)).all():
        raise InputError(f"{source.label}: its ages must be whole, from 0 to {OLDEST_AGE}. Correct them.")
    grid = _grid(source.label, Ages(ages.astype(np.intp), False, False), years, rates)
    measure = stated or measure_of(source, [grid.numbers], name, "", has_unit=False)
    return {sex_in(name): _scale(source, grid, measure, None)}


def _year_in(heading: str) -> int | None:
    """The year that heads a column, such as 2030 or "2030+"."""
    if plain := re.fullmatch(r"(\d{4})(\.0)?\+?", heading.strip()):
        return int(plain[1])
    end = open_end(heading)
    return end[0] if end and end[0] >= 1000 else None


def _has_years_across(row: list[str]) -> bool:
    """Whether a row is years one after another, with room for the ages before them."""
    years = [year for year in map(_year_in, row) if year]
    return len(years) > 1 and not _year_in(row[0]) and all(abs(np.diff(years)) == 1)


def _age_column(table: Table) -> int:
    """Where no heading names the ages, they are the last column of numbers before the years."""
    if table.find(AGE) is not None:
        return table.require(AGE)
    first_year = next(index for index, heading in enumerate(table.headings) if _year_in(heading))
    numeric = [index for index in range(first_year) if table.is_numeric(index)]
    if len(numeric) != 1:
        return table.require(AGE)
    table.source.reading.note(f"the ages are in column {numeric[0] + 1}, before the years")
    return numeric[0]


def _years_of_rows(year: Column) -> Vector:
    year.refuse_blanks()
    closed = {label: end[0] for label in year.cells.distinct()[0] if (end := open_end(label))}
    return read_numbers(replace(year, cells=year.cells.rewritten(closed))).values


def _refuse_open_years(table: Table, year: Column | None, columns: list[Column]) -> None:
    labels = year.cells.distinct()[0] if year else [column.heading for column in columns]
    for label in labels:
        end = open_end(label)
        if end and end[1] == OLDER:
            raise InputError(
                f'{table.place}: one cumulative figure for "{label}" would stop all improvement, but a scale\'s last '
                f"year carries on. Write it as {end[0]}. If improvement does stop, repeat its figures for {end[0] + 1}."
            )


def _grids(
    table: Table,
    ages: Column,
    year: Column | None,
    sex: Column | None,
    columns: list[Column],
    read: Callable[[Column], Vector],
) -> Mapping[str | None, _Grid]:
    """The numbers by the sex that their rows or columns name, as `read` gives them."""
    labels, which = sex.cells.distinct() if sex else ([""], np.zeros(len(ages), np.intp))
    years_of_rows = _years_of_rows(year) if year else None
    found: dict[str | None, list[Matrix]] = {}
    for column in columns:
        column.refuse_blanks()
        years = np.full(len(ages), _year_in(column.heading) or 0) if years_of_rows is None else years_of_rows
        cells = np.array([np.arange(len(ages)), years, read(column)])
        for number, label in enumerate(labels):
            found.setdefault(sex_in(class_words(label or column.heading)), []).append(cells[:, which == number])
    grids = {}
    for name, parts in found.items():
        rows, years, numbers = np.hstack(parts)
        grids[name] = _grid(table.sheet.label, read_ages(ages.take(rows.astype(np.intp))), years, numbers)
    return grids


def _grid(label: str, ages: Ages, years: Vector, numbers: Vector) -> _Grid:
    if (years % 1 != 0).any() or np.ptp(years) > _MOST_YEARS:
        raise InputError(f"{label}: its years must be whole, and span at most {_MOST_YEARS}. Correct them.")
    grid = np.full((np.ptp(ages.values) + 1, int(np.ptp(years)) + 1), np.nan)
    grid[ages.values - ages.values.min(), (years - years.min()).astype(np.intp)] = numbers
    if np.isnan(grid).any() or grid.size != len(numbers):
        raise InputError(f"{label}: it needs one rate for each age and year between its first and last. Correct it.")
    return _Grid(grid, ages, int(years.min()))


def _scale(source: Source, grid: _Grid, measure: ScaleMeasure, unit: str | None) -> Scale:
    """A scale that has fallen to nothing by its last age stays so."""
    rates = yearly_rates(source, grid.numbers, measure, unit)
    if not (abs(rates) < _LARGEST_RATE).all():
        raise InputError(
            f"{source.label}: as {measure.replace('_', ' ')}, its numbers give {rates.flat[np.argmax(abs(rates))]:g} "
            "in one year, which is no yearly improvement. Correct it, or say with holds whether they are "
            "yearly_rates, yearly_factors, cumulative_rates or cumulative_factors."
        )
    youngest = grid.ages.values.min()
    oldest = grid.ages.values.max()
    by_age = np.full((OLDEST_AGE + 1, rates.shape[1]), np.nan)
    by_age[youngest : oldest + 1] = rates
    if not rates[-1].any():
        by_age[oldest:] = 0
    grid.ages.fill_younger(by_age)
    grid.ages.fill_older(by_age)
    if grid.ages.takes_in_younger:
        source.reading.note(f"the rates at age {youngest} serve all younger ages")
    if grid.ages.takes_in_older:
        source.reading.note(f"the rates at age {oldest} serve all older ages")
    was_cumulative = measure.startswith("cumulative")
    first_year = grid.first_year + 1 if was_cumulative else grid.first_year
    return Scale(by_age, first_year or None, was_cumulative)
