"""The amounts in a table of cash flows: which columns hold them, and checks of their blanks and totals."""

import re
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError, counted
from alm_cli.liabilities.given.files.cash_flow_table import CashFlowTable
from alm_cli.loaders.account import is_identifier
from alm_cli.loaders.adding_up import NOT_A_PAYMENT, may_not_add
from alm_cli.loaders.amounts import read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.payments import AMOUNT
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import same_text, words
from alm_cli.loaders.total_rows import names_a_total
from alm_cli.loaders.totals import refuse_total, total_agrees

_INCOME = r"^(?!.*\bout).*\b(inflows?|income|receipts?)\b"
_EXACT_TOTAL = 1e-9
"""The relative difference up to which a total is right, with no need to allow for the rounding of its parts."""


class AmountColumns(NamedTuple):
    """The places of the columns that hold amounts, in a table whose periods run down its rows."""

    indices: list[int]
    total_index: int | None = None
    """The column that totals the others, if there is one."""


def find_amount_columns(table: Table, options: CashFlowTable, entry_name: str | None) -> AmountColumns:
    """The columns of amounts, by the first of these that there is.

    They are those that the spec names, the one headed as the amount, the one with the entry's name, or all the columns
    of numbers.
    """
    if options.blocks:  # The other columns of numbers are the blocks that were not chosen.
        table.mark_accounted_for(filter(table.is_numeric, table.unused_columns()))
        return AmountColumns([table.column_named(heading, "blocks") for heading in options.blocks])
    if "amount" in options.columns:
        return AmountColumns([table.require(AMOUNT)])

    headings = table.headings
    numeric = [
        index for index in table.unused_columns() if table.is_numeric(index) and not is_identifier(headings[index])
    ]
    amount_index = table.find(AMOUNT)
    if amount_index is not None:
        if _is_not_outgo(headings[amount_index]):
            raise _unclear_amounts_error(table, headings[amount_index])
        return AmountColumns([amount_index])

    with_entry_name = [index for index in numeric if entry_name and same_text(headings[index], entry_name)]
    if with_entry_name:
        return AmountColumns(with_entry_name[:1])
    return _every_numeric_column(table, numeric)


def _every_numeric_column(table: Table, numeric: list[int]) -> AmountColumns:
    """Each column of numbers as a block. A column of totals is taken only if there is no other."""
    totals = [index for index in numeric if names_a_total(table.headings[index])]
    parts = [index for index in numeric if index not in totals]
    indices = parts or totals

    headings = [table.headings[index] for index in indices]
    doubtful_headings = [heading for heading in headings if may_not_add(heading)]
    if doubtful_headings:
        raise _unclear_amounts_error(table, doubtful_headings[0])
    if not indices or len(set(headings)) < len(headings):
        raise _unclear_amounts_error(table)
    return AmountColumns(indices, total_index=totals[0] if totals and parts else None)


def _is_not_outgo(heading: str) -> bool:
    text = words(heading)
    return bool(NOT_A_PAYMENT.search(text) or re.search(_INCOME, text))


def _unclear_amounts_error(table: Table, doubtful_heading: str | None = None) -> InputError:
    """The error for a column that may not be outgo, or for a table with no plain column of amounts."""
    if doubtful_heading is None:
        reason = "no column is plainly the amount"
    else:
        reason = f'"{doubtful_heading}" may not be outgo to add to the liabilities'
    cure = table.source.at.cure_by_adding("columns: {amount: HEADING}", "blocks: [HEADING, HEADING]")
    return InputError(
        f"{table.place}: {reason}; the headings are {table.listed_headings()}. Name only columns that hold the "
        f"undiscounted outgo of each period, with any income negative.\n{cure}"
    )


def check_blanks(column: Column, amounts: Vector, options: CashFlowTable, may_end_early: bool) -> None:
    """Stops at a blank, which may be an amount that was lost, unless the spec says that it means nothing paid.

    Beside other blocks, one may end before the table does, and its last cells may then be blank.
    """
    is_blank = np.isnan(amounts)
    if not is_blank.any():
        return
    if not options.blanks:
        is_gap = is_blank
        if may_end_early and not is_blank.all():
            is_after_last_amount = np.logical_and.accumulate(is_blank[::-1])[::-1]
            is_gap = is_blank & ~is_after_last_amount
        complaint = "the amount is blank. Fill it in or, if a blank means that nothing is paid, say so."
        column.refuse(is_gap, complaint + column.cure_by_adding("blanks: zero"))
    column.note(f"{counted(int(is_blank.sum()), 'blank cell')} read as nothing paid")


def check_total_column(column: Column, amounts: Matrix) -> None:
    """Stops unless each of the column's totals agrees with its row of `amounts`."""
    totals = read_amounts(column)
    differences = totals - amounts.sum(axis=1)
    is_inexact = abs(differences) > _EXACT_TOTAL * abs(totals)
    for row in np.flatnonzero(is_inexact):
        if not total_agrees(totals[row], amounts[row]):
            refuse_total(column, int(row), amounts[row])
    column.note("checked against the other columns, and not counted")
