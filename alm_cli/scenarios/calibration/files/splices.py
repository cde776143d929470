"""Signs that a history's rows come from more than one series, although no date is repeated."""

import re

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.row_sets import may_name_a_set
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, words

_NAMES_A_SERIES = (
    r"\b(geo\w*|country|area|region|location|place|territory|land|pays|iso\d?|units?|einheit|base|basis|currency|ccy|"
    r"series|indicator|measure|subject|variable|item|coicop|s adj|ticker|symbol|tenor|maturity)\b"
)
_MOST_SERIES = 5
_FEWEST_ROWS_EACH = 6


def refuse_spliced(table: Table) -> None:
    """Stops if an unread column of places or units changes part-way. Another label that changes gets a warning."""
    for index in table.unused_columns():
        _check_labels(table, index)


def _check_labels(table: Table, index: int) -> None:
    """Checks one unread column, if it holds a few labels that repeat."""
    heading = table.headings[index]
    rows = table.rows[~is_missing(table.cells(index))]
    if not len(rows):
        return
    labels, row_labels = table.look_at(index, "", rows).labels()
    if not 1 < len(labels) <= len(rows) / 2:
        return

    changes = np.flatnonzero(np.diff(row_labels)) + 1
    has_one_run_each = len(changes) < len(labels)
    has_few_labels = len(labels) <= min(_MOST_SERIES, len(rows) / _FEWEST_ROWS_EACH)
    is_in_long_runs = has_one_run_each and has_few_labels
    is_text = not table.is_numeric(index)
    is_code = is_in_long_runs and all(re.fullmatch(r"\d+(\.0)?", label) for label in labels)
    names_a_series = bool(re.search(_NAMES_A_SERIES, words(heading)))

    at = table.source.at
    label_choices = listing(map(as_yaml, labels), 4)
    to_take_one = at.cure_by_adding(f"where: {{{as_yaml(heading)}: ONE OF {label_choices}}}")
    to_take_all = at.cure_by_adding(f"ignore: [{as_yaml(heading)}]")
    complaint = (
        f'column "{heading}" changes from "{labels[row_labels[0]]}" to "{labels[row_labels[changes[0]]]}" at '
        f"{table.sheet.line(rows[changes[0]])}, so the rows may not be one series. To take one: {to_take_one}\n"
        f"If they do join up, with no break in level: {to_take_all}"
    )
    if names_a_series and (is_text or is_code):
        raise InputError(f"{table.sheet.label}: {complaint}")
    if is_text and is_in_long_runs and may_name_a_set(heading, labels):
        table.warn(complaint)
