"""Spread risk: every credit spread is multiplied by exp(X - Var X / 2), which has a mean of 1.

    dX = -mean_reversion X dt + volatility dW,    X(0) = 0

X is an Ornstein-Uhlenbeck process, and is simulated exactly at any length of step.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Paths
from alm_cli.curves.decay import annuity
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.reverting import reverting_log_multiple
from alm_cli.scenarios.risk import MultiplierProcess
from alm_cli.scenarios.shocks import Shocks

SPREAD_MULTIPLE = "spread_multiple"
"""The heading of the multiple in a file of scenarios."""

_ONE_IN_200 = 0.995
_ASSUMED_MULTIPLE_IN_FILE = 2.0


@dataclass(frozen=True, eq=False)
class SpreadRisk(MultiplierProcess):
    """The one multiple of all credit spreads. Its simulated state is the multiple's logarithm at each grid point."""

    volatility: float
    mean_reversion: float
    scenarios: ScenarioSet | None = None
    """The scenarios that give the multiple, if it comes from a file."""
    name = SPREADS
    moves_liabilities = False
    move_means = "The relative change in every spread."

    @property
    def is_random(self) -> bool:
        return bool(self.scenarios or self.volatility)

    def multiple_at_1_in_200(self, years: float) -> float:
        """The multiple that is exceeded once in 200 times after this long. For paths from a file, it is taken as 2."""
        if self.scenarios:
            return _ASSUMED_MULTIPLE_IN_FILE
        variance_years = annuity(2 * self.mean_reversion, np.array([years]))[0]
        variance = self.volatility**2 * float(variance_years)
        score = NormalDist().inv_cdf(_ONE_IN_200)
        return float(np.exp(score * np.sqrt(variance) - variance / 2))

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        if self.scenarios:
            multiples = self.scenarios.series_for_batch(SPREAD_MULTIPLE, rates, shocks.draws)
            return np.log(multiples / multiples[:1])
        return reverting_log_multiple(self.mean_reversion, self.volatility, rates.times, shocks, self.name)

    def log_multiple(self, market: MarketPaths) -> Paths:
        log_multiple: Paths = market.process_paths[self.name]
        return log_multiple

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        return {SPREAD_MULTIPLE: np.exp(self.log_multiple(market))}
