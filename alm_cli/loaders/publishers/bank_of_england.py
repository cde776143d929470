"""The Bank of England's yield curve workbooks: continuous spot rates in percent, a row a day."""

import re
from datetime import date

from alm_cli.errors import InputError
from alm_cli.loaders.market import MarketData
from alm_cli.loaders.rate_tables import Conventions, curve_per_row, term_columns
from alm_cli.loaders.table.source import Source
from alm_cli.loaders.table.table import Table
from alm_cli.spec.curve import CurveSpec

_CONVENTIONS = Conventions("zero", "continuous", "percent", "day first")


def read(source: Source, options: CurveSpec, valuation_date: date | None) -> MarketData | None:
    spot_sheets = [name for name in source.sheet_names if re.fullmatch(r"\d\. .*spot curve", name.strip().lower())]
    sheet = source.sheet(spot_sheets[0]) if spot_sheets and not options.sheet else next(source.sheets())
    top = [sheet.row(row) for row in range(min(len(sheet), 8))]
    header = next((index for index, row in enumerate(top) if row[0].lower() == "years:"), None)
    title = " ".join(filter(None, top[0])) if top else ""
    if header is None or not title.lower().startswith("uk "):
        return None
    if "spot" not in title.lower():
        raise InputError(f'{sheet.label}: "{title}" holds instantaneous forward rates. Use the sheet of spot rates.')
    if re.search("real|inflation", title.lower()):
        source.reading.warnings.append(f'{sheet.label}: "{title}" is not a nominal curve. Check that you meant it.')
    table = Table(source, sheet, header, top[header])
    data = curve_per_row(table, term_columns(table.headings, options), options, valuation_date, _CONVENTIONS)
    source.reading.note(f"the Bank of England's {title} of {data.dated}")
    return data
