"""Stratified and importance sampling along the few directions in which the figures move most.

A batch's normals are drawn as usual. Their coordinates x along those directions are then replaced by ones spread evenly
over a mixture of normal distributions: the true one, and one shifted towards each tail. A path's weight is the true
density over the mixture's (Owen and Zhou 2000, "Safe and effective importance sampling"):

    weight(x) = p(x) / sum over components k of share_k q_k(x)

So no choice of directions can bias a figure. No weight is large either, since the true density p is among the q_k.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, chunks

MOST_DIRECTIONS = 6
_ROWS_AT_ONCE = 2000
_LATTICE_STEPS = np.array([(5**0.5 - 1) / 2, 2**0.5, 3**0.5, 13**0.5 / 2, 7**0.5])
"""Multiples of these irrationals fill the unit cube evenly."""
_SMALLEST_PROBABILITY = 1e-16
_LARGEST_LOG_ODDS = 37
"""The table of normal quantiles ends here, just past the log odds of the smallest probability."""
_LOG_ODDS_STEP = 0.01


@dataclass(frozen=True, eq=False)
class Component:
    """A part of the mixture: a normal distribution that differs from the standard one along one unit vector."""

    share: float
    """The share of the paths that are drawn from this component."""
    direction: Vector
    shift: float = 0.0
    """The mean along the direction."""
    standard_deviation: float = 1.0
    """The standard deviation along the direction."""

    def from_standard_normals(self, normals: Paths) -> Paths:
        """Points with this distribution, from standard normals with a row per dimension and a column per path.

        The first row, which is stratified, goes along the direction. A Householder reflection takes the first axis
        there, and its sign is chosen to keep the divisor away from zero.
        """
        identity = np.eye(len(normals))
        sign = 1.0 if self.direction[0] > -0.5 else -1.0
        mirror = sign * self.direction + identity[0]
        reflection = sign * (np.outer(mirror, mirror) / mirror[0] - identity)

        along_direction = self.shift + self.standard_deviation * normals[0]
        points: Paths = reflection @ np.vstack([along_direction, normals[1:]])
        return points

    def density_ratio(self, points: Paths) -> Vector:
        """The component's density at each point, as a multiple of the standard normal's.

        q / p = exp((x^2 - z^2) / 2) / sd, where x is the coordinate along the direction and z = (x - shift) / sd.
        """
        coordinates = self.direction @ points
        standardised = (coordinates - self.shift) / self.standard_deviation
        ratios: Vector = np.exp((coordinates**2 - standardised**2) / 2) / self.standard_deviation
        return ratios


@dataclass(frozen=True, eq=False)
class Design:
    """How a run samples its paths: the directions, the mixture along them, and the size of an independent replicate."""

    basis: Mapping[str, Matrix]
    """Orthonormal directions, a column each, split by source of risk: a row for each of the source's normals."""
    components: Sequence[Component]
    replicate_size: int

    def shift_normals(self, shocks: Mapping[str, Paths], generator: np.random.Generator) -> Vector:
        """Moves each source's independent normals, in place, to follow the mixture. Gives the paths' weights."""
        coordinates_by_source = [basis.T @ shocks[source] for source, basis in self.basis.items()]
        old_coordinates: Paths = np.sum(coordinates_by_source, axis=0)
        dimensions, paths = old_coordinates.shape
        new_coordinates = self._draw_from_mixture(dimensions, paths, generator)

        moves = new_coordinates - old_coordinates
        for source, basis in self.basis.items():
            for rows in chunks(len(basis), size=_ROWS_AT_ONCE):
                shocks[source][rows] += np.dot(basis[rows], moves)

        mixture_ratios = np.zeros(paths)
        for component in self.components:
            mixture_ratios += component.share * component.density_ratio(new_coordinates)
        return 1 / mixture_ratios

    def _draw_from_mixture(self, dimensions: int, paths: int, generator: np.random.Generator) -> Paths:
        """Points spread evenly over the mixture in each replicate, with a row per dimension and a column per path."""
        replicate_starts = np.arange(0, paths, self.replicate_size)
        replicate_sizes = np.diff(replicate_starts, append=paths).tolist()
        uniforms = np.hstack([_stratified_uniforms(dimensions, size, generator) for size in replicate_sizes])

        # The first uniform chooses a path's component, and is then stretched to be uniform within that component.
        edges = np.cumsum([0, *(component.share for component in self.components)])
        component_of_path = np.searchsorted(edges[1:-1], uniforms[0])
        uniforms[0] = (uniforms[0] - edges[component_of_path]) / np.diff(edges)[component_of_path]

        points = normal_scores(uniforms)
        for number, component in enumerate(self.components):
            is_in_component = component_of_path == number
            points[:, is_in_component] = component.from_standard_normals(points[:, is_in_component])
        return points


def _stratified_uniforms(dimensions: int, size: int, generator: np.random.Generator) -> Paths:
    """One replicate's uniforms, in random order: one in each of `size` strata, and a lattice in the further dimensions.

    The strata are shifted at random too. A threshold on the edge of a fixed stratum would show no error at all.
    """
    strata = generator.permutation(size)
    first_dimension = (strata + generator.random(size)) / size
    further_dimensions = np.outer(_LATTICE_STEPS[: dimensions - 1], strata)
    shifted = np.vstack([first_dimension, further_dimensions]) + generator.random((dimensions, 1))
    uniforms: Paths = shifted - np.floor(shifted)
    return uniforms


def normal_scores(probabilities: Matrix) -> Matrix:
    """The standard normal quantiles, to 1e-6, by linear interpolation in a table by log odds.

    Importing SciPy's would take longer than a short run.
    """
    tail_probabilities = np.maximum(np.minimum(probabilities, 1 - probabilities), _SMALLEST_PROBABILITY)
    positions = np.log(1 / tail_probabilities - 1) / _LOG_ODDS_STEP
    rows = positions.astype(np.intp)

    table = _score_table()
    sizes = table[rows] + (positions - rows) * (table[rows + 1] - table[rows])
    return np.copysign(sizes, probabilities - 0.5)


@cache
def _score_table() -> Vector:
    """The positive normal quantiles at evenly spaced log odds."""
    log_odds = np.arange(0, _LARGEST_LOG_ODDS, _LOG_ODDS_STEP)
    tail_probabilities = 1 / (1 + np.exp(log_odds))
    quantile = NormalDist().inv_cdf
    return -np.array([quantile(probability) for probability in tail_probabilities.tolist()])
