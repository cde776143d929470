"""The standard-deviation principle, solved for the starting assets (Djehiche and Horfelt 2004, eq. 2.1)."""

from math import sqrt
from statistics import NormalDist

from alm_cli.arrays import Matrix

NO_CAPITAL = "No capital is enough: at this level, more assets add at least as much to the spread as to the mean."


def solve_deviation_principle(
    mean_liability: float, mean_growth: float, covariance: Matrix, level: float
) -> float | None:
    """The starting assets A that satisfy the standard-deviation principle, or None if no assets do (eq. 7.3).

        E[L - A G] + z * sd(L - A G) = 0

    L is the liability at the horizon, G is what 1 of assets grows to, `covariance` is that of (L, G), and z is the
    level's normal score. Squaring gives a quadratic in A (proposition 1):

        (E[G]^2 - z^2 Var G) A^2 - 2 (E[L] E[G] - z^2 Cov(L, G)) A + E[L]^2 - z^2 Var L = 0

    The answer is its least root that also solves the unsquared equation. It must be positive, unless the liabilities
    are themselves an asset.
    """
    score = NormalDist().inv_cdf(level)
    (liability_variance, cross_covariance), (_, growth_variance) = covariance.tolist()
    square_coefficient = mean_growth**2 - score**2 * growth_variance
    cross_coefficient = mean_liability * mean_growth - score**2 * cross_covariance

    # The discriminant is written without its factor 4 z^2, and without the terms that cancel.
    mismatch_variance = (
        mean_growth**2 * liability_variance
        - 2 * mean_liability * mean_growth * cross_covariance
        + mean_liability**2 * growth_variance
    )
    determinant = liability_variance * growth_variance - cross_covariance**2
    discriminant = mismatch_variance - score**2 * determinant
    rounding_error = 1e-12 * (mean_liability * mean_growth) ** 2
    if discriminant < -rounding_error or not square_coefficient:
        return None

    half_gap = score * sqrt(max(discriminant, 0))
    roots = [(cross_coefficient - half_gap) / square_coefficient, (cross_coefficient + half_gap) / square_coefficient]
    tolerance = 1e-7 * abs(mean_liability)
    solutions = sorted(root for root in roots if score * (mean_growth * root - mean_liability) >= -tolerance)

    # If the liabilities are themselves an asset, they need none, and the answer may be negative.
    is_an_asset = mean_liability + score * sqrt(liability_variance) <= 0
    if not is_an_asset:
        solutions = [root for root in solutions if root > 0]
    return solutions[0] if solutions else None
