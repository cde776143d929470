"""Log-linear discount factors: forward rates are level between nodes."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve


@dataclass(frozen=True, eq=False)
class LogLinearCurve(Curve):
    """The curve whose log P(t) runs in straight lines from 0 today through the log discount factor at each node.

    Beyond the last node, the last forward rate carries on (Taylor 1990, section 4.2).
    """

    terms: Vector
    log_discounts: Vector

    def discount(self, times: Vector) -> Vector:
        terms = np.append(0.0, self.terms)
        log_discounts = np.append(0.0, self.log_discounts)
        last_slope = (log_discounts[-1] - log_discounts[-2]) / (terms[-1] - terms[-2])
        years_beyond = np.maximum(times - terms[-1], 0)
        factors: Vector = np.exp(np.interp(times, terms, log_discounts) + last_slope * years_beyond)
        return factors
