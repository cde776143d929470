"""The process risk of each year's deaths or lapses, by Hattendorff's theorem.

Each period's loss is the sum at risk times the exits less those expected. The theorem says that those losses are
uncorrelated, so their variances add. Adding their third cumulants too is an approximation, since uncorrelated losses
need not be independent. For one life and one period:

    variance       = P * (1 - q) * S ** 2
    third cumulant = P * (1 - q) * (1 - 2 q) * S ** 3

Here S is the discounted sum at risk, q is the rate of exit in the period, and P is the probability today of that exit.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector, sum_after
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life.cohort import Cohort, exit_probabilities
from alm_cli.liabilities.life.mortality_basis import TINY


class Decrement(NamedTuple):
    """One way of leaving, with a row for one life of each policy and a column for each period."""

    probabilities: Matrix
    """The probability, as seen today, of leaving in the period."""
    rates: Matrix
    """The rate of exit among those who could leave then."""
    sums_at_risk: Matrix
    """What leaving costs beyond staying, discounted to today."""


class LossCumulants(NamedTuple):
    """The cumulants of the loss in each of some intervals of time, discounted to today."""

    variances: Vector
    third_cumulants: Vector


def lapse_decrement(cohort: Cohort, discount_factors: Vector) -> Decrement:
    """A cohort's lapses, which come at a period's end, after its deaths."""
    persistency = np.ones_like(cohort.survival) if cohort.persistency is None else cohort.persistency
    lapses = exit_probabilities(persistency)
    return Decrement(
        probabilities=cohort.survival * lapses,
        rates=lapses / np.maximum(persistency + lapses, TINY),
        sums_at_risk=cohort.on_surrender * discount_factors - _value_of_staying(cohort, discount_factors),
    )


def death_decrement(cohort: Cohort, discount_factors: Vector) -> Decrement:
    """A cohort's deaths. A life that survives a period may still lapse at its end, which the sum at risk allows for."""
    probabilities = cohort.death_probabilities
    rates = probabilities / np.maximum(cohort.survival + probabilities, TINY)
    sums_at_risk = cohort.on_death * discount_factors - _value_of_staying(cohort, discount_factors)
    if cohort.persistency is None:
        return Decrement(probabilities, rates, sums_at_risk)

    lapses = lapse_decrement(cohort, discount_factors)
    probabilities[:, 1:] *= cohort.persistency[:, :-1]
    return Decrement(probabilities, rates, sums_at_risk - lapses.rates * lapses.sums_at_risk)


def _value_of_staying(cohort: Cohort, discount_factors: Vector) -> Matrix:
    """The present value of what is paid at each period's end and after it, for a policy that is in force then."""
    reserves = sum_after(cohort.expected_outgo * discount_factors) / np.maximum(cohort.in_force, TINY)
    return np.asarray(cohort.if_alive * discount_factors + reserves)


def loss_cumulants(
    cohorts: Iterable[Cohort], decrement_of: Callable[[Cohort, Vector], Decrement], curve: Curve, interval_ends: Vector
) -> LossCumulants:
    """The cumulants of the loss from one decrement, between each of `interval_ends` and the one before, from today.

    The cohorts must have no spouses.
    """
    variances, third_cumulants = np.zeros((2, len(interval_ends)))
    for cohort in cohorts:
        decrement = decrement_of(cohort, curve.discount(cohort.times))
        period_variances = decrement.probabilities * (1 - decrement.rates) * decrement.sums_at_risk**2
        period_thirds = period_variances * (1 - 2 * decrement.rates) * decrement.sums_at_risk
        variances += _by_interval(cohort, period_variances, interval_ends)
        third_cumulants += _by_interval(cohort, period_thirds, interval_ends)
    return LossCumulants(variances, third_cumulants)


def _by_interval(cohort: Cohort, by_period: Matrix, interval_ends: Vector) -> Vector:
    """Adds up a figure over all the lives in each interval. A period that spans two is shared in proportion to time."""
    running_totals = np.append(0.0, np.cumsum(cohort.policies.count @ by_period))
    at_interval_ends = np.interp(interval_ends, np.append(0.0, cohort.times), running_totals)
    return np.asarray(np.diff(at_interval_ends, prepend=0.0))
