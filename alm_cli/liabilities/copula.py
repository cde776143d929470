"""The dependence between blocks' process risks: a normal copula on their totals.

Calibrated lines share part of their error already. A pair keeps that, whatever else is correlated with it.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.liabilities.liability import SystemicError
from alm_cli.liabilities.outgo import Outgo, SamplingContext
from alm_cli.scenarios.correlations import correlation_matrix, triangular_root
from alm_cli.scenarios.market import Draws

Pairs = Mapping[frozenset[str], float]
Reordering = Callable[[Outgo, Vector], Outgo]
"""Reorders a block's samples, given their totals."""


def stream_of(name: str) -> str:
    """The name of a block's random numbers."""
    return f"liability {name}"


def shared_correlations(lines: Mapping[str, SystemicError]) -> dict[frozenset[str], float]:
    """The correlation that each pair of lines has through its systemic error."""
    return {frozenset((a, b)): (lines[a].shared * lines[b].shared) ** 0.5 for a, b in combinations(lines, 2)}


def in_effect(stated: Pairs, shared: Pairs) -> dict[frozenset[str], float]:
    """A correlation that is stated between two lines stands in place of what they share. One of nil is not stated."""
    return {**shared, **{pair: value for pair, value in stated.items() if value}}


class Copula:
    """Lines that share error draw their normals jointly. Other correlated blocks are reordered to rank with them."""

    def __init__(self, stated: Pairs, lines: Mapping[str, SystemicError], context: SamplingContext) -> None:
        named = {name for pair, value in stated.items() if value for name in pair}
        shared = shared_correlations(lines)
        pairs = in_effect(stated, shared)
        # Reordering totals serves the whole run-off alike, but would weaken the lines' correlation over one year.
        can_reorder = context.revaluation_date is None and all(stated.get(pair) for pair in shared)
        self._lines = dict(sorted(lines.items())) if shared and named & lines.keys() and not can_reorder else {}
        self.reordered = sorted(named - self._lines.keys())
        self._context = context
        self._root = triangular_root(correlation_matrix([*self._lines, *self.reordered], pairs))
        self._own_root = triangular_root(correlation_matrix(list(self._lines), shared))

    def context_of(self, name: str) -> SamplingContext:
        if name in self._lines:
            return replace(self._context, joint_normals=partial(self._joint_normal, list(self._lines).index(name)))
        if name in self.reordered:
            return replace(self._context, is_reordered=True, needs_run_off=True)
        return self._context

    def _independent(self, draws: Draws, stage: str) -> Matrix:
        """The lines' own normals for a stage, with what they share taken out."""
        normals = np.array([line.normal(draws, stream_of(name), stage) for name, line in self._lines.items()])
        return np.asarray(np.linalg.pinv(self._own_root) @ normals)

    def _joint_normal(self, row: int, draws: Draws, stage: str) -> Vector:
        return np.asarray(self._root[row, : len(self._lines)] @ self._independent(draws, stage))

    def reorderings(self, draws: Draws) -> dict[str, Reordering]:
        if not self.reordered:
            return {}
        noise = np.array([draws.generator(f"rank of {name}").standard_normal(draws.paths) for name in self.reordered])
        rows = self._root[len(self._lines) :]
        if not self._lines:
            return {
                name: partial(_reordered, _ranks(row)) for name, row in zip(self.reordered, rows @ noise, strict=True)
            }
        scores = rows @ np.vstack([self._lines_scores(draws), noise])
        return {name: partial(_reordered, _quantiles(row)) for name, row in zip(self.reordered, scores, strict=True)}

    def _lines_scores(self, draws: Draws) -> Matrix:
        """Independent normals that stand for the lines' totals. Each stage counts by its mean share of the variance."""
        stages = [line.stages for line in self._lines.values()]
        shares = {stage: np.mean([own[stage] for own in stages]) for stage in stages[0]}
        parts = (np.sqrt(share) * self._independent(draws, stage) for stage, share in shares.items())
        return np.asarray(sum(parts))


def _ranks(scores: Vector) -> Indices:
    return np.argsort(np.argsort(scores))


def _quantiles(scores: Vector) -> Indices:
    """Each score's rank under the normal distribution. Unlike its rank among the paths, that suits weighted paths."""
    from scipy.special import ndtr

    return np.asarray(np.minimum(ndtr(scores) * len(scores), len(scores) - 1), np.intp)


def _reordered(ranks: Indices, outgo: Outgo, totals: Vector) -> Outgo:
    """Gives each path the sample whose total has that path's rank."""
    if outgo.paid.shape[1] == 1:
        return outgo
    chosen = np.argsort(totals, kind="stable")[ranks]
    return Outgo(outgo.paid[:, chosen], outgo.reestimated[:, chosen], outgo.systematic)
