"""A natural cubic spline through the log discount factors, which makes forward rates smooth."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve


class CubicSplineCurve(Curve):
    def __init__(self, terms: Vector, log_discounts: Vector) -> None:
        from scipy.interpolate import CubicSpline

        self._last = terms[-1]
        self._spline = CubicSpline(np.append(0.0, terms), np.append(0.0, log_discounts), bc_type="natural")

    def discount(self, times: Vector) -> Vector:
        within = np.minimum(times, self._last)
        factors: Vector = np.exp(self._spline(within) + self._spline(self._last, 1) * (times - within))
        return factors
