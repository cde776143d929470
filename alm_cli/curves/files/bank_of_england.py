"""The Bank of England's yield curve workbooks: continuous spot rates in percent, a row a day."""

import re
from dataclasses import replace
from datetime import date

from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_tables import Conventions, curve_per_row, refuse_unless_nominal, term_columns
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import InputError
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table

_CONVENTIONS = Conventions("zero", "continuous", "percent", "day first")


def read(source: Source, options: CurveSpec, valuation_date: date | None) -> MarketData | None:
    """The spot curve of the valuation date; None if the file is not the Bank's."""
    spot_sheets = [name for name in source.sheet_names if re.fullmatch(r"\d\. .*spot curve", name.strip().lower())]
    sheet = source.sheet(spot_sheets[0]) if spot_sheets and not options.sheet else next(source.sheets())
    top = [sheet.row(row) for row in range(min(len(sheet), 8))]
    header = next((index for index, row in enumerate(top) if row[0].lower() == "years:"), None)
    title = " ".join(filter(None, top[0])) if top else ""
    if header is None or not title.lower().startswith("uk "):
        return None
    if "spot" not in title.lower():
        raise InputError(f'{sheet.label}: "{title}" holds instantaneous forward rates. Use the sheet of spot rates.')
    table = Table(source, PUBLISHED, sheet, header, top[header])
    refuse_unless_nominal(table, options, re.sub(r"(?i)\breal\b", "real curve", title))
    data = curve_per_row(table, term_columns(table.headings, options), options, valuation_date, _CONVENTIONS)
    source.reading.note(f"the Bank of England's {title} of {data.dated}")
    return replace(data, currency="GBP")
