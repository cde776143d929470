"""A table of cash flows whose periods run across its columns, with a row for each block or part of one."""

import re
from datetime import date

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.errors import InputError
from alm_cli.liabilities.given.files.amounts import check_blanks, check_total_column
from alm_cli.liabilities.given.files.block_labels import TableBlocks, rows_by_label
from alm_cli.liabilities.given.files.cash_flow_table import BLOCK, CashFlowTable
from alm_cli.liabilities.given.files.payment_times import warn_of_open_end
from alm_cli.loaders.adding_up import may_not_add
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.payments import TIME
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words
from alm_cli.loaders.times import Timing, read_times
from alm_cli.loaders.total_rows import TOTAL
from alm_cli.loaders.totals import check_total_rows


def read_periods_across(
    table: Table, period_indices: list[int], options: CashFlowTable, valuation_date: date | None, timing: Timing
) -> TableBlocks:
    """The table's blocks, by the name at the start of each row. `period_indices` are the columns of the periods."""
    block_index = table.find(BLOCK)
    key_index = _first_filled_column(table, period_indices[0]) if block_index is None else block_index
    table.set_aside_notes(key_index, key_is_label=True)
    times = _read_heading_times(table, period_indices, valuation_date, timing)

    label_column = None if key_index in period_indices else table.column(key_index, "block")
    has_spec_chosen = block_index is not None or options.where
    if label_column is not None and len(table.rows) > 1 and not has_spec_chosen:
        _refuse_rows_that_may_not_be_outgo(label_column)

    columns = [table.column(index, "amount") for index in period_indices]
    amounts = np.array([read_amounts(column) for column in columns]).T
    for row in np.flatnonzero(np.isnan(amounts).any(axis=1)):
        row_cells = table.row_as_column(table.rows[row], period_indices, "amount", "amounts")
        check_blanks(row_cells, amounts[row], options, may_end_early=len(amounts) > 1)
    for index, period_amounts in zip(period_indices, amounts.T, strict=True):
        check_total_rows(table, key_index, index, period_amounts)
    amounts = np.nan_to_num(amounts)
    _check_other_columns(table, period_indices[0], amounts)
    amounts *= amount_scale(label_column or columns[0])

    if label_column is None:
        return TableBlocks({"": CashFlows.of(times, amounts.sum(axis=0))}, None)
    flows = {
        label: CashFlows.of(times, amounts[rows].sum(axis=0)) for label, rows in rows_by_label(label_column).items()
    }
    return TableBlocks(flows, label_column)


def _first_filled_column(table: Table, first_period: int) -> int:
    """The first column before the periods that has anything in it or, with none, that of the first period."""
    filled = [index for index in range(first_period) if table.cells(index).is_filled.any()]
    return filled[0] if filled else first_period


def _read_heading_times(table: Table, period_indices: list[int], valuation_date: date | None, timing: Timing) -> Vector:
    """The time of each period's payments. The heading before the first period may give their unit."""
    heading_before = table.headings[max(period_indices[0] - 1, 0)]
    heading = heading_before if TIME.closeness(heading_before) else "periods"
    periods = table.row_as_column(table.header_row, period_indices, "time", heading)
    times = read_times(periods, valuation_date, timing)
    warn_of_open_end(periods)
    return times


def _refuse_rows_that_may_not_be_outgo(label_column: Column) -> None:
    labels, label_of_row = label_column.cells.distinct()
    is_doubtful_label = np.array([may_not_add(label) for label in labels])
    cure = label_column.cure_by_adding(f'where: {{"{label_column.heading}": [NAME, NAME]}}')
    complaint = "{} may not be outgo to add to the liabilities. Say which rows to take."
    label_column.refuse(is_doubtful_label[label_of_row], complaint + cure)


def _check_other_columns(table: Table, first_period: int, amounts: Matrix) -> None:
    """Checks any column of totals, and stops at other numbers among the periods or after them."""
    for index in table.unused_columns():
        heading = table.headings[index]
        if re.fullmatch(TOTAL, words(heading)):
            check_total_column(table.column(index, "amount"), amounts)
        elif index > first_period and table.is_numeric(index):
            raise InputError(f'{table.place}: "{heading}" holds numbers but is not a period. Give it one.')
