"""A table of cash flows whose periods run down its rows, with one column of amounts or one for each block."""

from datetime import date

import numpy as np
import pyarrow as pa

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.given.files.amounts import check_blanks, check_total_column, find_amount_columns
from alm_cli.liabilities.given.files.block_labels import MOST_BLOCKS, TableBlocks, rows_by_label
from alm_cli.liabilities.given.files.cash_flow_table import BLOCK, CashFlowTable
from alm_cli.liabilities.given.files.payment_times import read_row_times
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.column import Column
from alm_cli.loaders.payments import AMOUNT
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import same_text
from alm_cli.loaders.times import Timing
from alm_cli.loaders.totals import check_total_rows


def read_periods_down(
    table: Table, options: CashFlowTable, entry_name: str | None, valuation_date: date | None, timing: Timing
) -> TableBlocks:
    """The table's blocks: one for each name in a column of labels or, with none, one for each column of amounts."""
    times, time_index = read_row_times(table, valuation_date, timing)
    label_column = table.optional_column(BLOCK) or _column_with_entry_name(table, entry_name)
    amount_indices, total_index = find_amount_columns(table, options, entry_name)
    columns = [table.column(index, "amount") for index in amount_indices]

    amounts = np.array([read_amounts(column) for column in columns])  # There is a row here for each column.
    for index, column, column_amounts in zip(amount_indices, columns, amounts, strict=True):
        is_among_blocks = len(columns) > 1 or any(table.is_numeric(other) for other in table.unused_columns())
        may_end_early = is_among_blocks and not AMOUNT.closeness(column.heading)
        check_blanks(column, column_amounts, options, may_end_early)
        check_total_rows(table, time_index, index, column_amounts)
    amounts[np.isnan(amounts)] = 0
    if total_index is not None:
        check_total_column(table.column(total_index, "amount"), amounts.T)
    amounts *= np.array([[amount_scale(column)] for column in columns])

    flows = {}
    if label_column is None:
        for column, column_amounts in zip(columns, amounts, strict=True):
            flows[column.heading] = _add_up_by_time(times, column_amounts)
    else:
        row_totals = amounts.sum(axis=0)
        for label, rows in rows_by_label(label_column).items():
            flows[label] = CashFlows.of(times[rows], row_totals[rows])
    return TableBlocks(flows, label_column)


def _column_with_entry_name(table: Table, entry_name: str | None) -> Column | None:
    """The first unused column of labels that has the entry's name among others."""
    if not entry_name:
        return None
    for index in table.unused_columns():
        cells = table.cells(index)
        if not cells.has_text.all():
            continue
        labels = cells.distinct()[0]
        if 1 < len(labels) <= MOST_BLOCKS and any(same_text(label, entry_name) for label in labels):
            return table.column(index, "block")
    return None


def _add_up_by_time(times: Vector, amounts: Vector) -> CashFlows:
    """The total paid at each time. Hashing the times' bits finds the distinct ones sooner than sorting would."""
    time_bits = np.asarray(times, float).view(np.int64)
    encoded = pa.array(time_bits).dictionary_encode()
    distinct_times = encoded.dictionary.to_numpy().view(float)
    totals = np.bincount(encoded.indices.to_numpy(), weights=amounts)
    return CashFlows.of(distinct_times, totals)
