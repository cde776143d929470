"""Which of a file's dates to take, and how old its curve may be."""

from datetime import date

import numpy as np

from alm_cli.arrays import Mask
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.source import Source
from alm_cli.loaders.times import require_valuation_date

DEFAULT_MAX_AGE_DAYS = 7
_YEARS_OF_HISTORY = 80
"""A two-digit year is taken to be no more than this many years before the valuation date."""


def rows_of_latest_date(
    column: Column,
    has_quotes: Mask,
    valuation_date: date | None,
    max_age_days: int | None,
    date_order: str | None = None,
) -> tuple[Mask, date]:
    """The rows of the valuation date or, failing that, of the last date before it that has quotes; and that date.

    If only one date has quotes, it is taken whatever the valuation date.
    """
    column.refuse(has_quotes & ~column.cells.is_filled, "the date is blank. Fill it in.")
    earliest_year = valuation_date.year - _YEARS_OF_HISTORY if valuation_date else 1970
    dates = read_dates(column, earliest_year, date_order)
    quoted_dates = np.unique(dates[has_quotes])
    if not len(quoted_dates):
        raise InputError(f"{column.sheet.label}: no date has any quotes. Check the export.")
    if len(quoted_dates) == 1:
        return has_quotes, quoted_dates[0].item()

    valuation_date = require_valuation_date(column, valuation_date)
    summary = f"{len(quoted_dates):,} dates with quotes, from {quoted_dates[0]} to {quoted_dates[-1]}"
    usable_dates = quoted_dates[quoted_dates <= np.datetime64(valuation_date)]
    if not len(usable_dates):
        raise InputError(
            f"{column.sheet.label}: it has {summary}, all after the valuation date, {valuation_date}. Check both."
        )
    latest = usable_dates[-1]
    column.note(f"{summary}; took {latest}")

    if max_age_days is None:
        max_age_days = DEFAULT_MAX_AGE_DAYS
    refuse_stale_curve(column.source, latest.item(), valuation_date, max_age_days)
    return has_quotes & (dates == latest), latest.item()


def refuse_stale_curve(source: Source, curve_date: date, valuation_date: date, max_age_days: int) -> None:
    """Raises an `InputError` if the curve is dated too long before the valuation date."""
    age_days = (valuation_date - curve_date).days
    if age_days > max_age_days:
        raise InputError(
            f"{source.label}: its latest curve is dated {curve_date}, {age_days:,} days before the valuation date, "
            f"{valuation_date}; the limit is {max_age_days}. Fetch a newer file or, if this one is meant, allow it.\n"
            + source.at.cure_by_adding(f"max_age_days: {age_days}")
        )
