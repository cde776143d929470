"""A table of spreads by term."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.files.rate_headings import ANY_RATE, TERM
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.rates import read_rates
from alm_cli.loaders.source import Source
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.terms import read_terms

_SPREAD = Field("spread", ANY_RATE)
_SPREAD_TABLE = TableKind("term and spread", (TERM, _SPREAD))


def read_spreads(source: Source) -> tuple[Vector, Vector]:
    """The terms in ascending order, in years, and the spread at each, as a decimal."""
    table = open_table(source, _SPREAD_TABLE, row_naming(source, TERM, _SPREAD))
    table.set_aside_notes(table.require(TERM))
    term_column = table.required_column(TERM)
    spread_column = table.required_column(_SPREAD)
    spread_column.refuse_blanks()
    terms = read_terms(term_column)
    spreads = read_rates(spread_column)

    order = np.argsort(terms, kind="stable")
    gaps = np.diff(terms[order], prepend=-1e-9)
    term_column.take(order).refuse(gaps <= 0, "{} is negative or repeated. Correct the cell.")
    source.reading.note(f"{len(terms)} spreads, from {spreads.min():.6g} to {spreads.max():.6g}")
    return terms[order], spreads[order]
