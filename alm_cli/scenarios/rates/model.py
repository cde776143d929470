"""What a rate model is: random draws in; the cash account and bond prices along paths out."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.market import Draws, Market, RatePaths
from alm_cli.scenarios.rates.joint_moments import JointMoments
from alm_cli.scenarios.rates.one_factor import Dynamics
from alm_cli.scenarios.risk import INTEREST_RATES, Risk, returns_by_point

RATE_SOURCE = "rates"
"""The driver of the short rate."""


@dataclass(frozen=True, eq=False)
class ScenarioSet:
    times: Vector
    terms: Vector
    log_prices: Paths
    """By time, term and scenario."""
    log_growth: Mapping[str, Paths]
    """Over each step, for the sectors that the file gives; `cash` may be among them."""
    series: Mapping[str, Paths] = field(default_factory=dict)
    """At each time, the values of those of the processes' columns that the file has."""

    @property
    def count(self) -> int:
        return int(self.log_prices.shape[2])

    def chosen(self, draws: Draws) -> slice:
        """The scenarios of one batch of paths."""
        return slice(draws.first, draws.first + draws.paths) if self.count > 1 else slice(None)

    def given(self, name: str, rates: RatePaths, draws: Draws) -> Paths:
        """One of the series, for a batch of paths."""
        return self.series[name][: len(rates.times), self.chosen(draws)]


class RateModel(Risk, ABC):
    name = RATE_SOURCE
    covers = (INTEREST_RATES,)

    if TYPE_CHECKING:

        @property
        def curve(self) -> Curve:
            """The model's own bond prices today."""

    @abstractmethod
    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        """Real-world paths."""

    @abstractmethod
    def expected_discount(self, times: Vector) -> Vector:
        """The real-world mean of 1 / cash account, in closed form."""

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        """Of the real-world factors that discount each time to today or, given a horizon, accumulate it to then."""
        raise NotImplementedError("this model lacks moments")

    def bond_shortfall(self, terms: Matrix) -> tuple[Matrix, Matrix]:
        """For zeros of these terms, the drift of the log return below cash's, and its volatility by Brownian motion."""
        raise NotImplementedError("this model is not lognormal")

    def integral_covariance(self, speed: float, terms: Vector) -> Vector:
        """Of the short rate's integral with that of dY = -speed Y dt + dW, where W is the short rate's own driver."""
        return np.zeros_like(terms)

    @property
    def one_factor(self) -> Dynamics | None:
        """The short rate's dynamics, if a lattice can price options on them."""
        return None

    @property
    def scenarios(self) -> ScenarioSet | None:
        """The paths, if they were made elsewhere."""
        return None

    def mean_return_over_cash(self, sector: str) -> float:
        """In the scenarios, as a continuous rate."""
        raise NotImplementedError("this model has no scenarios")

    move_means = "The ten-year rate, less today's forward rate."

    def move(self, market: Market, point: int) -> Vector:
        term = market.rates.times[point] + np.array([0, 10.0])
        then, forward = (
            market.rates.bonds.log_price(slice(point, point + 1), term[1:])[0],
            np.diff(self.curve.log_discount(term)),
        )
        return np.asarray((then - forward) / -10)

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        return {"cash": -total(market.rates.log_growth)}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        rates, columns = market.rates, {}
        for term in months:
            heading = f"continuous_{term}M" if term % 12 else f"continuous_{term // 12}Y"
            columns[heading] = -rates.bonds.log_price(slice(None), rates.times + term / 12) / (term / 12)
        return columns | {"cash_return": returns_by_point(rates.log_growth)}
