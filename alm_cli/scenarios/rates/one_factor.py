"""The dynamics of a one-factor short rate, and the states that a lattice needs to cover it."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.decay import annuity

NODE_COUNT = 201
"""The number of states in a lattice."""
_STANDARD_DEVIATIONS = 6.0
"""How far a lattice reaches beyond the state's mean."""


@dataclass(frozen=True)
class OneFactorDynamics:
    """The risk-neutral equation of a rate model's one state variable, from x(0) = start.

    dx = speed (mean - x) dt + volatility dW            or, with `is_square_root`,
    dx = speed (mean - x) dt + volatility sqrt(x) dW
    """

    speed: float
    volatility: float
    start: float = 0.0
    mean: float = 0.0
    is_square_root: bool = False
    real_drift: float = 0.0
    """What the real world adds to the drift. It only widens the lattice."""

    def nodes(self, years: float) -> Vector:
        """The ascending states of a lattice that lasts this many years. One of them is the starting state.

        They cover the start, and the risk-neutral and real-world means at the end, with a margin on each side.
        """
        drift_years = float(annuity(self.speed, np.array(years)))
        variance_years = float(annuity(2 * self.speed, np.array(years)))
        initial_drift = self.speed * (self.mean - self.start)
        means = self.start + drift_years * np.array([0, initial_drift, initial_drift + self.real_drift])
        if self.is_square_root:
            return self._square_root_nodes(means, drift_years, variance_years)
        return self._gaussian_nodes(means, drift_years, variance_years)

    def _gaussian_nodes(self, means: Vector, drift_years: float, variance_years: float) -> Vector:
        """Evenly spaced states. They reach further down, since discounting gives low rates more weight."""
        margin = _STANDARD_DEVIATIONS * self.volatility * sqrt(variance_years)
        convexity = (self.volatility * drift_years) ** 2
        nodes = np.linspace(means.min() - margin - convexity, means.max() + margin, NODE_COUNT)
        nearest_to_start = nodes[np.argmin(abs(nodes - self.start))]
        shifted_nodes: Vector = nodes + self.start - nearest_to_start
        return shifted_nodes

    def _square_root_nodes(self, means: Vector, drift_years: float, variance_years: float) -> Vector:
        """States whose square roots are evenly spaced. They reach further up, since the upper tail is long."""
        margin = _STANDARD_DEVIATIONS * self.volatility * sqrt(variance_years * means.max())
        lowest = max(means.min() - margin, 0)
        highest = means.max() + margin + _STANDARD_DEVIATIONS * self.volatility**2 * drift_years
        nodes = np.linspace(sqrt(lowest), sqrt(highest), NODE_COUNT) ** 2
        nodes[np.argmin(abs(nodes - self.start))] = self.start
        return nodes
