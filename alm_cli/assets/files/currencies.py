"""The currency of each holding."""

import re
from collections.abc import Mapping

import numpy as np

from alm_cli.assets.files.known import Known
from alm_cli.loaders.currencies import currency_code, currency_columns
from alm_cli.loaders.headings import Field, as_yaml, quoted, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.table import Table
from alm_cli.scenarios.currencies.keys import rate_wanted

CURRENCY = Field("currency")


def read_currencies(table: Table, known: Known, cash_labels: Mapping[int, str]) -> list[str | None]:
    """By row, with None for the spec's own. If the spec names none, the table's account sees that they are alike."""
    codes: list[str | None] = [None] * len(table.rows)
    others, index = dict(known.rates), _currency_column(table) if known.home else None
    if index is not None:
        column = table.column(index, CURRENCY.name)
        table.converted.add(index)
        labels, which = column.cells.distinct()
        is_blank = is_missing(column.cells)
        named = [currency_code(label) for label in labels]
        codes = [None if is_blank[row] or named[n] == known.home else named[n] for row, n in enumerate(which)]
        if any(codes) and table.source.options.rows is None:
            is_cash = np.isin(np.arange(len(codes)), list(cash_labels))
            column.refuse(
                is_blank & ~is_cash, "the currency is blank. Fill it in." + column.add("defaults: {currency: CODE}")
            )
        for code in sorted({code for code in codes if code} - others.keys()):
            cure = f"\n{rate_wanted(table.source.at, code)} If the amounts are in {known.home} already:  ignore: "
            column.refuse(np.array(codes) == code, f"{{}} has no rate.{cure}[{as_yaml(column.heading)}]")
        cash_labels = {row: label for row, label in cash_labels.items() if is_blank[row]}
    for row, label in cash_labels.items():
        codes[row] = next((code for code in currencies_in(label) if code in others), None)
        if not codes[row]:
            table.source.reading.note_currencies(label, quoted(label))
    return codes


def _currency_column(table: Table) -> int | None:
    """A fund's list may give its own currency in one column, and each bond's in another."""
    if CURRENCY.name in table.source.options.columns:
        return table.find(CURRENCY)

    def claim(index: int) -> tuple[bool, int]:
        is_own = re.match(r"(market|local|issue|bond|security|instrument) ", words(table.headings[index]))
        return bool(is_own), len(table.cells(index).distinct()[0])

    return max(currency_columns(table), key=claim, default=None)


def home_currency(table: Table, known: Known) -> str:
    """The code of the spec's own currency or, if the spec names none, of the table's. Empty if neither is known."""
    if known.home:
        return known.home
    index = _currency_column(table)
    labels = table.cells(index).distinct()[0] if index is not None else ()
    return next((currency_code(label) for label in labels if label), "")
