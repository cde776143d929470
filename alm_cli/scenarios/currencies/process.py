"""An exchange rate along paths: today's forward rate times a lognormal multiple M of mean 1.

    dM / M = volatility dW,    M(0) = 1

A step of length h is exact: log M changes by -volatility^2 h / 2 + volatility dW. One multiple applies to the forward
rates of every term, so foreign interest rates move with the home ones.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, running_sum
from alm_cli.scenarios.index import Index
from alm_cli.scenarios.index_paths import IndexPaths
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.risk import MultiplierProcess
from alm_cli.scenarios.shocks import Shocks


def exchange_rate_column(currency: str) -> str:
    """The heading of a currency's exchange rate in a file of scenarios."""
    return f"{currency.lower()}_exchange_rate"


@dataclass(frozen=True)
class ExchangeRate(MultiplierProcess):
    """The price of one unit of a foreign currency, in the home currency."""

    index: Index
    volatility: float
    scenarios: ScenarioSet | None = None
    """The scenarios that give the exchange rate, if it comes from a file."""
    move_means = "Its price, over today's forward rate."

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
    def without_scenario_file(self) -> "ExchangeRate":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> IndexPaths:
        """The multiple along one batch of paths. A file's exchange rates are scaled to start from the spec's."""
        if self.scenarios:
            exchange_rates = self.scenarios.series_for_batch(exchange_rate_column(self.name), rates, shocks.draws)
            multiple = exchange_rates / self.index.expected(rates.times)[:, None]
            return IndexPaths(np.log(multiple / multiple[:1]))
        drift = -(self.volatility**2) / 2 * shocks.step_lengths
        log_changes = shocks.brownian(self.name, self.volatility, drift)
        return IndexPaths(running_sum(log_changes))

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        forward_rates = self.index.expected(market.rates.times)[:, None]
        return {exchange_rate_column(self.name): forward_rates * np.exp(self.log_multiple(market))}
