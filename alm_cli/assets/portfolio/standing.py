"""Where the issuers' ratings stand on each path, year by year.

A borrower is an issuer at one starting rating. Tables have a row for each borrower and, where it matters, a further
axis for the rating that it has reached. A borrower in default counts for nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.assets.portfolio.bonds import Bond, Payments
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.credit.migration import Migration, Scores, year_ends
from alm_cli.scenarios.credit.ratings import listed_as


class Standing(Protocol):
    def total(self, table: Paths) -> Paths:
        """From borrower x rating x column, to column x path."""

    def alive(self, table: Matrix) -> Paths:
        """From borrower x column, to column x path."""

    def of_each(self, borrowers: Indices) -> tuple[Paths, Paths]:
        """For each of these borrowers and each path: whether it counts, and what its rating has added to its spread."""


class Defaults(Standing, Protocol):
    """The borrowers that default in one year, at the ratings that they had in it."""

    def before(self, share: float) -> Standing:
        """The borrowers that have failed by the time that this share of the year has passed."""


class CreditYear(NamedTuple):
    """The grid points from one year's end to the next. The first point's payments belong to the year before."""

    points: range
    times: Vector
    """Of the whole grid."""
    is_whole: bool
    """False if the paths end before the year does."""
    held: Standing | None
    defaults: Defaults | None

    def share_passed(self, point: int) -> float:
        return min(float(self.times[point] - self.times[self.points.start]), 1.0)


def credit_years(times: Vector, borrowers: "Borrowers | None", scores: Scores | None) -> Iterator[CreditYear]:
    """Each year that the paths reach. With no borrowers, nobody can default."""
    ends = year_ends(times).tolist()
    standings = borrowers.years(scores) if borrowers else None
    for number, (start, end) in enumerate(zip(ends, [*ends[1:], len(times) - 1], strict=True)):
        is_whole = number + 1 < len(ends)
        held: Any = next(standings) if standings else None
        defaults: Any = next(standings) if standings and (is_whole or end > start) else None
        yield CreditYear(range(start, end + 1), times, is_whole, held, defaults)


@dataclass(frozen=True, eq=False)
class Borrowers:
    """Issuers, and borrowers, are in order of their last payment, latest first. So those still owing come first."""

    model: Migration
    numbers: dict[tuple[str, str], int]
    """By issuer and rating."""
    issuers: Indices
    ratings: Indices
    ends: Vector

    @classmethod
    def of(cls, bonds: Sequence[Bond], model: Migration) -> "Borrowers":
        assert model.transitions
        ends, listed = dict[tuple[str, str], float](), model.transitions.ratings
        for bond in (bond for bond in bonds if bond.is_risky):
            key = bond.issuer, bond.rating
            ends[key] = max(ends.get(key, 0.0), float(bond.fixed.times[-1]))
        keys = sorted(ends, key=lambda key: (-ends[key], key))
        issuers = {name: number for number, name in enumerate(dict.fromkeys(issuer for issuer, _ in keys))}
        return cls(
            model,
            {key: number for number, key in enumerate(keys)},
            np.array([issuers[issuer] for issuer, _ in keys]),
            np.array([listed.index(listed_as(rating, listed) or rating) for _, rating in keys]),
            np.array([ends[key] for key in keys]),
        )

    def of_bonds(self, bonds: Sequence[Bond]) -> Indices:
        """The number of each bond's borrower. A government's bond has none, and is given the first."""
        return np.array([self.numbers.get((bond.issuer, bond.rating), 0) for bond in bonds])

    def expected_shares(self, bonds: Sequence[Bond], payments: Payments) -> Vector:
        """The share of each payment that defaults are expected to leave.

        A recovery is a share of market value, so it stands as a share of every later payment.
        """
        assert self.model.transitions
        matrix = self.model.transitions.matrix
        times = payments.times
        starts = self.ratings[self.of_bonds(bonds)][payments.bond]
        spreads = np.array([bond.spread for bond in bonds])[payments.bond]
        is_last = payments.are_last(bonds)
        shares = np.ones(len(times))
        reached = np.eye(len(matrix))
        for year in range(1, int(times.max() + MINUTE) + 2):
            failing = reached * matrix[:, -1]
            repaid = np.flatnonzero(is_last & (times > year - 1 + MINUTE) & (times < year - MINUTE))
            exposed = times[repaid] - (year - 1)
            shares[repaid] -= exposed * failing.sum(axis=1)[starts[repaid]] * (1 - self.model.recovery)
            later = np.flatnonzero(times >= year - MINUTE)
            at_ratings = spreads[later, None] + self.model.spread_changes[starts[later]]
            recovered = self.model.recovery * np.exp(-at_ratings * (times[later, None] - year))
            shares[later] -= (failing[starts[later]] * (1 - recovered)).sum(axis=1)
            reached = reached @ matrix[:, :-1]
        return shares

    @property
    def rating_count(self) -> int:
        return len(self.model.spread_changes)

    def years(self, scores: Scores | None) -> Iterator[Standing]:
        """Those that stand through the first year, then those of them that default at its end, and so on."""
        return self._drawn(scores) if scores and scores.draws else self._averaged(scores)

    def _averaged(self, scores: Scores | None) -> Iterator[Standing]:
        """Over the issuers' own scores and, if there are no others, over Z too."""
        assert self.model.transitions
        shares, year = np.eye(self.rating_count)[None], 0
        while True:
            yield _Shares(self, shares)
            matrices = self.model.given_score(scores.by_year[year]) if scores else self.model.transitions.matrix[None]
            yield _Shares(self, shares * matrices[:, None, :, -1])
            shares, year = shares @ matrices[:, :, :-1], year + 1

    def _drawn(self, scores: Scores) -> Iterator[Standing]:
        assert self.model.transitions
        assert scores.draws
        thresholds, paths, count = self.model.transitions.thresholds, scores.draws.paths, self.rating_count
        floors = np.append(np.diagonal(thresholds), -np.inf).astype(np.float32)
        ceilings = np.concatenate([[np.inf], np.diagonal(thresholds, -1), [np.inf]]).astype(np.float32)
        common, own = self.model.correlation**0.5, (1 - self.model.correlation) ** 0.5
        ratings, year = np.repeat(self.ratings[:, None].astype(np.int8), paths, axis=1), 0
        while True:
            yield _Drawn(self, ratings)
            random = scores.draws.generator(f"issuers in year {year + 1}")
            issuers = self.issuers[: len(ratings)]
            own_scores = random.standard_normal((issuers.max(initial=-1) + 1, paths), np.float32)
            score = (own * own_scores + (common * scores.by_year[year]).astype(np.float32))[issuers]
            moved = np.flatnonzero((score < floors.take(ratings)) | (score >= ceilings.take(ratings)))
            old = ratings.take(moved)
            new = (score.take(moved)[:, None] < thresholds[old]).sum(axis=1)
            borrowers, on_paths = np.divmod(moved[new == count], paths)
            failed = new == count
            yield _Fallen(
                borrowers, on_paths, old[failed], _timing(score.take(moved[failed]), thresholds[old[failed], -1]), paths
            )
            ratings, year = ratings.copy(), year + 1
            ratings.put(moved, new)
            ratings = ratings[: np.count_nonzero(self.ends > year - 1 + MINUTE)]


