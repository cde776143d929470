"""Ratings and defaults that are drawn for each issuer, path and year.

The model is that of Gupton, Finger and Bhatia (1997), CreditMetrics: Technical Document. An issuer's score in a year is

    score = sqrt(c) Z + sqrt(1 - c) e,

where Z is the year's systematic score, e is the issuer's own standard normal draw, and c is the issuer correlation. The
new rating is the number of thresholds, in the old rating's row, that the score falls below.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.assets.portfolio.obligors import Obligors
from alm_cli.assets.portfolio.rating_states import ObligorStates
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.credit.migration import CreditScores


@dataclass(frozen=True, eq=False)
class SimulatedDefaults:
    """One year's defaults, with an entry for each default on each path."""

    obligor_numbers: Indices
    path_numbers: Indices
    ratings: NDArray[np.int8]
    """The rating just before the default."""
    shares_of_year: Vector
    """The share of the year that has passed when the default comes."""
    path_count: int

    def before(self, share_of_year: float) -> "SimulatedDefaults":
        is_earlier = self.shares_of_year < share_of_year
        return SimulatedDefaults(
            obligor_numbers=self.obligor_numbers[is_earlier],
            path_numbers=self.path_numbers[is_earlier],
            ratings=self.ratings[is_earlier],
            shares_of_year=self.shares_of_year[is_earlier],
            path_count=self.path_count,
        )

    def sum_at_ratings(self, table: Paths) -> Paths:
        obligor_count, rating_count, column_count = table.shape
        states = self.obligor_numbers * rating_count + self.ratings
        defaults = _indicators(self.path_numbers, states, (self.path_count, obligor_count * rating_count))
        return np.asarray(defaults @ table.reshape(-1, column_count)).T

    def sum_over_obligors(self, table: Matrix) -> Paths:
        defaults = _indicators(self.path_numbers, self.obligor_numbers, (self.path_count, len(table)))
        return np.asarray(defaults @ table).T

    def states_of(self, obligor_numbers: Indices) -> ObligorStates:
        """The weights mark the defaults. No change of spread is given for them."""
        last_obligor = max(obligor_numbers.max(), self.obligor_numbers.max(initial=0))
        has_defaulted = np.zeros((last_obligor + 1, self.path_count))
        has_defaulted[self.obligor_numbers, self.path_numbers] = 1
        return ObligorStates(has_defaulted[obligor_numbers], np.zeros((len(obligor_numbers), 1)))


