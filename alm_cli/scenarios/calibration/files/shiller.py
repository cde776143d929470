"""Robert Shiller's monthly US series since 1871 (ie_data.xls).

Headings run over several rows. The column Date writes October as 1871.1, and has had slips, so months come from
Date Fraction. Prices are averages over each month, and dividends are yearly rates.
"""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.loaders.dates import Dates
from alm_cli.loaders.headings import PUBLISHED, same_text
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table

_FIRST_HEADINGS = ["Date", "P", "D", "E", "CPI", "Fraction"]
_PRICE, _DIVIDEND, _FRACTION, _LONG_RATE = 1, 2, 5, 6
_HEADING_ROWS = 6


def read(
    source: Source, field: str, with_dividends: bool = False, default: str | None = None, is_short_rate: bool = True
) -> tuple[Dates, Vector] | None:
    """Months' ends and a series: by default the long rate for the field `rate`, and otherwise the share index."""
    if "Data" not in source.sheet_names or source.options.header:
        return None
    sheet = source.sheet("Data")
    top = [sheet.row(row) for row in range(min(len(sheet), 15))]
    header = next((row for row, cells in enumerate(top) if cells[: len(_FIRST_HEADINGS)] == _FIRST_HEADINGS), None)
    if header is None:
        return None
    stacked = zip(
        *(["", *cells[1:]] for cells in top[max(header + 1 - _HEADING_ROWS, 0) : header]), top[header], strict=True
    )
    table = Table(source, PUBLISHED, sheet, header, [" ".join(filter(None, parts)) for parts in stacked])
    chosen = source.options.columns.get(field) or source.options.columns.get("value") or default
    index = _column(table, top[header], chosen) if chosen else _LONG_RATE if field == "rate" else _PRICE
    adds_dividends = with_dividends and field == "value" and not chosen
    needed = [_FRACTION, index, *([_DIVIDEND] if adds_dividends else [])]
    table.set_aside(np.logical_or.reduce([np.isnan(table.cells(column).number) for column in needed]), "no value")
    fractions, values, *dividends = (table.column(column, field).cells.number for column in needed)
    months = np.floor(12 * fractions).astype(np.intp)
    if not len(months) or (np.diff(months) != 1).any():
        raise InputError(f'{sheet.label}: "{table.headings[index]}" is not a monthly series without gaps. Check it.')
    if adds_dividends:
        values = np.cumprod(np.append(1.0, (values[1:] + dividends[0][1:] / 12) / values[:-1]))
    what = "share prices with dividends reinvested" if adds_dividends else f'"{table.headings[index]}"'
    source.reading.note(f"Robert Shiller's {what}: {len(months):,} months")
    if index == _PRICE:
        table.warn("its prices are averages over each month, so a volatility from monthly changes is too low.")
    if index == _LONG_RATE and is_short_rate:
        table.warn("its rate is a ten-year yield, which moves less than the short rate that it stands for here.")
    dates: Dates = (months + 1 - 1970 * 12).astype("datetime64[M]").astype("datetime64[D]") - 1
    return dates, values / 100 if field == "rate" else values


def _column(table: Table, last_lines: list[str], name: str) -> int:
    """By its whole heading, or by the heading's last line if no other column shares that."""
    for headings in table.headings, last_lines:
        if len(found := [index for index, heading in enumerate(headings) if same_text(heading, name)]) == 1:
            return found[0]
    choices = listing((f'"{heading}"' for heading in table.headings if heading), 30)
    raise InputError(f'{table.source.at / "columns"}: "{name}" is not one of the columns. Choose from: {choices}.')
