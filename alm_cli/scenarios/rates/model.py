"""What a rate model is: random draws go in, and the cash account and bond prices along paths come out."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from alm_cli.arrays import Matrix, Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.rates.joint_moments import JointMoments
from alm_cli.scenarios.rates.one_factor import OneFactorDynamics
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.risk import INTEREST_RATES, Accumulator, Risk, returns_by_point

RATE_DRIVER = "rates"
"""The name of the short rate's driver, and of its random stream."""

_REPORTED_TERM = 10.0
"""The term in years of the zero rate whose move is reported."""


class RateModel(Risk, ABC):
    """A model of the risk-free interest rates of the home currency."""

    name = RATE_DRIVER
    covers = (INTEREST_RATES,)
    move_means = "The ten-year rate, less today's forward rate."

    if TYPE_CHECKING:

        @property
        def curve(self) -> Curve:
            """The model's own bond prices today."""

    @abstractmethod
    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        """One batch of real-world paths on a grid of times."""

    @abstractmethod
    def expected_discount(self, times: Vector) -> Vector:
        """The real-world mean of 1 / cash account at each time, in closed form."""

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        """The real-world moments of the factors that discount each time to today or accumulate it to a horizon."""
        raise NotImplementedError("this model lacks moments")

    def bond_shortfall(self, terms: Matrix) -> tuple[Matrix, Matrix]:
        """The drift and the volatilities of the log return on zero-coupon bonds of these terms.

        The drift is the yearly rate by which that return falls short of cash's. The volatilities have one more axis,
        with an entry for each Brownian motion.
        """
        raise NotImplementedError("this model is not lognormal")

    def integral_covariance(self, speed: float, terms: Vector) -> Vector:
        """The covariance between the integrals of the short rate and of Y, from time 0 to each term.

        Y follows dY = -speed Y dt + dW from 0, where W is the short rate's driver.
        """
        return np.zeros_like(terms)

    @property
    def one_factor(self) -> OneFactorDynamics | None:
        """The short rate's dynamics, if a lattice can price options on them."""
        return None

    @property
    def scenarios(self) -> ScenarioSet | None:
        """The scenarios, if the paths were read from a file."""
        return None

    def mean_return_over_cash(self, sector: str) -> float:
        """A sector's mean return over cash in the file's scenarios, as a continuous yearly rate."""
        raise NotImplementedError("this model has no scenarios")

    def move(self, market: MarketPaths, point: int) -> Vector:
        """The continuous ten-year zero rate at a grid point, less today's forward rate for the same ten years."""
        start_and_maturity = market.rates.times[point] + np.array([0, _REPORTED_TERM])
        log_price = market.rates.bonds.log_price(slice(point, point + 1), start_and_maturity[1:])[0]
        log_forward_price = np.diff(self.curve.log_discount(start_and_maturity))
        return np.asarray((log_price - log_forward_price) / -_REPORTED_TERM)

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        """The log of 1 / cash account."""
        return {"cash": -total(market.rates.log_growth)}

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        """The continuous zero rate at each term, and the return on cash."""
        rates = market.rates
        columns = {}
        for term_in_months in months:
            heading = f"continuous_{term_in_months}M" if term_in_months % 12 else f"continuous_{term_in_months // 12}Y"
            term = term_in_months / 12
            columns[heading] = -rates.bonds.log_price(slice(None), rates.times + term) / term
        columns["cash_return"] = returns_by_point(rates.log_growth)
        return columns
