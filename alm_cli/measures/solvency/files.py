"""Reads a user's table that replaces one of the standard formula's."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, listing
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.numbers import read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.measures.solvency.standard_formula.rules import Rule

_KEY_COLUMNS = ("term", "step", "segment", "duration_above")
"""The columns by which a row is looked up. Every other column holds decimals, and a matrix has no key column."""


def read_rule(source: Source, column_names: tuple[str, ...]) -> Rule:
    """Reads a table with the same columns as the one that it replaces.

    A table with key columns is sorted by them. A matrix must have its rows in the order of its columns.
    """
    fields = tuple(map(Field, column_names))
    listed_names = listing(column_names, 12)
    table = open_table(source, TableKind(listed_names, fields, "risk|name|unnamed 0"), row_naming(source, *fields))
    table.set_aside_notes(table.require(fields[0]))

    columns = {}
    for field in fields:
        column = table.required_column(field)
        column.refuse_blanks()
        values = read_numbers(column, small=True).values
        if field.name not in _KEY_COLUMNS:
            column.refuse(abs(values) > 1, "{} is not a decimal up to 1. For 5% write 0.05.")
        columns[field.name] = values

    if column_names[0] in _KEY_COLUMNS:
        columns = _sorted_by_keys(columns)
    elif not _is_symmetric_with_unit_diagonal(columns):
        raise InputError(f"{table.place}: it needs a symmetric matrix, with rows for {listed_names} in turn.")
    return Rule(columns, source.label, "Given by the spec.")


def _sorted_by_keys(columns: dict[str, Vector]) -> dict[str, Vector]:
    keys = [values for name, values in columns.items() if name in _KEY_COLUMNS]
    order = np.lexsort(keys[::-1])  # The last key given to lexsort counts most.
    return {name: values[order] for name, values in columns.items()}


def _is_symmetric_with_unit_diagonal(columns: dict[str, Vector]) -> bool:
    matrix = np.array(list(columns.values()))
    if matrix.shape[1] != len(columns):
        return False
    is_symmetric = (matrix == matrix.T).all()
    has_unit_diagonal = (np.diag(matrix) == 1).all()
    return bool(is_symmetric and has_unit_diagonal)
