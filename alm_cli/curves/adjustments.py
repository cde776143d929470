"""A spread, as a change to a curve's zero rates."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Compounding, Curve, log_growth


@dataclass(frozen=True, eq=False)
class SpreadCurve(Curve):
    """The spread is linear between its terms and level beyond them."""

    curve: Curve
    terms: Vector
    spreads: Vector
    compounding: Compounding

    def discount(self, times: Vector) -> Vector:
        rates = self.curve.zero_rate(times, self.compounding) + np.interp(times, self.terms, self.spreads)
        return np.exp(-log_growth(rates, times, self.compounding))
