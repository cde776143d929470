"""Signs that a table's rows or columns are not all meant to be added together."""

import re
from itertools import combinations

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError, listing
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.currencies import check_currency
from alm_cli.loaders.currency_codes import CURRENCY_CODES
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, words
from alm_cli.loaders.totals import total_agrees

NOT_A_PAYMENT = re.compile(r"\b(discount(ed)?|n?pv|present|cumulative|cum|factors?|rates?|reserves?|balance)\b")
DATES_OF_DATA = r"(valuation|reporting|run|extract|snapshot) date|as (of|at)( date)?"
"""A regular expression for the headings of a column that says when the data was taken."""
_NOT_OUTGO = (
    r"premiums?|contributions?|income|inflows?|recover\w*|salvage|subrogation|reinsur\w*|ri|ceded|gross|net|stress\w*|"
    r"of which|^all$|all lines|combined|overall"
)
_NOT_MONEY = (
    r"count|number|no|id|index|age|policy|policies|lives|members|deaths|scenario|base|low|high|prob\w*|assets?|year|"
    r"month|quarter|period|time|duration|prior|previous"
)
_VERSIONS = rf"scenario( no| id| name)?|sim(ulation)?( no| id)?|basis|run( no| id)?|version( no)?|{DATES_OF_DATA}"
_DIRECTIONS = ({"in", "out"}, {"dr", "cr"}, {"debit", "credit"})
_MOST_LABELS_OF_KINDS = 20
_MOST_ROWS_SEARCHED = 40


def may_not_add(name: str) -> bool:
    """Whether the name of a column or row of numbers casts doubt on its being a block of outgo."""
    name = words(name)
    if NOT_A_PAYMENT.search(name):
        return True
    return bool(re.search(rf"\b({_NOT_OUTGO}|{_NOT_MONEY})\b|^({CURRENCY_CODES.lower()})$", name))


def refuse_alternative_rows(table: Table, versions: str = _VERSIONS, by_labels: bool = True) -> None:
    """Stops if a column that nothing reads marks the rows as alternatives: scenarios, dates, gross and net.

    `versions` is a regular expression for the headings of such columns. With `by_labels`, a column under any other
    heading is judged by its labels.
    """
    check_currency(table)
    for index in table.unused_columns():
        heading = table.headings[index]
        cells = table.cells(index)
        marks_versions = re.fullmatch(versions, words(heading))
        may_hold_labels = by_labels and cells.has_text.any()
        if not (marks_versions or may_hold_labels):
            continue

        labels = list(filter(None, cells.distinct()[0]))
        if len(labels) > 1 and (marks_versions or _marks_unlike_rows(heading, cells, labels)):
            choices = (f"where: {{{as_yaml(heading)}: {as_yaml(label)}}}" for label in labels[:3])
            raise InputError(
                f'{table.place}: column "{heading}" holds {listing(labels, most=4)}, whose rows may not be meant to be '
                "added. Say which to take. List several only if their amounts add up to the outgo, with any income "
                f"negative.\n{table.source.at.cure_by_adding(*choices)}"
            )
        if marks_versions and words(heading) != "basis":  # One basis may still be the wrong one, such as real terms.
            table.mark_accounted_for([index])


def _marks_unlike_rows(heading: str, cells: Cells, labels: list[str]) -> bool:
    """Whether some of a few labels mark what is not outgo, or give a direction that the amounts' signs may not.

    Free text counts only if it sorts all the rows into groups.
    """
    if len(labels) > _MOST_LABELS_OF_KINDS:
        return False
    if re.search("note|comment|description|name", words(heading)):
        sorts_rows = cells.is_filled.all() and len(labels) <= len(cells) / 2
        if not sorts_rows:
            return False

    names = set(map(words, labels))
    has_directions = any(pair <= names for pair in _DIRECTIONS)
    return has_directions or any(re.search(rf"\b({_NOT_OUTGO})\b", name) for name in names)


def subtotal_among(amounts: Matrix) -> int | None:
    """A row that is, at every time, the sum of two or more neighbouring rows just before or after it.

    `amounts` has a row for each block and a column for each time.
    """
    row_count = min(len(amounts), _MOST_ROWS_SEARCHED)
    for start, stop in combinations(range(row_count + 1), 2):
        for row in start - 1, stop:
            if 0 <= row < len(amounts) and _is_sum_of(amounts[row], amounts[start:stop]):
                return row
    return None


def _is_sum_of(total: Vector, parts: Matrix) -> bool:
    """A match shows nothing unless two parts and two times have amounts."""
    if parts.any(axis=1).sum() < 2 or np.count_nonzero(total) < 2:
        return False
    is_close_at_every_time = np.allclose(parts.sum(axis=0), total, rtol=1e-3)
    return is_close_at_every_time and total_agrees(float(total.sum()), parts.ravel())
