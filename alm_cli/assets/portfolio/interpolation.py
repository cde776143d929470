"""Chebyshev interpolation, by which thousands of bonds are valued on every path at the cost of a few.

A path's discount factor over the forward one is smooth in the term, and a bond's value is smooth in the multiple of
spreads. Each is found at a few nodes and interpolated. So the sums over bonds are made once, at the nodes, for all
paths.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector

_TERM_NODE_COUNT = 16
_SHORTEST_TERM_RANGE = 0.01
_NARROWEST_HALF_WIDTH = 2.5
_LARGEST_LOG_MULTIPLE = 12
_TINY_GAP = 1e-100
"""The gap that is used for a value that is exactly on a node, so that this node takes all the weight."""


@dataclass(frozen=True)
class ChebyshevNodes:
    """The n Chebyshev points of the first kind on an interval.

    They are x(j) = middle + half-width x cos(a(j)), where a(j) = (j + 1/2) pi / n for j from 0 to n - 1.
    """

    low: float
    high: float
    count: int

    @cached_property
    def _angles(self) -> Vector:
        return (np.arange(self.count) + 0.5) * np.pi / self.count

    @property
    def positions(self) -> Vector:
        middle = (self.low + self.high) / 2
        half_width = (self.high - self.low) / 2
        return middle + half_width * np.cos(self._angles)

    def weights(self, values: Vector) -> Matrix:
        """The weights that interpolate a function from the nodes to these values, as node x value.

        At x, the weight of node j is in proportion to (-1)^j sin(a(j)) / (x - x(j)), and the weights sum to 1. See
        Berrut and Trefethen (2004), Barycentric Lagrange interpolation.
        """
        gaps = values - self.positions[:, None]
        gaps[gaps == 0] = _TINY_GAP
        numerators = (-1.0) ** np.arange(self.count) * np.sin(self._angles)
        weights = np.divide(numerators[:, None], gaps, out=gaps)
        weights /= weights.sum(axis=0)
        return np.asarray(weights)


def term_nodes(longest_term: float) -> ChebyshevNodes:
    """Nodes in log(1 + term), which puts more of them at the short end, where a quick reversion bends prices."""
    high = np.log1p(max(longest_term, _SHORTEST_TERM_RANGE))
    return ChebyshevNodes(0.0, float(high), _TERM_NODE_COUNT)


def spread_nodes(log_multiples: Paths | None) -> ChebyshevNodes:
    """Nodes in the logarithm of the multiple of spreads. Spreads that cannot move need only one, at a multiple of 1.

    The range grows in whole steps, so that most batches of paths share one. It has three nodes to each unit, and three
    more.
    """
    if log_multiples is None:
        return ChebyshevNodes(0.0, 0.0, 1)
    largest = float(abs(log_multiples).max())
    shortfall = min(largest, _LARGEST_LOG_MULTIPLE) - _NARROWEST_HALF_WIDTH
    extra_steps = max(ceil(shortfall), 0)
    half_width = _NARROWEST_HALF_WIDTH + extra_steps
    return ChebyshevNodes(-half_width, half_width, int(6 * half_width) + 3)
