"""Mortality tables, and the probability that a life survives to a given time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.cash_flows import LONGEST_TERM

OLDEST_AGE = 150
_LEAP = 2.5
_JUST_BEFORE = 1e-9  # A birthday ends a year of age rather than starting one.
AgeBasis = Literal["exact", "nearest_birthday", "last_birthday", "next_birthday"]


def tabled_age(exact: Vector, basis: AgeBasis | None) -> Vector:
    """The age at which a table on this basis is entered."""
    offsets = {"nearest_birthday": 0.5, "last_birthday": 0.0, "next_birthday": 1.0}
    return np.floor(exact + offsets[basis] + _JUST_BEFORE) if basis in offsets else exact


def rates_from_survivors(lives: Vector) -> Vector:
    """q(x) = 1 - l(x + 1) / l(x), or NaN where there are no lives or no next age."""
    rates: Vector = 1 - np.append(lives[1:], np.nan) / np.where(lives > 0, lives, np.nan)
    return rates


def by_attained_age_to_issue_age(select: Matrix) -> Matrix:
    """From rows that hold q[x], q[x-1]+1, ... to rows that hold q[x], q[x]+1, ..."""
    padded = np.pad(select, ((0, select.shape[1]), (0, 0)), constant_values=np.nan)
    years = np.arange(select.shape[1])
    rates: Matrix = padded[np.arange(len(select))[:, None] + years, years]
    return rates


@dataclass(frozen=True, eq=False)
class MortalityTable:
    """Yearly probabilities of death, NaN where the table has none."""

    ultimate: Vector
    """By age, from 0 to the oldest."""
    select: Matrix | None = None
    """By age at issue, and years since."""
    age_basis: AgeBasis | None = None
    sex: str | None = None
    """male or female, if the table says that it is for one."""
    smoking: str | None = None
    """smoker or nonsmoker, if the table says that it is for one."""
    sex_by_name: str | None = None
    """The sex that only the name of its file or sheet gives, which is weaker evidence than a title."""
    smoking_by_name: str | None = None
    """The smoking status that only the name of its file or sheet gives."""

    @property
    def doubt(self) -> str:
        """Why these are not credible as rates of death, if they are not. The bounds take in disabled lives."""
        adult, old = (rates[~np.isnan(rates)] for rates in (self.ultimate[20:56], self.ultimate[80:91]))
        if len(adult) >= 10 and np.median(adult) > 0.2:
            return f"the rates from age 20 to 55 are about {np.median(adult):.2g}, which is too high to be credible"
        if len(old) >= 5 and np.median(old) < 0.008:
            return f"the rates from age 80 to 90 are about {np.median(old):.2g}, which is too low to be credible"
        before, rates, after = self.ultimate[39:89], self.ultimate[40:90], self.ultimate[41:91]
        is_slip = (rates > _LEAP * np.maximum(before, after)) | (_LEAP * rates < np.minimum(before, after))
        for age in (40 + np.flatnonzero(is_slip))[:1]:
            return f"the rate at age {age}, {self.ultimate[age]:.3g}, is too far from its neighbours to be credible"
        return ""

    def by_issue_age(self, closed: bool) -> Matrix:
        """A row per issue age and a column per year since. `closed` adds a last year, in which everyone dies."""
        ultimate = np.append(self.ultimate, np.full(2 * OLDEST_AGE + 2, np.nan))
        if closed and ultimate[last := int(np.flatnonzero(~np.isnan(ultimate)).max(initial=0))] < 1:
            ultimate[last + 1] = 1
        rates: Matrix = ultimate[np.add.outer(np.arange(OLDEST_AGE + 1), np.arange(OLDEST_AGE + 2))]
        if self.select is not None:
            rates[:, : self.select.shape[1]] = self.select
        return rates


@dataclass(frozen=True, eq=False)
class Basis:
    tables: Sequence[Matrix]
    """Each by issue age and year since."""
    constant_force: bool = False
    """Within a year of age. Otherwise deaths are uniform."""
    multiplier: float = 1.0
    improvement: float = 0.0
    """The yearly fall in every rate."""
    years_improved: float = 0.0
    """By the valuation date."""
    scales: NDArray[np.float64] | None = None
    """In place of those. By table, age and year: the logarithm of the rates' multiple, from `scales_start` on."""
    scales_start: float = 0.0
    """In years from the valuation date."""
    next_years_extra: float = 0.0
    """Added to the rates for the coming twelve months."""
    every_years_extra: float = 0.0

    def aged(self, years: float) -> "Basis":
        """The same basis, counted from a later day."""
        return replace(self, years_improved=self.years_improved + years, scales_start=self.scales_start - years)

    @cached_property
    def rates(self) -> NDArray[np.float64]:
        """With room for the longest projection after any year."""
        return np.pad(np.stack(self.tables), ((0, 0), (0, 0), (0, LONGEST_TERM + 2)), constant_values=np.nan)

    def years_covered(self, table: Indices, row: Indices, year: Indices) -> tuple[Indices, NDArray[np.bool_]]:
        """The year at which each life's rates run out, going on from `year`, and whether it is certainly
        dead by then.
        """
        ends = np.isnan(self.rates) | (self.rates == 1)
        position = np.where(ends, np.arange(ends.shape[2]), ends.shape[2] - 1)
        end = np.minimum.accumulate(position[..., ::-1], axis=2)[..., ::-1][table, row, year]
        is_dead = self.rates[table, row, end] == 1
        return end + is_dead, is_dead

    def lines(
        self, table: Indices, issue_age: Vector, in_force: Vector, multiplier: Vector, until: float
    ) -> tuple[Vector, Matrix, Matrix]:
        """Within each year of age, survival from today is a line in time; under a constant force, its logarithm is.

        Gives the part of the current year of age that has passed, and the intercept and slope for each life and year.
        A rate of 1 ends the table, so nothing scales it.
        """
        row = issue_age.astype(np.intp)
        since_birthday = issue_age - row + in_force + _JUST_BEFORE
        first = since_birthday.astype(np.intp)
        elapsed = np.maximum(since_birthday - first - _JUST_BEFORE, 0)
        years = np.arange(int(until) + 2)
        tabled = sliding_window_view(self.rates, len(years), axis=2)[table, row, first]
        deaths = tabled * (self.multiplier * multiplier[:, None])
        if self.improvement:
            deaths *= (1 - self.improvement) ** (self.years_improved + np.maximum(years - elapsed[:, None], 0))
        if self.scales is not None:
            deaths *= self._improved(
                table[:, None], (row + first)[:, None] + years, np.asarray(years - elapsed[:, None], float)
            )
        if self.every_years_extra:
            deaths += self.every_years_extra
        if self.next_years_extra:
            deaths[:, 0] += self.next_years_extra
            deaths[:, 1] += self.next_years_extra * elapsed
        deaths = np.where(tabled < 1, np.minimum(deaths, 1), 1.0)
        if self.constant_force:
            slope = np.log(np.maximum(1 - deaths, 1e-300))
            start = np.cumsum(slope, axis=1) - slope - slope[:, :1] * elapsed[:, None]
        else:
            start = 1 - np.roll(deaths, 1, axis=1)
            start[:, 0] = 1 / (1 - deaths[:, 0] * elapsed)
            slope = -np.cumprod(start, axis=1, out=start) * deaths
        return elapsed, start + slope * (elapsed[:, None] - years), slope

    def _improved(self, table: Indices, ages: Indices, starts: Matrix) -> Matrix:
        """For years of age that start at these times."""
        assert self.scales is not None
        year, share = np.divmod(starts - self.scales_start, 1)
        places = table, np.minimum(ages, OLDEST_AGE)
        before, after = (self.scales[*places, year.astype(np.intp) + later] for later in (0, 1))
        return np.asarray(np.exp(before + share * (after - before)))

    def survival(
        self, table: Indices, issue_age: Vector, in_force: Vector, multiplier: Vector, times: Vector
    ) -> Matrix:
        """A row per life and a column per time."""
        elapsed, intercepts, slopes = self.lines(table, issue_age, in_force, multiplier, times.max())
        cells = (elapsed + slopes.shape[1] * np.arange(len(slopes)))[:, None] + np.maximum(times - _JUST_BEFORE, 0)
        cell = cells.astype(np.intp)
        line: Matrix = slopes.take(cell, mode="clip")
        line *= times
        line += intercepts.take(cell, mode="clip")
        return np.exp(line, out=line) if self.constant_force else np.clip(line, 0, 1, out=line)
