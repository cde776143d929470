"""What a rate model is: random draws in; the cash account and bond prices along paths out."""

from dataclasses import dataclass
from typing import Protocol

from numpy.random import Generator

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.joint_moments import JointMoments

RATE_SOURCE = "rates"
"""The source of risk that drives the short rate, and that sectors may be correlated with."""


class Draws(Protocol):
    @property
    def paths(self) -> int: ...

    @property
    def first(self) -> int:
        """The number of this block's first path."""

    def normal(self, source: str) -> Vector:
        """One standard normal for each path."""

    def generator(self, source: str) -> Generator:
        """A stream of this block's own, for whatever is not a Brownian motion."""

    def normals(self, source: str) -> Paths:
        """Independent standard normals, one per step and path. A source gives the same ones every time."""

    def minor_normals(self, source: str) -> Paths:
        """Standard normals, one per step and path, for what happens within a step and adds little variance."""


class BondPrices(Protocol):
    def log_price(self, points: slice, maturities: Vector) -> Paths:
        """At each of the grid points, the log price of 1 paid at the corresponding maturity."""

    def prices_at(self, point: int, maturities: Vector) -> Paths:
        """At one grid point, a row for the price of 1 paid at each maturity."""

    def value_after(self, points: slice, flows: CashFlows) -> Paths:
        """At each of the grid points, the value of the flows that fall after it."""


@dataclass(frozen=True, eq=False)
class RatePaths:
    times: Vector
    log_growth: Paths
    """The integral of the short rate over each step."""
    bonds: BondPrices


class RateModel(Protocol):
    @property
    def curve(self) -> Curve:
        """The model's own bond prices today."""

    @property
    def is_random(self) -> bool: ...

    def simulate(self, times: Vector, draws: Draws) -> RatePaths:
        """Real-world paths."""

    def expected_discount(self, times: Vector) -> Vector:
        """The real-world mean of 1 / cash account, in closed form: what the martingale test expects."""

    def joint_moments(self, times: Vector, horizon: float | None) -> JointMoments:
        """Of the real-world factors that discount each time to today or, given a horizon, accumulate it to then."""
