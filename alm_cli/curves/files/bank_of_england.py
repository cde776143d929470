"""The Bank of England's yield curve workbooks: continuous spot rates in percent, a row a day."""

import re
from dataclasses import replace
from datetime import date

from alm_cli.curves.files.curve_per_row import read_curve_per_row, term_columns
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.nominal import refuse_unless_nominal
from alm_cli.curves.files.rate_quotes import PublisherConventions
from alm_cli.errors import InputError
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table

_CONVENTIONS = PublisherConventions(kind="zero", compounding="continuous", unit="percent", date_order="day first")
_SPOT_SHEET = re.compile(r"\d\. .*spot curve")
_TOP_ROWS = 8
"""The title and the row of terms lie within this many rows."""


def read(source: Source, options: CurveTable, valuation_date: date | None) -> MarketData | None:
    """The spot curve of the valuation date; None if the file is not the Bank's."""
    spot_sheets = [name for name in source.sheet_names if _SPOT_SHEET.fullmatch(name.strip().lower())]
    sheet = source.sheet(spot_sheets[0]) if spot_sheets and not options.sheet else next(source.sheets())
    top_rows = [sheet.row(row) for row in range(min(len(sheet), _TOP_ROWS))]
    first_cells = [cells[0].lower() for cells in top_rows]
    if "years:" not in first_cells:
        return None
    title = " ".join(cell for cell in top_rows[0] if cell)
    if not title.lower().startswith("uk "):
        return None
    if "spot" not in title.lower():
        raise InputError(f'{sheet.label}: "{title}" holds instantaneous forward rates. Use the sheet of spot rates.')

    header = first_cells.index("years:")
    table = Table(source, PUBLISHED, sheet, header, top_rows[header])
    refuse_unless_nominal(table, options, re.sub(r"(?i)\breal\b", "real curve", title))
    columns = term_columns(table.headings, options)
    market_data = read_curve_per_row(table, columns, options, valuation_date, _CONVENTIONS)
    source.reading.note(f"the Bank of England's {title} of {market_data.curve_date}")
    return replace(market_data, currency="GBP")
