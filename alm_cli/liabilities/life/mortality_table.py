"""Mortality tables: the yearly probabilities of death q_x, and the select rates q_[x]+t."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from alm_cli.arrays import Matrix, Vector

OLDEST_AGE = 150
AN_INSTANT = 1e-9
"""A time in years that is longer than any rounding error, and shorter than any real interval."""

AgeBasis = Literal["exact", "nearest_birthday", "last_birthday", "next_birthday"]
_ADDED_BEFORE_ROUNDING_DOWN = {"nearest_birthday": 0.5, "last_birthday": 0.0, "next_birthday": 1.0}

# The bounds of credible rates. They are wide enough to take in disabled lives.
_HIGHEST_ADULT_RATE = 0.2
_LOWEST_OLD_AGE_RATE = 0.008
_LARGEST_RATIO_TO_NEIGHBOURS = 2.5


def tabled_age(exact_ages: Vector, age_basis: AgeBasis | None) -> Vector:
    """The ages at which lives of these exact ages enter a table that counts ages on this basis."""
    if age_basis not in _ADDED_BEFORE_ROUNDING_DOWN:
        return exact_ages
    return np.floor(exact_ages + _ADDED_BEFORE_ROUNDING_DOWN[age_basis] + AN_INSTANT)


def rates_from_survivors(survivors: Vector) -> Vector:
    """The rates q_x = 1 - l_(x+1) / l_x. A rate is NaN where there are no survivors, or there is no next age."""
    a_year_later = np.append(survivors[1:], np.nan)
    rates: Vector = 1 - a_year_later / np.where(survivors > 0, survivors, np.nan)
    return rates


def select_rows_by_issue_age(by_attained_age: Matrix) -> Matrix:
    """Rearranges select rates from rows of q_[x], q_[x-1]+1, ... into rows of q_[x], q_[x]+1, ..."""
    age_count, select_period = by_attained_age.shape
    padded = np.pad(by_attained_age, ((0, select_period), (0, 0)), constant_values=np.nan)
    durations = np.arange(select_period)
    attained_ages = np.arange(age_count)[:, None] + durations
    rates: Matrix = padded[attained_ages, durations]
    return rates


def ultimate_by_attained_age(by_issue_age: Vector, select_period: int) -> Vector:
    """Moves ultimate rates from the row of the issue age x to that of the age that they are for, x + select period."""
    return np.append(np.full(select_period, np.nan), by_issue_age)[: OLDEST_AGE + 1]


@dataclass(frozen=True, eq=False)
class MortalityTable:
    """Yearly probabilities of death, which are NaN where the table has none, and whose lives they are for."""

    ultimate: Vector
    """The rates q_x, for each age from 0 to `OLDEST_AGE`."""
    select: Matrix | None = None
    """The rates q_[x]+t, with a row for each age at issue and a column for each year of the select period."""
    age_basis: AgeBasis | None = None
    sex: str | None = None
    """The sex, male or female, if the table says that it is for one."""
    smoking: str | None = None
    """The smoking status, smoker or nonsmoker, if the table says that it is for one."""
    sex_by_name: str | None = None
    """The sex that only the name of its file or sheet gives, which is weaker evidence than a title."""
    smoking_by_name: str | None = None
    """The smoking status that only the name of its file or sheet gives."""

    @property
    def why_not_credible(self) -> str:
        """The reason why the ultimate rates are not credible as mortality, or "" if they are."""
        adult_rates = self._ultimate_rates_between(20, 55)
        if len(adult_rates) >= 10 and np.median(adult_rates) > _HIGHEST_ADULT_RATE:
            median = np.median(adult_rates)
            return f"the rates from age 20 to 55 are about {median:.2g}, which is too high to be credible"

        old_age_rates = self._ultimate_rates_between(80, 90)
        if len(old_age_rates) >= 5 and np.median(old_age_rates) < _LOWEST_OLD_AGE_RATE:
            median = np.median(old_age_rates)
            return f"the rates from age 80 to 90 are about {median:.2g}, which is too low to be credible"

        ages = np.arange(40, 90)
        rates = self.ultimate[ages]
        neighbours = self.ultimate[ages - 1], self.ultimate[ages + 1]
        is_spike = rates > _LARGEST_RATIO_TO_NEIGHBOURS * np.maximum(*neighbours)
        is_dip = _LARGEST_RATIO_TO_NEIGHBOURS * rates < np.minimum(*neighbours)
        outlying_ages = ages[is_spike | is_dip]
        if len(outlying_ages):
            age = outlying_ages[0]
            return f"the rate at age {age}, {self.ultimate[age]:.3g}, is too far from its neighbours to be credible"
        return ""

    def _ultimate_rates_between(self, youngest: int, oldest: int) -> Vector:
        rates = self.ultimate[youngest : oldest + 1]
        return rates[~np.isnan(rates)]

    def by_issue_age(self, closed: bool) -> Matrix:
        """The rates q_[x]+t, select and then ultimate, with a row for each issue age x and a column for each year t.

        If the table is to be `closed` and its last rate is below 1, everyone dies in the following year.
        """
        ultimate = np.append(self.ultimate, np.full(2 * OLDEST_AGE + 2, np.nan))
        if closed:
            tabled_ages = np.flatnonzero(~np.isnan(ultimate))
            last_age = int(tabled_ages.max(initial=0))
            if ultimate[last_age] < 1:
                ultimate[last_age + 1] = 1

        attained_ages = np.add.outer(np.arange(OLDEST_AGE + 1), np.arange(OLDEST_AGE + 2))
        rates: Matrix = ultimate[attained_ages]
        if self.select is not None:
            select_period = self.select.shape[1]
            rates[:, :select_period] = self.select
        return rates
