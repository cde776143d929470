"""Thousands of bonds are valued on every path at the cost of a few, because their value is smooth in two things.

A path's discount factor over the forward one is smooth in the term, and a bond's value is smooth in the multiple of
spreads. Each is found at Chebyshev's points and interpolated (Berrut and Trefethen 2004), so the sums over bonds are
made once, at those points, for all paths.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector

_TERMS = 16
_NARROWEST_REACH = 2.5


@dataclass(frozen=True)
class Nodes:
    low: float
    high: float
    count: int

    @cached_property
    def _angles(self) -> Vector:
        return (np.arange(self.count) + 0.5) * np.pi / self.count

    @property
    def points(self) -> Vector:
        return (self.low + self.high) / 2 + (self.high - self.low) / 2 * np.cos(self._angles)

    def weights(self, values: Vector) -> Matrix:
        """A row for each of the points, and a column for each value."""
        gaps = values - self.points[:, None]
        gaps[gaps == 0] = 1e-100
        weights = np.divide(((-1.0) ** np.arange(self.count) * np.sin(self._angles))[:, None], gaps, out=gaps)
        weights /= weights.sum(axis=0)
        return np.asarray(weights)


def term_nodes(longest: float) -> Nodes:
    """In log(1 + term), which puts more of them at the short end, where a quick reversion bends prices."""
    return Nodes(0.0, float(np.log1p(max(longest, 0.01))), _TERMS)


def spread_nodes(log_multiples: Paths | None) -> Nodes:
    """In the multiple's logarithm. The range is rounded up, so that most batches of paths share one."""
    if log_multiples is None:
        return Nodes(0.0, 0.0, 1)
    reach = _NARROWEST_REACH + max(ceil(min(float(abs(log_multiples).max()), 12) - _NARROWEST_REACH), 0)
    return Nodes(-reach, reach, int(6 * reach) + 3)
