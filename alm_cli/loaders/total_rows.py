"""Recognising the rows of a table that are totals of other rows."""

import re

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.loaders.table_body import TableBody
from alm_cli.loaders.text import words

TOTAL = (
    r"(grand |sub[- ]?)?totals?|sum|summe|zwischensumme|gesamt(summe)?|insgesamt|totaa?le?|somme|razem|итого|合计|合計"
)
"""A regular expression for the word "total" in several languages."""
_TOTAL_INITIALS = "gGsStTzZiIrRиИ合"
_STARTS_WITH_TOTAL = rf"(?i)^({TOTAL})([ :.(].*)?$"
_ENDS_WITH_TOTAL = rf"(?i) ({TOTAL})$"
_BARE_TOTAL = rf"(?i)^({TOTAL})[ :.]*$"


def names_a_total(heading: str) -> bool:
    """Whether a heading is the word "total", apart from any remark in brackets after it."""
    before_bracket = re.sub(r"\(.*", "", heading)
    return bool(re.fullmatch(TOTAL, words(before_bracket)))


def set_aside_totals(table: TableBody, key: int, key_is_label: bool) -> None:
    """Moves the rows of totals from `rows` to `total_rows`. If they take in excluded rows, they are only left out."""
    is_total = _are_totals(table, key, key_is_label)
    if not is_total.any():
        return
    if table.has_excluded_rows:
        table.set_aside(is_total, "totals that take in excluded rows, so not checked")
    else:
        table.total_rows = table.rows[is_total]
        table.rows = table.rows[~is_total]


def _are_totals(table: TableBody, key: int, key_is_label: bool) -> Mask:
    """A row is a total if a cell is the bare word, or holds the word where the row has no time or term of its own.

    In a column of names only the bare word counts: Total Disability is a line of business.
    """
    is_total = np.zeros(len(table.rows), bool)
    keyless_positions = np.flatnonzero(~table.cells(key).is_filled)
    for index, cells in enumerate(table.sheet.columns):
        if index in table.where_columns and index != key:
            continue  # The spec asked for these rows by name.
        starts_with_total = cells.take(table.rows).matching(_STARTS_WITH_TOTAL, _TOTAL_INITIALS)
        ends_with_total = cells.take(table.rows[keyless_positions]).matching(_ENDS_WITH_TOTAL)
        positions = np.union1d(np.flatnonzero(starts_with_total), keyless_positions[ends_with_total])

        is_bare_word = cells.take(table.rows[positions]).matching(_BARE_TOTAL)
        has_no_key = ~table.sheet.columns[key].take(table.rows[positions]).is_filled
        stands_in_place_of_key = index == key and not key_is_label
        is_total[positions] |= is_bare_word | has_no_key | stands_in_place_of_key
    return is_total
