"""A listing of claims payments, added up into the cells of a triangle."""

import re
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Indices, Vector, first_alike
from alm_cli.errors import InputError, counted, listing
from alm_cli.liabilities.claims.chain_ladder import Triangle
from alm_cli.liabilities.claims.files.axes import (
    EARLIEST_YEAR,
    PERIOD_MONTHS,
    Axes,
    calendar_months,
    is_calendar,
    month_name,
)
from alm_cli.liabilities.claims.files.cells import refuse_too_many_cells, refuse_unusable
from alm_cli.liabilities.claims.files.entries import Entries
from alm_cli.liabilities.claims.files.lulls import lull_at_the_start, lulls_after_the_start
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import Dates, read_dates
from alm_cli.loaders.headings import words
from alm_cli.loaders.table import Table
from alm_cli.loaders.times import holds_dates, needed_date

if TYPE_CHECKING:
    from alm_cli.liabilities.claims.keys.tables import ClaimsTable

_CLAIM_NUMBER = r"claim( ?(no|nr|num|number|id|ref|reference))?|schaden ?(nr|nummer)"
_NEAR_A_MONTHS_END = 7
"""Days. A ledger may close on a month's last Friday."""


def claim_number_columns(table: Table) -> list[int]:
    free = (index for index in range(len(table.headings)) if index not in table.ignored and index not in table.read_as)
    return [index for index in free if re.fullmatch(_CLAIM_NUMBER, words(table.headings[index]))]


def claims_of(table: Table, rows: Entries) -> Indices | None:
    """A number for each row's claim, if its claim number or the day of its accident tells the claims apart."""
    numbers = [table.cells(index).take(rows.positions) for index in claim_number_columns(table)]
    if not numbers and not are_scattered(rows.origins):
        return None
    labels = [*numbers, rows.origins.cells, *([rows.lines.cells] if rows.lines else [])]
    return first_alike([cells.distinct()[1] for cells in labels])


def is_listing(table: Table, entries: Entries, options: "ClaimsTable") -> bool:
    """Whether a line's rows are single payments, and not a triangle's cells. Their dates or claim numbers show it."""
    origins = entries.origins
    payments = entries.developments.without_open_end()
    origins.refuse_blanks()
    payments.refuse_blanks()
    is_of_payments = options.amounts == "incremental" and is_calendar(origins) and is_calendar(payments)
    if are_scattered(origins):
        if not is_of_payments:
            raise InputError(
                f'{table.place}: column "{origins.heading}" holds the dates of single claims. Those are grouped only '
                "if each row is one payment, with its date and its own amount. Turn any running totals into such "
                'amounts, in a column headed "Paid", and then say  amounts: incremental. Otherwise write each origin '
                "like 2024, 2024Q1 or 2024-03, with one row for each cell."
            )
        return True
    if not is_of_payments:
        return False
    if are_scattered(payments) or are_finer_than(origins, options.origin_period):
        return True
    if claim_number_columns(table):
        return holds_dates(origins) or _has_repeated_cells(entries)
    return (_has_mid_month_dates(origins) or _has_mid_month_dates(payments)) and _has_repeated_cells(entries)


def triangle_of_listing(
    label: str, entries: Entries, claims: Indices | None, options: "ClaimsTable", valuation_date: date | None
) -> Triangle:
    """One line's payments, by origin and by development periods as long, of which the last ends today.

    A cell with no payment is zero. `claims` numbers each payment's claim, if that is known.
    """
    origins = entries.origins
    payments = entries.developments
    reading = origins.source.reading
    first_days, last_days = days_of(origins)
    span, offset = _origin_periods(origins, options)
    paid_from, paid_by = days_of(payments)
    payments.refuse(paid_by < first_days, f'{{}} is before its "{origins.heading}". Correct one of them.')
    rows = (_months(first_days) - offset) // span
    origins.refuse(
        (_months(last_days) - offset) // span != rows,
        "{} is longer than the origin_period, or lies in two. Give dates, or a longer origin_period.",
    )

    day = needed_date(payments, valuation_date)
    today = Axes.month_of(day)
    periods_ago = (today - 1 - _months(paid_by)) // span
    payments.refuse(
        (today - 1 - _months(paid_from)) // span != periods_ago,
        f"{{}} lies in two periods of development, which end with {month_name(today - 1)}. Give each payment's date.",
    )
    is_made = paid_from <= np.datetime64(day)
    kept = np.flatnonzero(is_made & (periods_ago >= 0))
    if not len(kept):
        raise InputError(f"{label}: no payment is made by the valuation date, {day}. Check both.")

    first_row = int(rows[kept].min())
    size = (today - 1 - offset) // span - first_row + 1
    refuse_too_many_cells(label, (size, size))
    start = first_row * span + offset
    axes = Axes(
        rows=rows[kept] - first_row,
        columns=size - 1 - (rows[kept] - first_row) - periods_ago[kept],
        start=start,
        span=span,
        first_age=today - start - span * (size - 1),
        step=span,
        is_dated=True,
        labels={},
    )
    increments = np.zeros((size, size))
    np.add.at(increments, (axes.rows, axes.columns), entries.amounts[kept])
    diagonal = np.arange(size)[::-1]
    cumulative = np.where(np.arange(size) <= diagonal[:, None], np.cumsum(increments, axis=1), np.nan)
    triangle = Triangle(cumulative, diagonal, span / 12, *axes.names((size, size)))
    refuse_unusable(label, triangle, day)

    reading.note(f"{label}: {counted(len(kept), 'payment')}, added up by origins of {counted(span, 'month')}")
    if later := len(rows) - len(kept):
        reading.note(f"{label}: {counted(later, 'payment')} after the last diagonal, not used")
    if unused := int(is_made.sum()) - len(kept):
        reading.warnings.append(
            f"{label}: its last diagonal is at the end of {month_name(today - 1)}, so the reserve still includes "
            f"{counted(unused, 'payment')} made between then and {day}. Value it at the end of a month."
        )
    month_end = np.datetime64(today - 1970 * 12, "M").astype("datetime64[D]") - 1
    if (is_just_after := ~is_made & (periods_ago >= 0)).any():
        _warn_of_last_days(label, payments, entries.amounts[is_just_after], day, month_end)
    if axes.first_age < span:
        _warn_of_part_origin(label, origins, triangle.origins[-1], today)
    if not options.blanks:
        _warn_of_lulls(label, entries.take(kept), kept if claims is None else claims[kept], axes, month_end)
    return triangle


