"""Dated series, brought to one frequency and one span."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Matrix
from alm_cli.errors import InputError
from alm_cli.scenarios.calibration.series import PERIODS_PER_YEAR, Series

FEWEST_PERIODS = 12
"""The fewest changes from which anything is estimated."""

_MONTHS_PER_PERIOD = {"monthly": 1, "quarterly": 3, "yearly": 12}
_LONGEST_HOLIDAY = 7
"""The most days that may lie between two dates of a daily series."""
_LONG_WEEKEND = 4
_EPOCH_WEEKDAY = 3
"""NumPy's day 0 was a Thursday. Adding this makes weeks start on Mondays."""
_BEYOND_ANY_PERIOD = 10**9


@dataclass(frozen=True, eq=False)
class History:
    """Several series on the same periods."""

    frequency: str
    dates: NDArray[np.datetime64]
    """The date of the first series' observation in each period."""
    values: dict[str, Matrix]
    """The values of each series, by its name, with a row for each period."""
    warnings: list[str]

    @property
    def step(self) -> float:
        """The length of a period, in years."""
        return 1 / PERIODS_PER_YEAR[self.frequency]


def align(series_by_name: Mapping[str, Series], frequency: str | None) -> History:
    """The series on the periods that they all have, each period taking its last observation.

    If no frequency is given, it is that of the sparsest series.
    """
    sparsest = max(series_by_name.values(), key=lambda series: series.spacing)
    frequency = frequency or sparsest.frequency
    if PERIODS_PER_YEAR[frequency] > PERIODS_PER_YEAR[sparsest.frequency]:
        raise InputError(
            f"{sparsest.label} is {sparsest.frequency}, so it cannot be made {frequency}. Lower the frequency."
        )

    periods_by_name = {name: _finished_periods(series, frequency) for name, series in series_by_name.items()}
    common_periods = _common_periods(series_by_name, periods_by_name, frequency)

    aligned = {}
    for name, series in series_by_name.items():
        last_rows = np.searchsorted(periods_by_name[name], common_periods, side="right") - 1
        aligned[name] = Series(series.label, series.dates[last_rows], series.values[last_rows])
    first_series, *other_series = aligned.values()
    warnings = _mismatched_date_warnings(first_series, other_series, frequency)
    values = {name: series.values for name, series in aligned.items()}
    return History(frequency, first_series.dates, values, warnings)


def _period_numbers(dates: NDArray[np.datetime64], frequency: str) -> Indices:
    """The number of the period in which each date falls. Consecutive periods have consecutive numbers."""
    if frequency in _MONTHS_PER_PERIOD:
        return dates.astype("datetime64[M]").astype(np.intp) // _MONTHS_PER_PERIOD[frequency]
    days = dates.astype(np.intp)
    return (days + _EPOCH_WEEKDAY) // 7 if frequency == "weekly" else days


def _finished_periods(series: Series, frequency: str) -> Indices:
    """The period of each observation, without the last period if a more frequent series stops part-way through it."""
    periods = _period_numbers(series.dates, frequency)
    days_to_next = int(max(1.1 * series.spacing, _LONG_WEEKEND))
    next_date = series.dates[-1:] + np.timedelta64(days_to_next, "D")
    is_last_unfinished = series.frequency != frequency and _period_numbers(next_date, frequency)[0] == periods[-1]
    return periods[periods < periods[-1]] if is_last_unfinished else periods


def _common_periods(
    series_by_name: Mapping[str, Series], periods_by_name: Mapping[str, Indices], frequency: str
) -> Indices:
    """The periods that every series has. Raises InputError if they are too few, or if a series has a gap among them."""
    first = max(periods.min(initial=_BEYOND_ANY_PERIOD) for periods in periods_by_name.values())
    last = min(periods.max(initial=-_BEYOND_ANY_PERIOD) for periods in periods_by_name.values())
    if first > last:
        spans = "; ".join(
            f"{series.label} runs from {series.dates[0]} to {series.dates[-1]}" for series in series_by_name.values()
        )
        raise InputError(f"the series have no {frequency} period in common: {spans}. Give series that overlap.")

    longest_step = _LONGEST_HOLIDAY if frequency == "daily" else 1
    common_periods = np.arange(first, last + 1)
    for name, series in series_by_name.items():
        periods = periods_by_name[name]
        is_gap = (np.diff(periods) > longest_step) & (periods[1:] > first) & (periods[:-1] < last)
        if is_gap.any():
            row = np.argmax(is_gap)
            raise InputError(
                f"{series.label} has a gap from {series.dates[row]} to {series.dates[row + 1]}. "
                "Fill it, leave it out with start or end, or lower the frequency."
            )
        common_periods = np.intersect1d(common_periods, periods)

    if len(common_periods) <= FEWEST_PERIODS:
        raise InputError(
            f"the history is too short: {max(len(common_periods) - 1, 0)} {frequency} changes, and at least "
            f"{FEWEST_PERIODS} are needed. Give more, or raise the frequency."
        )
    return common_periods


def _mismatched_date_warnings(first_series: Series, other_series: list[Series], frequency: str) -> list[str]:
    """A warning for each series whose dates are typically over half a period from the first series'. None repeats."""
    half_period_in_days = 365 / PERIODS_PER_YEAR[frequency] / 2
    warnings = []
    for series in other_series:
        days_apart = abs(series.dates - first_series.dates).astype(float)
        if np.median(days_apart) > half_period_in_days:
            warnings.append(
                f"{series.label} at {series.dates[-1]} is paired with {first_series.label} at "
                f"{first_series.dates[-1]}, and so on throughout, which blurs their correlation. If both are values on "
                "the day, date the start of a period as the end of the one before."
            )
    return list(dict.fromkeys(warnings))