@dataclass(frozen=True, eq=False)
class SimulatedRatings:
    """Each obligor's rating on each path, through one year."""

    obligors: Obligors
    ratings: NDArray[np.int8]
    """The ratings as obligor x path, for the obligors that still owe. One past the worst rating is default."""

    @classmethod
    def today(cls, obligors: Obligors, path_count: int) -> "SimulatedRatings":
        starting_ratings = obligors.starting_ratings[:, None].astype(np.int8)
        return cls(obligors, np.repeat(starting_ratings, path_count, axis=1))

    def migrate(self, scores: CreditScores | None, year: int) -> tuple[SimulatedDefaults, "SimulatedRatings"]:
        """This year's defaults and next year's ratings. Most obligors keep theirs, so only the others are looked up."""
        assert scores
        thresholds = self.obligors.transitions.thresholds
        path_count = self.ratings.shape[1]
        obligor_scores = self._draw_scores(scores, year)

        # A rating is kept if the score is between its floor and its ceiling. Nothing leaves default.
        floors = np.append(np.diagonal(thresholds), -np.inf).astype(np.float32)
        ceilings = np.concatenate([[np.inf], np.diagonal(thresholds, -1), [np.inf]]).astype(np.float32)
        movers = np.flatnonzero(  # Places in the flattened array of obligor x path.
            (obligor_scores < floors.take(self.ratings)) | (obligor_scores >= ceilings.take(self.ratings))
        )
        mover_scores = obligor_scores.take(movers)
        old_ratings = self.ratings.take(movers)
        new_ratings = (mover_scores[:, None] < thresholds[old_ratings]).sum(axis=1)

        is_default = new_ratings == self.obligors.rating_count
        obligor_numbers, path_numbers = np.divmod(movers[is_default], path_count)
        default_thresholds = thresholds[old_ratings[is_default], -1]
        defaults = SimulatedDefaults(
            obligor_numbers=obligor_numbers,
            path_numbers=path_numbers,
            ratings=old_ratings[is_default],
            shares_of_year=_default_times(mover_scores[is_default], default_thresholds),
            path_count=path_count,
        )

        next_ratings = self.ratings.copy()
        next_ratings.put(movers, new_ratings)
        owing_count = np.count_nonzero(self.obligors.last_payment_times > year + MINUTE)
        return defaults, SimulatedRatings(self.obligors, next_ratings[:owing_count])

    def _draw_scores(self, scores: CreditScores, year: int) -> Paths:
        """The year's scores, as obligor x path, in single precision. Obligors of one issuer share its score."""
        assert scores.draws
        correlation = self.obligors.model.correlation
        issuer_numbers = self.obligors.issuer_numbers[: len(self.ratings)]
        issuer_count = issuer_numbers.max(initial=-1) + 1

        generator = scores.draws.generator(f"issuers in year {year + 1}")
        idiosyncratic = generator.standard_normal((issuer_count, scores.draws.paths), np.float32)
        systematic_part = (correlation**0.5 * scores.by_year[year]).astype(np.float32)
        issuer_scores: Paths = (1 - correlation) ** 0.5 * idiosyncratic + systematic_part
        return issuer_scores[issuer_numbers]

    @cached_property
    def _migrations(self) -> Any:
        """A sparse matrix of path x (obligor, state), with 1 where an obligor is in a state other than its first."""
        state_count = self.obligors.rating_count + 1
        owing_count, path_count = self.ratings.shape
        starting_ratings = self.obligors.starting_ratings[:owing_count, None].astype(np.int8)
        migrated = np.flatnonzero(self.ratings != starting_ratings)
        obligor_numbers, path_numbers = np.divmod(migrated, path_count)
        states = obligor_numbers * state_count + self.ratings.take(migrated)
        return _indicators(path_numbers, states, (path_count, owing_count * state_count))

    def sum_at_ratings(self, table: Paths) -> Paths:
        """Most obligors are where they started, so each path adds only the others' gains to the starting sum."""
        owing_count = len(self.ratings)
        at_start = table[np.arange(owing_count), self.obligors.starting_ratings[:owing_count]]
        starting_sum = at_start.sum(axis=0)
        if not self._migrations.nnz:
            return np.asarray(starting_sum[:, None])
        gains_on_default = -at_start[:, None]
        gains = np.concatenate([table[:owing_count] - at_start[:, None], gains_on_default], axis=1)
        return np.asarray(starting_sum + self._migrations @ gains.reshape(-1, table.shape[2])).T

    def sum_over_obligors(self, table: Matrix) -> Paths:
        owed = table[: len(self.ratings)]
        if not self._migrations.nnz:
            return np.asarray(owed.sum(axis=0)[:, None])
        has_survived = (self.ratings < self.obligors.rating_count).astype(float)
        return np.asarray(owed.T @ has_survived)

    def states_of(self, obligor_numbers: Indices) -> ObligorStates:
        """An obligor that owes nothing more is no longer simulated, so it does not count."""
        default_state = self.obligors.rating_count
        owing_count, path_count = self.ratings.shape
        is_owing = obligor_numbers < owing_count
        ratings = np.full((len(obligor_numbers), path_count), default_state)
        ratings[is_owing] = self.ratings[obligor_numbers[is_owing]]

        spread_changes = np.pad(self.obligors.model.spread_changes, ((0, 0), (0, 1)))  # Default has a column of 0.
        starting_ratings = self.obligors.starting_ratings[obligor_numbers, None]
        return ObligorStates((ratings < default_state).astype(float), spread_changes[starting_ratings, ratings])


def _default_times(scores: Vector, default_thresholds: Vector) -> Vector:
    """When each default comes, as a share of its year: N(score) / N(threshold), with N the normal distribution.

    The lower the score, the sooner the default, which spreads defaults evenly over the year. This is the Gaussian
    copula of Li (2000), On default correlation: a copula function approach.
    """
    from scipy.special import ndtr

    return np.asarray(ndtr(scores.astype(float)) / ndtr(default_thresholds))


def _indicators(rows: Indices, columns: Indices, shape: tuple[int, int]) -> Any:
    """A sparse matrix with 1 at each of these places."""
    from scipy.sparse import coo_array

    return coo_array((np.ones(len(rows)), (rows, columns)), shape).tocsr()
