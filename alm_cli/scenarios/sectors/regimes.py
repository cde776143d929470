"""A sector that switches between a calm regime and a stressed one (Hardy 2001)."""

from dataclasses import dataclass
from math import log, sqrt
from typing import Self

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.risk import Shocks
from alm_cli.scenarios.sectors.sector import Sector

_STREAM = "regimes"
"""All sectors switch on the same random numbers, so that their crashes come together."""


@dataclass(frozen=True)
class Regimes:
    """A Markov chain in monthly steps, which starts from its long-run shares. In each regime returns are lognormal."""

    calm_volatility: float
    stressed_volatility: float
    return_gap: float
    """How far the stressed regime's mean log return is below the calm one's, a year."""
    enter: float
    """The probability that a calm month is followed by a stressed one."""
    leave: float

    @property
    def shares(self) -> Vector:
        stressed = self.enter / (self.enter + self.leave)
        return np.array([1 - stressed, stressed])

    @property
    def volatilities(self) -> Vector:
        return np.array([self.calm_volatility, self.stressed_volatility])

    @property
    def growth_rates(self) -> Vector:
        """Each regime's expected growth a year, if the calm one's mean log return were zero."""
        return np.array([self.calm_volatility**2 / 2, self.stressed_volatility**2 / 2 - self.return_gap])

    @property
    def monthly_growth(self) -> Matrix:
        """The expected growth over a month in the row's regime, times the chance of going on to the column's."""
        transitions = np.array([[1 - self.enter, self.enter], [self.leave, 1 - self.leave]])
        growth: Matrix = np.exp(self.growth_rates / 12)[:, None] * transitions
        return growth

    def log_mean_growth(self, times: Vector) -> Vector:
        """The logarithm of the expected growth to each time, at those rates."""
        months, part = np.divmod(12 * times, 1)
        weights, logs, growth = [self.shares], [0.0], self.monthly_growth
        for _ in range(int(months.max())):
            grown = weights[-1] @ growth
            weights.append(grown / grown.sum())
            logs.append(logs[-1] + log(grown.sum()))
        whole = months.astype(np.intp)
        rest = (np.array(weights)[whole] * np.exp(np.outer(part / 12, self.growth_rates))).sum(axis=1)
        total: Vector = np.array(logs)[whole] + np.log(rest)
        return total

    def years_stressed(self, times: Vector, random: Generator, paths: int) -> Paths:
        """How long each path has spent in the stressed regime, by each time."""
        months, part = np.divmod(12 * times, 1)
        years, before = np.empty((len(times), paths)), np.zeros(paths)
        is_stressed = random.random(paths) < self.shares[1]
        for month in range(int(months.max()) + 1):
            within = slice(*np.searchsorted(months, [month, month + 1]))
            years[within] = (before + part[within, None] * is_stressed) / 12
            before += is_stressed
            is_stressed = random.random(paths) < np.where(is_stressed, 1 - self.leave, self.enter)
        return years


@dataclass(frozen=True, eq=False, kw_only=True)
class SwitchingSector(Sector):
    """Its `volatility` is that of both regimes together."""

    regimes: Regimes

    @classmethod
    def of(cls, name: str, risk_premium: float, regimes: Regimes) -> Self:
        return cls(name, sqrt(regimes.shares @ regimes.volatilities**2), risk_premium, regimes=regimes)

    @property
    def lacks(self) -> frozenset[Capability]:
        return frozenset([Capability.LOGNORMAL])

    @property
    def without_process_risk(self) -> Sector:
        return Sector(self.name, self.volatility, self.risk_premium)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        """Given the time in each regime, a step's log return is normal. The drift keeps the mean at the premium.

        Over a step that spans both regimes, the driver's own increment carries the mean volatility, so that its
        correlations hold at any length of step. An independent normal adds the rest of the variance.
        """
        regimes, step, draws = self.regimes, shocks.step, shocks.draws
        years = regimes.years_stressed(rates.times, draws.generator(_STREAM), draws.paths)
        stressed = np.clip(np.diff(years, axis=0) / step, 0, 1)
        excess = regimes.stressed_volatility - regimes.calm_volatility
        drift = self.risk_premium * step - np.diff(regimes.log_mean_growth(rates.times))[:, None]
        growth = drift - regimes.return_gap * stressed * step
        growth += (regimes.calm_volatility + excess * stressed) * shocks.brownian(self.name, 1.0, 0 * step)
        mixed = stressed * (1 - stressed)
        if mixed.max(initial=0) > 1e-9:
            normals = draws.generator(f"mixed steps of {self.name}").standard_normal(mixed.shape)
            growth += excess * np.sqrt(mixed * step) * normals
        return growth
