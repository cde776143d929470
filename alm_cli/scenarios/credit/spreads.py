"""Every spread is multiplied by exp(X - Var X / 2), with dX = -mean_reversion X dt + volatility dW from 0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.decay import annuity
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.market import Market, RatePaths
from alm_cli.scenarios.rates.model import ScenarioSet
from alm_cli.scenarios.reverting import reverting_multiple
from alm_cli.scenarios.risk import Process, Shocks

SPREAD_MULTIPLE = "spread_multiple"
"""Its column in a scenario file."""


@dataclass(frozen=True, eq=False)
class Spreads(Process):
    """Its state is the multiple's logarithm at each grid point."""

    volatility: float
    mean_reversion: float
    scenarios: ScenarioSet | None = None
    """If the multiple comes from a file."""
    name = SPREADS
    moves_liabilities = False

    @property
    def is_random(self) -> bool:
        return bool(self.scenarios or self.volatility)

    def bad_multiple(self, years: float) -> float:
        """The multiple that is passed once in 200 times after this long. For paths from a file, it is taken to be 2."""
        if self.scenarios:
            return 2.0
        variance = self.volatility**2 * float(annuity(2 * self.mean_reversion, np.array([years]))[0])
        return float(np.exp(NormalDist().inv_cdf(0.995) * np.sqrt(variance) - variance / 2))

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        if self.scenarios:
            given = self.scenarios.given(SPREAD_MULTIPLE, rates, shocks.draws)
            return np.log(given / given[:1])
        return reverting_multiple(self.mean_reversion, self.volatility, rates.times, shocks, self.name)

    move_means = "The relative change in every spread."

    def move(self, market: Market, point: int) -> Vector:
        return np.asarray(np.expm1(market.states[self.name][point]))

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        return {self.name: total(np.diff(market.states[self.name], axis=0))}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        return {SPREAD_MULTIPLE: np.exp(market.states[self.name])}
