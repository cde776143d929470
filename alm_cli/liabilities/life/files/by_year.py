"""Tables of a figure by policy year, such as rates of lapse."""

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.liabilities.life.files.shares import shares_within
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.stated_units import PROBABILITY_UNITS, stated_unit
from alm_cli.loaders.table_search import open_table, row_naming

_YEAR = Field("year", r"policy year|duration|policy duration")


def read_by_year(source: Source, headings: str, largest_share: float | None) -> Vector:
    """A table's figure for each policy year from the first, which may be numbered 0 or 1.

    `headings` is a pattern for the figure's column. The figure is a share of up to `largest_share` or, if that is None,
    an amount of money.
    """
    figure_field = Field("value", f"rate|{headings}")
    kind = TableKind("a policy year and a figure", (_YEAR, figure_field), harmless=".*")
    table = open_table(source, kind, row_naming(source, _YEAR))
    table.set_aside_notes(table.require(_YEAR))
    order = _rows_by_year(table.required_column(_YEAR))

    numeric_columns = [index for index in table.unused_columns() if table.is_numeric(index)]
    is_obvious = len(numeric_columns) == 1 and not source.options.columns
    column = table.column(numeric_columns[0] if is_obvious else table.require(figure_field), figure_field.name)
    column.refuse_blanks()
    figures = _amounts(column) if largest_share is None else _shares(column, largest_share)
    source.reading.note(f"{len(figures)} policy years, the last carrying on")
    return np.asarray(figures[order])


def _rows_by_year(column: Column) -> Indices:
    """The rows in order of policy year. The years must follow one another from the first."""
    years = read_numbers(column.without_open_end(), small=True).values
    order = np.argsort(years)
    first_year = min(years.min(), 1)
    steps = np.diff(years[order], prepend=first_year - 1)
    column.take(order).refuse(
        steps != 1, "{} does not follow the year before. Give each policy year once, from the first."
    )
    return order


def _amounts(column: Column) -> Vector:
    amounts = read_amounts(column) * amount_scale(column)
    column.refuse(amounts < 0, "{} is negative. Correct the cell.")
    return amounts


def _shares(column: Column, largest: float) -> Vector:
    """A column of shares as decimals. Where only the heading says percent, the spec must confirm the unit."""
    numbers = read_numbers(column, small=True)
    unit = stated_unit(column, PROBABILITY_UNITS)
    if not unit and "%" in column.hint:
        lacks_unit = ~numbers.has_unit & (numbers.values != 0)
        column.refuse(lacks_unit, "{} may be in percent." + column.cure_by_adding("units: percent", "units: decimal"))
    cure = "Correct it, or give its unit." + column.cure_by_adding("units: percent")
    return shares_within(
        column, numbers, unit=unit or "decimal", largest=largest, description=f"from 0 to {largest:g}", unit_cure=cure
    )
