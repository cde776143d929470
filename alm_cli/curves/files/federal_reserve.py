"""The Federal Reserve Board's Svensson curves (feds200628): a row a day, with parameters and the yields they give.

The curve is built from the parameters, and compared with the published zero rates, which are continuous, in percent.
"""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_tables import Conventions, chosen_row, quotes_from
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.curves.svensson import SvenssonCurve
from alm_cli.loaders.finding import find_table
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.source import Source

_CONVENTIONS = Conventions("zero", "continuous", "percent", "month first")
_PARAMETERS = ("BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2")
_WIDEST_GAP = 1e-5  # Ten times the rounding of the published yields.


def read(source: Source, options: CurveSpec, valuation_date: date | None) -> MarketData | None:
    """The day's zero yields and Svensson parameters; None if the file is not the Federal Reserve's."""
    table = find_table(
        source, PUBLISHED, lambda headings: {heading.upper() for heading in headings} >= {*_PARAMETERS, "SVENY01"}
    )
    if table is None:
        return None
    headings = [heading.upper() for heading in table.headings]
    columns = [index for index, heading in enumerate(headings) if re.fullmatch(r"SVENY\d\d", heading)]
    row, day = chosen_row(table, columns, options, valuation_date, _CONVENTIONS.date_order)
    terms = np.array([float(headings[index][-2:]) for index in columns])
    labels, yields = (table.across(line, columns, "rate", "yields") for line in (table.header, row))
    quotes = quotes_from(labels, terms, yields, options, _CONVENTIONS, may_be_missing=True)
    cells = table.across(row, [headings.index(name) for name in _PARAMETERS], "parameter", "parameters")
    level, slope, hump, second_hump, scale, second_scale = read_numbers(cells, True, is_missing(cells.cells)).values
    curve = SvenssonCurve(level / 100, slope / 100, (hump / 100,), (scale,))
    if second_scale > 0:  # Before 1980 it is -999.99: there is no second hump.
        curve = replace(curve, humps=(hump / 100, second_hump / 100), scales=(scale, second_scale))
    if not (scale > 0 and abs(quotes.implied(curve) - quotes.values).max() < _WIDEST_GAP):
        raise cells.error(0, "this row's parameters do not give its yields. Use the file as it was downloaded.")
    source.reading.note(f"the Federal Reserve's Svensson curve of {day}")
    return MarketData(quotes, day, "USD", published=curve)
