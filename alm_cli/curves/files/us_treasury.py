"""The US Treasury's daily par yield curve: semiannual par yields in percent, dated month first.

A term of six months or less is one payment, with simple interest.
"""

import re
from dataclasses import replace
from datetime import date

from alm_cli.curves.files.curve_per_row import read_curve_per_row
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_quotes import PublisherConventions
from alm_cli.errors import InputError
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.source import Source
from alm_cli.loaders.table_search import find_table

_CONVENTIONS = PublisherConventions(kind="par", compounding="semiannual", unit="percent", date_order="month first")
_ALWAYS_QUOTED = {"date", "3 mo", "6 mo", "1 yr", "2 yr", "3 yr", "5 yr", "7 yr", "10 yr"}
_TERM_HEADING = re.compile(r"[\d.,]+ (mo|month|yr)")
_LOWEST_PEAK = 0.002
"""No Treasury curve has had all its yields below this."""


def read(source: Source, options: CurveTable, valuation_date: date | None) -> MarketData | None:
    """The day's par yields; None if the headings are not the Treasury's, or the spec says that they are other rates."""
    table = find_table(source, PUBLISHED, _are_the_treasurys)
    if table is None:
        return None
    if options.quotes not in (None, "par"):
        source.reading.warnings.append(
            f"{source.label}: the headings are those of the US Treasury's par yields, but quotes is "
            f"{options.quotes}. Check it."
        )
        source.tables.remove(table)
        return None

    columns = [index for index, heading in enumerate(table.headings) if _TERM_HEADING.fullmatch(heading.lower())]
    market_data = read_curve_per_row(table, columns, options, valuation_date, _CONVENTIONS)
    if abs(market_data.quotes.values).max() < _LOWEST_PEAK and not options.units:
        cure = source.at.cure_by_adding("units: decimal", "units: percent")
        raise InputError(
            f"{source.label}: the headings are the US Treasury's, but the yields do not look like percent.\n{cure}"
        )
    source.reading.note(f"the US Treasury's par yields of {market_data.curve_date}")
    return replace(market_data, currency="USD")


def _are_the_treasurys(headings: list[str]) -> bool:
    return {heading.lower() for heading in headings} >= _ALWAYS_QUOTED
