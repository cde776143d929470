"""The reader of liability cash flows: a row for each payment, a column for each block, or periods across."""

from datetime import date

from alm_cli.cash_flows import CashFlows
from alm_cli.errors import counted, listing
from alm_cli.liabilities.given.files.block_choice import choose_blocks
from alm_cli.liabilities.given.files.cash_flow_table import CASH_FLOWS, CashFlowTable
from alm_cli.liabilities.given.files.periods_across import read_periods_across
from alm_cli.liabilities.given.files.periods_down import read_periods_down
from alm_cli.loaders.adding_up import refuse_alternative_rows
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.payments import AMOUNT, DATE, TIME, period_columns
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table
from alm_cli.loaders.times import Timing, is_time


def read_cash_flows(
    source: Source,
    options: CashFlowTable,
    entry_name: str | None,
    all_entry_names: tuple[str, ...],
    valuation_date: date | None,
    timing: Timing,
) -> dict[str, CashFlows]:
    """The flows of each block in the table, by its label.

    They are under "" if the table holds just one block, or has one with the name of the spec's entry.
    """
    table = _open_cash_flow_table(source, options)
    period_indices = period_columns(table.headings) if table.find(AMOUNT) is None else []
    if period_indices:
        table_blocks = read_periods_across(table, period_indices, options, valuation_date, timing)
    else:
        table_blocks = read_periods_down(table, options, entry_name, valuation_date, timing)
    refuse_alternative_rows(table)
    blocks = choose_blocks(table, table_blocks, options, entry_name, all_entry_names)

    total = CashFlows.total(blocks.values())
    source.reading.note(
        f"{counted(len(table.rows), 'row')}, from {total.times[0]:.6g} to {total.times[-1]:.6g} years, "
        f"totalling {total.amounts.sum():,.2f}"
    )
    is_all_income = total.amounts.max() <= 0 and total.amounts.min() < 0
    if options.file and is_all_income:
        table.warn("every amount is negative, and so is taken as income. Outgo must be positive.")
    if len(blocks) == 1:
        return {"": total}

    block_totals = (f"{label} {flows.amounts.sum():,.2f}" for label, flows in blocks.items())
    source.reading.note("blocks: " + listing(block_totals, 20))
    return blocks


def _open_cash_flow_table(source: Source, options: CashFlowTable) -> Table:
    """Finds the table by its row of headings, which may be that of any of the three layouts."""
    is_amount_mapped = "amount" in options.columns

    def has_time(headings: list[str]) -> bool:
        return bool(matching_columns(source, headings, TIME) or matching_columns(source, headings, DATE))

    def has_time_and_amount(headings: list[str]) -> bool:
        return has_time(headings) and bool(matching_columns(source, headings, AMOUNT))

    def has_a_column_for_each_block(headings: list[str]) -> bool:
        return not is_amount_mapped and has_time(headings) and not any(map(is_time, headings))

    def has_periods_across(headings: list[str]) -> bool:
        return not is_amount_mapped and bool(period_columns(headings))

    return open_table(source, CASH_FLOWS, has_time_and_amount, has_a_column_for_each_block, has_periods_across)
