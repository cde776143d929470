"""Model B's upper bound on target capital (Djehiche and Horfelt 2004, proposition 2, eq. 5.4).

    target capital <= central estimate * exp(mean + z * sqrt(variance))

z is the level's normal score. The mean and variance, which the paper calls nu_1 and nu_2, are those of the logarithm
of the starting assets needed per unit of liability.

The assets grow at least as fast as the weighted geometric mean of their parts, and against that the accrued liability
is lognormal. The short rate's own integral cancels, so only each part's return over cash matters. Derived that way, the
formula holds for any Gaussian rate model, and for bonds rolled (eq. 3.16) or held (eq. 3.12). Where coupons buy more
of the bonds outstanding, those keep today's proportions, which is exact only to the second order in their volatility.

The paper's own moments have misprints. Its Gamma(t) lacks a factor of 1/2, and the property term of nu_2 has gamma_iS
where it needs gamma_iP.
"""

from dataclasses import dataclass
from math import exp, expm1, log1p, sqrt
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.fund import BONDS
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.correlations import correlation_matrix
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.rates.model import RATE_DRIVER
from alm_cli.simulation.projection import Projection

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(6)
_INTERVALS_PER_YEAR = 4
_MOST_PAYMENT_BREAKS = 200


@dataclass(frozen=True, eq=False)
class LognormalBound:
    """The logarithm of the starting assets needed per unit of liability. It is normal, with a part from each source."""

    sources: list[str]
    means: Vector
    """The mean of each source's part."""
    covariances: Vector
    """The covariance of each source's part with the whole."""

    @property
    def variance(self) -> float:
        return max(float(self.covariances.sum()), 0.0)

    def factor(self, level: float) -> float:
        """The bound on the capital, per unit of liability."""
        score = NormalDist().inv_cdf(level)
        return exp(self.means.sum() + score * sqrt(self.variance))

    def shares_of_surplus(self, level: float) -> dict[str, float]:
        """The factor less 1, shared out in proportion to each source's Euler contribution to the factor's logarithm."""
        standard_deviation = sqrt(self.variance)
        log_contributions = self.means + NormalDist().inv_cdf(level) * self.covariances / (standard_deviation or 1)
        log_factor = float(log_contributions.sum())
        scale = expm1(log_factor) / log_factor if log_factor else 1
        return dict(zip(self.sources, log_contributions * scale, strict=True))


class _BondShortfall(NamedTuple):
    """The log return on cash less that on the bonds, up to the horizon, times the bonds' weight in the fund."""

    mean: float
    variance: float = 0.0
    covariance_with_rates: float = 0.0
    """The covariance with the Brownian motion that drives the short rate."""


def lognormal_bound(projection: Projection, horizon: float, guarantee: float) -> LognormalBound:
    """The bound for the fund's mix, with a source for the guarantee, for rates and for each sector.

    Each year, a sector adds weight * (volatility^2 / 2 - risk premium) to the mean, and a shock whose standard
    deviation is weight * volatility. The guarantee adds ln(1 + guarantee) to the mean.
    """
    economy = projection.economy
    weights = projection.fund.weights
    sectors = [factor for factor in economy.factors if factor.name in weights and factor.name != CREDIT]
    sector_names = [sector.name for sector in sectors]
    bonds = _bond_shortfall(projection, horizon)

    drifts = [weights[sector.name] * (sector.volatility**2 / 2 - sector.risk_premium) for sector in sectors]
    sector_means = [horizon * drift for drift in drifts]
    means = np.array([log1p(guarantee) * horizon, bonds.mean, *sector_means])

    volatilities = np.array([weights[sector.name] * sector.volatility for sector in sectors])
    correlations = correlation_matrix([RATE_DRIVER, *sector_names], economy.correlations)
    covariances_with_bonds = -bonds.covariance_with_rates * volatilities * correlations[0, 1:]
    covariances_with_sectors = horizon * volatilities * (correlations[1:, 1:] @ volatilities)
    rates_covariance = bonds.variance + covariances_with_bonds.sum()
    covariances = np.array([0, rates_covariance, *(covariances_with_bonds + covariances_with_sectors)])
    return LognormalBound(["guarantee", "rates", *sector_names], means, covariances)


def _bond_shortfall(projection: Projection, horizon: float) -> _BondShortfall:
    """The moments of the bonds' shortfall, as integrals over time of their payments' drifts and volatilities."""
    bonds = projection.fund.bonds
    if bonds is None:
        return _BondShortfall(mean=0.0)
    rates = projection.economy.rates
    bond_weight = projection.fund.weights[BONDS]
    time_weights, terms = _integration_points(bonds, horizon)

    # Each payment's share of the fund at each time, with the shape (times, payments).
    values = bonds.priced_flows.amounts * rates.curve.discount(bonds.priced_flows.times)
    shares_today = bond_weight * values / values.sum()
    shares = shares_today * (terms > 0)
    if projection.sells:  # What has been repaid buys more of the payments still outstanding.
        outstanding = shares.sum(axis=1, keepdims=True)
        shares = bond_weight * shares / np.where(outstanding, outstanding, 1)

    credit_premiums = projection.economy.risk_premium(CREDIT) + _individual_premiums(bonds)
    mean = -float(time_weights @ shares @ credit_premiums)
    if not rates.is_random:
        return _BondShortfall(mean)

    drifts, volatilities = rates.bond_shortfall(terms)
    mean += float(time_weights @ (drifts * shares).sum(axis=1))
    fund_volatilities = (shares[:, None] @ volatilities)[:, 0]  # The shape is (times, Brownian motions).
    variance = float(time_weights @ (fund_volatilities**2).sum(axis=-1))
    return _BondShortfall(mean, variance, covariance_with_rates=float(time_weights @ fund_volatilities[:, 0]))


def _integration_points(bonds: BondSector, horizon: float) -> tuple[Vector, Matrix]:
    """The weights for an integral over time up to the horizon, and each payment's remaining term at each of its times.

    Rolled bonds keep their terms, so one point is enough. Others need Gauss-Legendre points between payment dates.
    """
    payment_times = bonds.priced_flows.times
    if bonds.is_rolled:
        return np.array([horizon]), payment_times[None, :]

    regular_edges = np.linspace(0, horizon, int(_INTERVALS_PER_YEAR * horizon) + 2)
    edges = np.union1d(regular_edges, payment_times[payment_times < horizon][:_MOST_PAYMENT_BREAKS])
    half_lengths = np.diff(edges)[:, None] / 2
    times = edges[:-1, None] + half_lengths * (1 + _GAUSS_NODES)
    remaining_terms = np.maximum(payment_times - times.reshape(-1, 1), 0)
    return (half_lengths * _GAUSS_WEIGHTS).ravel(), remaining_terms


def _individual_premiums(bonds: BondSector) -> Vector:
    """The yearly rate at which each payment is expected to earn more than the bonds' common spread."""
    flows = bonds.priced_flows
    income = bonds.expected_flows(0.0).amounts
    ratios = np.divide(income, flows.amounts, out=np.ones_like(income), where=flows.amounts != 0)
    premiums: Vector = np.log(ratios) / np.maximum(flows.times, MINUTE)
    return premiums
