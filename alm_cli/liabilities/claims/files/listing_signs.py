"""The signs that a table lists single payments in place of a triangle's cells, and which claim each belongs to."""

import re

import numpy as np

from alm_cli.arrays import Indices, first_matching_rows
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.entries import Entries
from alm_cli.liabilities.claims.files.months import PERIOD_MONTHS, calendar_months, dates_in, is_calendar, months_of
from alm_cli.loaders.column import Column
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words
from alm_cli.loaders.times import holds_dates

_CLAIM_NUMBER = r"claim( ?(no|nr|num|number|id|ref|reference))?|schaden ?(nr|nummer)"
_DAYS_NEAR_A_MONTHS_END = 7
"""The days within which a date may stand for a month's end. A ledger may close on a month's last Friday."""
_WIDEST_RANGE_OF_ONE_DAY = 2
"""The most by which dates that all label about the same day of the month may differ, in days."""


def is_listing(table: Table, entries: Entries, options: ClaimsTable) -> bool:
    """Whether a line's rows are single payments, and not a triangle's cells. Their dates or claim numbers show it."""
    origins = entries.origins
    payment_dates = entries.developments.without_open_end()
    origins.refuse_blanks()
    payment_dates.refuse_blanks()
    could_be_payments = options.amounts == "incremental" and is_calendar(origins) and is_calendar(payment_dates)

    if has_scattered_dates(origins):
        if not could_be_payments:
            raise InputError(
                f'{table.place}: column "{origins.heading}" holds the dates of single claims. Those are grouped only '
                "if each row is one payment, with its date and its own amount. Turn any running totals into such "
                'amounts, in a column headed "Paid", and then say  amounts: incremental. Otherwise write each origin '
                "like 2024, 2024Q1 or 2024-03, with one row for each cell."
            )
        return True
    if not could_be_payments:
        return False
    if has_scattered_dates(payment_dates) or is_finer_than(origins, options.origin_period):
        return True
    if claim_number_columns(table):
        return holds_dates(origins) or _has_repeated_cells(entries)
    has_mid_month_dates = _has_mid_month_dates(origins) or _has_mid_month_dates(payment_dates)
    return has_mid_month_dates and _has_repeated_cells(entries)


def claim_number_columns(table: Table) -> list[int]:
    """The places of the columns that are headed as claim numbers, and that are neither ignored nor read otherwise."""
    return [
        index
        for index, heading in enumerate(table.headings)
        if index not in table.ignored_columns
        and index not in table.read_as
        and re.fullmatch(_CLAIM_NUMBER, words(heading))
    ]


def identify_claims(table: Table, entries: Entries) -> Indices | None:
    """A number for each entry's claim, if its claim number or the day of its accident tells the claims apart."""
    identifiers = [table.cells(index).take(entries.table_rows) for index in claim_number_columns(table)]
    if not identifiers and not has_scattered_dates(entries.origins):
        return None
    identifiers.append(entries.origins.cells)
    if entries.lines:
        identifiers.append(entries.lines.cells)
    return first_matching_rows([cells.distinct()[1] for cells in identifiers])


def has_scattered_dates(column: Column) -> bool:
    """Whether the column has dates on all sorts of days. Labels are near months' ends, or all about one day."""
    if not _has_mid_month_dates(column):
        return False
    dates = dates_in(column)
    days_into_month = (dates - dates.astype("datetime64[M]")).astype(int)
    return bool(np.ptp(days_into_month) > _WIDEST_RANGE_OF_ONE_DAY)


def is_finer_than(origins: Column, origin_period: str | None) -> bool:
    """Whether dates or months fall part-way through the origins that the spec asks for."""
    months, label_length = calendar_months(origins)
    if not origin_period or label_length > 1:
        return False
    months_into_origin = (months - months[0]) % PERIOD_MONTHS[origin_period]
    return bool(months_into_origin.any())


def _has_mid_month_dates(column: Column) -> bool:
    if not holds_dates(column):
        return False
    dates = dates_in(column)
    is_mid_month = months_of(dates - _DAYS_NEAR_A_MONTHS_END) == months_of(dates + _DAYS_NEAR_A_MONTHS_END)
    return bool(is_mid_month.any())


def _has_repeated_cells(entries: Entries) -> bool:
    """Whether there are two rows whose origins, and whose payments, are in the same months."""
    origin_months, _ = calendar_months(entries.origins)
    payment_months, _ = calendar_months(entries.developments.without_open_end())
    distinct_cells = np.unique([origin_months, payment_months], axis=1)
    return bool(distinct_cells.shape[1] < len(entries.amounts))
