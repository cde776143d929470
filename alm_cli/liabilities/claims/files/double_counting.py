"""Signs that adding up a listing's rows would count an amount twice: repeated rows, and running totals."""

import re
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Indices, Mask, Vector, first_alike
from alm_cli.errors import InputError, counted
from alm_cli.liabilities.claims.files.entries import Entries
from alm_cli.liabilities.claims.files.listings import are_scattered, claims_of, days_of
from alm_cli.loaders.headings import words
from alm_cli.loaders.table import Table

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys.tables import ClaimsTable

_RUNNING_TOTAL = r"\b(cum|cumul\w*|accumulated|kumul\w*|running|to ?date|so far|[yi]td|balance)\b"
_PAYMENT_NUMBER = r"(payment|transaction|trans|txn|cheque|check|invoice) ?(no|nr|num|number|id|ref|reference)"
_NEARLY_ALL = 0.9
_FEWEST_RISES = 15
_FEWEST_BALANCES = 5
_FEWEST_PASTED = 10
_CURE_FOR_PAID = (
    "Give each payment's own amount, in a column headed \"Paid\": that is the claim's running total less its total "
    "before."
)
_CURE_FOR_REPORTED = (
    "Give the reported claims as a triangle of their own, with  reported: {file: FILE, amounts: cumulative}  or put "
    'in each row only the change in its claim\'s incurred amount, in a column headed "Incurred".'
)


def check_amounts_are_movements(
    table: Table, rows: Entries, is_reported: bool, paid_beside: Vector | None = None
) -> None:
    """Stops if the amounts are each claim's total so far. `paid_beside` has the payments of a reported listing."""
    heading = next(table.headings[index] for index, name in table.read_as.items() if name == "amount")
    place = f'{table.place}: column "{heading}"'
    consequence = "A listing's rows are added up, so the same money would be counted more than once."
    cure = _CURE_FOR_REPORTED if is_reported else _CURE_FOR_PAID
    if re.search(_RUNNING_TOTAL, words(heading)):
        raise InputError(f"{place} is headed as a running total. {consequence} {cure}")
    claims = claims_of(table, rows)
    if claims is None:
        return
    order = np.lexsort((days_of(rows.developments)[1], claims))
    amounts = rows.amounts[order]
    is_first = np.diff(claims[order], prepend=-1) != 0
    later = np.flatnonzero(~is_first & (amounts != 0))
    may_be_a_total = is_reported or "total" in words(heading)  # A claim may well be paid in equal instalments.
    if may_be_a_total and _nearly_all(amounts[later] == amounts[later - 1], 2):
        raise InputError(f"{place} repeats a claim's amount on each of its rows. {consequence} {cure}")
    if paid_beside is not None:
        paid_so_far = _running_totals(paid_beside[order], is_first)
        if _nearly_all(amounts[later] >= 0.999 * paid_so_far[later], _FEWEST_BALANCES):
            raise InputError(
                f"{place} covers in each row all that its claim has paid so far, as a running total does. "
                f"{consequence} {cure}"
            )
    steps = amounts[later] - amounts[later - 1]
    rises = int((steps > 0).sum())
    if rises >= max(_FEWEST_RISES, len(steps) / 5, 10 * (steps < 0).sum()):
        table.source.reading.warnings.append(
            f"{place} rises from one row of a claim to the next and hardly ever falls, like a running total. If it "
            f"is one, the same money is counted more than once. {cure}"
        )


def warn_of_repeated_rows(table: Table, rows: Entries, options: "ClaimsTable") -> None:
    """Warns of rows with the claim, dates and amount of an earlier one, unless their payments' numbers differ."""
    claims = claims_of(table, rows)
    labels = [rows.origins, rows.developments, *([rows.lines] if rows.lines else [])]
    numbers = [index for index, heading in enumerate(table.headings) if re.fullmatch(_PAYMENT_NUMBER, words(heading))]
    keys = [column.cells.distinct()[1] for column in labels]
    keys += [table.cells(index).distinct()[1][rows.positions] for index in numbers]
    keys += [] if claims is None else [claims]
    table.read.update(numbers)
    originals = first_alike([*keys, np.unique(rows.amounts, return_inverse=True)[1]])
    is_repeat = (originals != np.arange(len(originals))) & (rows.amounts != 0)
    if not is_repeat.any():
        return
    # A payment that is reversed and made again leaves two rows alike.
    same_size = first_alike([*keys, np.unique(abs(rows.amounts), return_inverse=True)[1]])
    is_repeat &= abs(np.bincount(same_size, np.sign(rows.amounts)))[same_size] > 1
    # Without each payment's claim and day, different payments may well look alike, but not row after row.
    is_precise = claims is not None and are_scattered(rows.developments)
    if not (is_repeat.any() if is_precise else _has_pasted_block(originals, is_repeat)):
        return
    repeats = np.flatnonzero(is_repeat)
    repeat_line, original_line = (
        table.sheet.line(table.rows[rows.positions[row]]) for row in (repeats[0], originals[repeats[0]])
    )
    fact = (
        f"the claim, dates and amount of an earlier row come again in {counted(len(repeats), 'row')}, which add "
        f"{rows.amounts[repeats].sum():,.2f}. The first is {repeat_line}, which repeats {original_line}"
    )
    if options.repeated_rows:
        table.source.reading.note(fact)
    else:
        cure = table.source.at.add("repeated_rows: include")
        table.warn(f"{fact}. If they were listed twice, delete them. If each is a payment of its own: {cure}")


def _has_pasted_block(originals: Indices, is_repeat: Mask) -> bool:
    """Whether many rows running are all repeats, each of a different row."""
    if len(originals) < _FEWEST_PASTED:
        return False
    windows = np.lib.stride_tricks.sliding_window_view
    blocks = windows(originals, _FEWEST_PASTED)[windows(is_repeat, _FEWEST_PASTED).all(axis=1)]
    return bool((np.diff(blocks) > 0).all(axis=1).any())


def _running_totals(amounts: Vector, is_first: Mask) -> Vector:
    """Each claim's total up to each of its rows, which lie together."""
    totals = np.cumsum(amounts)
    before_the_claim = (totals - amounts)[is_first]
    own: Vector = totals - before_the_claim[np.cumsum(is_first) - 1]
    return own


def _nearly_all(holds: Mask, fewest: int) -> bool:
    return len(holds) >= fewest and bool(holds.mean() >= _NEARLY_ALL)
