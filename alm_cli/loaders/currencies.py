"""A table's currency. Amounts in two are never added one for one."""

import re

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.loaders.currency_codes import currencies_in
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, words

_HEADING = re.compile(r"(.* )?(currency|ccy|curr?|crncy|wahrung|waehrung|devise|moneda|divisa|valuta)( (code|iso|id))?")
_ROWS_SAMPLED = 20
_CODE_LENGTH = 3
_CODE_BY_NAME = {"euro": "EUR", "euros": "EUR", "sterling": "GBP", "us dollar": "USD", "us dollars": "USD"}


def check_currency(table: Table) -> None:
    """Records the currency that any column names, and stops if the rows or the amounts' headings have several."""
    for index in currency_columns(table):
        if index not in table.converted_columns:
            _record_currency_of_column(table, index)
    if not table.kind.holds_money:
        return

    if not table.converted_columns:
        _refuse_mixed_formats(table)
    place_by_code = table.source.reading.currencies
    if len(place_by_code) > 1:
        places = listing(f"{code} in {place}" for code, place in place_by_code.items())
        raise InputError(
            f"{table.sheet.label}: it names {places}, and nothing is converted. Put the amounts in one currency, or "
            "value each in a run of its own."
        )


def currency_columns(table: Table) -> list[int]:
    """The columns that give each row's currency, other than those that the spec ignores."""
    candidates = [index for index in range(len(table.headings)) if index not in table.ignored_columns]
    return [index for index in candidates if _names_currencies(table, index)]


def currency_code(label: str) -> str:
    """The code for a cell such as "eur", "€" or "Euro". A label that is not known is its own code."""
    return "".join(currencies_in(label.upper())) or _CODE_BY_NAME.get(words(label), label.upper())


def _record_currency_of_column(table: Table, index: int) -> None:
    """Stops if the column holds more than one currency."""
    heading = table.headings[index]
    cells = table.cells(index)
    filled_rows = np.flatnonzero(~is_missing(cells))
    labels, _ = cells.take(filled_rows).distinct()
    label_by_code = {currency_code(label): label for label in labels}
    if len(label_by_code) > 1:
        choices = [f"where: {{{as_yaml(heading)}: {as_yaml(label)}}}" for label in label_by_code.values()]
        raise InputError(
            f'{table.place}: column "{heading}" holds {listing(label_by_code.values())}, and nothing is converted. '
            "Name the spec's currency, and give the others under currencies. Holdings are then converted; "
            f"liabilities need a block for each currency.\n{table.source.at.cure_by_adding(*choices[:3])} "
            f"If the amounts are already in one currency:  ignore: [{as_yaml(heading)}]"
        )
    table.mark_accounted_for([index])
    table.source.reading.note_currencies(" ".join(label_by_code), f'column "{heading}"')


def _refuse_mixed_formats(table: Table) -> None:
    """A workbook may have a currency's sign in a cell's format, and not in its value."""
    for index, sign_by_row in table.sheet.currency_signs.items():
        if index not in table.used_columns:
            continue
        signs = sorted({sign_by_row[row] for row in table.rows.tolist() if row in sign_by_row})
        if len(signs) > 1:
            raise InputError(
                f'{table.place}: the cells of column "{table.headings[index]}" are formatted as {listing(signs)}, and '
                "nothing is converted. Put the amounts in one currency and format, or value each in a run of its own."
            )


def _names_currencies(table: Table, index: int) -> bool:
    """Whether a column's heading says so or, under any other heading, its first cells are all codes of currencies."""
    if _HEADING.fullmatch(words(table.headings[index])):
        return True
    cells = table.sheet.columns[index].take(table.rows[:_ROWS_SAMPLED])
    sample = [cells[row] for row in range(len(cells)) if cells[row]]
    return bool(sample) and all(len(cell) <= _CODE_LENGTH and currencies_in(cell) for cell in sample)
