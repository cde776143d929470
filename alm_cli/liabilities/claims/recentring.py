"""The bootstrap's samples, moved to the mean of a reserve that is not the plain paid chain ladder's.

The bootstrap resamples only that chain ladder. Another estimate takes its deviations, in proportion:

    sample = expected + (reserve / chain-ladder reserve) x (bootstrap sample - chain-ladder payments) + tail error

The tail error is normal, with the variance of any fitted tail, and falls as the tail is paid. The method is this
project's own.
"""

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Paths, Vector
from alm_cli.liabilities.claims.bootstrap import Bootstrap, scale_between
from alm_cli.liabilities.claims.mack import Mack


def sample_around(
    expected_payments: Vector, bootstrap: Bootstrap, random: Generator, paths: int, periods_to_revaluation: int | None
) -> tuple[Paths, Paths]:
    """Samples the payments in each future period, and the same as re-reserved on the revaluation date."""
    ladder = bootstrap.ladder
    scale = scale_between(target=expected_payments, sampled=ladder.payments)
    paid, reestimated = bootstrap.sample(
        random, paths, scales_to_reserve=True, periods_to_revaluation=periods_to_revaluation
    )

    mack = Mack(ladder, is_lenient=True)
    total_tail_errors = np.sqrt(mack.tail_variance) * random.standard_normal(paths)
    tail_errors = np.outer(mack.tail_payment_shares, total_tail_errors)
    periods_observed = len(tail_errors) if periods_to_revaluation is None else periods_to_revaluation
    is_observed = np.arange(len(tail_errors)) < periods_observed
    observed_tail_errors = tail_errors * is_observed[:, None]

    def recentre(samples: Paths, errors: Paths) -> Paths:
        deviations = scale * (samples - ladder.payments[:, None]) + errors
        return expected_payments[:, None] + _in_periods(deviations, len(expected_payments))

    return recentre(paid, tail_errors), recentre(reestimated, observed_tail_errors)


def _in_periods(deviations: Paths, periods: int) -> Paths:
    """The deviations in just this many rows. Rows that are lacking are zero, and any beyond are added to the last."""
    rows_lacking = max(periods - len(deviations), 0)
    padded = np.pad(deviations, ((0, rows_lacking), (0, 0)))
    return np.add.reduceat(padded, np.arange(periods))
