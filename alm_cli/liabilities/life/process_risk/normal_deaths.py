"""Normal outgo with the exact mean and covariance, where death is the only decrement."""

import numpy as np

from alm_cli.arrays import Matrix, Paths
from alm_cli.liabilities.life.cumulants import outgo_covariance
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths


def normal_deaths_sampler(portfolio: PolicyPortfolio, mean: Paths, context: SamplingContext, stream: str) -> Sampler:
    """A sampler of normal outgo, in two independent parts: what the revaluation date reveals, and what it does not.

    The second part has the covariance of the lives that are expected to survive to that date. By the law of total
    covariance, the first has the rest.
    """
    points = np.flatnonzero(mean)
    point_times = context.grid.times[points]
    revaluation_date = context.revaluation_date or 0.0

    survivors = (cohort.survivors_at(revaluation_date) for cohort in portfolio.cohorts())
    covariance_after_date = outgo_covariance(survivors, point_times, context.curve)
    if revaluation_date:
        covariance_by_date = outgo_covariance(portfolio.cohorts(), point_times, context.curve) - covariance_after_date
    else:
        covariance_by_date = np.zeros_like(covariance_after_date)
    root_by_date = _symmetric_root(covariance_by_date)
    root_after_date = _symmetric_root(covariance_after_date)

    def with_noise(outgo: Paths, root: Matrix, draws: Draws, stream_name: str) -> Paths:
        noisy = outgo + np.zeros(draws.paths)
        if root.any():
            noisy[points] += root @ draws.generator(stream_name).standard_normal((len(points), draws.paths))
        return noisy

    def sample(market: MarketPaths, draws: Draws) -> Outgo:
        reestimated = with_noise(mean, root_by_date, draws, f"{stream} at the review")
        paid = with_noise(reestimated, root_after_date, draws, stream)
        return Outgo(paid=paid, reestimated=reestimated, systematic=mean)

    return sample


def _symmetric_root(covariance: Matrix) -> Matrix:
    """The symmetric square root, which is unique, so that every machine draws the same paths."""
    eigenvalues, eigenvectors = np.linalg.eigh(covariance)
    root: Matrix = eigenvectors * np.sqrt(np.maximum(eigenvalues, 0)) @ eigenvectors.T
    return root
