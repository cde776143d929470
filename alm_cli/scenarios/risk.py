"""What a risk is. The economy is a list of them: interest rates, and any number of factors and processes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from alm_cli.arrays import Paths, Vector, chunks
from alm_cli.capabilities import Capability
from alm_cli.scenarios.market import Draws, Market, RatePaths

INTEREST_RATES = "interest rates"
"""An exposure, in the words that a reader is shown if no risk covers it."""


class Risk:
    if TYPE_CHECKING:

        @property
        def name(self) -> str: ...

    @property
    def is_random(self) -> bool:
        return True

    @property
    def drivers(self) -> Mapping[str, str]:
        """Its Brownian motions: the name of each in `model.correlations`, and that of its random stream.

        Tail sampling steers those streams, so it reaches any risk that draws from them.
        """
        return {self.name: self.name}

    @property
    def covers(self) -> tuple[str, ...]:
        """The exposures that it simulates, when it is random."""
        return (self.name,)

    @property
    def lacks(self) -> frozenset[Capability]:
        return frozenset()

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        """By subject, the logarithms of values whose mean is 1 or, for cash, the bond price.

        `total` adds steps up to each time.
        """
        return {}

    move_means: ClassVar[str] = ""

    def move(self, market: Market, point: int) -> Vector | None:
        """What it has done by a grid point, on each path. `move_means` says in words what that figure is."""
        return None

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        """What `output.scenarios` writes of it at each grid point. `months` are the terms to quote rates at."""
        return {}


@dataclass(frozen=True, eq=False)
class Shocks:
    """A block's Brownian motions, correlated by the rows of a triangular root."""

    draws: Draws
    step: Paths
    streams: Sequence[str]
    loadings: Mapping[str, Vector]

    def brownian(self, driver: str, volatility: float, drift: Paths) -> Paths:
        """drift + volatility dW over each step."""
        sizes = zip(self.streams, self.loadings[driver] * volatility, strict=True)
        parts = [(size, self.draws.normals(stream)) for stream, size in sizes if size]
        if not parts:
            return drift
        changes = np.empty((len(self.step), self.draws.paths))
        for rows in chunks(len(self.step)):
            changes[rows] = sum((size * np.sqrt(self.step[rows]) * z[rows] for size, z in parts), drift[rows])
        return changes

    def correlation(self, first: str, second: str) -> float:
        return float(self.loadings[first] @ self.loadings[second])


class Factor(Risk, ABC):
    """A risk that is one index along each path, such as a sector's return over cash."""

    if TYPE_CHECKING:

        @property
        def risk_premium(self) -> float:
            """The rate at which the index is expected to grow."""

        @property
        def volatility(self) -> float:
            """If it is lognormal."""

    @abstractmethod
    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        """The index's log change over each step."""

    @property
    def without_process_risk(self) -> "Factor":
        """With whatever its drivers do not decide at its expected value, for the trial paths that aim the sampling."""
        return self

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        return {self.name: total(market.excess_growth[self.name]) - self.risk_premium * times[:, None]}

    move_means = "Its return over cash."

    def move(self, market: Market, point: int) -> Vector:
        return np.asarray(np.expm1(market.excess_growth[self.name][:point].sum(axis=0)))

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        return {f"{self.name}_change": returns_by_point(market.excess_growth[self.name])}


class Process(Risk, ABC):
    """A risk that blocks and bonds respond to in their own ways, such as inflation. `Market.states` has its paths."""

    moves_liabilities: ClassVar[bool] = True
    is_insurance: ClassVar[bool] = False
    """Whether it counts with the liabilities' own luck, and not as a market risk."""

    @property
    def drivers(self) -> Mapping[str, str]:
        return {self.name: f"process {self.name}"}

    @property
    def lacks(self) -> frozenset[Capability]:
        return frozenset([Capability.LOGNORMAL] if self.is_random else [])

    @property
    def without_process_risk(self) -> "Process":
        """With whatever its drivers do not decide at its expected value, for the trial paths that aim the sampling."""
        return self

    @property
    def modelled(self) -> "Process":
        """By its own equations, even if a run takes it from a file of scenarios."""
        return self

    @abstractmethod
    def simulate(self, rates: RatePaths, shocks: Shocks) -> object: ...


def returns_by_point(log_growth: Paths) -> Paths:
    """The return over the step that ends at each grid point."""
    return np.pad(np.expm1(log_growth), ((1, 0), (0, 0)))
