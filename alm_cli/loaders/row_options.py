"""The reading options that choose rows: `hidden_rows`, `where` and `exclude`."""

import re
from collections.abc import Sequence

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, nearest, suggest
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.column import Column
from alm_cli.loaders.notes import is_note
from alm_cli.loaders.table_body import TableBody
from alm_cli.loaders.text import as_yaml, comparable_label, same_text
from alm_cli.loaders.total_rows import TOTAL

_MOST_BLANKS_EXAMINED = 200


def apply_row_options(table: TableBody) -> None:
    """Leaves in `rows` only those that the spec asks for."""
    options = table.source.options
    if options.hidden_rows == "exclude" and not table.kind.is_published:
        _leave_out(table, table.sheet.are_hidden(table.rows), "excluded as hidden")
    for heading, wanted_values in options.where.items():
        _keep_rows(table, heading, wanted_values)
    if options.exclude:
        for heading, unwanted_values in options.exclude.items():
            _exclude_rows(table, heading, unwanted_values)


def _keep_rows(table: TableBody, heading: str, wanted_values: Sequence[str]) -> None:
    """Applies one heading of `where`. A value that no row has is an error."""
    index = table.column_named(heading, "where")
    column = table.column(index, name="")
    rows_by_value, labels = _rows_with(column.cells, wanted_values)
    for value in wanted_values:
        if value and not rows_by_value[value].any():
            raise InputError(
                f'{table.source.at / "where"}: no row of {table.sheet.label} has {heading} "{value}". '
                + suggest(value, labels)
            )

    is_kept = np.logical_or.reduce(list(rows_by_value.values()))
    _warn_of_unlabelled_rows(table, column, np.flatnonzero(~is_kept & ~column.cells.is_filled))
    table.rows = table.rows[is_kept]
    table.where_columns.add(index)
    column.note(f"kept the {len(table.rows):,} of {len(is_kept):,} rows with {' or '.join(wanted_values)}")


def _warn_of_unlabelled_rows(table: TableBody, column: Column, positions: Indices) -> None:
    """A label that is written once above its rows, as a merged cell is exported, seems to leave them blank."""
    exclusions = table.source.options.exclude or {}
    if any(same_text(heading, column.heading) and "" in values for heading, values in exclusions.items()):
        return
    for position in positions[:_MOST_BLANKS_EXAMINED].tolist():
        text = " ".join(table.sheet.row(table.rows[position]))
        if not is_note(table, position) and not re.search(rf"(?i)\b({TOTAL})\b", text):
            cure = table.source.at.cure_by_adding(f'exclude: {{{as_yaml(column.heading)}: ""}}')
            table.source.reading.warnings.append(
                f"{column.place(position)}: the cell is blank, so where leaves out this row and any like it. If "
                f"they belong to the label above them, fill it in. If they are not wanted: {cure}"
            )
            return


def _exclude_rows(table: TableBody, heading: str, unwanted_values: Sequence[str]) -> None:
    """Applies one heading of `exclude`.

    A value that no row has may just be absent from this export, so it is warned of only if it looks misspelt.
    """
    index = table.column_named(heading, "exclude")
    rows_by_value, labels = _rows_with(table.cells(index), unwanted_values)
    unwanted_labels = {comparable_label(value) for value in unwanted_values}
    other_labels = [label for label in labels if comparable_label(label) not in unwanted_labels]
    for value in unwanted_values:
        if value and not rows_by_value[value].any():
            table.source.reading.note(f'no row has {heading} "{value}" to exclude')
            similar_label = _similar_label(value, other_labels)
            if similar_label:
                table.warn(f'exclude finds no row with {heading} "{value}". Did you mean "{similar_label}"?')

    is_unwanted = np.logical_or.reduce(list(rows_by_value.values()))
    _leave_out(table, is_unwanted, f"excluded by {heading}")
    table.used_columns.add(index)


def _similar_label(value: str, labels: list[str]) -> str | None:
    """The label that is spelt most like the value or, failing that, the first that contains it."""
    containing = (label for label in labels if comparable_label(value) in comparable_label(label))
    return nearest(value, labels) or next(containing, None)


def _leave_out(table: TableBody, is_unwanted: Mask, why: str) -> None:
    """Sets aside rows of data, which the table's own totals may take in."""
    table.has_excluded_rows |= bool(is_unwanted.any())
    table.set_aside(is_unwanted, why)


def _rows_with(cells: Cells, values: Sequence[str]) -> tuple[dict[str, Mask], list[str]]:
    """Where each value stands, and every label in the column. A workbook's number 1.1 may be what it shows as 1.10."""
    labels, label_of_row = cells.distinct()
    comparable_labels = np.array([comparable_label(label) for label in labels], dtype=object)
    rows_by_value = {}
    for value in values:
        has_value = (comparable_labels == comparable_label(value))[label_of_row]
        if not has_value.any() and not cells.read_as_text and re.fullmatch(r"-?\d+\.\d+", value):
            has_value = cells.number == float(value)
        rows_by_value[value] = has_value
    return rows_by_value, list(filter(None, labels))
