"""Inflation along paths. Its rate departs from what is expected by an Ornstein-Uhlenbeck process Y.

    dY = -mean_reversion Y dt + volatility dW,    Y(0) = 0

With J(t) the integral of Y from time 0, and R(t) that of the short rate, the price index is its expected level times

    multiple(t) = exp(J(t) - Var J(t) / 2 + Cov(J(t), R(t)))

That drift keeps the value today of an indexed payment, whatever its correlation with interest rates, as in Jarrow and
Yildirim (2003, "Pricing Treasury inflation protected securities and related derivatives using an HJM model").

With x = -Y, exp(J - Var J / 2) is the discount factor of a Hull-White model on zero rates, and what it is expected to
grow by is that model's bond price. So that model simulates it, exactly at any length of step.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from alm_cli.arrays import Paths, Vector, running_sum
from alm_cli.scenarios.index import INFLATION, Index
from alm_cli.scenarios.index_paths import IndexPaths
from alm_cli.scenarios.market_paths import BondPrices, MarketPaths, RatePaths
from alm_cli.scenarios.rates.model import RATE_DRIVER, RateModel
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.reverting import reverting_model, reverting_paths
from alm_cli.scenarios.risk import Accumulator, MultiplierProcess
from alm_cli.scenarios.shocks import Shocks

PRICE_INDEX = "price_index"
"""The heading of the price index in a file of scenarios."""
DEPARTURE = "inflation_departure"
"""The heading of Y in a file of scenarios."""

_TIME_TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class InflationPaths(IndexPaths):
    """The price index along a batch of paths."""

    departure: Paths | float = 0.0
    """Y at each grid point: the rate of inflation, less the rate that was expected today."""


@dataclass(frozen=True)
class Inflation(MultiplierProcess):
    """The one price index, which every indexed amount follows."""

    volatility: float
    mean_reversion: float
    index: Index
    rates: RateModel
    """The model of interest rates, whose covariance with inflation is part of the drift."""
    scenarios: ScenarioSet | None = None
    """The scenarios that give the price index, if it comes from a file."""
    name = INFLATION
    move_means = "Inflation, over what was expected."

    @property
    def is_random(self) -> bool:
        return bool(self.scenarios or self.volatility)

    @property
    def without_scenario_file(self) -> "Inflation":
        return replace(self, scenarios=None)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> InflationPaths:
        """The price index along one batch of paths. Even on a file's paths, the model projects later inflation."""
        times = rates.times
        model = reverting_model(self.mean_reversion, self.volatility)
        rate_loading = shocks.correlation(self.name, RATE_DRIVER) * self.volatility

        prices: BondPrices
        if self.scenarios:
            levels = self.scenarios.series_for_batch(PRICE_INDEX, rates, shocks.draws)
            log_multiple = np.log(levels / levels[:1] / self.index.expected(times)[:, None])
            prices = model.bond_prices(times, states=[-self._departure_in_file(rates, shocks, log_multiple)])
        else:
            deflation = reverting_paths(model, times, shocks, self.name, sign=-1)
            log_multiple = self._covariance_with_rates(rate_loading, times)[:, None] - running_sum(deflation.log_growth)
            prices = deflation.bonds

        log_expected_growth = partial(self._log_expected_growth, prices, times, rate_loading)
        return InflationPaths(log_multiple, log_expected_growth, departure=-prices.states[0])

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        """The log of an indexed payment, discounted along each path, over its value today."""
        log_changes = np.diff(self.log_multiple(market), axis=0) - market.rates.log_growth
        log_value_today = np.log(self.rates.expected_discount(times))[:, None]
        return {self.name: total(log_changes) - log_value_today}

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        paths = market.process_paths[self.name]
        levels = np.exp(paths.log_multiple) * self.index.expected(market.rates.times)[:, None]
        return {PRICE_INDEX: levels, DEPARTURE: paths.departure}

    def _departure_in_file(self, rates: RatePaths, shocks: Shocks, log_multiple: Paths) -> Paths:
        """Y as the file gives it or, failing that, the past year's inflation less what was expected."""
        assert self.scenarios
        if DEPARTURE in self.scenarios.series:
            return self.scenarios.series_for_batch(DEPARTURE, rates, shocks.draws)
        times = rates.times
        points_a_year_ago = np.maximum(np.searchsorted(times, times - 1 + _TIME_TOLERANCE) - 1, 0)
        years_since = np.maximum(times - times[points_a_year_ago], 1)
        departure: Paths = (log_multiple - log_multiple[points_a_year_ago]) / years_since[:, None]
        return departure

    def _covariance_with_rates(self, rate_loading: float, terms: Vector) -> Vector:
        """Cov(J, R) at each term. `rate_loading` is the volatility times the correlation with the short rate."""
        if not rate_loading:
            return np.zeros_like(terms)
        return rate_loading * self.rates.integral_covariance(self.mean_reversion, terms)

    def _log_expected_growth(
        self, prices: BondPrices, times: Vector, rate_loading: float, point: int, due: Vector
    ) -> Paths:
        """The log of the factor by which the multiple is expected to grow, from a grid point t to each due time T.

        It is the Hull-White log price, plus C(T) - C(T - t) - C(t), where C is Cov(J, R). C(T) - C(t) is the drift to
        come, and C(T - t) is what discounting along the same path takes back.
        """
        covariance = partial(self._covariance_with_rates, rate_loading)
        now = times[point : point + 1]
        drift = covariance(due) - covariance(due - now) - covariance(now)
        return prices.log_price(slice(point, point + 1), due) + drift[:, None]
