"""One line's triangle from a listing of its payments, which are added up into cells."""

from datetime import date

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.errors import InputError, counted, listing
from alm_cli.liabilities.claims.files.axes import Axes, OriginAxis
from alm_cli.liabilities.claims.files.checks import refuse_too_many_cells, refuse_unusable
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.entries import Entries
from alm_cli.liabilities.claims.files.lulls import lull_at_the_start, lulls_after_the_start
from alm_cli.liabilities.claims.files.months import (
    PERIOD_MONTHS,
    calendar_months,
    day_before,
    first_and_last_days,
    month_name,
    months_completed,
    months_of,
)
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.loaders.column import Column
from alm_cli.loaders.times import holds_dates, require_valuation_date


def triangle_of_listing(
    label: str, payments: Entries, claims: Indices | None, options: ClaimsTable, valuation_date: date | None
) -> Triangle:
    """One line's payments, by origin and by development periods as long, of which the last ends today.

    A cell with no payment is zero. `claims` numbers each payment's claim, if that is known.
    """
    origins = payments.origins
    payment_dates = payments.developments
    reading = origins.source.reading
    occurred_from, occurred_by = first_and_last_days(origins)
    period_months, offset = _origin_length_and_offset(origins, options)
    paid_from, paid_by = first_and_last_days(payment_dates)
    payment_dates.refuse(paid_by < occurred_from, f'{{}} is before its "{origins.heading}". Correct one of them.')

    # Origins are numbered from the start of year 0.
    origin_numbers = (months_of(occurred_from) - offset) // period_months
    origins.refuse(
        (months_of(occurred_by) - offset) // period_months != origin_numbers,
        "{} is longer than the origin_period, or lies in two. Give dates, or a longer origin_period.",
    )

    # Calendar periods are counted back from the last diagonal.
    day = require_valuation_date(payment_dates, valuation_date)
    diagonal_month = months_completed(day)
    last_month = diagonal_month - 1
    periods_ago = (last_month - months_of(paid_by)) // period_months
    payment_dates.refuse(
        (last_month - months_of(paid_from)) // period_months != periods_ago,
        f"{{}} lies in two periods of development, which end with {month_name(last_month)}. Give each payment's date.",
    )
    is_made = paid_from <= np.datetime64(day)
    is_by_diagonal = periods_ago >= 0
    used = np.flatnonzero(is_made & is_by_diagonal)
    if not len(used):
        raise InputError(f"{label}: no payment is made by the valuation date, {day}. Check both.")

    first_origin = int(origin_numbers[used].min())
    last_origin = (last_month - offset) // period_months
    size = last_origin - first_origin + 1
    refuse_too_many_cells(label, origins=size, developments=size)
    origin_axis = OriginAxis(first_start=first_origin * period_months + offset, length=period_months, is_dated=True)
    axes = Axes(
        rows=origin_numbers[used] - first_origin,
        columns=last_origin - origin_numbers[used] - periods_ago[used],
        origins=origin_axis,
        first_age=diagonal_month - origin_axis.start_of(size - 1),
        development_months=period_months,
        development_labels={},
    )
    triangle = _add_up(payments.amounts[used], axes, size)
    refuse_unusable(label, triangle, day)

    reading.note(f"{label}: {counted(len(used), 'payment')}, added up by origins of {counted(period_months, 'month')}")
    unused_count = len(payments.amounts) - len(used)
    if unused_count:
        reading.note(f"{label}: {counted(unused_count, 'payment')} after the last diagonal, not used")
    _warn_of_payments_after_diagonal(label, payments.take(np.flatnonzero(is_made & ~is_by_diagonal)), day)
    _warn_of_payments_after_valuation(label, payments.take(np.flatnonzero(is_by_diagonal & ~is_made)), day)
    if axes.first_age < period_months:
        _warn_of_unfinished_origin(label, origins, triangle.origins[-1], last_month)
    if not options.blanks:
        claim_of_payment = used if claims is None else claims[used]
        _warn_of_missing_payments(label, payments.take(used), claim_of_payment, axes, diagonal_month)
    return triangle


