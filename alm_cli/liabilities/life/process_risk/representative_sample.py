"""A sample of some hundreds of policies that has about the same process risk as a portfolio of any size."""

from dataclasses import replace

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.liabilities.life.portfolio import PolicyPortfolio

SAMPLE_SIZE = 600

# Rough standard deviations of one life's present value.
_DEVIATION_IN_YEARS_OF_ANNUITY = 4
_DEVIATION_IN_SUMS_ASSURED = 0.25
_SMALLEST_DEVIATION = 1e-9


def rough_deviations(portfolio: PolicyPortfolio) -> Vector:
    """A rough standard deviation of one life's value in each row, which serves to rank and weight the rows."""
    policies = portfolio.policies
    annuity_multiples = _DEVIATION_IN_YEARS_OF_ANNUITY * policies.frequency
    multiples = np.where(policies.pays_annuity, annuity_multiples, _DEVIATION_IN_SUMS_ASSURED)
    return abs(policies.benefit) * multiples + _SMALLEST_DEVIATION


def representative_sample(portfolio: PolicyPortfolio, rows: Indices) -> PolicyPortfolio:
    """A portfolio of at most `SAMPLE_SIZE` of these rows, with counts that give about the same variance as them all.

    The sample is systematic, and uses no random numbers. The rows are laid end to end, like policies side by side,
    each with a length in proportion to its rough variance. They are then picked at equal steps. A row's count is
    multiplied by the number of times that it was picked, over the number expected.
    """
    policies = portfolio.policies.take(rows)
    if len(rows) <= SAMPLE_SIZE:
        return portfolio.with_policies(policies)

    order = np.lexsort((policies.attained_age, policies.has_spouse, policies.table, policies.pays_annuity))
    variances = policies.count * rough_deviations(portfolio)[rows] ** 2
    expected_picks = variances[order]
    expected_picks *= SAMPLE_SIZE / expected_picks.sum()
    picks_so_far = np.floor(np.cumsum(expected_picks) + 0.5)
    picks = np.diff(picks_so_far, prepend=0)

    is_picked = picks > 0
    sample = policies.take(order[is_picked])
    counts = sample.count * picks[is_picked] / expected_picks[is_picked]
    return portfolio.with_policies(replace(sample, count=counts))
