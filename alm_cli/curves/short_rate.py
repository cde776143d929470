"""The curves that the Vasicek and CIR short-rate models imply."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from math import sqrt
from typing import Self

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.decay import annuity, annuity_integral, annuity_product_integral


@dataclass(frozen=True)
class ShortRateCurve(Curve):
    """Bond prices exp(intercept - slope x short rate), when the rate reverts to `mean`."""

    mean_reversion: float
    mean: float
    volatility: float
    initial_rate: float

    @abstractmethod
    def intercept_and_slope(self, terms: Vector) -> tuple[Vector, Vector]: ...

    def log_discount(self, times: Vector) -> Vector:
        intercept, slope = self.intercept_and_slope(times)
        return intercept - slope * self.initial_rate

    def discount(self, times: Vector) -> Vector:
        return np.exp(self.log_discount(times))

    def with_mean_fitted(self, curve: Curve, terms: Vector) -> Self:
        """The mean that brings zero rates closest to the curve's (Djehiche and Horfelt 2004, eq. 6.3).

        Zero rates are linear in the mean, so least squares has a closed form.
        """
        rates = self.zero_rate(terms)
        per_unit = replace(self, mean=self.mean + 1).zero_rate(terms) - rates
        if per_unit.max() < 1e-8:  # Without mean reversion, the mean has no bearing on prices.
            return self
        return replace(
            self, mean=self.mean + float(per_unit @ (curve.zero_rate(terms) - rates) / (per_unit @ per_unit))
        )


class VasicekCurve(ShortRateCurve):
    """Djehiche and Horfelt (2004), eq. 3.11, written without division by the mean reversion."""

    def intercept_and_slope(self, terms: Vector) -> tuple[Vector, Vector]:
        speed = self.mean_reversion
        convexity = self.volatility**2 / 2 * annuity_product_integral(speed, speed, terms)
        return convexity - speed * self.mean * annuity_integral(speed, terms), annuity(speed, terms)


class CirCurve(ShortRateCurve):
    """Cox, Ingersoll and Ross's bond price, written without division by the volatility."""

    def intercept_and_slope(self, terms: Vector) -> tuple[Vector, Vector]:
        speed = self.mean_reversion
        root = sqrt(speed**2 + 2 * self.volatility**2)
        if root == 0:
            return np.zeros_like(terms), terms
        excess = max(self.volatility**2 / (root + speed), 1e-150)
        decay = annuity(root, terms)
        slope_integral_share = terms + np.log1p(-excess * decay) / excess
        return -2 * speed * self.mean / (root + speed) * slope_integral_share, decay / (1 - excess * decay)
