"""Model A: values move with one flat interest rate, by their durations (sections 3.1.1, 3.2.1, 4.1 and 5.1)."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.measures.capital.deviation import deviation_capital
from alm_cli.scenarios.correlations import correlation_matrix
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.scenarios.sectors.sector import exposure_to
from alm_cli.simulation.projection import Projection


@dataclass(frozen=True)
class DurationSector:
    duration: float
    expected_return: float
    residual_sd: float


@dataclass(frozen=True, eq=False)
class DurationModel:
    """Per year, except `rate_change_sd`, which is not scaled to the horizon."""

    interest_rate: float
    rate_change_sd: float
    bond_income: float
    liability_growth: float
    sectors: Mapping[str, DurationSector]
    residual_correlations: Mapping[frozenset[str], float]

    @property
    def covers(self) -> set[str]:
        sectors = {exposure_to(name) for name, sector in self.sectors.items() if sector.residual_sd}
        return sectors | ({INTEREST_RATES} if self.rate_change_sd else set())

    def capital(
        self, projection: Projection, horizon: float, guarantee: float, level: float
    ) -> tuple[float | None, dict[str, float]]:
        """The capital, and what each source adds to its excess over the central estimate.

        The paper's beta(2,2) is misprinted, and its rho is a correlation.
        """
        curve, fund, flows = projection.curve, projection.fund, projection.sheet.priced_flows("total")
        value, names = curve.value(flows), [name for name in fund.weights if name not in (BONDS, CASH)]
        weights, sectors = np.array([fund.weights[name] for name in names]), [self.sectors[name] for name in names]
        bond_duration = curve.money_duration(fund.bonds.flows) / curve.value(fund.bonds.flows) if fund.bonds else 0.0
        income = sum(
            fund.weights.get(name, 0) * ((1 + rate) ** horizon - 1)
            for name, rate in ((BONDS, self.bond_income), (CASH, self.interest_rate))
        )
        returns = weights * [sector.expected_return * horizon for sector in sectors]
        accrued, guaranteed = value * self.liability_growth * horizon, value * ((1 + guarantee) ** horizon - 1)
        modified = np.array([curve.money_duration(flows), fund.weights.get(BONDS, 0) * bond_duration]) / (
            1 + self.interest_rate
        )
        exposures = self.rate_change_sd * (modified + np.array([0, weights @ [sector.duration for sector in sectors]]))
        sizes = weights * [sector.residual_sd for sector in sectors]
        residuals = (
            horizon
            * sizes
            * (correlation_matrix(names, self.residual_correlations).reshape(len(names), len(names)) @ sizes)
        )
        covariance = np.outer(exposures, exposures) + np.diag([0, residuals.sum()])
        capital = deviation_capital(value + accrued + guaranteed, 1 + income + returns.sum(), covariance, level)
        if capital is None:
            return None, {}
        from_rates, from_sectors = (exposures[0] - capital * exposures[1]) ** 2, capital**2 * residuals
        per_variance = NormalDist().inv_cdf(level) / (np.sqrt(from_rates + from_sectors.sum()) or 1)
        parts = {"guarantee": guaranteed, "rates": accrued - capital * income + per_variance * from_rates}
        return capital, parts | dict(zip(names, per_variance * from_sectors - capital * returns, strict=True))
