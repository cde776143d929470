"""The span of dates from which a model is estimated."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Mask
from alm_cli.errors import InputError


@dataclass(frozen=True)
class Span:
    """The first and the last date to use, inclusive. None leaves that end open."""

    start: date | None
    end: date | None

    def select(self, dates: NDArray[np.datetime64], label: str) -> Mask:
        """Whether each date is in the span. Raises InputError, which names the series by `label`, if none is."""
        first = np.datetime64(self.start or date.min)
        last = np.datetime64(self.end or date.max)
        is_inside = (dates >= first) & (dates <= last)
        if not is_inside.any():
            raise InputError(
                f"{label}: it runs from {dates.min()} to {dates.max()}, outside the span asked for. "
                "Check start and end."
            )
        return is_inside

    def includes_years(self, years: NDArray[np.number]) -> Mask:
        """Whether any part of each calendar year is in the span."""
        first_year = (self.start or date.min).year
        last_year = (self.end or date.max).year
        return (years >= first_year) & (years <= last_year)
