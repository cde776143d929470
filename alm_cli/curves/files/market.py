"""What a curve's file says, and which of its dates to take."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.source import Source
from alm_cli.loaders.times import needed_date

DEFAULT_MAX_AGE_DAYS = 7


@dataclass(frozen=True, eq=False)
class MarketData:
    quotes: Quotes
    dated: date | None = None
    currency: str | None = None
    published: Curve | None = None
    """The publisher's own formula, where the file gives one."""
    basic: Quotes | None = None
    """The quotes without a volatility adjustment that `quotes` includes."""
    last_liquid_point: float | None = None
    ultimate_forward_rate: float | None = None
    convergence_point: float | None = None
    alpha: float | None = None
    """The speed at which the publisher's basic curve converges."""
    details: Mapping[str, Vector] = field(default_factory=dict)
    """More about each quote, for the results."""


def rows_of_latest_date(
    column: Column, has_quotes: Mask, valuation_date: date | None, max_age: int | None, order: str | None = None
) -> tuple[Mask, date]:
    """The rows of the valuation date or, failing that, of the last date before it that has quotes."""
    column.refuse(has_quotes & ~column.cells.filled, "the date is blank. Fill it in.")
    dates = read_dates(column, valuation_date.year - 80 if valuation_date else 1970, order)
    quoted = np.unique(dates[has_quotes])
    if not len(quoted):
        raise InputError(f"{column.sheet.label}: no date has any quotes. Check the export.")
    if len(quoted) == 1:
        return has_quotes, quoted[0].item()
    day = needed_date(column, valuation_date)
    span = f"{len(quoted):,} dates with quotes, from {quoted[0]} to {quoted[-1]}"
    if not len(earlier := quoted[quoted <= np.datetime64(day)]):
        raise InputError(f"{column.sheet.label}: it has {span}, all after the valuation date, {day}. Check both.")
    column.note(f"{span}; took {earlier[-1]}")
    refuse_older(column.source, earlier[-1].item(), day, DEFAULT_MAX_AGE_DAYS if max_age is None else max_age)
    return has_quotes & (dates == earlier[-1]), earlier[-1].item()


def refuse_older(source: Source, dated: date, valuation_date: date, max_age: int) -> None:
    if (age := (valuation_date - dated).days) > max_age:
        raise InputError(
            f"{source.label}: its latest curve is dated {dated}, {age:,} days before the valuation date, "
            f"{valuation_date}; the limit is {max_age}. Fetch a newer file or, if this one is meant, allow it.\n"
            + source.at.add(f"max_age_days: {age}")
        )
