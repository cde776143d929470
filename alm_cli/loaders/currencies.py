"""A table's currency. Amounts in two are never added one for one."""

import re

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.loaders.headings import as_yaml, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.table import Table

_HEADING = re.compile(r"(.* )?(currency|ccy|curr?|crncy|wahrung|waehrung|devise|moneda|divisa|valuta)( (code|iso|id))?")
_SAMPLE = 20
_SPELT_OUT = {"euro": "EUR", "euros": "EUR", "sterling": "GBP", "us dollar": "USD", "us dollars": "USD"}


def check_currency(table: Table) -> None:
    """Records the currency that any column names, and stops if the rows or the amounts' headings have several."""
    reading = table.source.reading
    for index in (index for index in currency_columns(table) if index not in table.converted):
        heading, cells = table.headings[index], table.cells(index)
        labels = cells.take(np.flatnonzero(~is_missing(cells))).distinct()[0]
        by_code = {currency_code(label): label for label in labels}
        if len(by_code) > 1:
            choices = [f"where: {{{as_yaml(heading)}: {as_yaml(label)}}}" for label in by_code.values()]
            raise InputError(
                f'{table.place}: column "{heading}" holds {listing(by_code.values())}, and nothing is converted. '
                "Name the spec's currency, and give the others under currencies. Holdings are then converted; "
                f"liabilities need a block for each currency.\n{table.source.at.add(*choices[:3])} "
                f"If the amounts are already in one currency:  ignore: [{as_yaml(heading)}]"
            )
        table.settle([index])
        reading.note_currencies(" ".join(by_code), f'column "{heading}"')
    if table.kind.holds_money and not table.converted:
        _refuse_mixed_formats(table)
    if len(reading.currencies) > 1 and table.kind.holds_money:
        places = listing(f"{code} in {place}" for code, place in reading.currencies.items())
        raise InputError(
            f"{table.sheet.label}: it names {places}, and nothing is converted. Put the amounts in one currency, or "
            "value each in a run of its own."
        )


def currency_columns(table: Table) -> list[int]:
    return [i for i in range(len(table.headings)) if i not in table.ignored and _names_currencies(table, i)]


def currency_code(label: str) -> str:
    return "".join(currencies_in(label.upper())) or _SPELT_OUT.get(words(label), label.upper())


def _refuse_mixed_formats(table: Table) -> None:
    """In a workbook, a currency's sign may be in a cell's format and not in its value."""
    for index, signs in table.sheet.currency_signs.items():
        shown = sorted({signs[row] for row in table.rows.tolist() if row in signs}) if index in table.read else []
        if len(shown) > 1:
            raise InputError(
                f'{table.place}: the cells of column "{table.headings[index]}" are formatted as {listing(shown)}, and '
                "nothing is converted. Put the amounts in one currency and format, or value each in a run of its own."
            )


def _names_currencies(table: Table, index: int) -> bool:
    """By its heading or, under any other, because its first cells are all codes of currencies."""
    if _HEADING.fullmatch(words(table.headings[index])):
        return True
    cells = table.sheet.columns[index].take(table.rows[:_SAMPLE])
    sample = list(filter(None, (cells[row] for row in range(len(cells)))))
    return bool(sample) and all(len(cell) <= 3 and currencies_in(cell) for cell in sample)
