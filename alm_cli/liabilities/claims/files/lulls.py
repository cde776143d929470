"""Times in which a listing has no payment, and that are too long to be chance at its own rate of payments.

The test is this project's own. If n payments fall at random over a gap of length a and a surrounding time of length b,
the chance that all miss the gap is (b / (a + b))^n. A gap is a lull if that chance is under 1 in 1,000.
"""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.loaders.dates import Dates

_LONGEST_CLOSURE = 20
"""The days for which an office may pay nothing, as over the New Year."""
_DAYS_COMPARED = 180
_MONTHS_COMPARED = 6
_FEWEST_PERIODS_COMPARED = 3
_FEWEST_STEADY_PERIODS = 3
"""The periods running, all with payments, that show a habit of paying in every one."""
_LEAST_CHANCE = 1e-3


@dataclass(frozen=True, order=True)
class Lull:
    """A run of days with no payment."""

    first_day: np.datetime64
    last_day: np.datetime64

    def overlaps(self, other: "Lull") -> bool:
        return bool(self.first_day <= other.last_day and other.first_day <= self.last_day)


def lulls_after_the_start(paid_from: Dates, paid_by: Dates, claims: Indices, last_day: np.datetime64) -> list[Lull]:
    """The lulls between payments, and after the last one. Each payment has the first and last day of its period.

    Days show a short lull in a busy listing. Months show a missing run where payments are made or dated in batches.
    """
    in_months = _lulls_in_months(paid_by, claims, last_day)
    has_exact_dates = (paid_from == paid_by).all()
    in_days = _lulls_in_days(paid_by, claims, last_day) if has_exact_dates else []
    only_in_months = [lull for lull in in_months if not any(lull.overlaps(other) for other in in_days)]
    return sorted([*in_days, *only_in_months])


def lull_at_the_start(occurred_by: Dates, paid_from: Dates, claims: Indices, last_day: np.datetime64) -> Lull | None:
    """The time before the first payment, if the claims of that time waited far longer than those of a later year.

    Payments build up slowly from the first accident, so the rate at which they come afterwards is no guide.
    """
    first_accident = occurred_by.min()
    first_payment = paid_from.min()
    days_waited = int((first_payment - first_accident).astype(int))
    if days_waited < 1:
        return None

    # The same season in a later year is compared, and the early claims are followed for only as long as its can be.
    years_later = days_waited // 365 + 1
    later_start = _add_years(first_accident, years_later)
    later_end = _add_years(first_payment, years_later)
    is_early = (occurred_by < first_payment) & (paid_from <= _add_years(last_day, -years_later))
    is_later = (occurred_by >= later_start) & (occurred_by < later_end)
    is_paid_as_soon = is_later & (paid_from < later_end)

    chance = _chance_that_all_miss(
        part=_count_distinct(claims[is_early]),
        rest=_count_distinct(claims[is_later]),
        events=_count_distinct(claims[is_paid_as_soon]),
    )
    if chance > _LEAST_CHANCE:
        return None
    return Lull(first_accident, first_payment - 1)


def _lulls_in_days(payment_dates: Dates, claims: Indices, last_day: np.datetime64) -> list[Lull]:
    gaps = _unlikely_gaps(
        payment_dates.astype(np.intp),
        claims,
        last_period=int(last_day.astype(int)),
        fewest_compared=_DAYS_COMPARED,
        longest_allowed=_LONGEST_CLOSURE,
    )
    return [Lull(np.datetime64(first, "D"), np.datetime64(last, "D")) for first, last in gaps]


def _lulls_in_months(payment_dates: Dates, claims: Indices, last_day: np.datetime64) -> list[Lull]:
    """The lulls of whole months. A listing that is dated only by quarters or years is judged by those."""
    first_month = payment_dates.min().astype("datetime64[M]")
    months = (payment_dates.astype("datetime64[M]") - first_month).astype(np.intp)
    last_month = int((last_day.astype("datetime64[M]") - first_month).astype(int))
    period_months = int(np.gcd.reduce(months, initial=12))
    gaps = _unlikely_gaps(
        months // period_months,
        claims,
        last_period=last_month // period_months,
        fewest_compared=max(_MONTHS_COMPARED // period_months, _FEWEST_PERIODS_COMPARED),
        longest_allowed=0,
    )

    lulls = []
    for first_period, last_period in gaps:
        start = first_month + (first_period - 1) * period_months + 1
        end = first_month + last_period * period_months + 1
        lulls.append(Lull(start.astype("datetime64[D]"), end.astype("datetime64[D]") - 1))
    return lulls


def _unlikely_gaps(
    payment_periods: Indices, claims: Indices, last_period: int, fewest_compared: int, longest_allowed: int
) -> list[tuple[int, int]]:
    """The first and last period of each run of empty periods that the periods around it make unlikely.

    A gap is compared with at least `fewest_compared` periods before it, and one of up to `longest_allowed` periods is
    never unlikely. Payments come in clusters, so each claim counts once, and so does each period unless all of them
    have payments.
    """
    busy_periods = np.unique(payment_periods)
    gap_lengths = np.diff(busy_periods, append=last_period + 1) - 1
    gaps = []
    for index in np.flatnonzero(gap_lengths > longest_allowed).tolist():
        length = int(gap_lengths[index])
        first = int(busy_periods[index]) + 1
        last = first + length - 1

        periods_before = max(fewest_compared, 2 * length)
        periods_in_business = min(periods_before, first - int(busy_periods[0]))
        # A new book's rate rises, so what follows must not outweigh what went before.
        periods_after = min(periods_in_business, last_period - last)
        is_near = (payment_periods >= first - periods_before) & (payment_periods <= last + periods_after)

        events = _count_distinct(claims[is_near])
        busy_count = _count_distinct(payment_periods[is_near])
        is_steady = busy_count >= max(periods_in_business + periods_after, _FEWEST_STEADY_PERIODS)
        if not is_steady:
            events = min(events, busy_count)

        # Any of the gaps between payments might be the longest, so each must be less likely by their number.
        least_chance = _LEAST_CHANCE if last == last_period else _LEAST_CHANCE / len(busy_periods)
        if _chance_that_all_miss(part=length, rest=periods_before + periods_after, events=events) < least_chance:
            gaps.append((first, last))
    return gaps


def _chance_that_all_miss(part: int, rest: int, events: int) -> float:
    """The chance that events, spread at random over a part and the rest in proportion to their sizes, miss the part."""
    return float((rest / max(part + rest, 1)) ** events)


def _count_distinct(values: Indices) -> int:
    return len(np.unique(values))


def _add_years(day: np.datetime64, years: int) -> np.datetime64:
    month = day.astype("datetime64[M]")
    later: np.datetime64 = month + np.timedelta64(12 * years, "M") + (day - month)
    return later
