"""Discount factors set by a representative investor (Taylor 1990, eq. 3.2.8 to 3.2.10 and appendix B)."""

from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.curve import Curve
from alm_cli.curves.decay import annuity, annuity_integral, annuity_product_integral


@dataclass(frozen=True)
class InvestorCurve(Curve):
    """An investor's discount factors up to a horizon N, when the short rate follows Vasicek's process.

        P(t) = exp(risk_aversion C - D) / E[I(0, t)]

    I(s, t) is what 1 accumulates to at the short rate from s to t, and is lognormal. With b the annuity at the speed of
    mean reversion:

        C = Cov[log I(0, t), log wealth]  = wealth_covariance x the integral of b to t
        D = Cov[log I(0, t), log I(t, N)] = volatility^2 / 2 x b(t)^2 b(N - t)
        log E[I(0, t)] = long_run_mean t + (initial_rate - long_run_mean) b(t) + volatility^2 / 2 x the integral of b^2
    """

    mean_reversion: float
    long_run_mean: float
    volatility: float
    initial_rate: float
    risk_aversion: float
    wealth_covariance: float
    """The covariance per year between shocks to the short rate and to log wealth."""
    horizon: float

    def discount(self, times: Vector) -> Vector:
        """The discount factors. They hold only up to the horizon."""
        speed = self.mean_reversion
        half_variance = self.volatility**2 / 2
        annuities = annuity(speed, times)

        mean_log_growth = self.long_run_mean * times + (self.initial_rate - self.long_run_mean) * annuities
        log_expected_growth = mean_log_growth + half_variance * annuity_product_integral(speed, speed, times)
        covariance_with_wealth = self.wealth_covariance * annuity_integral(speed, times)
        covariance_with_later_growth = half_variance * annuities**2 * annuity(speed, self.horizon - times)
        return np.exp(self.risk_aversion * covariance_with_wealth - covariance_with_later_growth - log_expected_growth)
