"""The chain ladder as it will be redone on a revaluation date, for each sample of the payments until then.

The sampled diagonals are added to the real triangle, the development factors are estimated again, and the rest is
projected with them. Today's reserve, less what was paid and the new reserve, is the claims development result.
"""

import numpy as np

from alm_cli.arrays import Mask, Paths, Vector
from alm_cli.liabilities.claims.chain_ladder import ChainLadder


class Rereserving:
    """The re-reserving of many samples at once. Each step of development must be added in turn, from the first.

    A new factor's denominator is held at `least_denominator_share` of today's or more.
    """

    expected_payments: Paths
    """The payments that each sample's new chain ladder expects, by period from today. Past periods are zero."""

    def __init__(
        self, ladder: ChainLadder, paths: int, periods_to_revaluation: int, least_denominator_share: float
    ) -> None:
        self._ladder = ladder
        self._periods_to_revaluation = periods_to_revaluation
        self._least_denominator_share = least_denominator_share
        self._cumulative = np.repeat(ladder.completed_triangle[:, :1], paths, axis=1)
        self.expected_payments = np.zeros((len(ladder.payments), paths))

    def add_step(self, step: int, is_future: Mask, sampled_payments: Paths) -> None:
        """Develops every origin by one step. `sampled_payments` has a row for each origin that `is_future` today."""
        ladder = self._ladder
        increments = np.empty_like(self._cumulative)
        increments[:] = ladder.increments[:, step, None]
        increments[is_future] = sampled_payments

        is_observed = ladder.payment_periods[:, step] < self._periods_to_revaluation
        growth = self._reestimated_growth(step, increments, is_observed, is_future)

        is_projected = ~is_observed
        increments[is_projected] = self._cumulative[is_projected] * growth
        self.expected_payments[ladder.payment_periods[is_projected, step]] += increments[is_projected]
        self._cumulative += increments

    def _reestimated_growth(self, step: int, increments: Paths, is_observed: Mask, is_future: Mask) -> Vector:
        """Each sample's new development factor less 1. A step of the tail, or with no claims, keeps today's."""
        ladder = self._ladder
        is_reestimated = step < len(ladder.development_factors) and ladder.denominators[step] > 0
        if not is_reestimated:
            return np.full(increments.shape[1], ladder.factors_with_tail[step] - 1)

        is_averaged = is_observed & (is_future | ladder.triangle.has_link_ratio[:, step])
        least_denominator = self._least_denominator_share * ladder.denominators[step]
        denominators = np.maximum(self._cumulative[is_averaged].sum(axis=0), least_denominator)
        growth: Vector = increments[is_averaged].sum(axis=0) / denominators
        return growth
