"""Where the issuers' ratings stand on each path, year by year.

A borrower is an issuer at one starting rating. Tables have a row for each borrower and, where it matters, a further
axis for the rating that it has reached. A borrower in default counts for nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.credit.migration import Migration, Scores
from alm_cli.scenarios.credit.ratings import listed_as


class Standing(Protocol):
    def total(self, table: Paths) -> Paths:
        """From borrower x rating x column, to column x path."""

    def alive(self, table: Matrix) -> Paths:
        """From borrower x column, to column x path."""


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
            luck = random.standard_normal((issuers.max(initial=-1) + 1, paths), np.float32)
            score = (own * luck + (common * scores.by_year[year]).astype(np.float32))[issuers]
            moved = np.flatnonzero((score < floors.take(ratings)) | (score >= ceilings.take(ratings)))
            old = ratings.take(moved)
            new = (score.take(moved)[:, None] < thresholds[old]).sum(axis=1)
            borrowers, on_paths = np.divmod(moved[new == count], paths)
            yield _Fallen(borrowers, on_paths, old[new == count], paths)
            ratings, year = ratings.copy(), year + 1
            ratings.put(moved, new)
            ratings = ratings[: np.count_nonzero(self.ends > year - 1 + MINUTE)]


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


@dataclass(frozen=True, eq=False)
class _Fallen:
    """Each default, with the rating just before it."""

    borrowers: Indices
    on_paths: Indices
    ratings: NDArray[np.int8]
    paths: int

    def total(self, table: Paths) -> Paths:
        count, size, columns = table.shape
        counts = _counts(self.on_paths, self.borrowers * size + self.ratings, (self.paths, count * size))
        return np.asarray(counts @ table.reshape(-1, columns)).T

    def alive(self, table: Matrix) -> Paths:
        return np.asarray(_counts(self.on_paths, self.borrowers, (self.paths, len(table))) @ table).T


def _counts(rows: Indices, columns: Indices, shape: tuple[int, int]) -> Any:
    from scipy.sparse import coo_array

    return coo_array((np.ones(len(rows)), (rows, columns)), shape).tocsr()
