"""Files of scales of mortality improvement: by age, or by age and year."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.ages import AGE, OLDER, Ages, open_end, open_ends, read_ages
from alm_cli.liabilities.life.files.mortality_words import sex_in, sex_of_class, without_cross_references
from alm_cli.liabilities.life.files.scale_measures import infer_measure, yearly_rates
from alm_cli.liabilities.life.files.scale_shapes import ScaleMeasure
from alm_cli.liabilities.life.files.society_formats import SocietyFile, open_society_file
from alm_cli.liabilities.life.mortality_table import OLDEST_AGE
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.rates import read_rates
from alm_cli.loaders.source import Source
from alm_cli.loaders.stated_units import RATE_UNITS, stated_unit
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.scenarios.longevity.files import titles_of

_YEAR = Field("year", "calendar year")
_RATE = Field("improvement", r"(improvement )?rate")
_SEX = Field("sex", "gender")
_SCALE = TableKind("age, and a rate or years across the columns", (AGE, _YEAR, _RATE, _SEX))
_LARGEST_RATE = 0.2
_MOST_YEARS = 400
_EARLIEST_YEAR = 1000
_NO_YEAR = 0
"""The year that stands in for all years, in a scale by age alone."""


class Scale(NamedTuple):
    """A scale of mortality improvement, as yearly rates."""

    rates: Matrix
    """The rates, with a row for each age from 0 and a column for each year. They are NaN at ages that it lacks."""
    first_year: int | None
    """The calendar year of the first column, or None if the scale is the same in every year."""
    was_cumulative: bool
    """Whether the file gave cumulative figures, and so starts a year earlier than the rates."""
    titled_sex: str | None = None
    """The sex that its title names, where its rows and columns name none."""
    sex_by_name: str | None = None
    """The sex that the name of its file or sheet gives."""


class _Grid(NamedTuple):
    """One sex's numbers, with a row for each age and a column for each year."""

    numbers: Matrix
    ages: Ages
    first_year: int
    """The calendar year of the first column, or `_NO_YEAR`."""


class _ScaleColumns(NamedTuple):
    """The columns of a table of improvement."""

    age: Column
    year: Column | None
    sex: Column | None
    numbers: list[Column]
    """One column of numbers, or one for each year or sex."""


def read_scales(source: Source, holds: ScaleMeasure | None) -> dict[str | None, Scale]:
    """The file's scale for each sex. It is under None if it serves both."""
    society_file = open_society_file(source)
    if society_file:
        return _society_scale(source, society_file, holds)

    table = open_table(source, _SCALE, row_naming(source, AGE), _has_years_across)
    columns = _scale_columns(table)
    grids = _grids_by_sex(table, columns, _numbers_as_written)
    unit = stated_unit(columns.numbers[0], RATE_UNITS)
    printed_title, *file_names = titles_of(table)
    title = " ".join([printed_title, *(column.hint for column in columns.numbers)])
    measure = holds or infer_measure(
        source,
        [grid.numbers for grid in grids.values()],
        title=title,
        file_name=" ".join(file_names),
        has_unit=bool(unit) or "%" in columns.numbers[0].hint,
    )

    if measure == "yearly_rates":
        grids = _grids_by_sex(table, columns, read_rates)
    elif read_numbers(columns.numbers[-1], small=True).has_unit.any():
        unit = None  # The cells have their own, and have been read as decimals.
    elif measure == "cumulative_rates" and not unit and re.search(r"(?i)%|per ?cent", title):
        cure = source.at.cure_by_adding("units: percent", "units: decimal")
        raise InputError(f"{source.label}: its title or headings say percent, but its numbers may be decimals.\n{cure}")
    if measure.startswith("cumulative"):
        _refuse_open_last_year(table, columns)

    scales = {sex: _scale(source, grid, measure, unit) for sex, grid in grids.items()}
    if list(scales) == [None]:
        own_title = " ".join(without_cross_references(table.titles))
        sex_by_name = sex_in(" ".join([own_title, *file_names]))
        scales[None] = scales[None]._replace(titled_sex=sex_in(own_title), sex_by_name=sex_by_name)
    return scales


def _society_scale(source: Source, file: SocietyFile, holds: ScaleMeasure | None) -> dict[str | None, Scale]:
    """The scale in one of the Society of Actuaries' files, under the sex that its name gives."""
    parts = file.filled_parts
    if len(parts) != 1 or not re.search("(?i)projection|scale|improvement", f"{file.content_type} {file.name}"):
        raise InputError(f'{source.label}: "{file.name}" is not one scale of improvement. Name a projection scale.')

    texts = [[cell.age, cell.duration or _NO_YEAR, cell.rate.replace(",", ".")] for cell in parts[0].cells]
    try:
        ages, years, numbers = np.array(texts, float).T
    except ValueError:
        raise InputError(f'{source.label}: "{file.name}" has a cell that is not a number. Download it again.') from None
    source.reading.note(f"the Society of Actuaries' {file.name}")
    is_age = (ages % 1 == 0) & (ages >= 0) & (ages <= OLDEST_AGE)
    if not is_age.all():
        raise InputError(f"{source.label}: its ages must be whole, from 0 to {OLDEST_AGE}. Correct them.")

    grid = _grid(source.label, Ages(ages.astype(np.intp)), years, numbers)
    measure = holds or infer_measure(source, [grid.numbers], title=file.name, file_name="", has_unit=False)
    return {sex_in(file.name): _scale(source, grid, measure, unit=None)}


