"""The curves that the Vasicek and CIR short-rate models imply.

The formulas write k for the mean reversion, m for the mean and s for the volatility.
"""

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
    """The bond prices P(t) = exp(A(t) - B(t) r) of a model whose short rate r reverts to `mean`."""

    mean_reversion: float
    mean: float
    volatility: float
    initial_rate: float

    @abstractmethod
    def intercept_and_slope(self, terms: Vector) -> tuple[Vector, Vector]:
        """A(t) and B(t) for each term."""

    def log_discount(self, times: Vector) -> Vector:
        intercept, slope = self.intercept_and_slope(times)
        return intercept - slope * self.initial_rate

    def discount(self, times: Vector) -> Vector:
        return np.exp(self.log_discount(times))

    def with_mean_fitted(self, curve: Curve, terms: Vector) -> Self:
        """The model with the mean that brings its zero rates closest to a curve's (Djehiche and Horfelt 2004, eq. 6.3).

        Zero rates are linear in the mean, so least squares has a closed form.
        """
        model_rates = self.zero_rate(terms)
        sensitivities = replace(self, mean=self.mean + 1).zero_rate(terms) - model_rates
        if sensitivities.max() < 1e-8:  # Without mean reversion, the mean has no bearing on prices.
            return self
        gaps = curve.zero_rate(terms) - model_rates
        change_in_mean = float(sensitivities @ gaps / (sensitivities @ sensitivities))
        return replace(self, mean=self.mean + change_in_mean)


class VasicekCurve(ShortRateCurve):
    """The curve of Vasicek's model, dr = k (m - r) dt + s dW.

        B(t) = (1 - exp(-k t)) / k
        A(t) = s^2 / 2 x the integral of B^2 - k m x the integral of B

    The integrals run from 0 to t. This is Djehiche and Horfelt (2004), eq. 3.11, written without division by k.
    """

    def intercept_and_slope(self, terms: Vector) -> tuple[Vector, Vector]:
        speed = self.mean_reversion
        convexity = self.volatility**2 / 2 * annuity_product_integral(speed, speed, terms)
        intercept = convexity - speed * self.mean * annuity_integral(speed, terms)
        return intercept, annuity(speed, terms)


class CirCurve(ShortRateCurve):
    """The curve of the CIR model, dr = k (m - r) dt + s sqrt(r) dW.

    With gamma = sqrt(k^2 + 2 s^2), the half gap e = (gamma - k) / 2 and b(t) = (1 - exp(-gamma t)) / gamma:

        B(t) = b / (1 - e b)
        A(t) = -2 k m / (gamma + k) x (t + log(1 - e b) / e)

    This is the bond price of Cox, Ingersoll and Ross (1985), "A theory of the term structure of interest rates",
    rearranged to stay accurate as the volatility goes to zero.
    """

    def intercept_and_slope(self, terms: Vector) -> tuple[Vector, Vector]:
        """A(t) and B(t). The half gap is worked out as s^2 / (gamma + k), which does not cancel."""
        speed = self.mean_reversion
        gamma = sqrt(speed**2 + 2 * self.volatility**2)
        if gamma == 0:
            return np.zeros_like(terms), terms

        half_gap = max(self.volatility**2 / (gamma + speed), 1e-150)
        annuities = annuity(gamma, terms)
        long_rate = 2 * speed * self.mean / (gamma + speed)
        intercept = -long_rate * (terms + np.log1p(-half_gap * annuities) / half_gap)
        slope = annuities / (1 - half_gap * annuities)
        return intercept, slope
