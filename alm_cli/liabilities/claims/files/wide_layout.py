"""A table of claims with origins down its rows and developments across its columns, or the other way round."""

import numpy as np

from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.entries import Entries, amounts_or_nan
from alm_cli.liabilities.claims.files.headings import DEVELOPMENT, LINE, ORIGIN
from alm_cli.liabilities.claims.files.labels import (
    WITHOUT_DIGITS,
    is_development_label,
    refuse_words,
    with_ages_in_months,
    years_after_origin,
)
from alm_cli.liabilities.claims.files.orientation import Surroundings, has_origins_across
from alm_cli.loaders.amounts import amount_scale
from alm_cli.loaders.column import Column
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml


def read_wide_layout(table: Table, options: ClaimsTable, surroundings: Surroundings) -> Entries:
    """An entry for each of the table's cells that holds an amount."""
    amount_indices = [index for index, heading in enumerate(table.headings) if is_development_label(heading)]
    if years_after_origin(table.headings[0]) is not None:  # "End of accident year" may head the origins.
        amount_indices.remove(0)
    label_index = _label_index(table, amount_indices[0])
    table.set_aside_notes(label_index)
    headings = table.row_as_column(table.header_row, amount_indices, "development", "development").with_hint("")
    column_labels = with_ages_in_months(headings)

    amount_columns = [table.column(index, "amount") for index in amount_indices]
    amounts_as_written = np.array([amounts_or_nan(column) for column in amount_columns]).T
    amounts = amounts_as_written * amount_scale(table.column(label_index, "amount"))
    if len(table.total_rows):
        table.source.reading.note("totals of columns are not used")
    lines = table.optional_column(LINE)
    row_labels = table.column(label_index, "origin")
    rows, columns = np.nonzero(~np.isnan(amounts))

    if has_origins_across(with_ages_in_months(row_labels), column_labels, amounts, options, surroundings):
        table.source.reading.note("origins across the columns, and developments down the rows")
        origins = table.row_as_column(table.header_row, amount_indices, "origin", "origin").with_hint("")
        developments = _developments_down(table, label_index)
        origin_of_entry = columns
        development_of_entry = rows
    else:
        origins = row_labels
        developments = column_labels
        origin_of_entry = rows
        development_of_entry = columns

    if not options.blanks:
        is_empty = np.bincount(origin_of_entry, minlength=len(origins)) == 0
        origins.refuse(is_empty, "{} has no amounts. If nothing was paid, write 0 up to the diagonal.")
    return Entries(
        origins=origins.take(origin_of_entry),
        developments=developments.take(development_of_entry),
        amounts=amounts[rows, columns],
        lines=lines.take(rows) if lines else None,
        table_rows=rows,
    )


def _label_index(table: Table, first_amount_index: int) -> int:
    """The column that labels the rows. If none is the origin, it is the last before the amounts but the line's."""
    origin_index = table.find(ORIGIN)
    if origin_index is not None:
        return origin_index
    line_index = table.find(LINE)
    return max((index for index in range(first_amount_index) if index != line_index), default=0)


def _developments_down(table: Table, label_index: int) -> Column:
    """The rows' labels, read as developments."""
    developments = with_ages_in_months(table.column(label_index, "development"))
    if developments.cells.matching(WITHOUT_DIGITS).all():  # To leave out every row would be no cure.
        first_label = as_yaml(developments.cells[0])
        raise developments.error(
            0,
            "{} is not a development. Label the rows with their ages, like 12 months and 24 months, or say what each "
            "label means." + developments.cure_by_adding(f"values: {{development: {{{first_label}: 12 months}}}}"),
        )
    refuse_words(developments, "{} is not a development. Leave out rows of premiums, factors or ultimates.")
    if DEVELOPMENT.closeness(developments.heading):
        return developments
    return developments.with_hint("")  # The "year" of "Accident year" is no unit of development.
