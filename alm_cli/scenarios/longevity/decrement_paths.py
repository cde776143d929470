"""The multiple of a force of mortality or of lapse, along a batch of paths."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector

_QUARTER_MIDPOINTS = (np.arange(4) + 0.5) / 4
_TIME_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class DecrementPaths:
    """The factor by which a force of decrement differs from its table, for every life at once."""

    times: Vector
    log_multiple: Paths
    """The logarithm of the factor at each grid point."""
    trend: Paths | None = None
    """The logarithm's yearly rate of change at each grid point, which is expected to last."""
    mean_reversion: float = 0.0
    """The speed at which the factor's excess over 1 is expected to decay, where there is no trend."""
    pandemic_deaths: Paths | None = None
    """What pandemics add to the death rates of assured lives, by year and path."""

    def yearly(self, point: int, years: int) -> Paths:
        """The factor's mean over each year: as it was up to a grid point, and after that as it is then expected to be.

        A past step takes the geometric mean of its two ends. The rest of each year takes a four-point midpoint rule.
        """
        now = self.times[point]
        year_starts = np.arange(years)
        step_multiples = np.exp((self.log_multiple[:point] + self.log_multiple[1 : point + 1]) / 2)
        times_within_years = np.clip(self.times[: point + 1], year_starts[:, None], year_starts[:, None] + 1)
        overlaps = np.diff(times_within_years, axis=1)
        means = overlaps @ step_multiples

        remaining_shares = np.clip(year_starts + 1 - now, 0, 1)
        unfinished_years = np.flatnonzero(remaining_shares)
        weights = remaining_shares[unfinished_years, None] / len(_QUARTER_MIDPOINTS)
        for midpoint in _QUARTER_MIDPOINTS:
            years_ahead = year_starts + 1 - remaining_shares * (1 - midpoint) - now
            projected = self._projected(point, years_ahead[unfinished_years, None])
            means[unfinished_years] += projected * weights
        return np.asarray(means)

    def pandemics(self, point: int, years: int) -> Paths:
        """What pandemics have added to each year's death rates by a grid point. No later deaths are anticipated."""
        if self.pandemic_deaths is None:
            return np.zeros((years, 1))
        now = self.times[point]
        years_begun = min(int(np.ceil(now - _TIME_TOLERANCE)), years)
        elapsed_shares = np.clip(now - np.arange(years_begun), 0, 1)
        extra_deaths = np.zeros((years, self.pandemic_deaths.shape[1]))
        extra_deaths[:years_begun] = self.pandemic_deaths[:years_begun] * elapsed_shares[:, None]
        return extra_deaths

    def _projected(self, point: int, years_ahead: Paths) -> Paths:
        """The factor that is expected at a grid point, for a column of times ahead."""
        if self.trend is None:
            return np.asarray(1 + np.expm1(self.log_multiple[point]) * np.exp(-self.mean_reversion * years_ahead))
        return np.asarray(np.exp(self.log_multiple[point] + self.trend[point] * years_ahead))
