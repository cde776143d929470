"""Forward exchange rates are multiplied by one lognormal factor of mean 1. So foreign interest rates move with ours."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.scenarios.indices import Index, IndexPaths
from alm_cli.scenarios.market import Market, RatePaths
from alm_cli.scenarios.rates.model import ScenarioSet
from alm_cli.scenarios.risk import Process, Shocks


def rate_column(currency: str) -> str:
    """In a scenario file."""
    return f"{currency.lower()}_exchange_rate"


@dataclass(frozen=True)
class ExchangeRate(Process):
    index: Index
    volatility: float
    scenarios: ScenarioSet | None = None
    """If the rate comes from a file."""

    @property
    def name(self) -> str:
        return self.index.name

    @property
    def covers(self) -> tuple[str, ...]:
        return (self.index.exposure,)

    @property
    def is_random(self) -> bool:
        return bool(self.scenarios or self.volatility)

    @property
    def modelled(self) -> "ExchangeRate":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> IndexPaths:
        if self.scenarios:
            given = self.scenarios.given(rate_column(self.name), rates, shocks.draws)
            multiple = given / self.index.expected(rates.times)[:, None]
            return IndexPaths(np.log(multiple / multiple[:1]))
        steps = shocks.brownian(self.name, self.volatility, -(self.volatility**2) / 2 * shocks.step)
        return IndexPaths(running_sum(steps))

    move_means = "Its price, over today's forward rate."

    def move(self, market: Market, point: int) -> Vector:
        return np.asarray(np.expm1(market.states[self.name].log_multiple[point]))

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        return {self.name: total(np.diff(market.states[self.name].log_multiple, axis=0))}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        forwards = self.index.expected(market.rates.times)[:, None]
        return {rate_column(self.name): forwards * np.exp(market.states[self.name].log_multiple)}
