"""The correlated Brownian motions that drive the economy's risks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector, chunks
from alm_cli.scenarios.draws import Draws


@dataclass(frozen=True, eq=False)
class Shocks:
    """The drivers of one batch of paths. A driver is a Brownian motion that a spec may correlate with others.

    Over a step of length h, driver i changes by sqrt(h) x the sum over j of L[i, j] Z[j]. L is the Cholesky factor of
    the drivers' correlation matrix, and Z[j] is a standard normal from stream j.
    """

    draws: Draws
    step_lengths: Paths
    """The length of each step in years, as a single column."""
    streams: Sequence[str]
    """The names of the independent random streams, in the order of L's columns."""
    loadings: Mapping[str, Vector]
    """Each driver's row of L, by its name."""

    def brownian(self, driver: str, volatility: float, drift: Paths) -> Paths:
        """The change drift + volatility dW over each step. `drift` is the amount for the whole step, not a rate."""
        stream_volatilities = zip(self.streams, self.loadings[driver] * volatility, strict=True)
        components = [(size, self.draws.normals(stream)) for stream, size in stream_volatilities if size]
        if not components:
            return drift

        changes = np.empty((len(self.step_lengths), self.draws.paths))
        for rows in chunks(len(self.step_lengths)):
            root_lengths = np.sqrt(self.step_lengths[rows])
            terms = (size * root_lengths * normals[rows] for size, normals in components)
            changes[rows] = sum(terms, drift[rows])
        return changes

    def correlation(self, first: str, second: str) -> float:
        """The correlation between two drivers."""
        return float(self.loadings[first] @ self.loadings[second])
