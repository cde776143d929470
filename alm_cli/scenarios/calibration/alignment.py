"""Dated series, brought to one frequency and one span."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Matrix
from alm_cli.errors import InputError

PER_YEAR = {"daily": 252.0, "weekly": 365.25 / 7, "monthly": 12.0, "quarterly": 4.0, "yearly": 1.0}
FEWEST_PERIODS = 12
_LONGEST_SPACING = {"daily": 4, "weekly": 10, "monthly": 45, "quarterly": 135, "yearly": 10**6}
_MONTHS = {"monthly": 1, "quarterly": 3, "yearly": 12}
_LONGEST_HOLIDAY = 7


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    dates: NDArray[np.datetime64]
    """Ascending."""
    values: Matrix
    """A row per date."""

    @property
    def spacing(self) -> float:
        return float(np.median(np.diff(self.dates).astype(float))) if len(self.dates) > 1 else 1.0

    @property
    def frequency(self) -> str:
        return next(name for name, days in _LONGEST_SPACING.items() if self.spacing <= days)


@dataclass(frozen=True, eq=False)
class History:
    frequency: str
    dates: NDArray[np.datetime64]
    values: dict[str, Matrix]
    warnings: list[str]

    @property
    def step(self) -> float:
        return 1 / PER_YEAR[self.frequency]


def _periods(dates: NDArray[np.datetime64], frequency: str) -> Indices:
    if frequency in _MONTHS:
        return dates.astype("datetime64[M]").astype(np.intp) // _MONTHS[frequency]
    return (dates.astype(np.intp) + 3) // 7 if frequency == "weekly" else dates.astype(np.intp)


def align(series: Mapping[str, Series], frequency: str | None) -> History:
    """Each period takes its last observation. By default the frequency is that of the sparsest series."""
    sparsest = max(series.values(), key=lambda one: one.spacing)
    frequency = frequency or sparsest.frequency
    if PER_YEAR[frequency] > PER_YEAR[sparsest.frequency]:
        raise InputError(
            f"{sparsest.label} is {sparsest.frequency}, so it cannot be made {frequency}. Lower the frequency."
        )
    periods = {}
    for name, one in series.items():
        own = _periods(one.dates, frequency)
        next_date = one.dates[-1:] + np.timedelta64(int(max(1.1 * one.spacing, 4)), "D")
        unfinished = one.frequency != frequency and _periods(next_date, frequency)[0] == own[-1]
        periods[name] = own[own < own[-1]] if unfinished else own
    first = max(p.min(initial=10**9) for p in periods.values())
    last = min(p.max(initial=-(10**9)) for p in periods.values())
    if first > last:
        spans = "; ".join(f"{one.label} runs from {one.dates[0]} to {one.dates[-1]}" for one in series.values())
        raise InputError(f"the series have no {frequency} period in common: {spans}. Give series that overlap.")
    common = np.arange(first, last + 1)
    for name, one in series.items():
        own = periods[name]
        longest = _LONGEST_HOLIDAY if frequency == "daily" else 1
        for row in np.flatnonzero((np.diff(own) > longest) & (own[1:] > first) & (own[:-1] < last))[:1]:
            raise InputError(
                f"{one.label} has a gap from {one.dates[row]} to {one.dates[row + 1]}. "
                "Fill it, leave it out with start or end, or lower the frequency."
            )
        common = np.intersect1d(common, own)
    if len(common) <= FEWEST_PERIODS:
        raise InputError(
            f"the history is too short: {max(len(common) - 1, 0)} {frequency} changes, and at least "
            f"{FEWEST_PERIODS} are needed. Give more, or raise the frequency."
        )
    rows = {name: np.searchsorted(periods[name], common, side="right") - 1 for name in series}
    (lead, dates), *others = ((one.label, one.dates[rows[name]]) for name, one in series.items())
    warnings = [
        f"{label} at {own[-1]} is paired with {lead} at {dates[-1]}, and so on throughout, which blurs their "
        "correlation. If both are values on the day, date the start of a period as the end of the one before."
        for label, own in others
        if np.median(abs(own - dates).astype(float)) > 365 / PER_YEAR[frequency] / 2
    ]
    return History(
        frequency, dates, {name: one.values[rows[name]] for name, one in series.items()}, list(dict.fromkeys(warnings))
    )
