"""A rate model and lognormal sectors, simulated together."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector, chunks
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.gaussian import forward_path
from alm_cli.scenarios.rates import RATE_SOURCE, Draws, RateModel, RatePaths

CREDIT = "bonds"
"""The key, among the sectors' excess returns, of what credit adds to the bonds'."""


@dataclass(frozen=True)
class Sector:
    """dS / S = (short rate + risk_premium) dt + volatility dW (Djehiche and Horfelt 2004, eq. 3.21)."""

    volatility: float
    risk_premium: float


@dataclass(frozen=True)
class Credit:
    """Bonds of equally large issuers, who default independently and are replaced (Taylor 1990, section 5.3)."""

    spread: float
    """Continuous, and constant."""
    default_rate: float
    recovery: float
    """Of market value."""
    issuers: int

    @property
    def risk_premium(self) -> float:
        return self.spread - self.default_rate * (1 - self.recovery)

    def simulate(self, step: Paths, draws: Draws) -> Paths:
        if not self.default_rate:
            return self.spread * step
        defaults = draws.generator("defaults").poisson(
            self.issuers * self.default_rate * step, (len(step), draws.paths)
        )
        growth: Paths = self.spread * step + defaults * np.log(max(1 - (1 - self.recovery) / self.issuers, 1e-12))
        return growth


@dataclass(frozen=True, eq=False)
class Market:
    """A block of paths."""

    rates: RatePaths
    excess_growth: Mapping[str, Paths]
    """Each sector's log return over cash, per step."""


@dataclass(frozen=True, eq=False)
class Economy:
    rates: RateModel
    sectors: Mapping[str, Sector] = field(default_factory=dict)
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)
    """Between pairs of Brownian motions: the short rate's and the sectors'. A pair left out is uncorrelated."""
    credit: Credit | None = None

    @property
    def is_random(self) -> bool:
        defaults = bool(self.credit and self.credit.default_rate)
        return self.rates.is_random or defaults or any(sector.volatility for sector in self.sectors.values())

    def simulate(self, times: Vector, draws: Draws) -> Market:
        names = sorted(self.sectors)
        sources = [RATE_SOURCE, *(f"sector {name}" for name in names)]
        loadings = triangular_root(correlation_matrix([RATE_SOURCE, *names], self.correlations))
        step = np.diff(times)[:, None]
        excess = {}
        for name, row in zip(names, loadings[1:], strict=True):
            sector = self.sectors[name]
            drift = (sector.risk_premium - sector.volatility**2 / 2) * step
            shocks = [
                (size, draws.normals(s)) for s, size in zip(sources, row * sector.volatility, strict=True) if size
            ]
            excess[name] = np.empty((len(step), draws.paths)) if shocks else drift
            for rows in chunks(len(step)) if shocks else ():
                excess[name][rows] = sum((size * np.sqrt(step[rows]) * z[rows] for size, z in shocks), drift[rows])
        return Market(self.rates.simulate(times, draws), excess | self._credit_growth(times, draws))

    def expected(self, curve: Curve, times: Vector) -> Market:
        """The one path on which bonds and cash earn the forward rates, and each sector those plus its premium."""
        premiums = {name: sector.risk_premium for name, sector in self.sectors.items()}
        premiums |= {CREDIT: self.credit.risk_premium} if self.credit else {}
        return Market(forward_path(curve, times), {name: p * np.diff(times)[:, None] for name, p in premiums.items()})

    def _credit_growth(self, times: Vector, draws: Draws) -> dict[str, Paths]:
        return {CREDIT: self.credit.simulate(np.diff(times)[:, None], draws)} if self.credit else {}


def correlation_matrix(names: list[str], correlations: Mapping[frozenset[str], float]) -> Matrix:
    return np.array([[1.0 if a == b else correlations.get(frozenset((a, b)), 0.0) for b in names] for a in names])


def triangular_root(matrix: Matrix) -> Matrix:
    """Cholesky's factor, for singular matrices too: a variable that earlier ones determine gets no shock of its own."""
    root = np.zeros_like(matrix)
    for column in range(len(matrix)):
        unexplained = matrix[column:, column] - root[column:, :column] @ root[column, :column]
        if unexplained[0] > 1e-10:
            root[column:, column] = unexplained / np.sqrt(unexplained[0])
    return root
