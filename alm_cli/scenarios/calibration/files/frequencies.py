"""A history that lists years, quarters and months in one column, as the Office for National Statistics does."""

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, listing
from alm_cli.loaders.dates import Dates
from alm_cli.loaders.table import Table

_PERIOD_NAMES = {1: "months", 3: "quarters", 6: "half_years", 12: "years"}
"""The name that the key `periods` has for a period of each number of months."""
_ENOUGH_MONTHS = 15 * 12
"""A history of more months than this serves every estimate."""


def rows_of_one_frequency(table: Table, dates: Dates, period_months: Indices) -> Mask:
    """The rows that are the series: those of the periods that the spec asks for, or else those of the shortest.

    Periods of several lengths that only follow on from each other are one series.
    """
    requested = table.source.options.periods
    has_shared_dates = (dates[1:] == dates[:-1]).any()
    if not period_months.any() or not (requested or has_shared_dates):
        return np.ones(len(dates), bool)

    table.source.applied_options.add(("periods", ""))
    lengths = np.unique(period_months).tolist()
    rows_by_period: dict[str, Mask] = {_PERIOD_NAMES[length]: period_months == length for length in lengths}
    if requested and requested not in rows_by_period:
        raise InputError(
            f"{table.source.at / 'periods'}: {table.sheet.label} has no values for {requested} in the span. "
            f"Choose from: {listing(rows_by_period)}."
        )

    chosen: str = requested or _PERIOD_NAMES[lengths[0]]
    unused = [f"{rows.sum():,} {name}" for name, rows in rows_by_period.items() if name != chosen]
    if unused:
        table.source.reading.note(f"the {chosen} are the series; not used: {listing(unused)}")
    if not requested:
        _check_whether_others_reach_further(table, chosen, rows_by_period, dates, period_months)
    return rows_by_period[chosen]


def _check_whether_others_reach_further(
    table: Table, chosen: str, rows_by_period: dict[str, Mask], dates: Dates, period_months: Indices
) -> None:
    """Warns if longer periods cover over a year more. If only they are a long enough history, the run stops."""
    end_months = dates.astype("datetime64[M]")
    start_months = end_months - period_months + 1
    first = {name: start_months[rows].min() for name, rows in rows_by_period.items()}
    last = {name: end_months[rows].max() for name, rows in rows_by_period.items()}
    months_covered = {name: int((last[name] - first[name]).astype(int)) + 1 for name in rows_by_period}
    longest = max(months_covered, key=lambda name: months_covered[name])
    if months_covered[longest] <= months_covered[chosen] + 12:
        return

    spans = (
        f"its {chosen} run from {first[chosen]} to {last[chosen]}, but its {longest} from {first[longest]} to "
        f"{last[longest]}."
    )
    cure = table.source.at.cure_by_adding(f"periods: {longest}", f"periods: {chosen}")
    if months_covered[chosen] <= _ENOUGH_MONTHS < months_covered[longest]:
        raise InputError(f"{table.sheet.label}: {spans} Say which are the series.\n{cure}")
    table.warn(f"{spans} Only the {chosen} are used. To change or confirm that: {cure}")
