"""A table of rates with a term in each row."""

from datetime import date

import numpy as np

from alm_cli.curves.files.curve_dates import rows_of_latest_date
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_headings import DATE, TERM, quote_fields
from alm_cli.curves.files.rate_quotes import read_quotes
from alm_cli.date_spellings import looks_like_date
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import read_terms
from alm_cli.loaders.times import holds_dates, read_times


def read_term_per_row(table: Table, options: CurveTable, valuation_date: date | None) -> MarketData:
    """The quotes of the latest date that is not after the valuation date.

    A table of several curves has a column of rates for each date, or a date in each row. A table with no column of
    terms has maturity dates in their place.
    """
    term_index = table.find(TERM)
    date_index = table.find(DATE)
    if term_index is None:
        term_index = table.require(DATE)
    table.set_aside_notes(term_index)

    curve_date = None
    dated_columns = [index for index, heading in enumerate(table.headings) if looks_like_date(heading)]
    if dated_columns:
        quote_index, curve_date = _latest_column(table, dated_columns, options, valuation_date)
    else:
        quote_index = _quote_index(table, options, other_columns={term_index, date_index})
    if date_index is not None and date_index != term_index:
        curve_date = _keep_latest_rows(table, date_index, quote_index, options, valuation_date) or curve_date

    term_column = table.column(term_index, "term")
    if holds_dates(term_column):
        terms = read_times(term_column, curve_date or valuation_date)
    else:
        terms = read_terms(term_column)
    quotes = read_quotes(term_column, terms, table.column(quote_index, "rate"), options)
    return MarketData(quotes, curve_date)


def _latest_column(
    table: Table, dated_columns: list[int], options: CurveTable, valuation_date: date | None
) -> tuple[int, date]:
    """The column to take, of those that are headed by dates; and its date."""
    has_quotes = np.array([table.cells(index).is_filled.any() for index in dated_columns])
    headings = table.row_as_column(table.header_row, dated_columns, "date", "dates")
    is_chosen, curve_date = rows_of_latest_date(headings, has_quotes, valuation_date, options.max_age_days)
    is_repeat = is_chosen & (np.cumsum(is_chosen) > 1)
    headings.refuse(is_repeat, "{} heads two columns. Keep one.")
    return dated_columns[int(np.argmax(is_chosen))], curve_date


def _keep_latest_rows(
    table: Table, date_index: int, quote_index: int, options: CurveTable, valuation_date: date | None
) -> date | None:
    """Narrows the table to the rows of one date, and gives that date.

    If several rows all have different dates, those are maturity dates. Every row is then kept, and no date is given.
    """
    has_quotes = ~is_missing(table.cells(quote_index))
    date_column = table.column(date_index, "date")
    distinct_dates, date_of_row = date_column.cells.distinct()
    are_curve_dates = len(distinct_dates) < len(date_column) or len(date_column) == 1
    if not are_curve_dates:
        return None
    is_chosen, curve_date = rows_of_latest_date(date_column, has_quotes, valuation_date, options.max_age_days)
    table.rows = table.rows[np.isin(date_of_row, date_of_row[is_chosen])]
    return curve_date


def _quote_index(table: Table, options: CurveTable, other_columns: set[int | None]) -> int:
    """The column of quotes: the one that the spec names, or one that is headed as a rate, or the only one left."""
    if options.name:
        return table.column_named(options.name, "name")
    for field in quote_fields(options):
        index = table.find(field)
        if index is not None:
            return index
    candidates = [index for index in table.unused_columns() if index not in other_columns]
    return candidates[0] if len(candidates) == 1 else table.require(Field("rate"))
