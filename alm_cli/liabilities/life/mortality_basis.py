"""The mortality basis: the tables as adjusted and improved, and the survival probabilities t_p_x that they give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask, Matrix, Vector
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.liabilities.life.mortality_table import AN_INSTANT, OLDEST_AGE

TINY = 1e-300
"""A floor under a divisor or under the argument of a logarithm, which may otherwise be zero."""


class Lives(NamedTuple):
    """What decides the mortality of some lives, with an entry for each."""

    table: Indices
    """The position of the life's table in the basis."""
    issue_age: Vector
    years_in_force: Vector
    multiplier: Vector
    """The life's own multiple of the table's rates."""


class SurvivalLines(NamedTuple):
    """Survival from today, as one straight line in time for each life (a row) and year of age (a column).

    With uniform deaths, t_p_x = intercept + slope * t. With a constant force, that line is ln(t_p_x).
    The first column is the current year of age.
    """

    since_birthday: Vector
    """The part of the current year of age that has passed."""
    intercepts: Matrix
    slopes: Matrix


@dataclass(frozen=True, eq=False)
class MortalityBasis:
    """The mortality that is assumed, counted from the valuation date.

    A life's rate in a year of age is  q = min(tabled rate * multipliers * improvement factor + extra rates, 1).
    A tabled rate of 1 ends the table, so nothing scales it.
    """

    tables: Sequence[Matrix]
    """The rates q_[x]+t of each table, by issue age and year since issue."""
    constant_force: bool = False
    """Whether the force of mortality is constant within each year of age. Otherwise deaths are uniform over it."""
    multiplier: float = 1.0
    improvement: float = 0.0
    """The yearly fall in every rate."""
    years_improved: float = 0.0
    """The years of that improvement between the table's base year and the valuation date."""
    log_improvement_factors: NDArray[np.float64] | None = None
    """Scales of improvement, in place of one yearly fall: the log of the rates' multiple by table, age and year."""
    improvement_factors_start: float = 0.0
    """The start of the scales' first year, in years from the valuation date."""
    extra_rate_next_year: float = 0.0
    """An addition to the rates for the coming twelve months."""
    extra_rate_every_year: float = 0.0

    def aged(self, years: float) -> "MortalityBasis":
        """The same basis, counted from a later day."""
        return replace(
            self,
            years_improved=self.years_improved + years,
            improvement_factors_start=self.improvement_factors_start - years,
        )

    @cached_property
    def _tabled_rates(self) -> NDArray[np.float64]:
        """The rates by table, issue age and year since, padded with NaN for the longest projection from any year."""
        return np.pad(np.stack(self.tables), ((0, 0), (0, 0), (0, LONGEST_TERM + 2)), constant_values=np.nan)

    def years_covered(self, table: Indices, issue_age: Indices, duration: Indices) -> tuple[Indices, Mask]:
        """The years from issue at which each life's rates run out, and whether it is certainly dead by then.

        The search starts at `duration`, in whole years from issue, and stops at a missing rate or a rate of 1.
        """
        rates = self._tabled_rates
        is_end = np.isnan(rates) | (rates == 1)
        year_count = is_end.shape[2]
        end_years = np.where(is_end, np.arange(year_count), year_count - 1)
        next_end_years = np.minimum.accumulate(end_years[..., ::-1], axis=2)[..., ::-1]

        end_year = next_end_years[table, issue_age, duration]
        is_dead = rates[table, issue_age, end_year] == 1
        return np.where(is_dead, end_year + 1, end_year), is_dead

    def survival(self, lives: Lives, times: Vector) -> Matrix:
        """The probability t_p_x of surviving from today, with a row for each life and a column for each time."""
        since_birthday, intercepts, slopes = self.survival_lines(lives, times.max())

        # Find each time's year of age, as a position in the flattened lines.
        # A birthday ends a year of age rather than starting one.
        row_starts = slopes.shape[1] * np.arange(len(slopes))
        positions = (since_birthday + row_starts)[:, None] + np.maximum(times - AN_INSTANT, 0)
        cells = positions.astype(np.intp)

        line: Matrix = slopes.take(cells, mode="clip")
        line *= times
        line += intercepts.take(cells, mode="clip")
        if self.constant_force:
            return np.exp(line, out=line)
        return np.clip(line, 0, 1, out=line)

    def survival_lines(self, lives: Lives, until: float) -> SurvivalLines:
        """The line that survival follows in each year of age, up to a time.

        A life that is alive at exact age x survives a further part s of the year with the probability

            s_p_x = 1 - s * q_x        if deaths are uniform
            s_p_x = (1 - q_x) ** s     if the force is constant

        Survival is conditional on being alive today, so it is divided by that from the last birthday to today.
        """
        whole_issue_age = lives.issue_age.astype(np.intp)
        exact_duration = lives.issue_age - whole_issue_age + lives.years_in_force + AN_INSTANT
        duration = exact_duration.astype(np.intp)
        since_birthday = np.maximum(exact_duration - duration - AN_INSTANT, 0)
        years = np.arange(int(until) + 2)
        death_rates = self._death_rates(lives, whole_issue_age, duration, since_birthday, years)

        if self.constant_force:
            slopes = np.log(np.maximum(1 - death_rates, TINY))
            at_birthdays = np.cumsum(slopes, axis=1) - slopes - slopes[:, :1] * since_birthday[:, None]
        else:
            at_birthdays = 1 - np.roll(death_rates, 1, axis=1)
            at_birthdays[:, 0] = 1 / (1 - death_rates[:, 0] * since_birthday)
            np.cumprod(at_birthdays, axis=1, out=at_birthdays)
            slopes = -at_birthdays * death_rates
        intercepts = at_birthdays + slopes * (since_birthday[:, None] - years)
        return SurvivalLines(since_birthday, intercepts, slopes)

    def _death_rates(
        self, lives: Lives, whole_issue_age: Indices, duration: Indices, since_birthday: Vector, years: Indices
    ) -> Matrix:
        """Each life's adjusted rate q in each of these years of age, where year 0 is the current one."""
        windows = sliding_window_view(self._tabled_rates, len(years), axis=2)
        tabled_rates = windows[lives.table, whole_issue_age, duration]
        rates = tabled_rates * (self.multiplier * lives.multiplier[:, None])

        if self.improvement:
            years_improved = self.years_improved + np.maximum(years - since_birthday[:, None], 0)
            rates *= (1 - self.improvement) ** years_improved
        if self.log_improvement_factors is not None:
            ages = (whole_issue_age + duration)[:, None] + years
            birthdays = np.asarray(years - since_birthday[:, None], float)
            rates *= self._improvement_factors(lives.table[:, None], ages, birthdays)

        if self.extra_rate_every_year:
            rates += self.extra_rate_every_year
        if self.extra_rate_next_year:
            rates[:, 0] += self.extra_rate_next_year
            rates[:, 1] += self.extra_rate_next_year * since_birthday
        return np.where(tabled_rates < 1, np.minimum(rates, 1), 1.0)

    def _improvement_factors(self, table: Indices, ages: Indices, birthdays: Matrix) -> Matrix:
        """The scales' multiple of the rate for years of age that start at these times, log-linear between years."""
        assert self.log_improvement_factors is not None
        whole_years, part_year = np.divmod(birthdays - self.improvement_factors_start, 1)
        year = whole_years.astype(np.intp)
        ages = np.minimum(ages, OLDEST_AGE)
        log_before = self.log_improvement_factors[table, ages, year]
        log_after = self.log_improvement_factors[table, ages, year + 1]
        return np.asarray(np.exp(log_before + part_year * (log_after - log_before)))
