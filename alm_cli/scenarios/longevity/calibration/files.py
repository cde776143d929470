"""Deaths or exposures by year and age, as the Human Mortality Database gives them."""

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source

_YEAR, _AGE = Field("year", "calendar year"), Field("age")


def read_counts(source: Source, what: str, sex: str, ages: tuple[int, int]) -> tuple[Vector, Matrix]:
    """The years, and a row of ages for each. The column is the one for this sex, or is headed with `what` it holds."""
    field = Field("value", f"{what}?|{sex}s?")
    table = open_table(source, Kind("year, age and a count", (_YEAR, _AGE, field), ".*"), having(source, _YEAR, _AGE))
    table.set_aside_notes(table.require(_YEAR))
    age = read_numbers(table.required(_AGE).without_open_end(), small=True).values
    wanted = (age >= ages[0]) & (age <= ages[1])
    table.rows, age = table.rows[wanted], age[wanted]
    if not wanted.any():
        raise InputError(f"{table.place}: it has no ages from {ages[0]} to {ages[1]}. Choose others with ages.")
    column, (years, which) = (
        table.required(field),
        np.unique(read_numbers(table.required(_YEAR)).values, return_inverse=True),
    )
    values = read_numbers(column).values
    column.refuse(~(values > 0), "{} is not a positive count. Correct it, or choose ages that have data.")
    counts = np.full((len(years), ages[1] - ages[0] + 1), np.nan)
    counts[which, (age - ages[0]).astype(np.intp)] = values
    if np.isnan(counts).any() or counts.size != len(values):
        raise InputError(
            f"{table.place}: it needs one row for each year and age from {ages[0]} to {ages[1]}. Check it."
        )
    return years, counts
