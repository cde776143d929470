"""A column of calendar or fiscal periods."""

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.date_spellings import FIRST_YEAR, fiscal_period, period
from alm_cli.loaders.column import Column


def is_period(text: str, first_year: int = FIRST_YEAR) -> bool:
    return bool(period(text, first_year=first_year) or fiscal_period(text, first_year=first_year))


def read_periods(column: Column, earliest: int, first_year: int = FIRST_YEAR) -> tuple[Indices, Indices]:
    """Each row's first month, counted from year 0, and its length in months.

    2010/11 could be a month. It is a fiscal year if the other labels are, or if the spec gives a `year_end`.
    """
    texts, which = column.cells.distinct()
    calendar, fiscal = ([read(text, earliest, first_year) for text in texts] for read in (period, fiscal_period))
    year_end = column.source.options.year_end
    is_fiscal = all(fiscal) and bool(year_end or len(texts) > 1 or not all(calendar))
    found = np.array([months or (0, 0) for months in (fiscal if is_fiscal else calendar)], np.intp)[which]
    column.refuse(found[:, 1] == 0, "{} is not a period like the others. Write it like 2026, 2026Q1 or 2026-03.")
    if not is_fiscal:
        return found[:, 0], found[:, 1]
    if year_end is None:
        raise column.error(
            0, "{} is a fiscal period, and nothing says in which month the year ends." + column.add("year_end: MONTH")
        )
    column.source.consulted.add(("year_end", ""))
    column.note(f"fiscal years that end with month {year_end}, each named for the calendar year of its end")
    return found[:, 0] - (12 - year_end), found[:, 1]