def _timing(scores: Vector, thresholds: Vector) -> Vector:
    """When in its year each default comes. The lower the score the sooner, which spreads them evenly (Li 2000)."""
    from scipy.special import ndtr

    return np.asarray(ndtr(scores.astype(float)) / ndtr(thresholds))


@dataclass(frozen=True, eq=False)
class _Shares:
    borrowers: Borrowers
    shares: Paths
    """By path, starting rating and rating reached."""

    def _by_start(self, table: Paths) -> Paths:
        return np.tensordot(np.eye(self.borrowers.rating_count)[self.borrowers.ratings], table, (0, 0))

    def total(self, table: Paths) -> Paths:
        return np.tensordot(self._by_start(table), self.shares, ((0, 1), (1, 2)))

    def alive(self, table: Matrix) -> Paths:
        return np.tensordot(self._by_start(table), self.shares.sum(axis=2), (0, 1))

    def of_each(self, borrowers: Indices) -> tuple[Paths, Paths]:
        counted = self.shares.sum(axis=2)
        changes = (self.shares * self.borrowers.model.spread_changes).sum(axis=2) / np.maximum(counted, 1e-300)
        starts = self.borrowers.ratings[borrowers]
        return counted.T[starts], changes.T[starts]

    def before(self, share: float) -> Standing:
        return _Shares(self.borrowers, share * self.shares)


