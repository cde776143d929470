"""Longevity risk: every force of mortality is multiplied by exp(K), where K has a random trend T.

    dK = T dt + volatility dW1,    K(0) is normal with mean 0 and standard deviation level_uncertainty
    dT = trend_volatility dW2,     T(0) = 0

This is the local linear trend of Harvey (1989, "Forecasting, structural time series models and the Kalman filter") in
continuous time. W1 is the driver `longevity`, and W2 is independent of everything else. T steps exactly, and K takes
T's integral over each step by the trapezium rule. Pandemics strike each year independently.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.longevity.decrement_paths import DecrementPaths
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.risk import Accumulator, MultiplierProcess
from alm_cli.scenarios.shocks import Shocks

LONGEVITY = "longevity"
"""The name of the process and of its driver, and of the exposure to lighter mortality."""
MORTALITY = "mortality"
"""The name of the exposure to heavier mortality."""
PANDEMICS = "pandemics"
"""The name of the exposure to pandemics, and of their random stream."""
MORTALITY_MULTIPLE = "mortality_multiple"
"""The heading of exp(K) in a file of scenarios."""
MORTALITY_TREND = "mortality_trend"
"""The heading of T in a file of scenarios."""


@dataclass(frozen=True)
class Longevity(MultiplierProcess):
    """The risk that the table of mortality is wrong for every life at once."""

    volatility: float
    trend_volatility: float
    level_uncertainty: float
    pandemic_probability: float = 0.0
    """The probability of a pandemic in each year."""
    pandemic_deaths: float = 0.0
    """What a pandemic adds to that year's death rates of assured lives."""
    scenarios: ScenarioSet | None = None
    """The scenarios that give the multiple, if it comes from a file."""
    name = LONGEVITY
    is_insurance = True
    move_means = "The relative change in death rates."

    @property
    def covers(self) -> tuple[str, ...]:
        if self.pandemic_probability:
            return LONGEVITY, MORTALITY, PANDEMICS
        return LONGEVITY, MORTALITY

    @property
    def is_random(self) -> bool:
        parameters = (self.volatility, self.trend_volatility, self.level_uncertainty, self.pandemic_probability)
        return bool(self.scenarios) or any(parameters)

    @property
    def without_process_risk(self) -> "Longevity":
        return replace(self, pandemic_deaths=0.0)

    @property
    def without_scenario_file(self) -> "Longevity":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> DecrementPaths:
        if self.scenarios:
            log_multiple, trend = _level_and_trend_in_file(self.scenarios, rates, shocks.draws)
        else:
            log_multiple, trend = self._simulate_level_and_trend(shocks)
        pandemic_deaths = self._simulate_pandemics(rates.times, shocks.draws)
        return DecrementPaths(rates.times, log_multiple, trend=trend, pandemic_deaths=pandemic_deaths)

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        """K - Var K / 2, where Var K(t) = level_uncertainty^2 + volatility^2 t + trend_volatility^2 t^3 / 3."""
        log_multiple = self.log_multiple(market)
        level_variance = self.level_uncertainty**2 + self.volatility**2 * times
        variance = level_variance + self.trend_volatility**2 * times**3 / 3
        log_multiple_at_times = log_multiple[0] + total(np.diff(log_multiple, axis=0))
        return {self.name: log_multiple_at_times - variance[:, None] / 2}

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        """The multiple and its trend. Pandemics are not written, and are drawn afresh when scenarios are read back."""
        paths = market.process_paths[self.name]
        return {MORTALITY_MULTIPLE: np.exp(paths.log_multiple), MORTALITY_TREND: paths.trend}

    def _simulate_level_and_trend(self, shocks: Shocks) -> tuple[Paths, Paths]:
        """K and T at each grid point."""
        step_lengths = shocks.step_lengths
        trend_deviations = self.trend_volatility * np.sqrt(step_lengths)
        trend = running_sum(trend_deviations * shocks.draws.normals("trend of longevity"))

        no_drift = 0 * step_lengths
        log_changes = (trend[1:] + trend[:-1]) / 2 * step_lengths
        log_changes += shocks.brownian(self.name, self.volatility, no_drift)
        log_multiple = running_sum(log_changes)
        log_multiple += self.level_uncertainty * shocks.draws.normal("level of longevity")
        return log_multiple, trend

    def _simulate_pandemics(self, times: Vector, draws: Draws) -> Paths | None:
        """What pandemics add to death rates, by year and path, or None if there can be none."""
        if not (self.pandemic_probability and self.pandemic_deaths):
            return None
        year_count = int(np.ceil(times[-1]))
        uniforms = draws.generator(PANDEMICS).random((year_count, draws.paths))
        return np.where(uniforms < self.pandemic_probability, self.pandemic_deaths, 0.0)


def _level_and_trend_in_file(scenarios: ScenarioSet, rates: RatePaths, draws: Draws) -> tuple[Paths, Paths]:
    """K and T at each grid point. T is 0 if the file has no column for it."""
    log_multiple = np.log(scenarios.series_for_batch(MORTALITY_MULTIPLE, rates, draws))
    if MORTALITY_TREND in scenarios.series:
        return log_multiple, scenarios.series_for_batch(MORTALITY_TREND, rates, draws)
    return log_multiple, 0 * log_multiple
