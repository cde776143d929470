"""A history that lists years, quarters and months in one column, as the Office for National Statistics does."""

import numpy as np

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import InputError, listing
from alm_cli.loaders.dates import Dates
from alm_cli.loaders.table import Table

_PERIODS = {1: "months", 3: "quarters", 6: "half_years", 12: "years"}
_LONG_ENOUGH = 15 * 12
"""A history of more months than this serves every estimate."""


def of_one_frequency(table: Table, dates: Dates, lengths: Indices) -> Mask:
    """The rows that are the series: those of the periods that the spec asks for, or else of the shortest.

    Periods of several lengths that only follow on from each other are one series.
    """
    wanted = table.source.options.periods
    if not lengths.any() or not (wanted or (dates[1:] == dates[:-1]).any()):
        return np.ones(len(dates), bool)
    table.source.consulted.add(("periods", ""))
    rows: dict[str, Mask] = {_PERIODS[length]: lengths == length for length in np.unique(lengths).tolist()}
    if wanted and wanted not in rows:
        raise InputError(
            f"{table.source.at / 'periods'}: {table.sheet.label} has no values for {wanted} in the span. "
            f"Choose from: {listing(rows)}."
        )
    chosen: str = wanted or next(iter(rows))
    if others := [f"{rows[name].sum():,} {name}" for name in rows if name != chosen]:
        table.source.reading.note(f"the {chosen} are the series; not used: {listing(others)}")
    if not wanted:
        _say_if_others_reach_further(table, chosen, rows, dates, lengths)
    return rows[chosen]


def _say_if_others_reach_further(
    table: Table, chosen: str, rows: dict[str, Mask], dates: Dates, lengths: Indices
) -> None:
    """Warns if longer periods cover over a year more. If only they are a long enough history, the run stops."""
    ends = dates.astype("datetime64[M]")
    starts = ends - lengths + 1
    first = {name: starts[is_listed].min() for name, is_listed in rows.items()}
    last = {name: ends[is_listed].max() for name, is_listed in rows.items()}
    months = {name: int((last[name] - first[name]).astype(int)) + 1 for name in rows}
    longest = max(rows, key=lambda name: months[name])
    if months[longest] <= months[chosen] + 12:
        return
    spans = (
        f"its {chosen} run from {first[chosen]} to {last[chosen]}, but its {longest} from {first[longest]} to "
        f"{last[longest]}."
    )
    cure = table.source.at.add(f"periods: {longest}", f"periods: {chosen}")
    if months[chosen] <= _LONG_ENOUGH < months[longest]:
        raise InputError(f"{table.sheet.label}: {spans} Say which are the series.\n{cure}")
    table.warn(f"{spans} Only the {chosen} are used. To change or confirm that: {cure}")