@dataclass(frozen=True, eq=False)
class _Drawn:
    borrowers: Borrowers
    ratings: NDArray[np.int8]
    """By path, for the borrowers that still owe. One past the last is default."""

    @cached_property
    def _changes(self) -> Any:
        """Most borrowers are where they started, so only the others are added up for each path."""
        size, (owing, paths) = self.borrowers.rating_count + 1, self.ratings.shape
        changed = np.flatnonzero(self.ratings != self.borrowers.ratings[:owing, None].astype(np.int8))
        borrowers, on_paths = np.divmod(changed, paths)
        return _counts(on_paths, borrowers * size + self.ratings.take(changed), (paths, owing * size))

    def total(self, table: Paths) -> Paths:
        owing = len(self.ratings)
        start = table[np.arange(owing), self.borrowers.ratings[:owing]]
        if not self._changes.nnz:
            return np.asarray(start.sum(axis=0)[:, None])
        gains = np.concatenate([table[:owing] - start[:, None], -start[:, None]], axis=1)
        return np.asarray(start.sum(axis=0) + self._changes @ gains.reshape(-1, table.shape[2])).T

    def alive(self, table: Matrix) -> Paths:
        owing = table[: len(self.ratings)]
        if not self._changes.nnz:
            return np.asarray(owing.sum(axis=0)[:, None])
        return np.asarray(owing.T @ (self.ratings < self.borrowers.rating_count).astype(float))

    def of_each(self, borrowers: Indices) -> tuple[Paths, Paths]:
        """A borrower that owes nothing more is not followed, so it does not count."""
        is_owing = borrowers < len(self.ratings)
        reached = np.full((len(borrowers), self.ratings.shape[1]), self.borrowers.rating_count)
        reached[is_owing] = self.ratings[borrowers[is_owing]]
        changes = np.pad(self.borrowers.model.spread_changes, ((0, 0), (0, 1)))
        starts = self.borrowers.ratings[borrowers, None]
        return (reached < self.borrowers.rating_count).astype(float), changes[starts, reached]


@dataclass(frozen=True, eq=False)
class _Fallen:
    """Each default, with the rating just before it."""

    borrowers: Indices
    on_paths: Indices
    ratings: NDArray[np.int8]
    timing: Vector
    """The share of the year that has passed."""
    paths: int

    def before(self, share: float) -> Standing:
        early = self.timing < share
        return _Fallen(self.borrowers[early], self.on_paths[early], self.ratings[early], self.timing[early], self.paths)

    def of_each(self, borrowers: Indices) -> tuple[Paths, Paths]:
        failed = np.zeros((max(borrowers.max(), self.borrowers.max(initial=0)) + 1, self.paths))
        failed[self.borrowers, self.on_paths] = 1
        return failed[borrowers], np.zeros((len(borrowers), 1))

    def total(self, table: Paths) -> Paths:
        count, size, columns = table.shape
        counts = _counts(self.on_paths, self.borrowers * size + self.ratings, (self.paths, count * size))
        return np.asarray(counts @ table.reshape(-1, columns)).T

    def alive(self, table: Matrix) -> Paths:
        return np.asarray(_counts(self.on_paths, self.borrowers, (self.paths, len(table))) @ table).T


def _counts(rows: Indices, columns: Indices, shape: tuple[int, int]) -> Any:
    from scipy.sparse import coo_array

    return coo_array((np.ones(len(rows)), (rows, columns)), shape).tocsr()
