"""Inflation departs from expectation by Y, with dY = -mean_reversion Y dt + volatility dW.

The price index is its expected course times exp(integral of Y + drift). The drift takes away half the integral's
variance and adds its covariance with the short rate's, so that an indexed payment keeps its value today (as in Jarrow
and Yildirim 2003). With x = -Y, that multiple is the discount factor of a Hull-White model on zero rates, and what
it is expected to grow by is that model's bond price.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.scenarios.indices import INFLATION, Index, IndexPaths
from alm_cli.scenarios.market import BondPrices, Market, RatePaths
from alm_cli.scenarios.rates.model import RATE_SOURCE, RateModel, ScenarioSet
from alm_cli.scenarios.reverting import reverting_model, reverting_paths
from alm_cli.scenarios.risk import Process, Shocks

PRICE_INDEX, DEPARTURE = "price_index", "inflation_departure"
"""Columns of a scenario file."""


@dataclass(frozen=True, eq=False)
class InflationPaths(IndexPaths):
    departure: Paths | float = 0.0


@dataclass(frozen=True)
class Inflation(Process):
    volatility: float
    mean_reversion: float
    index: Index
    rates: RateModel
    scenarios: ScenarioSet | None = None
    """If the index comes from a file."""
    name = INFLATION

    @property
    def is_random(self) -> bool:
        return bool(self.scenarios or self.volatility)

    @property
    def modelled(self) -> "Inflation":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> InflationPaths:
        model, times = reverting_model(self.mean_reversion, self.volatility), rates.times
        size = shocks.correlation(self.name, RATE_SOURCE) * self.volatility
        if self.scenarios:
            index = self.scenarios.given(PRICE_INDEX, rates, shocks.draws)
            log_multiple = np.log(index / index[:1] / self.index.expected(times)[:, None])
            prices: BondPrices = model.prices(times, [-self._departure_in_file(rates, shocks, log_multiple)])
        else:
            own = reverting_paths(model, times, shocks, self.name, sign=-1)
            log_multiple, prices = self._covariance(size, times)[:, None] - running_sum(own.log_growth), own.bonds
        return InflationPaths(log_multiple, partial(self._onward, prices, times, size), -prices.states[0])

    def _departure_in_file(self, rates: RatePaths, shocks: Shocks, log_multiple: Paths) -> Paths:
        """The file's own or, failing that, the past year's inflation less what was expected."""
        assert self.scenarios
        if DEPARTURE in self.scenarios.series:
            return self.scenarios.given(DEPARTURE, rates, shocks.draws)
        times = rates.times
        before = np.maximum(np.searchsorted(times, times - 1 + 1e-6) - 1, 0)
        departure: Paths = (log_multiple - log_multiple[before]) / np.maximum(times - times[before], 1)[:, None]
        return departure

    def _covariance(self, size: float, terms: Vector) -> Vector:
        return size * self.rates.integral_covariance(self.mean_reversion, terms) if size else np.zeros_like(terms)

    def _onward(self, prices: BondPrices, times: Vector, size: float, point: int, due: Vector) -> Paths:
        now = times[point : point + 1]
        drift = self._covariance(size, due) - self._covariance(size, due - now) - self._covariance(size, now)
        return prices.log_price(slice(point, point + 1), due) + drift[:, None]

    move_means = "Inflation, over what was expected."

    def move(self, market: Market, point: int) -> Vector:
        return np.asarray(np.expm1(market.states[self.name].log_multiple[point]))

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        """An indexed payment, discounted along each path, over its value today."""
        steps = np.diff(market.states[self.name].log_multiple, axis=0) - market.rates.log_growth
        return {self.name: total(steps) - np.log(self.rates.expected_discount(times))[:, None]}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        paths = market.states[self.name]
        index = np.exp(paths.log_multiple) * self.index.expected(market.rates.times)[:, None]
        return {PRICE_INDEX: index, DEPARTURE: paths.departure}
