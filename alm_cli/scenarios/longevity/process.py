"""Every force of mortality is multiplied by exp(K), with dK = T dt + volatility dW1 and dT = trend_volatility dW2.

T starts at 0, and K at a normal with the standard deviation `level_uncertainty`. Every force of lapse is multiplied by
exp(X - Var X / 2), where X reverts to 0.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.scenarios.market import Market, RatePaths
from alm_cli.scenarios.rates.model import ScenarioSet
from alm_cli.scenarios.reverting import reverting_multiple
from alm_cli.scenarios.risk import Process, Shocks

LONGEVITY, MORTALITY, LAPSES, PANDEMICS = "longevity", "mortality", "lapses", "pandemics"
MORTALITY_MULTIPLE, MORTALITY_TREND, LAPSE_MULTIPLE = "mortality_multiple", "mortality_trend", "lapse_multiple"
"""Columns of a scenario file."""
_WITHIN_A_YEAR = (np.arange(4) + 0.5) / 4


@dataclass(frozen=True, eq=False)
class Multiple:
    """Of a force of decrement, along a batch of paths."""

    times: Vector
    log: Paths
    trend: Paths | None = None
    """Of the logarithm. Without one, the multiple's excess over 1 is expected to decay at `speed`."""
    speed: float = 0.0
    extra: Paths | None = None
    """By year, what pandemics add to the death rates of assured lives."""

    def yearly(self, point: int, years: int) -> Paths:
        """Its mean over each year: as it was up to a grid point, and after that as it is then expected to be."""
        now, starts = self.times[point], np.arange(years)
        steps = np.exp((self.log[:point] + self.log[1 : point + 1]) / 2)
        overlaps = np.diff(np.clip(self.times[: point + 1], starts[:, None], starts[:, None] + 1), axis=1)
        means, left = overlaps @ steps, np.clip(starts + 1 - now, 0, 1)
        rows = np.flatnonzero(left)
        for share in _WITHIN_A_YEAR:
            ahead = (starts + 1 - left * (1 - share) - now)[rows, None]
            if self.trend is None:
                later = 1 + np.expm1(self.log[point]) * np.exp(-self.speed * ahead)
            else:
                later = np.exp(self.log[point] + self.trend[point] * ahead)
            means[rows] += later * (left[rows, None] / len(_WITHIN_A_YEAR))
        return np.asarray(means)

    def pandemics(self, point: int, years: int) -> Paths:
        """By year, for those that have begun by a grid point. No later one is foreseen."""
        extra = np.zeros((years, 1 if self.extra is None else self.extra.shape[1]))
        if self.extra is not None:
            begun = min(int(np.ceil(self.times[point] - 1e-6)), years)
            extra[:begun] = self.extra[:begun] * np.clip(self.times[point] - np.arange(begun), 0, 1)[:, None]
        return extra


@dataclass(frozen=True)
class Longevity(Process):
    volatility: float
    trend_volatility: float
    level_uncertainty: float
    pandemic_chance: float = 0.0
    """In each year."""
    pandemic_deaths: float = 0.0
    scenarios: ScenarioSet | None = None
    """If the multiple comes from a file."""
    name = LONGEVITY
    is_insurance = True

    @property
    def covers(self) -> tuple[str, ...]:
        return LONGEVITY, MORTALITY, *([PANDEMICS] if self.pandemic_chance else [])

    @property
    def is_random(self) -> bool:
        return bool(
            self.scenarios or self.volatility + self.trend_volatility + self.level_uncertainty + self.pandemic_chance
        )

    @property
    def without_process_risk(self) -> "Longevity":
        return replace(self, pandemic_deaths=0.0)

    @property
    def modelled(self) -> "Longevity":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Multiple:
        draws, step, extra = shocks.draws, shocks.step, None
        if self.scenarios:
            log = np.log(self.scenarios.given(MORTALITY_MULTIPLE, rates, draws))
            has_trend = MORTALITY_TREND in self.scenarios.series
            trend = self.scenarios.given(MORTALITY_TREND, rates, draws) if has_trend else 0 * log
        else:
            trend = running_sum(self.trend_volatility * np.sqrt(step) * draws.normals("trend of longevity"))
            log = running_sum(
                shocks.brownian(self.name, self.volatility, 0 * step) + (trend[1:] + trend[:-1]) / 2 * step
            )
            log += self.level_uncertainty * draws.normal("level of longevity")
        if self.pandemic_chance and self.pandemic_deaths:
            luck = draws.generator(PANDEMICS).random((int(np.ceil(rates.times[-1])), draws.paths))
            extra = np.where(luck < self.pandemic_chance, self.pandemic_deaths, 0.0)
        return Multiple(rates.times, log, trend, extra=extra)

    move_means = "The relative change in death rates."

    def move(self, market: Market, point: int) -> Vector:
        return np.asarray(np.expm1(market.states[self.name].log[point]))

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        log = market.states[self.name].log
        variance = self.level_uncertainty**2 + self.volatility**2 * times + self.trend_volatility**2 * times**3 / 3
        return {self.name: log[0] + total(np.diff(log, axis=0)) - variance[:, None] / 2}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        """Pandemics are drawn afresh on scenarios that are read back."""
        paths = market.states[self.name]
        return {MORTALITY_MULTIPLE: np.exp(paths.log), MORTALITY_TREND: paths.trend}


@dataclass(frozen=True)
class LapseRisk(Process):
    volatility: float
    mean_reversion: float
    scenarios: ScenarioSet | None = None
    """If the multiple comes from a file."""
    name = LAPSES
    is_insurance = True

    @property
    def is_random(self) -> bool:
        return bool(self.scenarios or self.volatility)

    @property
    def modelled(self) -> "LapseRisk":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Multiple:
        if self.scenarios:
            log = np.log(self.scenarios.given(LAPSE_MULTIPLE, rates, shocks.draws))
        else:
            log = reverting_multiple(self.mean_reversion, self.volatility, rates.times, shocks, self.name)
        return Multiple(rates.times, log, speed=self.mean_reversion)

    move_means = "The relative change in lapse rates."

    def move(self, market: Market, point: int) -> Vector:
        return np.asarray(np.expm1(market.states[self.name].log[point]))

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        return {self.name: total(np.diff(market.states[self.name].log, axis=0))}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        return {LAPSE_MULTIPLE: np.exp(market.states[self.name].log)}
