"""The Federal Reserve Board's Svensson curves (feds200628): a row a day, with parameters and the yields they give.

The curve is built from the parameters, and compared with the published zero rates, which are continuous, in percent.
"""

import re
from datetime import date

import numpy as np

from alm_cli.curves.files.curve_per_row import choose_row
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_quotes import PublisherConventions, read_quotes
from alm_cli.curves.quotes import Quotes
from alm_cli.curves.svensson import SvenssonCurve
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.table_search import find_table

_CONVENTIONS = PublisherConventions(kind="zero", compounding="continuous", unit="percent", date_order="month first")
_PARAMETERS = ("BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2")
_WIDEST_GAP = 1e-5  # Ten times the rounding of the published yields.


def read(source: Source, options: CurveTable, valuation_date: date | None) -> MarketData | None:
    """The day's zero yields and Svensson parameters; None if the file is not the Federal Reserve's."""
    table = find_table(source, PUBLISHED, _are_the_federal_reserves)
    if table is None:
        return None
    headings = [heading.upper() for heading in table.headings]
    yield_indices = [index for index, heading in enumerate(headings) if re.fullmatch(r"SVENY\d\d", heading)]
    row, curve_date = choose_row(table, yield_indices, options, valuation_date, _CONVENTIONS.date_order)

    terms = np.array([float(headings[index][-2:]) for index in yield_indices])
    term_column = table.row_as_column(table.header_row, yield_indices, "rate", "yields")
    yield_column = table.row_as_column(row, yield_indices, "rate", "yields")
    quotes = read_quotes(term_column, terms, yield_column, options, _CONVENTIONS, may_be_missing=True)

    parameter_indices = [headings.index(name) for name in _PARAMETERS]
    parameters = table.row_as_column(row, parameter_indices, "parameter", "parameters")
    curve = _svensson_curve(parameters)
    if not _gives_the_yields(curve, quotes):
        raise parameters.error(0, "this row's parameters do not give its yields. Use the file as it was downloaded.")
    source.reading.note(f"the Federal Reserve's Svensson curve of {curve_date}")
    return MarketData(quotes, curve_date, currency="USD", published_curve=curve)


def _are_the_federal_reserves(headings: list[str]) -> bool:
    return {heading.upper() for heading in headings} >= {*_PARAMETERS, "SVENY01"}


def _gives_the_yields(curve: SvenssonCurve, quotes: Quotes) -> bool:
    if not curve.scales[0] > 0:
        return False
    gaps = abs(quotes.implied_by(curve) - quotes.values)
    return bool(gaps.max() < _WIDEST_GAP)


def _svensson_curve(parameters: Column) -> SvenssonCurve:
    """The curve with one row's parameters. The betas are in percent."""
    numbers = read_numbers(parameters, small=True, blank=is_missing(parameters.cells))
    beta_0, beta_1, beta_2, beta_3, tau_1, tau_2 = numbers.values
    if tau_2 > 0:
        return SvenssonCurve(beta_0 / 100, beta_1 / 100, humps=(beta_2 / 100, beta_3 / 100), scales=(tau_1, tau_2))
    # Before 1980 the second tau is -999.99: there is no second hump.
    return SvenssonCurve(beta_0 / 100, beta_1 / 100, humps=(beta_2 / 100,), scales=(tau_1,))
