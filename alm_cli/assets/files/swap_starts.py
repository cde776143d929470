"""When each swap starts, or started."""

from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.rows import is_from_file
from alm_cli.cash_flows import DAYS_PER_YEAR, MINUTE, WEEK
from alm_cli.curves.files.bonds import ISSUE_DATE, MATURITY
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words
from alm_cli.loaders.times import holds_dates, require_valuation_date

START = Field("start", r"(swap |forward )?(start|effective)( date)?|value date|starts( in)?|years to start")
_MOST_YEARS_AWAY = 100
_CENTURY_STARTS_YEARS_AGO = 60
"""A start with a two-digit year is in the century that began this many years ago."""


def read_swap_starts(table: Table, kinds: Kinds, maturities: Vector, valuation_date: date | None) -> Vector:
    """The years from today to each swap's start, or NaN. The start is in its own column, or else is the issue date."""
    is_swap = kinds.are(Instrument.SWAP, Instrument.INFLATION_SWAP)
    starts = np.full(len(maturities), np.nan)
    if not is_swap.any():
        return starts
    for field in (ISSUE_DATE, START):
        column = table.optional_column(field)
        if column is None:
            continue
        rows = np.flatnonzero(is_swap & ~is_missing(column.cells))
        if not len(rows):
            continue
        starts[rows] = _years_from_today(column.take(rows), valuation_date)
        _refuse_tenors(table, starts_another_day=abs(starts) > WEEK)
        column.refuse(starts > maturities - MINUTE, "{} is not before the swap's maturity. Correct the cell.")
        column.refuse(
            kinds.are(Instrument.INFLATION_SWAP) & (starts > WEEK),
            "{} is in the future, and an inflation swap that has not yet started cannot be valued. Leave it out, and "
            "count its value under another sector.",
        )
    return starts


def _refuse_tenors(table: Table, starts_another_day: Mask) -> None:
    """A maturity in years is counted from today, but a swap's tenor is counted from its start."""
    maturity = table.required_column(MATURITY)
    heading = words(maturity.heading)
    is_headed_as_tenor = heading.split()[0] in ("tenor", "term") and "maturity" not in heading
    if is_headed_as_tenor and not holds_dates(maturity):
        maturity.refuse(
            starts_another_day,
            "{} may be counted from the swap's start or from today. Give its last day, under the heading maturity.",
        )


def _years_from_today(column: Column, valuation_date: date | None) -> Vector:
    if not holds_dates(column):
        years = read_numbers(column, small=True).values
        column.refuse(abs(years) > _MOST_YEARS_AWAY, "{} does not say when. Give a full date, or the years from today.")
        return years
    today = require_valuation_date(column, valuation_date)
    days = read_dates(column, today.year - _CENTURY_STARTS_YEARS_AGO) - np.datetime64(today)
    return np.asarray(days.astype(float) / DAYS_PER_YEAR)


def check_inflation_swaps(table: Table, kinds: Kinds, starts: Vector, index_ratios: Vector) -> None:
    """An inflation swap that has been running needs both its start and the index's growth since then."""
    is_swap = kinds.are(Instrument.INFLATION_SWAP)
    maturity = table.required_column(MATURITY)
    maturity.refuse(
        is_swap & (starts < -WEEK) & np.isnan(index_ratios),
        "this inflation swap has been running, so it needs an index_ratio: the index now, over that at its start.",
    )
    has_no_start = is_swap & np.isnan(starts)
    maturity.refuse(
        has_no_start & (abs(index_ratios - 1) > 0),
        "this inflation swap's index has grown, so it needs a start: the date from which its fixed rate compounds.",
    )
    if has_no_start.any() and is_from_file(table):
        line = table.sheet.line(table.rows[first_row(has_no_start)])
        table.warn(
            f"the inflation swap on {line} has no start, so it is "
            "taken to be struck today. Give each its start, and its index_ratio since then."
        )
