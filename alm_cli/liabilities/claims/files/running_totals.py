"""Signs that a listing's amounts are running totals, so that adding up its rows would count money twice."""

import re

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.files.entries import Entries
from alm_cli.liabilities.claims.files.listing_signs import identify_claims
from alm_cli.liabilities.claims.files.months import first_and_last_days
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words

_RUNNING_TOTAL = r"\b(cum|cumul\w*|accumulated|kumul\w*|running|to ?date|so far|[yi]td|balance)\b"
_NEARLY_ALL = 0.9
_FEWEST_REPEATS = 2
_FEWEST_BALANCES = 5
_COVERED_BUT_FOR_ROUNDING = 0.999
_FEWEST_RISES = 15
_MOST_STEPS_PER_RISE = 5
_FEWEST_RISES_PER_FALL = 10

_CONSEQUENCE = "A listing's rows are added up, so the same money would be counted more than once."
_CURE_FOR_PAID = (
    "Give each payment's own amount, in a column headed \"Paid\": that is the claim's running total less its total "
    "before."
)
_CURE_FOR_REPORTED = (
    "Give the reported claims as a triangle of their own, with  reported: {file: FILE, amounts: cumulative}  or put "
    'in each row only the change in its claim\'s incurred amount, in a column headed "Incurred".'
)


def check_amounts_are_movements(table: Table, entries: Entries, is_reported: bool, payments: Vector | None) -> None:
    """Stops if the amounts are each claim's total so far, and warns if they may be.

    `payments` has what was paid in each row of a listing of reported claims, if that is known.
    """
    heading = next(table.headings[index] for index, field in table.read_as.items() if field == "amount")
    place = f'{table.place}: column "{heading}"'
    cure = _CURE_FOR_REPORTED if is_reported else _CURE_FOR_PAID
    if re.search(_RUNNING_TOTAL, words(heading)):
        raise InputError(f"{place} is headed as a running total. {_CONSEQUENCE} {cure}")
    claims = identify_claims(table, entries)
    if claims is None:
        return

    # With each claim's rows together and in order of date, every row but its first is compared with the one before.
    _, payment_dates = first_and_last_days(entries.developments)
    order = np.lexsort((payment_dates, claims))
    amounts = entries.amounts[order]
    is_first_of_claim = np.diff(claims[order], prepend=-1) != 0
    later_rows = np.flatnonzero(~is_first_of_claim & (amounts != 0))
    later_amounts = amounts[later_rows]
    previous_amounts = amounts[later_rows - 1]

    may_be_a_total = is_reported or "total" in words(heading)  # A claim may well be paid in equal instalments.
    if may_be_a_total and _nearly_all(later_amounts == previous_amounts, _FEWEST_REPEATS):
        raise InputError(f"{place} repeats a claim's amount on each of its rows. {_CONSEQUENCE} {cure}")

    if payments is not None:
        paid_so_far = _running_totals(payments[order], is_first_of_claim)[later_rows]
        if _nearly_all(later_amounts >= _COVERED_BUT_FOR_ROUNDING * paid_so_far, _FEWEST_BALANCES):
            raise InputError(
                f"{place} covers in each row all that its claim has paid so far, as a running total does. "
                f"{_CONSEQUENCE} {cure}"
            )

    if _rise_and_hardly_fall(later_amounts - previous_amounts):
        table.source.reading.warnings.append(
            f"{place} rises from one row of a claim to the next and hardly ever falls, like a running total. If it "
            f"is one, the same money is counted more than once. {cure}"
        )


def _rise_and_hardly_fall(steps: Vector) -> bool:
    rises = int((steps > 0).sum())
    falls = int((steps < 0).sum())
    return rises >= max(_FEWEST_RISES, len(steps) / _MOST_STEPS_PER_RISE, _FEWEST_RISES_PER_FALL * falls)


def _running_totals(amounts: Vector, is_first_of_claim: Mask) -> Vector:
    """Each claim's total up to each of its rows, which lie together."""
    grand_totals = np.cumsum(amounts)
    totals_before_claim = (grand_totals - amounts)[is_first_of_claim]
    claim_of_row = np.cumsum(is_first_of_claim) - 1
    running_totals: Vector = grand_totals - totals_before_claim[claim_of_row]
    return running_totals


def _nearly_all(holds: Mask, fewest: int) -> bool:
    return len(holds) >= fewest and bool(holds.mean() >= _NEARLY_ALL)
