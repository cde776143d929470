"""The standard-deviation principle (eq. 2.1), solved for the starting assets."""

from math import sqrt
from statistics import NormalDist

from alm_cli.arrays import Matrix

NO_CAPITAL = "No capital is enough: at this level, more assets add at least as much to the spread as to the mean."


def deviation_capital(liability: float, growth: float, covariance: Matrix, level: float) -> float | None:
    """The assets A at which the mean of L - A G, plus the level's number of standard deviations, is zero.

    `liability` and `growth` are the means of L and G. Squaring gives a quadratic (proposition 1), of
    whose roots the least positive one that solves the unsquared equation is taken. There may be none (eq. 7.3).
    """
    score = NormalDist().inv_cdf(level)
    (of_liability, shared), (_, of_growth) = covariance.tolist()
    square, cross = growth**2 - score**2 * of_growth, liability * growth - score**2 * shared
    spread = growth**2 * of_liability - 2 * liability * growth * shared + liability**2 * of_growth
    if (discriminant := spread - score**2 * (of_liability * of_growth - shared**2)) < -1e-12 * (
        liability * growth
    ) ** 2:
        return None
    roots = [(cross + sign * score * sqrt(max(discriminant, 0))) / square for sign in (-1, 1)] if square else []
    roots = sorted(root for root in roots if score * (growth * root - liability) >= -1e-7 * abs(liability))
    if liability + score * sqrt(of_liability) <= 0:  # The liabilities are an asset, and need none.
        return roots[0] if roots else None
    return next((root for root in roots if root > 0), None)
