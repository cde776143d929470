"""Ratings and defaults without process risk: each obligor is spread over the ratings by its chance of being in each."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths
from alm_cli.assets.portfolio.obligors import Obligors
from alm_cli.assets.portfolio.rating_states import ObligorStates
from alm_cli.scenarios.credit.migration import CreditScores

_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class AveragedRatings:
    """Rating states as probabilities, which serve for survivors and for defaults alike."""

    obligors: Obligors
    probabilities: Paths
    """The chance that an obligor counts at a rating, as path x starting rating x rating reached."""

    @classmethod
    def today(cls, obligors: Obligors) -> "AveragedRatings":
        return cls(obligors, np.eye(obligors.rating_count)[None])

    def migrate(self, scores: CreditScores | None, year: int) -> tuple["AveragedRatings", "AveragedRatings"]:
        """This year's defaults and next year's survivors, by the transition matrix given each path's systematic score.

        With no scores, the matrix is the unconditional one.
        """
        if scores:
            matrices = self.obligors.model.conditional_matrices(scores.by_year[year])
        else:
            matrices = self.obligors.transitions.matrix[None]
        defaults = AveragedRatings(self.obligors, self.probabilities * matrices[:, None, :, -1])
        survivors = AveragedRatings(self.obligors, self.probabilities @ matrices[:, :, :-1])
        return defaults, survivors

    def before(self, share_of_year: float) -> "AveragedRatings":
        """Defaults are spread evenly over the year."""
        return AveragedRatings(self.obligors, share_of_year * self.probabilities)

    def sum_at_ratings(self, table: Paths) -> Paths:
        return np.tensordot(self._sum_by_starting_rating(table), self.probabilities, ((0, 1), (1, 2)))

    def sum_over_obligors(self, table: Matrix) -> Paths:
        return np.tensordot(self._sum_by_starting_rating(table), self.probabilities.sum(axis=2), (0, 1))

    def states_of(self, obligor_numbers: Indices) -> ObligorStates:
        """An obligor's change of spread is the mean over the ratings that it may have reached."""
        weights = self.probabilities.sum(axis=2)
        weighted_changes = (self.probabilities * self.obligors.model.spread_changes).sum(axis=2)
        mean_changes = weighted_changes / np.maximum(weights, _TINY)
        starting_ratings = self.obligors.starting_ratings[obligor_numbers]
        return ObligorStates(weights.T[starting_ratings], mean_changes.T[starting_ratings])

    def _sum_by_starting_rating(self, table: Paths) -> Paths:
        starts_at_rating = np.eye(self.obligors.rating_count)[self.obligors.starting_ratings]
        return np.tensordot(starts_at_rating, table, (0, 0))
