"""The US Treasury's daily par yield curve: semiannual par yields in percent, dated month first.

A term of six months or less is one payment, with simple interest.
"""

import re
from dataclasses import replace
from datetime import date

from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_tables import Conventions, curve_per_row
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import InputError
from alm_cli.loaders.finding import find_table
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.source import Source

_CONVENTIONS = Conventions("par", "semiannual", "percent", "month first")
_ALWAYS_QUOTED = {"date", "3 mo", "6 mo", "1 yr", "2 yr", "3 yr", "5 yr", "7 yr", "10 yr"}


def read(source: Source, options: CurveSpec, valuation_date: date | None) -> MarketData | None:
    """The day's par yields; None if the headings are not the Treasury's, or the spec says that they are other rates."""
    table = find_table(source, PUBLISHED, lambda headings: {heading.lower() for heading in headings} >= _ALWAYS_QUOTED)
    if table is None:
        return None
    if options.quotes not in (None, "par"):
        source.reading.warnings.append(
            f"{source.label}: the headings are those of the US Treasury's par yields, but quotes is "
            f"{options.quotes}. Check it."
        )
        source.tables.remove(table)
        return None
    columns = [i for i, heading in enumerate(table.headings) if re.fullmatch(r"[\d.,]+ (mo|month|yr)", heading.lower())]
    data = curve_per_row(table, columns, options, valuation_date, _CONVENTIONS)
    if abs(data.quotes.values).max() < 0.002 and not options.units:  # No Treasury curve has been so low.
        cure = source.at.add("units: decimal", "units: percent")
        raise InputError(
            f"{source.label}: the headings are the US Treasury's, but the yields do not look like percent.\n{cure}"
        )
    source.reading.note(f"the US Treasury's par yields of {data.dated}")
    return replace(data, currency="USD")
