"""What a rate model is: random draws in; the cash account and bond prices along paths out."""

from dataclasses import dataclass
from typing import Protocol

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve

RATE_SOURCE = "rates"
"""The source of risk that drives the short rate, and that sectors may be correlated with."""


class Draws(Protocol):
    def normals(self, source: str) -> Paths:
        """Independent standard normals, one per step and path. A source gives the same ones every time."""


class BondPrices(Protocol):
    def log_price(self, points: slice, maturities: Vector) -> Paths:
        """At each of the grid points, the log price of 1 paid at the corresponding maturity."""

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
