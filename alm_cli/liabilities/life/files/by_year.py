"""Figures by policy year, such as rates of lapse."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.liabilities.life.files.shares import shares_within
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.units import PROBABILITY_UNITS, amount_scale, read_amounts, stated_unit

_YEAR = Field("year", r"policy year|duration|policy duration")
_VALUE = Field("value")


def read_by_year(source: Source, names: str, most: float) -> Vector:
    """From the first year, which may be numbered 0 or 1. `names` are headings for it; if `most` is finite, it
    is a share.
    """
    field = Field(_VALUE.name, f"rate|{names}")
    table = open_table(source, Kind("a policy year and a figure", (_YEAR, field), ".*"), having(source, _YEAR))
    table.set_aside_notes(table.require(_YEAR))
    years = table.required(_YEAR)
    numbers = read_numbers(years.without_open_end(), small=True).values
    order = np.argsort(numbers)
    steps = np.diff(numbers[order], prepend=min(numbers.min(), 1) - 1)
    years.take(order).refuse(
        steps != 1, "{} does not follow the year before. Give each policy year once, from the first."
    )
    others = [index for index in table.unused() if table.is_numeric(index)]
    column = table.column(
        others[0] if len(others) == 1 and not source.options.columns else table.require(field), field.name
    )
    column.refuse_blanks()
    if np.isinf(most):
        values = read_amounts(column) * amount_scale(column)
        column.refuse(values < 0, "{} is negative. Correct the cell.")
    else:
        found, unit = read_numbers(column, small=True), stated_unit(column, PROBABILITY_UNITS)
        is_bare = ~found.has_unit & (found.values != 0)
        column.refuse(
            is_bare & (not unit and "%" in column.hint),
            "{} may be in percent." + column.add("units: percent", "units: decimal"),
        )
        cure = "Correct it, or give its unit." + column.add("units: percent")
        values = shares_within(column, found, unit or "decimal", most, f"from 0 to {most:g}", cure)
    source.reading.note(f"{len(values)} policy years, the last carrying on")
    return np.asarray(values[order])
