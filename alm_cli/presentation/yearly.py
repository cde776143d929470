"""Cash flows gathered by year."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from math import ceil

from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.curves.day_counts import days_in_month, is_month_end
from alm_cli.presentation.exhibits import Row

_ROUNDING_YEARS = 1e-6


def yearly_totals(flows: Iterable[Row], valuation_date: str | None, column: str = "amount") -> dict[int, float]:
    """The sum of a column of the table `cash_flows`, for each year after the valuation date that has any flow.

    Year 1 runs up to and including the first anniversary. Year 0 holds what is due on the valuation date itself.
    """
    day = date.fromisoformat(valuation_date) if valuation_date else None
    totals: dict[int, float] = defaultdict(float)
    for flow in flows:
        totals[_year_of(flow["time"] - _ROUNDING_YEARS, day)] += flow[column] or 0.0
    return dict(sorted(totals.items()))


def _year_of(time: float, valuation_date: date | None) -> int:
    """A date's time is its days over 365, so leap days put an anniversary a little after a whole number of years."""
    year = ceil(time)
    if valuation_date and year > 1 and time <= _time_of_anniversary(valuation_date, year - 1):
        return year - 1
    return year


def _time_of_anniversary(valuation_date: date, years: int) -> float:
    """The anniversary of a month's last day is that month's last day, in February too."""
    year = valuation_date.year + years
    month = valuation_date.month
    day = days_in_month(year, month) if is_month_end(valuation_date) else valuation_date.day
    anniversary = date(year, month, day)
    return (anniversary - valuation_date).days / DAYS_PER_YEAR
