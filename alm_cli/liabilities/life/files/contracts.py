"""The user's own life contracts: what each pays for certain, if alive and on death."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.life.policies import CustomProduct
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.payments import TIME
from alm_cli.loaders.source import Source
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.terms import read_terms
from alm_cli.loaders.text import words

PRODUCT = Field("product", r"(product|policy|contract|plan) (type|name|code)|type|plan|contract")
_AMOUNTS = Field("certain"), Field("if_alive", "alive"), Field("on_death", "death")
_CONTRACTS = TableKind("product and time", (PRODUCT, TIME, *_AMOUNTS), holds_money=True)
_JUST_BEFORE_ISSUE = -1e-9


def read_contracts(source: Source) -> dict[str, CustomProduct]:
    """The contracts in a table, by the words of each product's name."""
    table = open_table(source, _CONTRACTS, row_naming(source, PRODUCT, TIME))
    table.set_aside_notes(table.require(TIME))
    product_column = table.required_column(PRODUCT)
    time_column = table.required_column(TIME)
    product_column.refuse_blanks()
    times = read_terms(time_column)
    labels, label_of_row = product_column.cells.distinct()

    amount_columns = [table.optional_column(field) for field in _AMOUNTS]
    if not any(amount_columns):
        raise InputError(f"{table.place}: no column gives an amount. Head them certain, if_alive or on_death.")
    certain, if_alive, on_death = [_amounts(column, len(times)) for column in amount_columns]

    names = [words(label) for label in labels]
    contracts = {}
    for name in dict.fromkeys(names):
        has_name = np.array([other == name for other in names])
        rows = np.flatnonzero(has_name[label_of_row])
        rows = rows[np.argsort(times[rows], kind="stable")]
        steps = np.diff(times[rows], prepend=_JUST_BEFORE_ISSUE)
        time_column.take(rows).refuse(steps <= 0, "{} is negative, or repeated for this product. Correct it.")
        contracts[name] = CustomProduct(times[rows], certain[rows], if_alive[rows], on_death[rows])
    source.reading.note(f"contracts: {listing(contracts, 20)}")
    return contracts


def _amounts(column: Column | None, row_count: int) -> Vector:
    """A column's amounts. A blank cell or an absent column is zero."""
    if not column:
        return np.zeros(row_count)
    return np.nan_to_num(read_amounts(column)) * amount_scale(column)
