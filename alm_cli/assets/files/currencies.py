"""The currency of each holding."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from alm_cli.assets.files.rows import is_from_file
from alm_cli.assets.files.spec_context import SpecContext
from alm_cli.loaders.column import Column
from alm_cli.loaders.currencies import currency_code, currency_columns
from alm_cli.loaders.currency_codes import currencies_in
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, quoted, words
from alm_cli.scenarios.currencies.keys import missing_rate_advice

CURRENCY = Field("currency")


def read_currencies(table: Table, context: SpecContext, cash_labels: Mapping[int, str]) -> list[str | None]:
    """Each row's currency, with None for the spec's own. Cash with no currency may name one in its label.

    If the spec names no currency, the table's account sees that the rows are all in one.
    """
    currencies: list[str | None] = [None] * len(table.rows)
    index = _currency_column(table) if context.home_currency else None
    if index is not None:
        column = table.column(index, CURRENCY.name)
        table.converted_columns.add(index)
        currencies = _currencies_in_column(table, column, context, cash_labels.keys())
        is_blank = is_missing(column.cells)
        cash_labels = {row: label for row, label in cash_labels.items() if is_blank[row]}

    exchange_rates = dict(context.exchange_rates)
    for row, label in cash_labels.items():
        foreign_codes = [code for code in currencies_in(label) if code in exchange_rates]
        if foreign_codes:
            currencies[row] = foreign_codes[0]
        else:
            table.source.reading.note_currencies(label, quoted(label))
    return currencies


def _currencies_in_column(
    table: Table, column: Column, context: SpecContext, cash_rows: Collection[int]
) -> list[str | None]:
    """Each row's foreign currency, which must have a rate. A file with any must leave only its cash blank."""
    labels, label_numbers = column.cells.distinct()
    is_blank = is_missing(column.cells)
    codes = [currency_code(label) for label in labels]
    foreign_codes = [None if code == context.home_currency else code for code in codes]
    currencies = [None if is_blank[row] else foreign_codes[number] for row, number in enumerate(label_numbers)]

    if any(currencies) and is_from_file(table):
        is_cash = np.isin(np.arange(len(currencies)), list(cash_rows))
        cure = column.cure_by_adding("defaults: {currency: CODE}")
        column.refuse(is_blank & ~is_cash, "the currency is blank. Fill it in." + cure)

    without_rates = {code for code in currencies if code} - dict(context.exchange_rates).keys()
    if without_rates:
        code = min(without_rates)
        column.refuse(
            np.array(currencies) == code,
            f"{{}} has no rate.\n{missing_rate_advice(table.source.at, code)} If the amounts are in "
            f"{context.home_currency} already:  ignore: [{as_yaml(column.heading)}]",
        )
    return currencies


def _currency_column(table: Table) -> int | None:
    """The place of the bonds' currencies. A fund's list may give its own in one column, and each bond's in another.

    A heading that speaks of the bond wins, and then the column with the most currencies.
    """
    if CURRENCY.name in table.source.options.columns:
        return table.find(CURRENCY)

    def strength_of_claim(index: int) -> tuple[bool, int]:
        speaks_of_the_bond = re.match(r"(market|local|issue|bond|security|instrument) ", words(table.headings[index]))
        labels, _ = table.cells(index).distinct()
        return bool(speaks_of_the_bond), len(labels)

    return max(currency_columns(table), key=strength_of_claim, default=None)


def home_currency(table: Table, context: SpecContext) -> str:
    """The code of the spec's own currency or, if the spec names none, of the table's. Empty if neither is known."""
    if context.home_currency:
        return context.home_currency
    index = _currency_column(table)
    if index is None:
        return ""
    labels, _ = table.cells(index).distinct()
    return next((currency_code(label) for label in labels if label), "")
