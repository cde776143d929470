"""What a scale of improvement looks like, by its numbers alone.

A grid has a row for each age and a column for each year, with the numbers as they are written.
"""

from typing import Literal

import numpy as np

from alm_cli.arrays import Mask, Matrix, Vector
from alm_cli.loaders.rates import LARGEST_PLAIN_RATE

ScaleMeasure = Literal["yearly_rates", "yearly_factors", "cumulative_factors", "cumulative_rates"]
"""What a scale's numbers are, as the spec's key `holds` says."""

LARGEST_PLAIN_FACTOR = 10
"""The largest factor on a base of 1. Larger ones are on a base of 100."""
MANY_YEARS = 20
"""Yearly rates do not fall steadily for this long without reaching their long-term level."""

# Yearly rates lie from -4% to 6%, so a number outside these bounds is no sign of yearly factors.
_LOWEST_YEARLY_FACTOR = 0.94
_HIGHEST_YEARLY_FACTOR = 1.04
_LARGEST_USUAL_RATE = 0.05


def apparent_measure(grid: Matrix, has_unit: bool) -> ScaleMeasure | None:
    """The measure that the numbers look like, if that is something other than yearly rates."""
    factors = on_base_of_one(grid)
    if np.ptp(grid) == 0 and grid.max() == 1:  # A flat 1% is a common scale, and factors of 1 would do nothing.
        return None
    if _falls_just_once(factors):
        return "yearly_factors"
    if _falls_like_cumulative_factors(factors, has_unit):
        return "cumulative_factors"
    if could_be_yearly_factors(factors).all():
        return "yearly_factors"

    starts_at_nil = not grid[:, 0].any()
    never_falls = (np.diff(grid, axis=1) >= 0).all()
    largest_rate = _LARGEST_USUAL_RATE * (100 if has_unit else 1)
    if starts_at_nil and never_falls and np.median(grid[:, -1]) > largest_rate:
        return "cumulative_rates"
    return None


def on_base_of_one(grid: Matrix) -> Matrix:
    """The numbers as factors on a base of 1, whether they are written so or on a base of 100."""
    return grid / 100 if np.median(grid) > LARGEST_PLAIN_FACTOR else grid


def could_be_yearly_factors(numbers: Matrix) -> Mask:
    """Whether each number could be 1 less one year's improvement."""
    return np.asarray((numbers >= _LOWEST_YEARLY_FACTOR) & (numbers <= _HIGHEST_YEARLY_FACTOR))


def could_be_factors(numbers: Matrix) -> bool:
    """Whether the numbers are too large for rates as decimals, and not too large for factors."""
    factors = on_base_of_one(numbers)
    return bool(factors.min() > LARGEST_PLAIN_RATE and factors.max() <= _HIGHEST_YEARLY_FACTOR)


def has_base_year(grid: Matrix) -> bool:
    """Whether just one year's factor is exactly 1 at every age. In the last year, that is a long-term rate of 1%."""
    is_one = (on_base_of_one(grid) == 1).all(axis=0)
    return bool(is_one.sum() == 1 and not is_one[-1])


def falls_in_last_year(grid: Matrix) -> bool:
    """Whether the figures still fall in the last year, where rates have most often reached their long-term level."""
    return bool(grid.shape[1] > 2 and grid[:, -1].sum() < grid[:, -2].sum())


def falls_in_a_straight_line(grid: Matrix) -> bool:
    """Whether the figures fall by equal steps, as rates do towards their long-term level, too far to be compounding."""
    means = grid.mean(axis=0)
    falls = -np.diff(means)
    if len(falls) < 2 or means[0] > LARGEST_PLAIN_FACTOR:
        return False
    falls_by_a_tenth = means[-1] <= 0.9 * means[0]
    has_equal_steps = np.ptp(falls) < 0.01 * falls.mean()
    return bool(falls_by_a_tenth and has_equal_steps)


def rises_from_nil(grid: Matrix) -> bool:
    """Whether the figures rise in most years from a year of nil, or by even steps from nil in the year before."""
    means: Vector = grid.mean(axis=0)
    nil_years = np.flatnonzero(~grid.any(axis=0))
    if len(nil_years):
        rises = np.diff(means[nil_years[-1] :])
        if len(rises) < 2 or (rises < 0).any():
            return False
        return bool(np.mean(rises > 0) > 0.5)

    rises = np.diff(means, prepend=0)
    if len(rises) <= 2:
        return False
    starts_evenly = rises[1:3].min() > 0.75 * rises[0]
    return bool((rises > 0).all() and starts_evenly)


def _falls_just_once(factors: Matrix) -> bool:
    """Whether factors fall from 1 after the base year and then stay about level, as yearly ones do."""
    if not has_base_year(factors):
        return False
    base_column = int((factors == 1).all(axis=0).argmax())
    means = factors.mean(axis=0)[base_column:]
    falls = -np.diff(means)
    if len(falls) < 2 or not could_be_yearly_factors(means).all():
        return False
    return bool(falls[1:].mean() < falls[0] / 3)


def _falls_like_cumulative_factors(factors: Matrix, has_unit: bool) -> bool:
    """Whether the numbers start from about 1, or below it, and mostly fall by a few percent a year."""
    year_count = factors.shape[1]
    if year_count < 2 or factors.min() <= 0:
        return False
    yearly_factors = factors[:, 1:] / factors[:, :-1]
    mostly_falls = np.mean(yearly_factors < 1) > 2 * np.mean(yearly_factors > 1)
    ends_lower = factors[:, -1].mean() < factors[:, 0].mean()
    is_smooth = np.mean(could_be_yearly_factors(yearly_factors)) > 0.98
    if not (mostly_falls and ends_lower and is_smooth):
        return False

    if has_base_year(factors):
        return True
    if could_be_yearly_factors(factors).all():
        return False
    first_year = factors[:, 0]
    starts_near_one = bool(could_be_yearly_factors(first_year).all())
    could_be_rates = has_unit and year_count < MANY_YEARS
    return starts_near_one or (could_be_factors(first_year) and not could_be_rates)
