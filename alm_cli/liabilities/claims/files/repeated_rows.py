"""Signs that a listing has some of its payments twice."""

import re

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from alm_cli.arrays import Indices, Mask, Vector, first_matching_rows
from alm_cli.errors import counted
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.entries import Entries
from alm_cli.liabilities.claims.files.listing_signs import has_scattered_dates, identify_claims
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words

_PAYMENT_NUMBER = r"(payment|transaction|trans|txn|cheque|check|invoice) ?(no|nr|num|number|id|ref|reference)"
_FEWEST_ROWS_PASTED = 10


def warn_of_repeated_rows(table: Table, payments: Entries, options: ClaimsTable) -> None:
    """Warns of rows with the claim, dates and amount of an earlier one, unless their payments' numbers differ."""
    claims = identify_claims(table, payments)
    keys = _keys_of_payments(table, payments, claims)
    originals = _first_with_same_amount(keys, payments.amounts)
    is_repeat = (originals != np.arange(len(originals))) & (payments.amounts != 0)
    if not is_repeat.any():
        return

    # A payment that is reversed and made again leaves two rows alike.
    first_of_same_size = _first_with_same_amount(keys, abs(payments.amounts))
    net_counts = np.bincount(first_of_same_size, weights=np.sign(payments.amounts))
    is_repeat &= abs(net_counts)[first_of_same_size] > 1

    # Without each payment's claim and day, different payments may well look alike, but not row after row.
    has_claim_and_day = claims is not None and has_scattered_dates(payments.developments)
    is_suspect = is_repeat.any() if has_claim_and_day else _has_pasted_rows(originals, is_repeat)
    if not is_suspect:
        return

    repeats = np.flatnonzero(is_repeat)
    sheet_rows = table.rows[payments.table_rows]
    repeat_line = table.sheet.line(sheet_rows[repeats[0]])
    original_line = table.sheet.line(sheet_rows[originals[repeats[0]]])
    fact = (
        f"the claim, dates and amount of an earlier row come again in {counted(len(repeats), 'row')}, which add "
        f"{payments.amounts[repeats].sum():,.2f}. The first is {repeat_line}, which repeats {original_line}"
    )
    if options.repeated_rows:
        table.source.reading.note(fact)
    else:
        cure = table.source.at.cure_by_adding("repeated_rows: include")
        table.warn(f"{fact}. If they were listed twice, delete them. If each is a payment of its own: {cure}")


def _keys_of_payments(table: Table, payments: Entries, claims: Indices | None) -> list[Indices]:
    """All that tells payments apart but their amounts, each as a number for every payment.

    Any columns of payment numbers are marked as read.
    """
    keys = [payments.origins.cells.distinct()[1], payments.developments.cells.distinct()[1]]
    if payments.lines:
        keys.append(payments.lines.cells.distinct()[1])
    for index, heading in enumerate(table.headings):
        if re.fullmatch(_PAYMENT_NUMBER, words(heading)):
            payment_numbers = table.cells(index).distinct()[1]
            keys.append(payment_numbers[payments.table_rows])
            table.used_columns.add(index)
    if claims is not None:
        keys.append(claims)
    return keys


def _first_with_same_amount(keys: list[Indices], amounts: Vector) -> Indices:
    """The first payment that has the same keys and amount as each."""
    _, amount_numbers = np.unique(amounts, return_inverse=True)
    return first_matching_rows([*keys, amount_numbers])


def _has_pasted_rows(originals: Indices, is_repeat: Mask) -> bool:
    """Whether many rows running are all repeats, each of a later row than the last."""
    if len(originals) < _FEWEST_ROWS_PASTED:
        return False
    is_run_of_repeats = sliding_window_view(is_repeat, _FEWEST_ROWS_PASTED).all(axis=1)
    originals_of_runs = sliding_window_view(originals, _FEWEST_ROWS_PASTED)[is_run_of_repeats]
    is_in_order = (np.diff(originals_of_runs) > 0).all(axis=1)
    return bool(is_in_order.any())
