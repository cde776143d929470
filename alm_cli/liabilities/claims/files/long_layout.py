"""A table of claims with a row for each cell or payment."""

from dataclasses import replace

import numpy as np

from alm_cli.liabilities.claims.files.entries import Entries, amounts_or_nan
from alm_cli.liabilities.claims.files.headings import (
    BULK_RESERVE,
    DEVELOPMENT,
    LINE,
    ORIGIN,
    PAID_AMOUNT,
    REPORTED_AMOUNT,
)
from alm_cli.liabilities.claims.files.labels import with_ages_in_months
from alm_cli.liabilities.claims.files.listing_signs import claim_number_columns
from alm_cli.loaders.amounts import amount_scale
from alm_cli.loaders.headings import Field
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words


def read_long_layout(table: Table, is_reported: bool) -> Entries:
    """An entry for each of the table's rows. An amount that is blank comes back as NaN."""
    origin_index = table.require(ORIGIN)
    table.set_aside_notes(origin_index)
    origins = table.column(origin_index, "origin")
    developments = with_ages_in_months(table.required_column(DEVELOPMENT))
    lines = table.optional_column(LINE)

    amount_index = _amount_index(table, REPORTED_AMOUNT if is_reported else PAID_AMOUNT)
    amount_column = table.column(amount_index, "amount")
    is_headed_incurred = "incur" in words(amount_column.heading)
    if is_headed_incurred and not is_reported:
        table.source.reading.warnings.append(
            f'{table.sheet.label}: "{amount_column.heading}" is taken as paid. Incurred claims leave out case '
            "reserves, and develop sooner than they are paid."
        )
    amounts = amounts_or_nan(amount_column) * amount_scale(amount_column)

    may_include_bulk = is_reported and (is_headed_incurred or "bulk" in table.source.options.columns)
    bulk_column = table.optional_column(BULK_RESERVE) if may_include_bulk else None
    if bulk_column:
        bulk_reserves = np.nan_to_num(amounts_or_nan(bulk_column))
        amounts -= bulk_reserves * amount_scale(replace(bulk_column, name="amount"))
        bulk_column.note(f'taken from "{amount_column.heading}", to leave paid and case reserves')
    return Entries(origins, developments, amounts, lines, table_rows=np.arange(len(amounts)))


def _amount_index(table: Table, field: Field) -> int:
    """The column that is headed as the amount or, with none, the only other column of numbers but claim numbers."""
    numeric = [index for index in table.unused_columns() if table.is_numeric(index)]
    claim_numbers = claim_number_columns(table)
    candidates = [index for index in numeric if index not in claim_numbers] or numeric
    if len(candidates) == 1 and table.find(field) is None:
        return candidates[0]
    return table.require(field)
