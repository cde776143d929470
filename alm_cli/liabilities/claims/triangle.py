"""A run-off triangle of cumulative claims."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Mask, Matrix, Vector


@dataclass(frozen=True, eq=False)
class Triangle:
    """Cumulative claims, by origin and development period.

    A step of development leads from one column to the next, so step k starts at column k.
    """

    cumulative: Matrix
    """The claims, with a row for each origin and a column for each development period.

    A cell is NaN if it is in the future, or from before records began.
    """
    diagonal: Indices
    """The column that ends today, for each origin. An old origin's may lie beyond the last column."""
    period_years: float
    """The length of a development period, in years."""
    origins: Sequence[str]
    """The name of each row."""
    developments: Sequence[str]
    """The name of each column."""

    @cached_property
    def is_past(self) -> Mask:
        """Whether each cell lies on or before the last diagonal, recorded or not."""
        return np.arange(self.cumulative.shape[1]) <= self.diagonal[:, None]

    @cached_property
    def has_link_ratio(self) -> Mask:
        """Whether both ends of a step were recorded, by origin and step."""
        return ~np.isnan(np.diff(self.cumulative))

    @cached_property
    def latest(self) -> Vector:
        """Each origin's cumulative claims to date."""
        rows = np.arange(len(self.cumulative))
        latest_columns = self.is_past.sum(axis=1) - 1
        latest: Vector = self.cumulative[rows, latest_columns]
        return latest

    @property
    def origin_years(self) -> float:
        """The length of an origin period, in years. It is never less than a development period."""
        developments_per_origin = -np.diff(self.diagonal).min(initial=-1)
        return self.period_years * float(developments_per_origin)

    @property
    def periods_per_year(self) -> int:
        """The number of development periods in a year, and at least 1."""
        return max(round(1 / self.period_years), 1)

    def cell_name(self, row: int, column: int) -> str:
        """A cell as messages name it."""
        return f"origin {self.origins[row]}, development {self.developments[column]}"