def _warn_of_part_origin(label: str, origins: Column, last_origin: str, today: int) -> None:
    """Accident dates or months can be grouped afresh, into origins of which the last is over."""
    warning = f"{label}: origin {last_origin} is not over, so its reserve includes claims that have yet to occur."
    if _length(origins) <= 1:
        warning += " For origins that end today: " + origins.source.at.add(f"year_end: {(today - 1) % 12 + 1}")
    origins.source.reading.warnings.append(warning)


def _warn_of_last_days(label: str, payments: Column, amounts: Vector, day: date, month_end: np.datetime64) -> None:
    """A valuation in a month's last days stands for its end, but payments after the day itself are not counted."""
    payments.source.reading.warnings.append(
        f"{label}: {day} is taken as the end of its month, but the triangle leaves out the "
        f"{counted(len(amounts), 'payment')} made after it in that month, of {amounts.sum():,.2f}. To count all of "
        f"the month's payments, set  valuation_date: {month_end}"
    )


def _warn_of_lulls(label: str, entries: Entries, claims: Indices, axes: Axes, last_day: np.datetime64) -> None:
    """An extract that lacks some months would be taken to show that nothing was paid in them."""
    payments = entries.developments
    occurred_by = days_of(entries.origins)[1]
    paid_from, paid_by = days_of(payments)
    lulls = lulls_after_the_start(paid_from, paid_by, claims, last_day)
    if at_the_start := lull_at_the_start(occurred_by, paid_from, claims, last_day):
        lulls.insert(0, at_the_start)
    starts_late = _months(paid_by).min() >= axes.origin_end(0) + 12
    lacks_last_diagonal = axes.ends.max() <= _months(np.array([last_day]))[0]
    if lulls:
        times = listing((f"from {lull.first_day} to {lull.last_day}" for lull in lulls), 4)
        fact = f"it has no payment {times}, which is too long to be chance beside its other payments"
    elif starts_late or lacks_last_diagonal:
        fact = f"its payments run only from {paid_by.min()} to {paid_by.max()}"
    else:
        return
    payments.source.reading.warnings.append(
        f"{label}: {fact}. It must list every payment from {month_name(axes.start)} to {last_day}, so add any that "
        f"are missing. If nothing else was paid: {payments.source.at.add('blanks: zero')}"
    )


def _origin_periods(origins: Column, options: "ClaimsTable") -> tuple[int, int]:
    """The months in an origin, and how many months after January one starts."""
    length = _length(origins)
    if not (length or options.origin_period):
        raise origins.error(
            0,
            "{} is the date of one claim, and nothing says by what period to group the claims."
            + origins.add("origin_period: year", "origin_period: quarter", "origin_period: month"),
        )
    span = PERIOD_MONTHS[options.origin_period] if options.origin_period else length
    if span == length:
        return span, int(calendar_months(origins)[0][0]) % span
    origins.source.consulted.add(("year_end", ""))
    return span, (options.year_end or 12) % span


def _length(column: Column) -> int:
    """The months in each of the column's periods, or 0 if it holds dates."""
    return 0 if holds_dates(column) else calendar_months(column)[1]


def days_of(column: Column) -> tuple[Dates, Dates]:
    """The first and last day of each period. A date is both."""
    if holds_dates(column):
        dates = read_dates(column, EARLIEST_YEAR)
        return dates, dates
    months, length = calendar_months(column)
    starts = (months - 1970 * 12).astype("datetime64[M]")
    return starts.astype("datetime64[D]"), (starts + length).astype("datetime64[D]") - 1


def _months(dates: Dates) -> Indices:
    return dates.astype("datetime64[M]").astype(np.intp) + 1970 * 12


def _has_mid_month_dates(column: Column) -> bool:
    if not holds_dates(column):
        return False
    dates = read_dates(column, EARLIEST_YEAR)
    return bool((_months(dates - _NEAR_A_MONTHS_END) == _months(dates + _NEAR_A_MONTHS_END)).any())


def are_scattered(column: Column) -> bool:
    """Whether the column has dates on all sorts of days. Labels are near months' ends, or all about one day."""
    if not _has_mid_month_dates(column):
        return False
    dates = read_dates(column, EARLIEST_YEAR)
    days_into_month = (dates - dates.astype("datetime64[M]")).astype(int)
    return bool(np.ptp(days_into_month) > 2)


def are_finer_than(origins: Column, origin_period: str | None) -> bool:
    """Whether dates or months fall part-way through the origins that the spec asks for."""
    months, length = calendar_months(origins)
    return bool(origin_period and length <= 1 and ((months - months[0]) % PERIOD_MONTHS[origin_period]).any())


def _has_repeated_cells(entries: Entries) -> bool:
    """Whether there are two rows whose origins, and whose payments, are in the same months."""
    keys = [calendar_months(column)[0] for column in (entries.origins, entries.developments.without_open_end())]
    return bool(np.unique(keys, axis=1).shape[1] < len(entries.amounts))
