"""What a risk is. The economy is a list of them: interest rates, and any number of factors and processes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, TypeAlias

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.shocks import Shocks

INTEREST_RATES = "interest rates"
"""The exposure to interest rates, in the words that a reader is shown if no risk covers it."""

Accumulator: TypeAlias = Callable[[Paths], Paths]
"""A function that turns a row for each step into their totals up to each time of the martingale test."""


class Risk:
    """One source of uncertainty in the economy, with what the checks and the reports need to know of it."""

    move_means: ClassVar[str] = ""
    """The sentence that says, in a result row, what the figure from `move` is."""

    if TYPE_CHECKING:

        @property
        def name(self) -> str: ...

    @property
    def is_random(self) -> bool:
        return True

    @property
    def drivers(self) -> Mapping[str, str]:
        """The risk's Brownian motions: the name of each in `model.correlations`, mapped to that of its random stream.

        Importance sampling shifts those streams, so it reaches any risk that draws from them.
        """
        return {self.name: self.name}

    @property
    def covers(self) -> tuple[str, ...]:
        """The exposures that the risk simulates, when it is random."""
        return (self.name,)

    @property
    def lacks(self) -> frozenset[Capability]:
        """The capabilities that a measure cannot count on when the economy has this risk."""
        return frozenset()

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        """The logarithms of the values that the martingale test checks, by name, with a row for each of the times.

        Each value has a mean of 1, except that the mean for cash is the price of a zero-coupon bond.
        """
        return {}

    def move(self, market: MarketPaths, point: int) -> Vector | None:
        """How far the risk has moved by a grid point, on each path. `move_means` says in words what that figure is."""
        return None

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        """The risk's columns of `output.scenarios`, by heading, with a row for each grid point.

        `months` are the terms at which interest rates are written.
        """
        return {}


class Factor(Risk, ABC):
    """A risk that is one index along each path, such as a sector's return over cash."""

    move_means = "Its return over cash."

    if TYPE_CHECKING:

        @property
        def risk_premium(self) -> float:
            """The continuous yearly rate at which the index is expected to grow."""

        @property
        def volatility(self) -> float:
            """The index's yearly volatility, if it is lognormal."""

    @abstractmethod
    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        """The index's log change over each step."""

    @property
    def without_process_risk(self) -> "Factor":
        """The factor with whatever its drivers do not decide set to its expected value.

        The trial paths from which importance sampling chooses its shift use this.
        """
        return self

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        """The log of the index, less its growth at the risk premium."""
        log_index = total(market.excess_growth[self.name])
        return {self.name: log_index - self.risk_premium * times[:, None]}

    def move(self, market: MarketPaths, point: int) -> Vector:
        log_index = market.excess_growth[self.name][:point].sum(axis=0)
        return np.asarray(np.expm1(log_index))

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        return {f"{self.name}_change": returns_by_point(market.excess_growth[self.name])}


class Process(Risk, ABC):
    """A risk that blocks and bonds respond to in their own ways, such as inflation.

    `MarketPaths.process_paths` has its paths.
    """

    moves_liabilities: ClassVar[bool] = True
    """Whether the liabilities' payments can depend on the process."""
    is_insurance: ClassVar[bool] = False
    """Whether the process counts as insurance risk, with the liabilities' process risk, and not as market risk."""

    @property
    def drivers(self) -> Mapping[str, str]:
        return {self.name: f"process {self.name}"}

    @property
    def lacks(self) -> frozenset[Capability]:
        return frozenset([Capability.LOGNORMAL] if self.is_random else [])

    @property
    def without_process_risk(self) -> "Process":
        """The process with whatever its drivers do not decide set to its expected value.

        The trial paths from which importance sampling chooses its shift use this.
        """
        return self

    @property
    def without_scenario_file(self) -> "Process":
        """The process as its own equations have it, even if the run takes its paths from a file of scenarios."""
        return self

    @abstractmethod
    def simulate(self, rates: RatePaths, shocks: Shocks) -> object:
        """The process along one batch of paths, in whatever form the blocks and bonds that follow it need."""


class MultiplierProcess(Process, ABC):
    """A process that multiplies what is expected, such as a force of lapse or a forward rate, by a random multiple."""

    def log_multiple(self, market: MarketPaths) -> Paths:
        """The logarithm of the multiple at each grid point."""
        log_multiple: Paths = market.process_paths[self.name].log_multiple
        return log_multiple

    def move(self, market: MarketPaths, point: int) -> Vector:
        """The multiple, less 1."""
        return np.asarray(np.expm1(self.log_multiple(market)[point]))

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        """The log of the multiple over its start. A process overrides this unless that has a mean of 1."""
        log_changes = np.diff(self.log_multiple(market), axis=0)
        return {self.name: total(log_changes)}


def returns_by_point(log_growth: Paths) -> Paths:
    """The return over the step that ends at each grid point, which is 0 at the first point."""
    return np.pad(np.expm1(log_growth), ((1, 0), (0, 0)))
