"""Histories of one yield or one index, and the steps that the readers of all histories share."""

import re

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.rates import read_rates, refuse_change_of_units
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.scenarios.calibration.files.dated_rows import dated_table
from alm_cli.scenarios.calibration.files.shiller import read_shiller_series
from alm_cli.scenarios.calibration.series import Series
from alm_cli.scenarios.calibration.span import Span

_TOTAL_RETURN_HEADINGS = r"adj(usted)? close|total return( index)?"
_VALUE_HEADINGS = r"rate|yield|index|close|price|level|obs value"
_FRED_YIELDS = re.compile(r"[DW]?(AAA|BAA)(10YM?|FFM?)?|D?GS\d+(MO?)?|BAML\w+")
"""The St. Louis Fed's codes for series that it publishes in percent."""
_LARGEST_JUMP = 5.0
"""The greatest factor by which an index can move from one date to the next without a change of base or units."""


def read_yield_history(source: Source, span: Span) -> Series:
    """A history of yields, spreads or default rates, as decimals and with the compounding in which they are quoted."""
    shiller_series = read_shiller_series(source, span, field="rate", is_short_rate=False)
    if shiller_series:
        return shiller_series
    dated = dated_table(source, span)
    (column,), dates = dated.observations([find_value_column(dated.table)], "rate")
    rates = read_rates(column, "percent" if _FRED_YIELDS.fullmatch(column.heading) else None)
    refuse_change_of_units(column, rates)
    return series_from_table(dated.table, dates, [rates])


def read_index_history(source: Source, span: Span, is_price_only: bool, shiller_heading: str | None = None) -> Series:
    """A history of an index.

    The last two arguments bear only on Shiller's workbook. `is_price_only` says that his dividends must not be
    reinvested, as where the spec gives the income itself. `shiller_heading` is the series to take, if not his shares.
    """
    shiller_series = read_shiller_series(
        source, span, field="value", with_dividends=not is_price_only, default_heading=shiller_heading
    )
    if shiller_series:
        return shiller_series
    dated = dated_table(source, span)
    (column,), dates = dated.observations([find_value_column(dated.table)], "value")
    return series_from_table(dated.table, dates, [read_levels(column)])


def read_levels(column: Column) -> Vector:
    """The levels of an index or an exchange rate, which must be positive and must not jump."""
    levels = read_numbers(column).values
    column.refuse(
        levels <= 0, "{} is not a positive index. Correct the cell; this column must hold levels, not returns."
    )
    log_changes = np.diff(np.log(levels), prepend=np.log(levels[0]))
    column.refuse(
        abs(log_changes) > np.log(_LARGEST_JUMP),
        "{} is far from the value before it, so the index seems to change its base or units. Join it up, or "
        "leave that part out.",
    )
    return levels


def find_value_column(table: Table) -> int:
    """The position of the series' column.

    It is the one that the spec names, or else the only numeric one, or else one headed as a total return, or else one
    headed as a value.
    """
    mapped_columns = table.source.options.columns
    name = "rate" if "rate" in mapped_columns else "value"
    if name in mapped_columns:
        matches = matching_columns(table.source, table.headings, Field(name))
        first_match = next(iter(matches), None)
        return first_match or table.require(Field(name))

    numeric_columns = [index for index in table.unused_columns() if table.is_numeric(index)]
    if len(numeric_columns) == 1:
        return numeric_columns[0]
    total_return_column = table.find(Field(name, _TOTAL_RETURN_HEADINGS))
    if total_return_column is not None:
        return total_return_column
    return table.require(Field(name, _VALUE_HEADINGS))


def series_from_table(table: Table, dates: Dates, columns: list[Vector]) -> Series:
    """The series of these values. Its length and frequency are noted in the account of the table's reading."""
    series = Series(table.sheet.label, dates, np.column_stack(columns))
    table.source.reading.note(f"{len(dates):,} {series.frequency} observations, from {dates[0]} to {dates[-1]}")
    return series
