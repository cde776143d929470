"""A natural cubic spline through the log discount factors, which makes forward rates smooth."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve


class CubicSplineCurve(Curve):
    """P(t) = exp(S(t)), where S is the cubic spline through 0 today and the log discount factor at each node.

    The spline is natural: S'' is 0 at both ends. Beyond the last node T the forward rate stays level, so that
    P(t) = exp(S(T) + S'(T) (t - T)).
    """

    def __init__(self, terms: Vector, log_discounts: Vector) -> None:
        from scipy.interpolate import CubicSpline

        self._last_term = terms[-1]
        self._spline = CubicSpline(np.append(0.0, terms), np.append(0.0, log_discounts), bc_type="natural")

    def discount(self, times: Vector) -> Vector:
        capped_times = np.minimum(times, self._last_term)
        last_slope = self._spline(self._last_term, nu=1)
        factors: Vector = np.exp(self._spline(capped_times) + last_slope * (times - capped_times))
        return factors
