"""Times in which a listing has no payment, and that are too long to be chance at its own rate of payments."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.loaders.dates import Dates

_LONGEST_CLOSURE = 20
"""Days for which an office may pay nothing, as over the New Year."""
_DAYS_COMPARED = 180
_MONTHS_COMPARED = 6
_FEWEST_STEADY = 3
"""Periods running, all with payments, that show a habit of paying in every one."""
_LEAST_CHANCE = 1e-3


@dataclass(frozen=True, order=True)
class Lull:
    first_day: np.datetime64
    last_day: np.datetime64


def lulls_after_the_start(paid_from: Dates, paid_by: Dates, claims: Indices, last_day: np.datetime64) -> list[Lull]:
    """The lulls between payments, and after the last one. Each payment has the first and last day of its period.

    Days show a short lull in a busy listing. Months show a missing run where payments are made or dated in batches.
    """
    by_months = _lulls_in_months(paid_by, claims, last_day)
    by_days = _lulls_in_days(paid_by, claims, last_day) if (paid_from == paid_by).all() else []
    others = [lull for lull in by_months if not any(_overlap(lull, other) for other in by_days)]
    return sorted([*by_days, *others])


def lull_at_the_start(occurred_by: Dates, paid_from: Dates, claims: Indices, last_day: np.datetime64) -> Lull | None:
    """The time before the first payment, if the claims of that time waited far longer than those of a later year.

    Payments build up slowly from the first accident, so the rate at which they come afterwards is no guide.
    """
    first_accident = occurred_by.min()
    first_payment = paid_from.min()
    wait = int((first_payment - first_accident).astype(int))
    if wait < 1:
        return None
    years = wait // 365 + 1
    like_start = _years_on(first_accident, years)
    like_end = _years_on(first_payment, years)
    is_early = (occurred_by < first_payment) & (paid_from <= _years_on(last_day, -years))
    is_like = (occurred_by >= like_start) & (occurred_by < like_end)
    is_paid_as_soon = is_like & (paid_from < like_end)
    early, like, paid_as_soon = (len(np.unique(claims[rows])) for rows in (is_early, is_like, is_paid_as_soon))
    if _chance_of_none(early, like, paid_as_soon) > _LEAST_CHANCE:
        return None
    return Lull(first_accident, first_payment - 1)


def _lulls_in_days(paid: Dates, claims: Indices, last_day: np.datetime64) -> list[Lull]:
    runs = _unlikely_runs(paid.astype(np.intp), claims, int(last_day.astype(int)), _DAYS_COMPARED, _LONGEST_CLOSURE)
    return [Lull(np.datetime64(first, "D"), np.datetime64(last, "D")) for first, last in runs]


def _lulls_in_months(paid: Dates, claims: Indices, last_day: np.datetime64) -> list[Lull]:
    """A listing that is dated only by quarters or years is judged by those."""
    first_month = paid.min().astype("datetime64[M]")
    months = (paid.astype("datetime64[M]") - first_month).astype(np.intp)
    step = int(np.gcd.reduce(months, initial=12))
    last_period = int((last_day.astype("datetime64[M]") - first_month).astype(int)) // step
    lulls = []
    for first, last in _unlikely_runs(months // step, claims, last_period, max(_MONTHS_COMPARED // step, 3), 0):
        start = first_month + (first - 1) * step + 1
        end = first_month + last * step + 1
        lulls.append(Lull(start.astype("datetime64[D]"), end.astype("datetime64[D]") - 1))
    return lulls


def _unlikely_runs(paid_in: Indices, claims: Indices, end: int, reach: int, longest: int) -> list[tuple[int, int]]:
    """The first and last of each run of empty periods that the periods around it make unlikely.

    `paid_in` has each payment's period. A run is compared with at least `reach` periods before it, and one of up to
    `longest` periods is never unlikely. Payments come in clusters, so each claim counts once, and so does each period
    unless all of them have payments.
    """
    periods = np.unique(paid_in)
    lengths = np.diff(periods, append=end + 1) - 1
    runs = []
    for index in np.flatnonzero(lengths > longest).tolist():
        length = int(lengths[index])
        first = int(periods[index]) + 1
        last = first + length - 1
        before = max(reach, 2 * length)
        elapsed = min(before, first - int(periods[0]))
        after = min(elapsed, end - last)  # A new book's rate rises, so what follows must not outweigh what went before.
        is_near = (paid_in >= first - before) & (paid_in <= last + after)
        events = len(np.unique(claims[is_near]))
        busy_periods = len(np.unique(paid_in[is_near]))
        if busy_periods < max(elapsed + after, _FEWEST_STEADY):
            events = min(events, busy_periods)
        least_chance = _LEAST_CHANCE if last == end else _LEAST_CHANCE / len(periods)  # Any gap might be the longest.
        if _chance_of_none(length, before + after, events) < least_chance:
            runs.append((first, last))
    return runs


def _chance_of_none(size: int, size_of_rest: int, events: int) -> float:
    """The chance that events, spread at random over a part and the rest, all miss the part."""
    return float((size_of_rest / max(size + size_of_rest, 1)) ** events)


def _years_on(day: np.datetime64, years: int) -> np.datetime64:
    month = day.astype("datetime64[M]")
    later: np.datetime64 = month + np.timedelta64(12 * years, "M") + (day - month)
    return later


def _overlap(one: Lull, other: Lull) -> bool:
    return bool(one.first_day <= other.last_day and other.first_day <= one.last_day)
