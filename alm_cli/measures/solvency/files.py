"""A table that replaces one of the standard formula's."""

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.measures.solvency.rules import Rule

_KEYS = ("term", "step", "segment", "duration_above")


def read_rule(source: Source, names: tuple[str, ...]) -> Rule:
    """With the same columns as ours. A matrix has its rows in the order of those columns."""
    fields = tuple(map(Field, names))
    table = open_table(source, Kind(listing(names, 12), fields, "risk|name|unnamed 0"), having(source, *fields))
    table.set_aside_notes(table.require(fields[0]))
    columns = {}
    for field in fields:
        column = table.required(field)
        column.refuse_blanks()
        columns[field.name] = values = read_numbers(column, small=True).values
        column.refuse((abs(values) > 1) & (field.name not in _KEYS), "{} is not a decimal up to 1. For 5% write 0.05.")
    if names[0] in _KEYS:
        order = np.lexsort([columns[name] for name in reversed(names) if name in _KEYS])
        columns = {name: values[order] for name, values in columns.items()}
    else:
        matrix = np.array(list(columns.values()))
        if matrix.shape[1] != len(names) or (matrix != matrix.T).any() or (np.diag(matrix) != 1).any():
            raise InputError(f"{table.place}: it needs a symmetric matrix, with rows for {listing(names, 12)} in turn.")
    return Rule(columns, source.label, "Given by the spec.")
