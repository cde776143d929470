"""A column of calendar or fiscal periods."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.date_spellings import FIRST_YEAR, calendar_period, fiscal_period
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.column import Column
from alm_cli.loaders.text import words

_NO_PERIOD = (0, 0)


def is_period(text: str, first_year: int = FIRST_YEAR) -> bool:
    """Whether the text names a calendar or fiscal period, such as 2026Q1 or FY2027, in `first_year` or later."""
    return bool(calendar_period(text, first_year=first_year) or fiscal_period(text, first_year=first_year))


def read_periods(column: Column, earliest: int, first_year: int = FIRST_YEAR) -> tuple[Indices, Indices]:
    """Each row's first month, counted from January of year 0, and its length in months.

    2010/11 could be a month. It is a fiscal year if the other labels are, or if the spec gives a `year_end`.
    A year of two digits is taken in the century that starts in the year `earliest`.
    """
    texts, text_of_row = column.cells.distinct()
    calendar_periods = [calendar_period(text, earliest, first_year) for text in texts]
    fiscal_periods = [fiscal_period(text, earliest, first_year) for text in texts]
    year_end = column.source.options.year_end
    could_be_one_month = len(texts) <= 1 and all(calendar_periods) and not year_end
    is_fiscal = all(fiscal_periods) and not could_be_one_month

    periods = fiscal_periods if is_fiscal else calendar_periods
    first_months, lengths = np.array([months or _NO_PERIOD for months in periods], np.intp)[text_of_row].T
    column.refuse(lengths == 0, "{} is not a period like the others. Write it like 2026, 2026Q1 or 2026-03.")
    if not is_fiscal:
        return first_months, lengths

    if year_end is None:
        raise column.error(
            0,
            "{} is a fiscal period, and nothing says in which month the year ends."
            + column.cure_by_adding("year_end: MONTH"),
        )
    column.source.applied_options.add(("year_end", ""))
    column.note(f"fiscal years that end with month {year_end}, each named for the calendar year of its end")
    months_before_december = 12 - year_end
    return first_months - months_before_december, lengths


def join_periods(year: Column, within: Column) -> Column:
    """A column of periods such as 2026-3 or 2026-Q1, from a column of years and one of months or quarters."""
    years, year_of_row = year.cells.distinct()
    parts, part_of_row = within.cells.distinct()
    prefix = "Q" if words(within.heading) == "quarter" else ""
    numbers = [part.upper().removeprefix("Q") for part in parts]
    labels = Cells.of([f"{year_label}-{prefix}{number}" for year_label in years for number in numbers])
    return replace(within, cells=labels.take(year_of_row * len(parts) + part_of_row), hint="")
