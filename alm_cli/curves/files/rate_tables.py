"""A table of rates or discount factors from no recognised publisher: finds its layout, and checks what it is."""

import re
from dataclasses import replace
from datetime import date

from alm_cli.curves.files.curve_per_row import read_curve_per_row, term_columns
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.nominal import refuse_unless_nominal
from alm_cli.curves.files.rate_headings import DATE, HEADINGS_BY_KIND, TERM, quote_fields
from alm_cli.curves.files.term_per_row import read_term_per_row
from alm_cli.date_spellings import dates_in
from alm_cli.errors import InputError
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table
from alm_cli.loaders.text import words

_RATE_TABLE = TableKind(
    "a term and a rate, or for terms across the columns",
    (TERM, DATE, Field("rate"), Field("discount_factor")),
    "|".join([*HEADINGS_BY_KIND.values(), r"(.* )?(flags?|status)|curve|country|instrument|type"]),
)
_TREASURY_REAL_YIELDS = ["date", "5 yr", "7 yr", "10 yr", "20 yr", "30 yr"]
"""The headings of the US Treasury's file of real yields, in which nothing else says that they are real."""


def read_rate_table(source: Source, options: CurveTable, valuation_date: date | None) -> MarketData:
    """The quotes of a table with a term in each row, or with a term in each column and a curve in each row."""

    def has_quote_column(headings: list[str]) -> bool:
        return any(matching_columns(source, headings, field) for field in quote_fields(options))

    def has_term_and_quote_columns(headings: list[str]) -> bool:
        has_terms = any(matching_columns(source, headings, field) for field in (TERM, DATE))
        return has_terms and has_quote_column(headings)

    def has_terms_as_headings(headings: list[str]) -> bool:
        return bool(term_columns(headings, options))

    def has_term_column(headings: list[str]) -> bool:
        return bool(matching_columns(source, headings, TERM))

    table = open_table(source, _RATE_TABLE, has_term_and_quote_columns, has_terms_as_headings, has_term_column)
    columns = [] if has_quote_column(table.headings) else term_columns(table.headings, options)
    if columns:
        market_data = read_curve_per_row(table, columns, options, valuation_date)
    else:
        market_data = read_term_per_row(table, options, valuation_date)

    refuse_unless_nominal(table, options, _description(table))
    if not options.quotes and market_data.quotes.kind == "zero":
        _refuse_mention_of_other_rates(table)
    if options.name or options.terms or options.columns.keys() & {"rate", "discount_factor"}:
        table.mark_accounted_for(filter(table.is_numeric, table.unused_columns()))  # The curves that were not chosen.

    if market_data.curve_date is None:
        dates_in_titles = dates_in(" ".join(table.titles))
        if len(dates_in_titles) == 1:
            return replace(market_data, curve_date=dates_in_titles.pop())
    return market_data


def _description(table: Table) -> str:
    """What the file says that the curve is: its titles, its sheet's name and the headings that were read."""
    if [words(heading) for heading in table.headings] == _TREASURY_REAL_YIELDS:
        return "the US Treasury's real yields"
    headings_read = [table.headings[index] for index in sorted(table.used_columns)]
    return " ".join([*table.titles, table.sheet.name, *headings_read])


def _refuse_mention_of_other_rates(table: Table) -> None:
    """Raises an `InputError` if the titles, or the unused cells of the last row, speak of rates that are not zeros."""
    unused_cells = [table.sheet.columns[index][table.rows[-1]] for index in table.unused_columns()]
    text = words(" ".join([*table.titles, *unused_cells]))
    if re.search(r"\b(swaps?|par|forwards?)\b", text):
        raise InputError(
            f"{table.place}: the file speaks of swap, par or forward rates.\n"
            + table.source.at.cure_by_adding("quotes: swap", "quotes: zero")
        )
