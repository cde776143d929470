"""The process risk of each year's deaths, by Hattendorff's theorem.

Each period's loss is the sum at risk times deaths less those expected. Those losses are uncorrelated, so their
variances add. So, very nearly, do their third cumulants.
"""

from collections.abc import Iterable

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life.cohort import Cohort


def yearly_cumulants(cohorts: Iterable[tuple[Vector, Cohort]], curve: Curve, ends: Vector) -> Matrix:
    """The variance and the third cumulant of the loss between each time in `ends` and the one before, from today.

    The cohorts have one decrement. Losses are discounted to today.
    """
    cumulants = np.zeros((2, len(ends)))
    for times, cohort in cohorts:
        discount = curve.discount(times)
        survival = np.maximum(cohort.survival, 1e-300)
        later = np.cumsum((cohort.means * discount)[:, :0:-1], axis=1)[:, ::-1]
        reserves = np.pad(later, ((0, 0), (0, 1))) / survival
        at_risk = (cohort.on_death - cohort.if_alive) * discount - reserves
        deaths = cohort.deaths
        dying = deaths / np.maximum(survival + deaths, 1e-300)
        variances = deaths * (1 - dying) * at_risk**2
        thirds = variances * (1 - 2 * dying) * at_risk
        for row, by_period in enumerate((variances, thirds)):
            so_far = np.append(0.0, np.cumsum(cohort.policies.count @ by_period))
            cumulants[row] += np.diff(np.interp(ends, np.append(0.0, times), so_far), prepend=0.0)
    return cumulants
