"""The dependence between blocks' process risks: a normal copula on their totals.

Each block is sampled on its own. Its samples are then reordered so that their totals rank as correlated normal scores
do, which leaves the block's own distribution as it was. The idea is that of Iman and Conover (1982), "A
distribution-free approach to inducing rank correlation among input variables".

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
from alm_cli.scenarios.draws import Draws

PairCorrelations = Mapping[frozenset[str], float]
"""A correlation for each of some pairs of blocks."""
Reordering = Callable[[Outgo, Vector], Outgo]
"""A function that reorders a block's samples, given their totals."""


def stream_of(name: str) -> str:
    """The name of a block's random numbers."""
    return f"liability {name}"


def systemic_correlations(lines: Mapping[str, SystemicError]) -> dict[frozenset[str], float]:
    """The correlation that each pair of lines has through its systemic error: sqrt(c1 x c2) of their common shares."""
    return {
        frozenset((first, second)): (lines[first].common_share * lines[second].common_share) ** 0.5
        for first, second in combinations(lines, 2)
    }


def effective_correlations(specified: PairCorrelations, systemic: PairCorrelations) -> dict[frozenset[str], float]:
    """The correlations that apply. One that the spec gives replaces a pair's systemic one, unless it is zero."""
    non_zero = {pair: correlation for pair, correlation in specified.items() if correlation}
    return {**systemic, **non_zero}


class Copula:
    """The joining of correlated blocks.

    Lines that share error draw their normals jointly. Other correlated blocks are reordered to rank with them.
    """

    reordered_blocks: list[str]
    """The names of the blocks whose samples are reordered."""

    def __init__(
        self, specified: PairCorrelations, lines: Mapping[str, SystemicError], context: SamplingContext
    ) -> None:
        """`specified` has the spec's correlations, and `lines` the error of each line that shares part of it."""
        correlated_blocks = {name for pair, correlation in specified.items() if correlation for name in pair}
        systemic = systemic_correlations(lines)

        # Reordering totals serves the whole run-off alike, but would weaken the lines' correlation over one year.
        can_reorder_lines = context.revaluation_date is None and all(specified.get(pair) for pair in systemic)
        has_correlated_line = bool(correlated_blocks & lines.keys())
        self._joint_lines: dict[str, SystemicError] = {}
        if systemic and has_correlated_line and not can_reorder_lines:
            self._joint_lines = {name: lines[name] for name in sorted(lines)}
        self.reordered_blocks = sorted(correlated_blocks - self._joint_lines.keys())
        self._context = context

        # Each root L is lower triangular, with L L' the correlation matrix. The joint lines come first.
        names = [*self._joint_lines, *self.reordered_blocks]
        self._root = triangular_root(correlation_matrix(names, effective_correlations(specified, systemic)))
        self._systemic_root = triangular_root(correlation_matrix(list(self._joint_lines), systemic))

    def context_of(self, name: str) -> SamplingContext:
        """The context in which one block must be sampled, for the copula to join it to the others."""
        if name in self._joint_lines:
            row = list(self._joint_lines).index(name)
            return replace(self._context, joint_normals=partial(self._joint_normal, row))
        if name in self.reordered_blocks:
            return replace(self._context, is_reordered=True, needs_run_off=True)
        return self._context

    def _independent_normals(self, draws: Draws, stage: str) -> Matrix:
        """The joint lines' own normals for a stage, with what they share taken out. There is a row for each line."""
        normals = [line.stage_normal(draws, stream_of(name), stage) for name, line in self._joint_lines.items()]
        return np.asarray(np.linalg.pinv(self._systemic_root) @ np.array(normals))

    def _joint_normal(self, row: int, draws: Draws, stage: str) -> Vector:
        """One joint line's normal for a stage, with the correlations that apply."""
        loadings = self._root[row, : len(self._joint_lines)]
        return np.asarray(loadings @ self._independent_normals(draws, stage))

    def reorderings(self, draws: Draws) -> dict[str, Reordering]:
        """The reordering of each block that has one, for a batch of paths."""
        if not self.reordered_blocks:
            return {}
        generators = [draws.generator(f"rank of {name}") for name in self.reordered_blocks]
        normals = np.array([generator.standard_normal(draws.paths) for generator in generators])
        loadings = self._root[len(self._joint_lines) :]

        if self._joint_lines:
            scores = loadings @ np.vstack([self._normals_of_line_totals(draws), normals])
            ranks = [_ranks_in_distribution(block_scores) for block_scores in scores]
        else:
            ranks = [_ranks_among_paths(block_scores) for block_scores in loadings @ normals]
        return {
            name: partial(_reorder, block_ranks) for name, block_ranks in zip(self.reordered_blocks, ranks, strict=True)
        }

    def _normals_of_line_totals(self, draws: Draws) -> Matrix:
        """Independent normals that stand for the lines' totals. Each stage counts by its mean share of the variance."""
        shares_by_line = [line.stage_shares for line in self._joint_lines.values()]
        weighted_normals = []
        for stage in shares_by_line[0]:
            mean_share = np.mean([shares[stage] for shares in shares_by_line])
            weighted_normals.append(np.sqrt(mean_share) * self._independent_normals(draws, stage))
        return np.asarray(sum(weighted_normals))


def _ranks_among_paths(scores: Vector) -> Indices:
    return np.argsort(np.argsort(scores))


def _ranks_in_distribution(scores: Vector) -> Indices:
    """Each score's rank under the normal distribution. Unlike its rank among the paths, that suits weighted paths."""
    from scipy.special import ndtr

    paths = len(scores)
    return np.asarray(np.minimum(ndtr(scores) * paths, paths - 1), np.intp)


def _reorder(ranks: Indices, outgo: Outgo, totals: Vector) -> Outgo:
    """Gives each path the sample whose total has that path's rank."""
    if outgo.paid.shape[1] == 1:
        return outgo
    samples = np.argsort(totals, kind="stable")[ranks]
    return Outgo(paid=outgo.paid[:, samples], reestimated=outgo.reestimated[:, samples], systematic=outgo.systematic)
