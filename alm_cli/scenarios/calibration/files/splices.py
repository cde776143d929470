"""Signs that a history's rows come from more than one series, although no date is repeated."""

import re

import numpy as np

from alm_cli.errors import InputError, listing
from alm_cli.loaders.adding_up import may_name_a_set
from alm_cli.loaders.headings import as_yaml, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table

_NAMES_A_SERIES = (
    r"\b(geo\w*|country|area|region|location|place|territory|land|pays|iso\d?|units?|einheit|base|basis|currency|ccy|"
    r"series|indicator|measure|subject|variable|item|coicop|s adj|ticker|symbol|tenor|maturity)\b"
)
_MOST_SERIES = 5
_FEWEST_ROWS_EACH = 6


def refuse_spliced(table: Table) -> None:
    """Stops if an unread column of places or units changes part-way. Another label that changes gets a warning."""
    for index in table.unused():
        heading = table.headings[index]
        rows = table.rows[~is_missing(table.cells(index))]
        if not len(rows):
            continue
        labels, which = table.look_at(index, "", rows).labels()
        if not 1 < len(labels) <= len(rows) / 2:
            continue
        changes = np.flatnonzero(np.diff(which)) + 1
        is_text = not table.is_numeric(index)
        is_in_blocks = len(changes) < len(labels) <= min(_MOST_SERIES, len(rows) / _FEWEST_ROWS_EACH)
        names_series = bool(re.search(_NAMES_A_SERIES, words(heading)))
        is_a_code = all(re.fullmatch(r"\d+(\.0)?", label) for label in labels) and is_in_blocks
        choice = table.source.at.add(f"where: {{{as_yaml(heading)}: ONE OF {listing(map(as_yaml, labels), 4)}}}")
        complaint = (
            f'column "{heading}" changes from "{labels[which[0]]}" to "{labels[which[changes[0]]]}" at '
            f"{table.sheet.line(rows[changes[0]])}, so the rows may not be one series. To take one: {choice}\n"
            f"If they do join up, with no break in level: {table.source.at.add(f'ignore: [{as_yaml(heading)}]')}"
        )
        if names_series and (is_text or is_a_code):
            raise InputError(f"{table.sheet.label}: {complaint}")
        if is_text and is_in_blocks and may_name_a_set(heading, labels):
            table.warn(complaint)
