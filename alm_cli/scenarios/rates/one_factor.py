"""A short rate of one factor, and the states that a lattice needs to cover it."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.decay import annuity

NODES = 201
_DEVIATIONS = 6.0


@dataclass(frozen=True)
class Dynamics:
    """dx = speed (mean - x) dt + volatility dW, the volatility multiplied by the root of x if `square_root`."""

    speed: float
    volatility: float
    start: float = 0.0
    mean: float = 0.0
    square_root: bool = False
    real_drift: float = 0.0
    """What the real world adds to the drift. It only widens the lattice."""

    def nodes(self, years: float) -> Vector:
        span, spread = (float(annuity(speed, np.array(years))) for speed in (self.speed, 2 * self.speed))
        pull = self.speed * (self.mean - self.start)
        centres = self.start + span * np.array([0, pull, pull + self.real_drift])
        reach = _DEVIATIONS * self.volatility * sqrt(spread * (centres.max() if self.square_root else 1))
        convexity = (self.volatility * span) ** 2
        if self.square_root:
            highest = centres.max() + reach + _DEVIATIONS * self.volatility**2 * span
            nodes = np.linspace(sqrt(max(centres.min() - reach, 0)), sqrt(highest), NODES) ** 2
            nodes[np.argmin(abs(nodes - self.start))] = self.start
            return nodes
        nodes = np.linspace(centres.min() - reach - convexity, centres.max() + reach, NODES)
        shifted: Vector = nodes + self.start - nodes[np.argmin(abs(nodes - self.start))]
        return shifted
