"""Lapse risk: every force of lapse is multiplied by exp(X - Var X / 2), which has a mean of 1.

    dX = -mean_reversion X dt + volatility dW,    X(0) = 0

X is an Ornstein-Uhlenbeck process, and is simulated exactly at any length of step.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths
from alm_cli.scenarios.longevity.decrement_paths import DecrementPaths
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.reverting import reverting_log_multiple
from alm_cli.scenarios.risk import MultiplierProcess
from alm_cli.scenarios.shocks import Shocks

LAPSES = "lapses"
"""The name of the process, of its driver and of the exposure to it."""
LAPSE_MULTIPLE = "lapse_multiple"
"""The heading of the multiple in a file of scenarios."""


@dataclass(frozen=True)
class LapseRisk(MultiplierProcess):
    """The risk that the rates of lapse are wrong for every policy at once."""

    volatility: float
    mean_reversion: float
    scenarios: ScenarioSet | None = None
    """The scenarios that give the multiple, if it comes from a file."""
    name = LAPSES
    is_insurance = True
    move_means = "The relative change in lapse rates."

    @property
    def is_random(self) -> bool:
        return bool(self.scenarios or self.volatility)

    @property
    def without_scenario_file(self) -> "LapseRisk":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> DecrementPaths:
        if self.scenarios:
            log_multiple = np.log(self.scenarios.series_for_batch(LAPSE_MULTIPLE, rates, shocks.draws))
        else:
            log_multiple = reverting_log_multiple(self.mean_reversion, self.volatility, rates.times, shocks, self.name)
        return DecrementPaths(rates.times, log_multiple, mean_reversion=self.mean_reversion)

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        return {LAPSE_MULTIPLE: np.exp(self.log_multiple(market))}
