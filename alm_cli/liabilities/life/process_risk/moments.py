"""The variance and skewness of a portfolio's process risk, and the error of taking that risk as normal."""

from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life.cumulants import life_cumulants
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.process_risk.hattendorff import death_decrement, lapse_decrement, loss_cumulants
from alm_cli.liabilities.life.process_risk.representative_sample import representative_sample
from alm_cli.liabilities.life.process_risk.single_lives import single_decrement_cohorts, single_life_cohorts

MARGIN_LEVEL = 0.995
"""The level at which the normal approximation is judged."""
LARGEST_MARGIN_ERROR = 0.05
"""The share of the margin at that level that a normal may leave out without a warning."""


def margin_error(skewness: float) -> float:
    """The share of the margin at `MARGIN_LEVEL` that is left out by ignoring this skewness.

    By the first term of the Cornish-Fisher expansion, the quantile is z + skewness * (z ** 2 - 1) / 6 standard
    deviations above the mean, where a normal puts it at z. The share is that correction over z.
    """
    normal_quantile = NormalDist().inv_cdf(MARGIN_LEVEL)
    return skewness * (normal_quantile**2 - 1) / 6 / normal_quantile


def mortality_cumulants(portfolio: PolicyPortfolio, curve: Curve, horizon: float | None = None) -> tuple[float, float]:
    """The variance and third cumulant, from deaths alone, of the present value or of the loss up to a horizon."""
    if horizon:
        cumulants = loss_cumulants(single_life_cohorts(portfolio), death_decrement, curve, np.array([horizon]))
        return cumulants.variances.item(), cumulants.third_cumulants.item()

    today = np.zeros(1)  # Moving every payment to this one point gives the present value.
    parts = list(life_cumulants(single_decrement_cohorts(portfolio), today, curve))
    variance = sum(part.covariance.item() for part in parts)
    third_cumulant = sum(part.third_cumulants(0).item() for part in parts)
    return variance, third_cumulant


def yearly_loss_variances(
    portfolio: PolicyPortfolio, exact_lives: PolicyPortfolio | None, curve: Curve, years: int
) -> Vector:
    """The variance of each year's loss from deaths, and from the lapses of the lives that are simulated exactly."""
    year_ends = np.arange(1.0, years + 1)
    variances = np.zeros(years)
    for lives, decrement_of in (portfolio, death_decrement), (exact_lives, lapse_decrement):
        if lives is not None:
            sample = representative_sample(lives, np.arange(lives.policies.row_count))
            variances += loss_cumulants(single_life_cohorts(sample), decrement_of, curve, year_ends).variances
    return np.maximum(variances, 0)