def _add_up(amounts: Vector, axes: Axes, size: int) -> Triangle:
    """The triangle of these payments, with as many developments as origins."""
    increments = np.zeros((size, size))
    np.add.at(increments, (axes.rows, axes.columns), amounts)
    diagonal = np.arange(size)[::-1]
    is_past = np.arange(size) <= diagonal[:, None]
    return Triangle(
        cumulative=np.where(is_past, np.cumsum(increments, axis=1), np.nan),
        diagonal=diagonal,
        period_years=axes.development_months / 12,
        origins=axes.origin_names(size),
        developments=axes.development_names(size),
    )


def _origin_length_and_offset(origins: Column, options: ClaimsTable) -> tuple[int, int]:
    """The months in an origin, and how many months after January one starts."""
    label_length = _label_length(origins)
    if not (label_length or options.origin_period):
        raise origins.error(
            0,
            "{} is the date of one claim, and nothing says by what period to group the claims."
            + origins.cure_by_adding("origin_period: year", "origin_period: quarter", "origin_period: month"),
        )
    length = PERIOD_MONTHS[options.origin_period] if options.origin_period else label_length
    if length == label_length:
        starts, _ = calendar_months(origins)
        return length, int(starts[0]) % length
    origins.source.applied_options.add(("year_end", ""))
    return length, (options.year_end or 12) % length


def _label_length(column: Column) -> int:
    """The months in each of the column's periods, or 0 if it holds dates."""
    return 0 if holds_dates(column) else calendar_months(column)[1]


def _warn_of_payments_after_diagonal(label: str, payments: Entries, day: date) -> None:
    """Warns of any payments that were made between the last month's end and the valuation date."""
    count = len(payments.amounts)
    if count:
        payments.origins.source.reading.warnings.append(
            f"{label}: its last diagonal is at the end of {month_name(months_completed(day) - 1)}, so the reserve "
            f"still includes {counted(count, 'payment')} made between then and {day}. Value it at the end of a month."
        )


def _warn_of_payments_after_valuation(label: str, payments: Entries, day: date) -> None:
    """Warns of any payments in the rest of a month whose end the valuation date stands for. They are not counted."""
    count = len(payments.amounts)
    if count:
        payments.origins.source.reading.warnings.append(
            f"{label}: {day} is taken as the end of its month, but the triangle leaves out the "
            f"{counted(count, 'payment')} made after it in that month, of {payments.amounts.sum():,.2f}. To count all "
            f"of the month's payments, set  valuation_date: {day_before(months_completed(day))}"
        )


def _warn_of_unfinished_origin(label: str, origins: Column, last_origin: str, last_month: int) -> None:
    """Warns that the last origin is not over. Accident dates or months can be grouped afresh, so that it is."""
    warning = f"{label}: origin {last_origin} is not over, so its reserve includes claims that have yet to occur."
    if _label_length(origins) <= 1:
        warning += " For origins that end today: " + origins.source.at.cure_by_adding(
            f"year_end: {last_month % 12 + 1}"
        )
    origins.source.reading.warnings.append(warning)


def _warn_of_missing_payments(label: str, payments: Entries, claims: Indices, axes: Axes, diagonal_month: int) -> None:
    """Warns of an extract that seems to lack some months, which would be taken to show that nothing was paid."""
    last_day = day_before(diagonal_month)
    _, occurred_by = first_and_last_days(payments.origins)
    paid_from, paid_by = first_and_last_days(payments.developments)
    lulls = lulls_after_the_start(paid_from, paid_by, claims, last_day)
    first_lull = lull_at_the_start(occurred_by, paid_from, claims, last_day)
    if first_lull:
        lulls.insert(0, first_lull)

    starts_a_year_late = months_of(paid_by).min() >= axes.origins.end_of(0) + 12
    lacks_last_diagonal = axes.end_months.max() < diagonal_month
    if lulls:
        times = listing((f"from {lull.first_day} to {lull.last_day}" for lull in lulls), 4)
        fact = f"it has no payment {times}, which is too long to be chance beside its other payments"
    elif starts_a_year_late or lacks_last_diagonal:
        fact = f"its payments run only from {paid_by.min()} to {paid_by.max()}"
    else:
        return
    source = payments.developments.source
    source.reading.warnings.append(
        f"{label}: {fact}. It must list every payment from {month_name(axes.origins.first_start)} to {last_day}, so "
        f"add any that are missing. If nothing else was paid: {source.at.cure_by_adding('blanks: zero')}"
    )
