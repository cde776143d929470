"""Stratified and importance sampling along the few directions in which the figures move most.

A batch's normals are drawn as usual. Their coordinates along those directions are then replaced by ones spread evenly
over a mixture of normal distributions: the true one, and one about each tail. A path's weight is the true density
over the mixture's (Owen and Zhou 2000), so no choice of directions can bias a figure, and no weight is large.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector

MOST_DIRECTIONS = 6
_LOG_ODDS_STEP, _ROWS_AT_ONCE = 0.01, 2000
_LATTICE_STEPS = np.array([(5**0.5 - 1) / 2, 2**0.5, 3**0.5, 13**0.5 / 2, 7**0.5])
"""Multiples of these irrationals fill the unit cube evenly."""


@dataclass(frozen=True, eq=False)
class Component:
    """A normal distribution that differs from the standard one along one unit vector."""

    share: float
    direction: Vector
    mean: float = 0.0
    deviation: float = 1.0

    def place(self, scores: Paths) -> Paths:
        """From standard normals. The first, which is stratified, goes along the direction."""
        side = 1.0 if self.direction[0] > -0.5 else -1.0
        mirror = side * self.direction + np.eye(len(scores))[0]
        turn = side * (np.outer(mirror, mirror) / mirror[0] - np.eye(len(scores)))
        points: Paths = turn @ np.vstack([self.mean + self.deviation * scores[0], scores[1:]])
        return points

    def density(self, points: Paths) -> Vector:
        """As a multiple of the standard normal's."""
        along = self.direction @ points
        ratio: Vector = np.exp((along**2 - ((along - self.mean) / self.deviation) ** 2) / 2) / self.deviation
        return ratio


@dataclass(frozen=True, eq=False)
class Design:
    basis: Mapping[str, Matrix]
    """Orthonormal directions, a column each, split by source of risk: a row for each of the source's normals."""
    components: Sequence[Component]
    replicate_size: int

    def steer(self, shocks: Mapping[str, Paths], random: np.random.Generator) -> Vector:
        """Changes each source's independent normals in place, and gives the paths' weights."""
        drawn: Paths = np.sum([basis.T @ shocks[source] for source, basis in self.basis.items()], axis=0)
        points = self._points(len(drawn), drawn.shape[1], random)
        for source, basis in self.basis.items():
            for start in range(0, len(basis), _ROWS_AT_ONCE):
                rows = slice(start, start + _ROWS_AT_ONCE)
                shocks[source][rows] += np.dot(basis[rows], points - drawn)
        return 1 / sum((part.share * part.density(points) for part in self.components), np.zeros(drawn.shape[1]))

    def _points(self, dimensions: int, paths: int, random: np.random.Generator) -> Paths:
        sizes = np.diff(np.arange(0, paths, self.replicate_size), append=paths)
        uniforms = np.hstack([_replicate(dimensions, size, random) for size in sizes.tolist()])
        edges = np.cumsum([0, *(part.share for part in self.components)])
        chosen = np.searchsorted(edges[1:-1], uniforms[0])
        uniforms[0] = (uniforms[0] - edges[chosen]) / np.diff(edges)[chosen]
        points = normal_scores(uniforms)
        for number, part in enumerate(self.components):
            points[:, chosen == number] = part.place(points[:, chosen == number])
        return points


def _replicate(dimensions: int, size: int, random: np.random.Generator) -> Paths:
    """Uniforms, in random order: one in each of `size` strata, and a lattice in the further dimensions.

    The strata are shifted at random too. A threshold on the edge of a fixed stratum would show no error at all.
    """
    order = random.permutation(size)
    evenly = np.vstack([(order + random.random(size)) / size, np.outer(_LATTICE_STEPS[: dimensions - 1], order)])
    shifted = evenly + random.random((dimensions, 1))
    uniforms: Paths = shifted - np.floor(shifted)
    return uniforms


def normal_scores(probabilities: Matrix) -> Matrix:
    """The normal quantiles, to 1e-6, from a table by log odds. Importing SciPy's would take longer than a short run."""
    tail = np.maximum(np.minimum(probabilities, 1 - probabilities), 1e-16)
    position = np.log(1 / tail - 1) / _LOG_ODDS_STEP
    table, row = _score_table(), position.astype(np.intp)
    return np.copysign(table[row] + (position - row) * (table[row + 1] - table[row]), probabilities - 0.5)


@cache
def _score_table() -> Vector:
    return -np.array([*map(NormalDist().inv_cdf, (1 / (1 + np.exp(np.arange(0, 37, _LOG_ODDS_STEP)))).tolist())])
