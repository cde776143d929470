"""The process risk of each year's deaths or lapses, by Hattendorff's theorem.

Each period's loss is the sum at risk times exits less those expected. Those losses are uncorrelated, so their
variances add. So, very nearly, do their third cumulants.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector, sum_after
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life.cohort import Cohort, falls


class Exits(NamedTuple):
    """One way of leaving, with a row for one life of each policy and a column for each period."""

    chances: Matrix
    """As seen today."""
    rates: Matrix
    """Among those who could leave then."""
    at_risk: Matrix
    """What leaving costs beyond staying, discounted to today."""


def lapses(cohort: Cohort, discount: Vector) -> Exits:
    """Lapses come at a period's end, after its deaths."""
    persisting = np.ones_like(cohort.survival) if cohort.persisting is None else cohort.persisting
    lapsed = falls(persisting)
    rates = lapsed / np.maximum(persisting + lapsed, 1e-300)
    return Exits(cohort.survival * lapsed, rates, cohort.on_surrender * discount - _value_of_staying(cohort, discount))


def deaths(cohort: Cohort, discount: Vector) -> Exits:
    chances = cohort.deaths
    rates = chances / np.maximum(cohort.survival + chances, 1e-300)
    at_risk = cohort.on_death * discount - _value_of_staying(cohort, discount)
    if cohort.persisting is None:
        return Exits(chances, rates, at_risk)
    lapsing = lapses(cohort, discount)
    chances[:, 1:] *= cohort.persisting[:, :-1]
    return Exits(chances, rates, at_risk - lapsing.rates * lapsing.at_risk)


def _value_of_staying(cohort: Cohort, discount: Vector) -> Matrix:
    """What is paid at each period's end and after it, for a policy that is still in force then."""
    reserves = sum_after(cohort.means * discount) / np.maximum(cohort.in_force, 1e-300)
    return np.asarray(cohort.if_alive * discount + reserves)


def yearly_cumulants(
    cohorts: Iterable[tuple[Vector, Cohort]], way: Callable[[Cohort, Vector], Exits], curve: Curve, ends: Vector
) -> Matrix:
    """The variance and the third cumulant of the loss between each time in `ends` and the one before, from today.

    The cohorts have no spouses. Losses are discounted to today.
    """
    cumulants = np.zeros((2, len(ends)))
    for times, cohort in cohorts:
        exits = way(cohort, curve.discount(times))
        variances = exits.chances * (1 - exits.rates) * exits.at_risk**2
        thirds = variances * (1 - 2 * exits.rates) * exits.at_risk
        for row, by_period in enumerate((variances, thirds)):
            so_far = np.append(0.0, np.cumsum(cohort.policies.count @ by_period))
            cumulants[row] += np.diff(np.interp(ends, np.append(0.0, times), so_far), prepend=0.0)
    return cumulants
