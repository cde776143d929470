"""Log-linear discount factors: forward rates are level between nodes."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve


@dataclass(frozen=True, eq=False)
class LogLinearCurve(Curve):
    """Beyond the last node, the last forward rate carries on (Taylor 1990, section 4.2)."""

    terms: Vector
    log_discounts: Vector

    def discount(self, times: Vector) -> Vector:
        terms, logs = np.append(0.0, self.terms), np.append(0.0, self.log_discounts)
        last_slope = (logs[-1] - logs[-2]) / (terms[-1] - terms[-2])
        factors: Vector = np.exp(np.interp(times, terms, logs) + last_slope * np.maximum(times - terms[-1], 0))
        return factors
