"""A history of an exchange rate, or the European Central Bank's table of every currency."""

import re

import numpy as np

from alm_cli.errors import InputError
from alm_cli.loaders.source import Source
from alm_cli.scenarios.calibration.files.dated_rows import DatedTable, dated_table
from alm_cli.scenarios.calibration.files.history import find_value_column, read_levels, series_from_table
from alm_cli.scenarios.calibration.series import Series
from alm_cli.scenarios.calibration.span import Span
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.tables import TableOptions


class CurrencyHistory(TableOptions):
    """The price of one unit of the currency by date, or the European Central Bank's table of every currency."""

    inverted: bool | None = None
    """Whether the series is the number of units of the currency that one unit of the spec's own currency buys.

    Left out, the series is the price of one unit, unless the table is the European Central Bank's.
    """


def read_exchange_history(source: Source, span: Span, code: str, home: str | None, inverted: bool | None) -> Series:
    """A history of the price of one unit of a currency, in the `home` currency.

    The European Central Bank's table is recognised by its headings, and gives the units of each currency that a euro
    buys. Its rates are crossed into the home currency, unless the spec names a column or says which way it is quoted.
    """
    dated = dated_table(source, span)
    table = dated.table
    column_by_code = {
        heading: index for index, heading in enumerate(table.headings) if re.fullmatch("[A-Z]{3}", heading)
    }
    is_ecb_table = {"USD", "JPY", "GBP"} <= column_by_code.keys() and "EUR" not in column_by_code
    if is_ecb_table and inverted is None and not source.options.columns:
        return _cross_rates(dated, column_by_code, code=code, home=home or "EUR")

    is_headed_by_code = code in column_by_code and not source.options.columns
    index = column_by_code[code] if is_headed_by_code else find_value_column(table)
    (column,), dates = dated.observations([index], "value")
    is_inverted = is_ecb_table if inverted is None else inverted
    column.note(f"units of {code} for one of ours" if is_inverted else f"the price of one {code}")
    levels = read_levels(column)
    prices = levels**-1 if is_inverted else levels
    return series_from_table(table, dates, [prices])


def _cross_rates(dated: DatedTable, column_by_code: dict[str, int], code: str, home: str) -> Series:
    """The price of a currency from the European Central Bank's table: home units per euro / its units per euro."""
    table = dated.table
    source = table.source
    if code == home:
        raise InputError(
            f"{source.at}: this would price {code} in itself.\n"
            + KeyPath(source.at.root).cure_by_adding("currency: CODE")
        )
    missing_codes = {code, home} - {*column_by_code, "EUR"}
    if missing_codes:
        raise InputError(f"{table.place}: it has no column for {min(missing_codes)}. Give a history of that rate.")

    indices = [column_by_code[name] for name in (code, home) if name != "EUR"]
    columns, dates = dated.observations(indices, "value")
    units_per_euro = {column.heading: read_levels(column) for column in columns}
    source.reading.note(f"the European Central Bank's rates, as the price of one {code} in {home}")
    one_euro = np.ones(1)
    prices = units_per_euro.get(home, one_euro) / units_per_euro.get(code, one_euro)
    return series_from_table(table, dates, [prices])
