"""Model A, in which values move with one flat interest rate by their durations (Djehiche and Horfelt 2004).

The model is in the paper's sections 3.1.1, 3.2.1, 4.1 and 5.1. Over the horizon, the flat rate i changes by a random
amount di, and

    liability          = V * (1 + growth + guarantee - duration / (1 + i) * di)     (eq. 4.1 to 4.3)
    return on bonds    = income - duration / (1 + i) * di                           (eq. 3.2)
    return on a sector = expected return - duration * di + residual                 (eq. 3.17)

The capital follows from the standard-deviation principle (proposition 1). The paper's beta(2,2) is misprinted: it
should be pi_S^2 (d_S^2 sd_i^2 + sd_S^2), the variance of the shares' part of the return. Its rho is a correlation.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.curves.curve import Curve
from alm_cli.measures.capital.deviation_principle import solve_deviation_principle
from alm_cli.scenarios.correlations import correlation_matrix
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.scenarios.sectors.sector import exposure_to
from alm_cli.simulation.projection import Projection


@dataclass(frozen=True)
class DurationSector:
    """A sector other than bonds and cash, as Model A sees it."""

    duration: float
    """The modified duration, in years."""
    expected_return: float
    residual_sd: float
    """The standard deviation of the part of a year's return that the interest rate does not explain."""


@dataclass(frozen=True, eq=False)
class DurationModel:
    """Model A's inputs. They are for one year, except `rate_change_sd`, which is not scaled to the horizon."""

    interest_rate: float
    rate_change_sd: float
    bond_income: float
    liability_growth: float
    sectors: Mapping[str, DurationSector]
    residual_correlations: Mapping[frozenset[str], float]

    @property
    def covers(self) -> set[str]:
        """The exposures that are random in the model."""
        exposures = {exposure_to(name) for name, sector in self.sectors.items() if sector.residual_sd}
        if self.rate_change_sd:
            exposures.add(INTEREST_RATES)
        return exposures

    def capital(
        self, projection: Projection, horizon: float, guarantee: float, level: float
    ) -> tuple[float | None, dict[str, float]]:
        """The target capital, and each source's Euler contribution to its excess over the central estimate.

        If no capital is enough, they are None and empty.
        """
        curve = projection.curve
        fund = projection.fund
        liability_flows = projection.sheet.priced_flows("total")
        sector_names = [name for name in fund.weights if name not in (BONDS, CASH)]
        sector_weights = np.array([fund.weights[name] for name in sector_names])

        # The means of the liability, and of what 1 of assets grows to: the paper's alpha_0 and alpha_1.
        central_estimate = curve.value(liability_flows)
        liability_increase = central_estimate * self.liability_growth * horizon
        guarantee_cost = central_estimate * ((1 + guarantee) ** horizon - 1)
        mean_liability = central_estimate + liability_increase + guarantee_cost
        income = self._income(fund, horizon)
        sector_returns = sector_weights * [self.sectors[name].expected_return * horizon for name in sector_names]
        mean_growth = 1 + income + sector_returns.sum()

        # How far each of the two falls when the rate rises by one standard deviation.
        liability_shock = self.rate_change_sd * (curve.money_duration(liability_flows) / (1 + self.interest_rate))
        bond_sensitivity = fund.weights.get(BONDS, 0) * _bond_duration(fund, curve) / (1 + self.interest_rate)
        sector_sensitivity = sector_weights @ [self.sectors[name].duration for name in sector_names]
        growth_shock = self.rate_change_sd * (bond_sensitivity + sector_sensitivity)

        rate_shocks = np.array([liability_shock, growth_shock])
        residual_covariances = self._residual_covariances(sector_names, sector_weights, horizon)
        covariance = np.outer(rate_shocks, rate_shocks) + np.diag([0, residual_covariances.sum()])
        capital = solve_deviation_principle(mean_liability, mean_growth, covariance, level)
        if capital is None:
            return None, {}

        # Each source contributes its own mean, and a share of the loading in proportion to its part of the variance.
        rate_variance = (liability_shock - capital * growth_shock) ** 2
        sector_variances = capital**2 * residual_covariances
        standard_deviation = np.sqrt(rate_variance + sector_variances.sum())
        loading_per_variance = NormalDist().inv_cdf(level) / (standard_deviation or 1)
        sector_contributions = loading_per_variance * sector_variances - capital * sector_returns
        contributions = {
            "guarantee": guarantee_cost,
            "rates": liability_increase - capital * income + loading_per_variance * rate_variance,
        }
        return capital, contributions | dict(zip(sector_names, sector_contributions, strict=True))

    def _income(self, fund: Fund, horizon: float) -> float:
        """What the fund's bonds and cash earn up to the horizon, per unit of the whole fund."""
        on_bonds = fund.weights.get(BONDS, 0) * ((1 + self.bond_income) ** horizon - 1)
        on_cash = fund.weights.get(CASH, 0) * ((1 + self.interest_rate) ** horizon - 1)
        return float(on_bonds + on_cash)

    def _residual_covariances(self, names: list[str], weights: Vector, horizon: float) -> Vector:
        """The covariance of each sector's weighted residual with the sum of them all, over the horizon."""
        standard_deviations = weights * [self.sectors[name].residual_sd for name in names]
        correlations = correlation_matrix(names, self.residual_correlations).reshape(len(names), len(names))
        covariances: Vector = horizon * standard_deviations * (correlations @ standard_deviations)
        return covariances


def _bond_duration(fund: Fund, curve: Curve) -> float:
    """The Macaulay duration of the fund's bonds (eq. 3.1)."""
    if not fund.bonds:
        return 0.0
    return curve.money_duration(fund.bonds.priced_flows) / curve.value(fund.bonds.priced_flows)
