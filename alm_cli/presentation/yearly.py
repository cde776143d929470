"""Cash flows gathered by year."""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil

from alm_cli.presentation.exhibits import Row

_ROUNDING_YEARS = 1e-6


def yearly_totals(flows: Iterable[Row], column: str = "amount") -> dict[int, float]:
    """The sum of a column of the table `cash_flows`, for each year after the valuation date that has any flow.

    Year 1 runs up to and including the first anniversary. Year 0 holds what is due on the valuation date itself.
    """
    totals: dict[int, float] = defaultdict(float)
    for flow in flows:
        year = ceil(flow["time"] - _ROUNDING_YEARS)
        totals[year] += flow[column] or 0.0
    return dict(sorted(totals.items()))
