"""Robert Shiller's monthly US series since 1871 (ie_data.xls).

Headings run over several rows. The column Date writes October as 1871.1, and has had slips, so months come from
Date Fraction. Prices are averages over each month, and dividends are yearly rates.
"""

import numpy as np

from alm_cli.arrays import Vector, running_product
from alm_cli.errors import InputError, listing
from alm_cli.loaders.headings import PUBLISHED
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import same_text
from alm_cli.scenarios.calibration.series import Series, last_days_of_months
from alm_cli.scenarios.calibration.span import Span

_FIRST_HEADINGS = ["Date", "P", "D", "E", "CPI", "Fraction"]
"""The start of the last row of headings, by which the workbook is recognised."""
_ROWS_SEARCHED = 15
_HEADING_ROWS = 6

_PRICE_COLUMN = 1
_DIVIDEND_COLUMN = 2
_DATE_FRACTION_COLUMN = 5
_LONG_RATE_COLUMN = 6


def read_shiller_series(
    source: Source,
    span: Span,
    field: str,
    *,
    with_dividends: bool = False,
    default_heading: str | None = None,
    is_short_rate: bool = True,
) -> Series | None:
    """One of Shiller's series, dated at months' ends, or None if the source is not his workbook.

    The series is the one that the spec names, or else `default_heading`. Failing both, it is his long rate if the
    `field` is "rate", and his share index if it is "value". Rates are given as decimals.
    """
    table = _open_workbook(source)
    if table is None:
        return None
    heading = source.options.columns.get(field) or source.options.columns.get("value") or default_heading
    usual_index = _LONG_RATE_COLUMN if field == "rate" else _PRICE_COLUMN
    index = _find_column(table, heading) if heading else usual_index
    reinvests_dividends = with_dividends and field == "value" and not heading

    needed_columns = [_DATE_FRACTION_COLUMN, index]
    if reinvests_dividends:
        needed_columns.append(_DIVIDEND_COLUMN)
    is_blank = [np.isnan(table.cells(column).number) for column in needed_columns]
    table.set_aside(np.logical_or.reduce(is_blank), "no value")
    numbers = {column: table.column(column, field).cells.number for column in needed_columns}

    months = np.floor(12 * numbers[_DATE_FRACTION_COLUMN]).astype(np.intp)
    if not len(months) or (np.diff(months) != 1).any():
        raise InputError(
            f'{table.sheet.label}: "{table.headings[index]}" is not a monthly series without gaps. Check it.'
        )
    values = numbers[index]
    if reinvests_dividends:
        values = _total_return_index(values, numbers[_DIVIDEND_COLUMN])
    if field == "rate":
        values = values / 100

    description = "share prices with dividends reinvested" if reinvests_dividends else f'"{table.headings[index]}"'
    source.reading.note(f"Robert Shiller's {description}: {len(months):,} months")
    if index == _PRICE_COLUMN:
        table.warn("its prices are averages over each month, so a volatility from monthly changes is too low.")
    if index == _LONG_RATE_COLUMN and is_short_rate:
        table.warn("its rate is a ten-year yield, which moves less than the short rate that it stands for here.")

    dates = last_days_of_months(months)
    is_in_span = span.select(dates, source.label)
    return Series(source.label, dates[is_in_span], values[is_in_span, None])


def _open_workbook(source: Source) -> Table | None:
    """The sheet Data as a table, with each heading's lines joined, or None if the source is not Shiller's workbook."""
    if "Data" not in source.sheet_names or source.options.header:
        return None
    sheet = source.sheet("Data")
    top_rows = [sheet.row(row) for row in range(min(len(sheet), _ROWS_SEARCHED))]
    header_rows = [row for row, cells in enumerate(top_rows) if cells[: len(_FIRST_HEADINGS)] == _FIRST_HEADINGS]
    if not header_rows:
        return None
    header = header_rows[0]

    # Above the last row of headings, the first column holds the workbook's title.
    first_heading_row = max(header + 1 - _HEADING_ROWS, 0)
    upper_rows = [["", *cells[1:]] for cells in top_rows[first_heading_row:header]]
    lines_by_column = zip(*upper_rows, top_rows[header], strict=True)
    headings = [" ".join(line for line in lines if line) for lines in lines_by_column]
    return Table(source, PUBLISHED, sheet, header, headings)


def _find_column(table: Table, name: str) -> int:
    """The position of the column with this whole heading, or with this last line if no other column shares it."""
    last_lines = table.sheet.row(table.header_row)
    for headings in table.headings, last_lines:
        matches = [index for index, heading in enumerate(headings) if same_text(heading, name)]
        if len(matches) == 1:
            return matches[0]
    choices = listing((f'"{heading}"' for heading in table.headings if heading), 30)
    raise InputError(f'{table.source.at / "columns"}: "{name}" is not one of the columns. Choose from: {choices}.')


def _total_return_index(prices: Vector, yearly_dividends: Vector) -> Vector:
    """An index from 1, which grows each month by (price + yearly dividend / 12) / the price a month before."""
    monthly_growth = (prices[1:] + yearly_dividends[1:] / 12) / prices[:-1]
    return running_product(monthly_growth)
