"""Process risk for policies with spouses or lapses, and for books too large to simulate life by life.

A few policies are simulated exactly. The rest are normal, with the covariance of a sample of them that is drawn in
proportion to their squared sizes. So the work for each path does not grow with the number of policies.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Mask, Matrix, Paths
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.cumulants import outgo_covariance
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.process_risk.life_by_life import SimulatedLives
from alm_cli.liabilities.life.process_risk.moments import LARGEST_MARGIN_ERROR, margin_error, mortality_cumulants
from alm_cli.liabilities.life.process_risk.representative_sample import (
    SAMPLE_SIZE,
    representative_sample,
    rough_deviations,
)
from alm_cli.liabilities.life.process_risk.single_lives import single_decrement_cohorts
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths

_MOST_LIVES_IN_AN_EXACT_ROW = 100
"""A row of more like lives than this is normal enough."""
_EXACT_LIVES_TO_TRY = (0, 10, 30, 100, 300)
"""The numbers of lives that `deaths: auto` tries simulating exactly, in turn."""
_LARGEST_SKEWNESS_LEFT_OUT = 0.05
_SHARE_OF_VARIANCE_KEPT = 0.9995


def can_be_exact(portfolio: PolicyPortfolio) -> Mask:
    """Whether each row is a few whole lives, and so can be simulated life by life."""
    counts = portfolio.policies.count
    is_whole = (counts % 1 == 0) | portfolio.counts_are_expected
    return np.asarray(is_whole & (counts <= _MOST_LIVES_IN_AN_EXACT_ROW))


@dataclass(frozen=True, eq=False)
class SplitPortfolio:
    """A portfolio, split into the lives that are simulated exactly and those that are taken as normal."""

    exact: PolicyPortfolio
    normal: PolicyPortfolio
    """A sample that stands for all the other lives."""

    @classmethod
    def of(
        cls, portfolio: PolicyPortfolio, deaths: str, curve: Curve, revaluation_date: float | None
    ) -> "SplitPortfolio":
        """The split for a choice of `deaths`.

        Under `auto`, the exact part is the fewest of the largest lives that leave the rest nearly normal. That must
        hold over the run-off, and over the shorter time to any revaluation date.
        """
        counts = portfolio.policies.count
        eligible_rows = np.flatnonzero(can_be_exact(portfolio))
        order = np.argsort(-rough_deviations(portfolio)[eligible_rows], kind="stable")
        largest_first = eligible_rows[order]
        lives_so_far = np.cumsum(np.maximum(counts[largest_first], 1))

        def split_after(most_exact_lives: float) -> "SplitPortfolio":
            exact_rows = largest_first[lives_so_far <= most_exact_lives]
            other_rows = np.setdiff1d(np.arange(len(counts)), exact_rows)
            return cls(exact=portfolio.take(exact_rows), normal=representative_sample(portfolio, other_rows))

        if deaths == "exact":
            return split_after(np.inf)
        if deaths != "auto":
            return split_after(0)
        for most_exact_lives in _EXACT_LIVES_TO_TRY:
            split = split_after(most_exact_lives)
            if split._is_nearly_normal(curve, revaluation_date):
                break
        return split

    def _is_nearly_normal(self, curve: Curve, revaluation_date: float | None) -> bool:
        if abs(self.skewness_left_out(curve)) >= _LARGEST_SKEWNESS_LEFT_OUT:
            return False
        if not revaluation_date:
            return True
        return abs(margin_error(self.skewness_left_out(curve, revaluation_date))) <= LARGEST_MARGIN_ERROR

    def skewness_left_out(self, curve: Curve, horizon: float | None = None) -> float:
        """The skewness that the normal part would add to the loss over the run-off, or up to a horizon.

        It is the normal part's third cumulant, over the variance of both parts to the power 1.5.
        """
        variance, third_cumulant = mortality_cumulants(self.normal, curve, horizon)
        if third_cumulant:
            exact_variance, _ = mortality_cumulants(self.exact, curve, horizon)
            variance += exact_variance
        return third_cumulant / variance**1.5 if variance > 0 else 0.0

    def _exact_cohorts(self) -> Iterable[Cohort]:
        """The exact part's cohorts, which are kept from batch to batch if they are few."""
        return self._kept_cohorts if self.exact.policies.row_count <= SAMPLE_SIZE else self.exact.cohorts()

    @cached_property
    def _kept_cohorts(self) -> list[Cohort]:
        return list(self.exact.cohorts())

    def sampler(self, mean: Paths, context: SamplingContext, stream: str) -> Sampler:
        """A sampler that adds both parts' deviations to the mean outgo.

        The normal part is drawn in two stages: what the revaluation date reveals, and what it does not.
        """
        revaluation_date = context.revaluation_date or 0.0
        points = np.flatnonzero(mean) if self.normal.policies.row_count else np.zeros(0, np.intp)

        def covariance_after(date: float) -> Matrix:
            cohorts = single_decrement_cohorts(self.normal, date)
            return outgo_covariance(cohorts, context.grid.times[points], context.curve)

        covariance_after_date = covariance_after(revaluation_date)
        if revaluation_date:
            covariance_by_date = covariance_after(0) - covariance_after_date
        else:
            covariance_by_date = np.zeros_like(covariance_after_date)
        root_by_date = _principal_components(covariance_by_date)
        root_after_date = _principal_components(covariance_after_date)
        needs_run_off = not revaluation_date or context.needs_run_off

        def sample(market: MarketPaths, draws: Draws) -> Outgo:
            """Draws the outgo of one batch. What comes after the revaluation date is drawn only if it is needed."""
            random = draws.generator(stream)
            reestimated = np.repeat(mean, draws.paths, axis=1)
            reestimated[points] += root_by_date @ random.standard_normal((root_by_date.shape[1], draws.paths))
            paid = reestimated.copy() if needs_run_off and revaluation_date else reestimated

            for cohort in self._exact_cohorts():
                placement = context.grid.placement(cohort.times, context.curve)
                lives = SimulatedLives(cohort, random, draws.paths)
                if revaluation_date:
                    placement.add(lives.deviations(known_until=revaluation_date), reestimated)
                if needs_run_off:
                    placement.add(lives.deviations(known_until=np.inf), paid)

            if needs_run_off:
                later_random = draws.generator(f"{stream} after the review")
                paid[points] += root_after_date @ later_random.standard_normal((root_after_date.shape[1], draws.paths))
            return Outgo(paid, reestimated, mean)

        return sample


def _principal_components(covariance: Matrix) -> Matrix:
    """A matrix R with R R' close to the covariance. It has no column for the directions that hardly vary.

    An eigenvector's sign is arbitrary, so each is turned towards one fixed vector, the same on every machine.
    """
    eigenvalues, eigenvectors = np.linalg.eigh(covariance)
    variances = np.maximum(eigenvalues, 0)  # The smallest comes first.
    is_kept = np.cumsum(variances) > (1 - _SHARE_OF_VARIANCE_KEPT) * variances.sum()
    directions = eigenvectors[:, is_kept]
    fixed_vector = np.cos(np.arange(len(covariance)))
    signs = np.sign(fixed_vector @ directions)
    return np.asarray(directions * np.sqrt(eigenvalues[is_kept]) * signs)
