"""A dated series, and the frequencies that it may have."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Matrix, Vector

PERIODS_PER_YEAR = {"daily": 252.0, "weekly": 365.25 / 7, "monthly": 12.0, "quarterly": 4.0, "yearly": 1.0}
"""The number of periods in a year at each frequency. A daily series has only trading days."""

_LONGEST_SPACING = {"daily": 4, "weekly": 10, "monthly": 45, "quarterly": 135, "yearly": 10**6}
"""The most days that typically lie between two dates of a series at each frequency."""
_EPOCH_YEAR = 1970
"""The year from which NumPy counts dates."""


@dataclass(frozen=True, eq=False)
class Series:
    """Observations by date, as one table gives them."""

    label: str
    """The name of the series in messages."""
    dates: NDArray[np.datetime64]
    """The dates, ascending."""
    values: Matrix
    """A row for each date. Only a history of curves has more than one column."""

    @property
    def spacing(self) -> float:
        """The median number of days between two dates."""
        if len(self.dates) <= 1:
            return 1.0
        days_between = np.diff(self.dates).astype(float)
        return float(np.median(days_between))

    @property
    def frequency(self) -> str:
        return next(name for name, days in _LONGEST_SPACING.items() if self.spacing <= days)

    @property
    def years(self) -> Vector:
        """The calendar year of each date."""
        years: Vector = self.dates.astype("datetime64[Y]").astype(float) + _EPOCH_YEAR
        return years


def last_days_of_months(months: Indices) -> NDArray[np.datetime64]:
    """The last day of each month, where January of the year y is the month 12 y."""
    next_months = (months + 1 - _EPOCH_YEAR * 12).astype("datetime64[M]")
    return np.asarray(next_months.astype("datetime64[D]") - 1)


def last_days_of_years(years: Vector) -> NDArray[np.datetime64]:
    """The last day of each calendar year."""
    next_years = (years - (_EPOCH_YEAR - 1)).astype("datetime64[Y]")
    return np.asarray(next_years.astype("datetime64[D]") - 1)
