"""The user's own life contracts: what each pays for certain, if alive and on death."""

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.liabilities.life.policies import Contract
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, words
from alm_cli.loaders.payments import TIME
from alm_cli.loaders.source import Source
from alm_cli.loaders.times import read_terms
from alm_cli.loaders.units import amount_scale, read_amounts

PRODUCT = Field("product", r"(product|policy|contract|plan) (type|name|code)|type|plan|contract")
AMOUNTS = Field("certain"), Field("if_alive", "alive"), Field("on_death", "death")
_CONTRACTS = Kind("product and time", (PRODUCT, TIME, *AMOUNTS), holds_money=True)


def read_contracts(source: Source) -> dict[str, Contract]:
    """By the words of each product's name."""
    table = open_table(source, _CONTRACTS, having(source, PRODUCT, TIME))
    table.set_aside_notes(table.require(TIME))
    names, clock = table.required(PRODUCT), table.required(TIME)
    names.refuse_blanks()
    times, (labels, which) = read_terms(clock), names.cells.distinct()
    columns = [table.optional(field) for field in AMOUNTS]
    if not any(columns):
        raise InputError(f"{table.place}: no column gives an amount. Head them certain, if_alive or on_death.")
    amounts = np.array(
        [np.nan_to_num(read_amounts(c)) * amount_scale(c) if c else np.zeros(len(times)) for c in columns]
    )
    contracts = {}
    for label in dict.fromkeys(map(words, labels)):
        rows = np.flatnonzero(np.array([words(other) == label for other in labels])[which])
        rows = rows[np.argsort(times[rows], kind="stable")]
        clock.take(rows).refuse(
            np.diff(times[rows], prepend=-1e-9) <= 0, "{} is negative, or repeated for this product. Correct it."
        )
        contracts[label] = Contract(times[rows], *amounts[:, rows])
    source.reading.note(f"contracts: {listing(contracts, 20)}")
    return contracts
