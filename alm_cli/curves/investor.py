"""Discount factors set by a representative investor (Taylor 1990, eq. 3.2.8 and appendix B)."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.decay import annuity, annuity_integral, annuity_product_integral


@dataclass(frozen=True)
class InvestorCurve(Curve):
    """z(t) = exp(risk_aversion C - D) / E[I(0, t)], up to the horizon, when the short rate follows Vasicek's process.

    I accumulates at the short rate. C is the covariance of log I(0, t) with log wealth, and D that with log
    I(t, horizon).
    """

    mean_reversion: float
    long_run_mean: float
    volatility: float
    initial_rate: float
    risk_aversion: float
    wealth_covariance: float
    """Per year, between shocks to the short rate and to log wealth."""
    horizon: float

    def discount(self, times: Vector) -> Vector:
        speed, variance = self.mean_reversion, self.volatility**2
        mean = self.long_run_mean * times + (self.initial_rate - self.long_run_mean) * annuity(speed, times)
        log_expected_growth = mean + variance / 2 * annuity_product_integral(speed, speed, times)
        with_wealth = self.wealth_covariance * annuity_integral(speed, times)
        with_later_growth = variance / 2 * annuity(speed, times) ** 2 * annuity(speed, self.horizon - times)
        return np.exp(self.risk_aversion * with_wealth - with_later_growth - log_expected_growth)