def _year_in(heading: str) -> int | None:
    """The year that heads a column, such as 2030 or "2030+"."""
    plain_year = re.fullmatch(r"(\d{4})(\.0)?\+?", heading.strip())
    if plain_year:
        return int(plain_year[1])
    end = open_end(heading)
    return end.nearest if end and end.nearest >= _EARLIEST_YEAR else None


def _has_years_across(row: list[str]) -> bool:
    """Whether a row is years one after another, with room for the ages before them."""
    years = [year for year in map(_year_in, row) if year]
    return len(years) > 1 and not _year_in(row[0]) and all(abs(np.diff(years)) == 1)


def _scale_columns(table: Table) -> _ScaleColumns:
    """Finds a table's columns. Unless one is headed as the rate, all the other columns of numbers are the scale."""
    age_position = _age_position(table)
    table.set_aside_notes(age_position)
    age = table.column(age_position, AGE.name)
    year = table.optional_column(_YEAR)
    sex = table.optional_column(_SEX)
    unread = [index for index in table.unused_columns() if table.is_numeric(index)]
    positions = unread if unread and table.find(_RATE) is None else [table.require(_RATE)]
    return _ScaleColumns(age, year, sex, [table.column(position, _RATE.name) for position in positions])


def _age_position(table: Table) -> int:
    """The column of ages. Where no heading names them, they are the only column of numbers before the years."""
    if table.find(AGE) is not None:
        return table.require(AGE)
    first_year_position = next(index for index, heading in enumerate(table.headings) if _year_in(heading))
    numeric = [index for index in range(first_year_position) if table.is_numeric(index)]
    if len(numeric) != 1:
        return table.require(AGE)
    table.source.reading.note(f"the ages are in column {numeric[0] + 1}, before the years")
    return numeric[0]


def _numbers_as_written(column: Column) -> Vector:
    return read_numbers(column, small=True).values


def _years_of_rows(column: Column) -> Vector:
    column.refuse_blanks()
    labels, _ = column.cells.distinct()
    closed_years = {label: end.nearest for label, end in open_ends(labels).items()}
    return read_numbers(replace(column, cells=column.cells.with_replacements(closed_years))).values


def _refuse_open_last_year(table: Table, columns: _ScaleColumns) -> None:
    """Refuses a last year such as "2030+" in a cumulative scale, where it could mean two things."""
    labels = columns.year.cells.distinct()[0] if columns.year else [column.heading for column in columns.numbers]
    for label, end in open_ends(labels).items():
        if end.side == OLDER:
            raise InputError(
                f'{table.place}: one cumulative figure for "{label}" would stop all improvement, but a scale\'s last '
                f"year carries on. Write it as {end.nearest}. If improvement does stop, repeat its figures for "
                f"{end.nearest + 1}."
            )


def _grids_by_sex(table: Table, columns: _ScaleColumns, read: Callable[[Column], Vector]) -> Mapping[str | None, _Grid]:
    """The numbers as `read` gives them, by the sex that their rows or columns name."""
    row_count = len(columns.age)
    labels, label_of_row = columns.sex.cells.distinct() if columns.sex else ([""], np.zeros(row_count, np.intp))
    years_of_rows = _years_of_rows(columns.year) if columns.year else None

    # Each entry has a column for each cell, which gives its row in the table, its year and its number.
    cells_by_sex: dict[str | None, list[Matrix]] = {}
    for column in columns.numbers:
        column.refuse_blanks()
        years = years_of_rows
        if years is None:
            years = np.full(row_count, _year_in(column.heading) or _NO_YEAR)
        cells = np.array([np.arange(row_count), years, read(column)])
        for position, label in enumerate(labels):
            sex = sex_of_class(label or column.heading)
            cells_by_sex.setdefault(sex, []).append(cells[:, label_of_row == position])

    grids = {}
    for sex, parts in cells_by_sex.items():
        rows, cell_years, numbers = np.hstack(parts)
        ages = read_ages(columns.age.take(rows.astype(np.intp)))
        grids[sex] = _grid(table.sheet.label, ages, cell_years, numbers)
    return grids


def _grid(label: str, ages: Ages, years: Vector, numbers: Vector) -> _Grid:
    """Lays out numbers, each with its age and year, in a grid that they must fill exactly."""
    if (years % 1 != 0).any() or np.ptp(years) > _MOST_YEARS:
        raise InputError(f"{label}: its years must be whole, and span at most {_MOST_YEARS}. Correct them.")
    grid = np.full((np.ptp(ages.values) + 1, int(np.ptp(years)) + 1), np.nan)
    grid[ages.values - ages.values.min(), (years - years.min()).astype(np.intp)] = numbers
    if np.isnan(grid).any() or grid.size != len(numbers):
        raise InputError(f"{label}: it needs one rate for each age and year between its first and last. Correct it.")
    return _Grid(grid, ages, first_year=int(years.min()))


def _scale(source: Source, grid: _Grid, measure: ScaleMeasure, unit: str | None) -> Scale:
    """A grid as a scale of yearly rates at every age. A scale whose rates are nil at its last age stays nil."""
    rates = yearly_rates(source, grid.numbers, measure, unit)
    if not (abs(rates) < _LARGEST_RATE).all():
        largest = rates.flat[np.argmax(abs(rates))]
        raise InputError(
            f"{source.label}: as {measure.replace('_', ' ')}, its numbers give {largest:g} "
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
    return Scale(by_age, None if first_year == _NO_YEAR else first_year, was_cumulative)
