"""A sector that switches between a calm regime and a stressed one.

This is the lognormal model with two regimes of Hardy (2001, "A regime-switching model of long-term stock returns"). The
regime is a Markov chain in monthly steps. With s = 1 in the stressed regime and 0 in the calm one, the sector's log
index over cash follows

    dL = (drift(t) - return_gap s) dt + the regime's volatility x dW

The drift is whatever makes the mean of exp(L) grow at exactly the risk premium.
"""

from dataclasses import dataclass
from math import log, sqrt
from typing import Self

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.sectors.sector import Sector
from alm_cli.scenarios.shocks import Shocks

_STREAM = "regimes"
"""All sectors switch on this one random stream, so that their crashes come together."""
_NEGLIGIBLE_MIXING = 1e-9


@dataclass(frozen=True)
class Regimes:
    """The two regimes and their Markov chain, which starts from its long-run shares. Arrays have the calm one first."""

    calm_volatility: float
    stressed_volatility: float
    return_gap: float
    """How far the stressed regime's mean log return is below the calm one's, a year."""
    enter: float
    """The probability that a calm month is followed by a stressed one."""
    leave: float
    """The probability that a stressed month is followed by a calm one."""

    @property
    def long_run_shares(self) -> Vector:
        """The chain's stationary distribution."""
        stressed_share = self.enter / (self.enter + self.leave)
        return np.array([1 - stressed_share, stressed_share])

    @property
    def volatilities(self) -> Vector:
        return np.array([self.calm_volatility, self.stressed_volatility])

    @property
    def growth_rates(self) -> Vector:
        """Each regime's continuous yearly rate of expected growth, if the calm one's mean log return were zero."""
        return np.array([self.calm_volatility**2 / 2, self.stressed_volatility**2 / 2 - self.return_gap])

    @property
    def monthly_growth(self) -> Matrix:
        """The expected growth over a month in the row's regime, times the probability of going on to the column's."""
        transitions = np.array([[1 - self.enter, self.enter], [self.leave, 1 - self.leave]])
        growth: Matrix = np.exp(self.growth_rates / 12)[:, None] * transitions
        return growth

    def log_mean_growth(self, times: Vector) -> Vector:
        """The logarithm of the expected growth to each time, at the `growth_rates`.

        After n months and the fraction f of another, the expected growth is

            long_run_shares x monthly_growth^n x exp(growth_rates f / 12)

        The product is rescaled each month, so that it cannot overflow.
        """
        months, month_fractions = np.divmod(12 * times, 1)
        monthly_growth = self.monthly_growth
        regime_weights = [self.long_run_shares]
        log_growth_by_month = [0.0]
        for _ in range(int(months.max())):
            grown_weights = regime_weights[-1] @ monthly_growth
            regime_weights.append(grown_weights / grown_weights.sum())
            log_growth_by_month.append(log_growth_by_month[-1] + log(grown_weights.sum()))

        whole_months = months.astype(np.intp)
        last_month_by_regime = np.exp(np.outer(month_fractions / 12, self.growth_rates))
        last_month_growth = (np.array(regime_weights)[whole_months] * last_month_by_regime).sum(axis=1)
        log_growth: Vector = np.array(log_growth_by_month)[whole_months] + np.log(last_month_growth)
        return log_growth

    def simulate_years_stressed(self, times: Vector, generator: Generator, path_count: int) -> Paths:
        """The years that each path has spent in the stressed regime, by each time."""
        months, month_fractions = np.divmod(12 * times, 1)
        years_stressed = np.empty((len(times), path_count))
        months_stressed = np.zeros(path_count)
        is_stressed = generator.random(path_count) < self.long_run_shares[1]
        for month in range(int(months.max()) + 1):
            points = slice(*np.searchsorted(months, [month, month + 1]))
            years_stressed[points] = (months_stressed + month_fractions[points, None] * is_stressed) / 12
            months_stressed += is_stressed
            probability_stressed = np.where(is_stressed, 1 - self.leave, self.enter)
            is_stressed = generator.random(path_count) < probability_stressed
        return years_stressed


@dataclass(frozen=True, eq=False, kw_only=True)
class SwitchingSector(Sector):
    """A sector with two regimes. Its `volatility` is their root mean square, weighted by their long-run shares."""

    regimes: Regimes

    @classmethod
    def from_regimes(cls, name: str, risk_premium: float, regimes: Regimes) -> Self:
        volatility = sqrt(regimes.long_run_shares @ regimes.volatilities**2)
        return cls(name, volatility=volatility, risk_premium=risk_premium, regimes=regimes)

    @property
    def lacks(self) -> frozenset[Capability]:
        return frozenset([Capability.LOGNORMAL])

    @property
    def without_process_risk(self) -> Sector:
        return Sector(self.name, volatility=self.volatility, risk_premium=self.risk_premium)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        """The log return over cash for each step, which is exactly normal given the time spent in each regime.

        Take a step of length h whose share p is stressed, and let g be the stressed volatility less the calm one:

            log return = drift - return_gap p h + (calm_volatility + g p) dW + g sqrt(p (1 - p) h) Z

        The driver's own increment dW carries the mean volatility, so that its correlations hold at any length of step.
        The independent normal Z adds the rest of the variance.
        """
        regimes = self.regimes
        step_lengths = shocks.step_lengths
        draws = shocks.draws
        years_stressed = regimes.simulate_years_stressed(rates.times, draws.generator(_STREAM), draws.paths)
        stressed_shares = np.clip(np.diff(years_stressed, axis=0) / step_lengths, 0, 1)

        drift = self.risk_premium * step_lengths - np.diff(regimes.log_mean_growth(rates.times))[:, None]
        log_returns = drift - regimes.return_gap * stressed_shares * step_lengths

        volatility_gap = regimes.stressed_volatility - regimes.calm_volatility
        no_drift = 0 * step_lengths
        diffusion = regimes.calm_volatility + volatility_gap * stressed_shares
        diffusion *= shocks.brownian(self.name, 1.0, no_drift)
        log_returns += diffusion
        del diffusion

        mixing = stressed_shares * (1 - stressed_shares)
        if mixing.max(initial=0) > _NEGLIGIBLE_MIXING:
            normals = draws.generator(f"mixed steps of {self.name}").standard_normal(mixing.shape)
            log_returns += volatility_gap * np.sqrt(mixing * step_lengths) * normals
        return log_returns
