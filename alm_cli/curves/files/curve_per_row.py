"""A table of rates with a curve in each row, and terms as headings."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from alm_cli.curves.files.curve_dates import rows_of_latest_date
from alm_cli.curves.files.curve_table import CurveTable
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_headings import DATE
from alm_cli.curves.files.rate_quotes import PublisherConventions, read_quotes
from alm_cli.date_spellings import looks_like_date
from alm_cli.errors import InputError, suggest
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.numerals import looks_like_number
from alm_cli.loaders.table import Table
from alm_cli.loaders.terms import read_terms, term_in
from alm_cli.loaders.text import same_text
from alm_cli.loaders.times import is_time

_ROWS_SEARCHED_FOR_A_DATE = 50


def read_curve_per_row(
    table: Table,
    columns: list[int],
    options: CurveTable,
    valuation_date: date | None,
    publisher: PublisherConventions | None = None,
) -> MarketData:
    """The quotes in these columns, from the row that suits the valuation date. A term may lack its quote."""
    date_order = publisher.date_order if publisher else None
    row, curve_date = choose_row(table, columns, options, valuation_date, date_order)

    term_column = table.row_as_column(table.header_row, columns, "term", "terms")
    if options.terms:
        for heading in options.terms:
            table.column_named(heading, "terms")  # This refuses a heading that the table lacks.
        terms_in_spec = Cells.of([options.terms[table.headings[index]] for index in columns])
        term_column = Column(table.source, table.sheet, "term", "terms", terms_in_spec, term_column.place)

    quote_column = table.row_as_column(row, columns, "rate", "quotes")
    quotes = read_quotes(term_column, read_terms(term_column), quote_column, options, publisher, may_be_missing=True)
    return MarketData(quotes, curve_date)


def term_columns(headings: list[str], options: CurveTable) -> list[int]:
    """The columns that are headed by terms. There are none if the row is likelier to be data with no headings.

    Bare numbers count as terms only if they ascend, and come after a first column that labels the rows.
    """
    if options.terms:
        return [index for index, heading in enumerate(headings) if heading in options.terms]
    columns = [index for index, heading in enumerate(headings) if term_in(heading) or looks_like_number(heading)]
    if len(columns) < 2 or any(looks_like_date(heading) for heading in headings):
        return []

    bare_numbers = [headings[index].replace(",", ".") for index in columns if not term_in(headings[index])]
    if not bare_numbers:
        return columns
    if not all(re.fullmatch(r"\d+(\.\d+)?", number) for number in bare_numbers):
        return []
    has_label_column = columns[0] > 0 and (headings[0] or len(columns) > 2) and not is_time(headings[0])
    steps = np.diff([float(number) for number in bare_numbers])
    return columns if has_label_column and (steps > 0).all() else []


def choose_row(
    table: Table,
    columns: Sequence[int],
    options: CurveTable,
    valuation_date: date | None,
    date_order: str | None = None,
) -> tuple[int, date | None]:
    """Narrows the table to one curve, by its name and its date. Gives that row of the sheet, and its date if any."""
    if options.name:
        _keep_rows_named(table, options.name)
    date_index = _date_index(table, columns)
    if date_index is None:
        return _only_row(table), None

    def is_preamble(row: int) -> bool:
        cell = table.sheet.columns[date_index][table.rows[row]]
        return bool(re.match(r"#|\D*$", cell))

    table.set_aside_preamble(is_preamble)
    table.set_aside_notes(date_index, key_is_label=True)
    has_quote_by_column = [~is_missing(table.cells(index)) for index in columns]
    has_quotes = np.logical_or.reduce(has_quote_by_column)
    date_column = table.column(date_index, "date")
    is_chosen, curve_date = rows_of_latest_date(
        date_column, has_quotes, valuation_date, options.max_age_days, date_order
    )

    first, *repeats = np.flatnonzero(is_chosen).tolist()
    for repeat in repeats:
        if table.sheet.row(table.rows[repeat]) != table.sheet.row(table.rows[first]):
            first_line = table.sheet.line(table.rows[first])
            cure = date_column.cure_by_adding("where: {HEADING: VALUE}")
            raise date_column.error(repeat, f"{{}} is also on {first_line}, with other quotes." + cure)
    table.rows = table.rows[[first]]
    return int(table.rows[0]), curve_date


def _keep_rows_named(table: Table, name: str) -> None:
    """Narrows the table to the rows whose first cell is this name."""
    labels, label_of_row = table.column(0, "name").cells.distinct()
    label_matches = np.array([same_text(label, name) for label in labels], dtype=bool)
    table.rows = table.rows[label_matches[label_of_row]]
    if not len(table.rows):
        raise InputError(
            f'{table.source.at / "name"}: {table.sheet.label} has no row "{name}". {suggest(name, labels)}'
        )


def _date_index(table: Table, quote_columns: Sequence[int]) -> int | None:
    """The column of dates: the one that is headed as such, or else the first if it holds dates."""
    index = table.find(DATE)
    if index is not None:
        return index
    if 0 in quote_columns:
        return None
    first_cells = table.sheet.columns[0].take(table.rows[:_ROWS_SEARCHED_FOR_A_DATE])
    has_dates = any(looks_like_date(first_cells[row]) for row in range(len(first_cells)))
    return 0 if has_dates else None


def _only_row(table: Table) -> int:
    """The one row of a table that has no dates to choose by."""
    table.set_aside_notes(0, key_is_label=True)
    if len(table.rows) > 1:
        cure = table.source.at.cure_by_adding("columns: {date: HEADING}", "where: {HEADING: VALUE}")
        raise InputError(f"{table.place}: there are {len(table.rows):,} curves and no dates to choose by.\n{cure}")
    return int(table.rows[0])
