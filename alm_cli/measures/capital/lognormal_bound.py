"""Model B's upper bound on target capital (proposition 2).

The assets grow at least as fast as the weighted geometric mean of their parts, and against that the accrued liability
is lognormal. The short rate's own integral cancels, so only each part's return over cash matters. Derived that way, the
formula holds for any Gaussian rate model, and for bonds rolled (eq. 3.16) or held (eq. 3.12). The paper's has
misprints. Where coupons buy more of the bonds outstanding, those keep today's proportions, which is exact only to
the second order in their volatility.
"""

from dataclasses import dataclass
from math import exp, expm1, log1p, sqrt
from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fund import BONDS
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.correlations import correlation_matrix
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.rates.model import RATE_SOURCE, RateModel
from alm_cli.simulation.projection import Projection

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


@dataclass(frozen=True, eq=False)
class LognormalBound:
    """The logarithm of the starting assets needed per unit of liability, as a sum over sources."""

    sources: list[str]
    means: Vector
    covariances: Vector
    """Of each source's part with the whole."""

    @property
    def variance(self) -> float:
        return max(float(self.covariances.sum()), 0.0)

    def factor(self, level: float) -> float:
        return exp(self.means.sum() + NormalDist().inv_cdf(level) * sqrt(self.variance))

    def shares_of_surplus(self, level: float) -> dict[str, float]:
        """Parts of the factor less 1, in proportion to each source's part of its logarithm."""
        parts = self.means + NormalDist().inv_cdf(level) * self.covariances / (sqrt(self.variance) or 1)
        total = float(parts.sum())
        return dict(zip(self.sources, parts * (expm1(total) / total if total else 1), strict=True))


def lognormal_bound(projection: Projection, horizon: float, guarantee: float) -> LognormalBound:
    """Each sector adds weight x (volatility^2 / 2 - premium) a year to the mean, and weight x volatility of shock."""
    economy, weights = projection.economy, projection.fund.weights
    sectors = [factor for factor in economy.factors if factor.name in weights and factor.name != CREDIT]
    names = [sector.name for sector in sectors]
    sizes = np.array([weights[sector.name] * sector.volatility for sector in sectors])
    drifts = [weights[sector.name] * (sector.volatility**2 / 2 - sector.risk_premium) for sector in sectors]
    correlations = correlation_matrix([RATE_SOURCE, *names], economy.correlations)
    bond_mean, bond_variance, bond_shock = _bonds(projection, economy.rates, horizon)
    with_bonds = -bond_shock * sizes * correlations[0, 1:]
    among_sectors = horizon * sizes * (correlations[1:, 1:] @ sizes)
    return LognormalBound(
        ["guarantee", "rates", *names],
        np.array([log1p(guarantee) * horizon, bond_mean, *(horizon * drift for drift in drifts)]),
        np.array([0, bond_variance + with_bonds.sum(), *(with_bonds + among_sectors)]),
    )


def _bonds(projection: Projection, rates: RateModel, horizon: float) -> tuple[float, float, float]:
    """Of the bonds' log shortfall on cash: its mean, variance, and covariance with the short rate's shock."""
    if (bonds := projection.fund.bonds) is None:
        return 0.0, 0.0, 0.0
    flows, weight = bonds.flows, projection.fund.weights[BONDS]
    values = flows.amounts * rates.curve.discount(flows.times)
    shares = weight * values / values.sum()
    spans, terms = np.array([horizon]), flows.times[None, :]
    if not bonds.is_rolled:
        edges = np.union1d(np.linspace(0, horizon, int(4 * horizon) + 2), flows.times[flows.times < horizon][:200])
        half = np.diff(edges)[:, None] / 2
        nodes = edges[:-1, None] + half * (1 + _NODES)
        spans, terms = (half * _WEIGHTS).ravel(), np.maximum(flows.times - nodes.reshape(-1, 1), 0)
    shares = shares * (terms > 0)
    if projection.sells:
        outstanding = shares.sum(axis=1, keepdims=True)
        shares = weight * shares / np.where(outstanding, outstanding, 1)
    mean = -float(spans @ shares @ (projection.economy.risk_premium(CREDIT) + _own_premiums(bonds)))
    if not rates.is_random:
        return mean, 0.0, 0.0
    drifts, volatilities = rates.bond_shortfall(terms)
    mean += float(spans @ (drifts * shares).sum(axis=1))
    exposure = (shares[:, None] @ volatilities)[:, 0]
    return mean, float(spans @ (exposure**2).sum(axis=-1)), float(spans @ exposure[:, 0])


def _own_premiums(bonds: BondSector) -> Vector:
    """For each payment, the rate at which it is expected to earn more than the bonds' common spread."""
    flows, income = bonds.flows, bonds.income(0.0).amounts
    ratios = np.divide(income, flows.amounts, out=np.ones_like(income), where=flows.amounts != 0)
    premiums: Vector = np.log(ratios) / np.maximum(flows.times, MINUTE)
    return premiums
