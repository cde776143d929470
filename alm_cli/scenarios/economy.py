"""The economy: a list of risks, simulated together."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.capabilities import Capability
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.correlations import correlation_matrix, triangular_root
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.model import RateModel
from alm_cli.scenarios.risk import Factor, Process, Risk
from alm_cli.scenarios.shocks import Shocks

_Kind = TypeVar("_Kind", bound=Process)


@dataclass(frozen=True, eq=False)
class Economy:
    """The real-world model of every risk, with the correlations between their drivers."""

    rates: RateModel
    """The model of interest rates. It comes first, since every other risk is measured against the cash account."""
    factors: Sequence[Factor] = ()
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)
    """The correlation of each pair of drivers. A pair that is left out is uncorrelated."""
    is_conservative: bool = False
    """Whether the correlations are the cautious ones of Djehiche and Horfelt (2004), which depend on the asset mix."""
    processes: Sequence[Process] = ()

    @property
    def risks(self) -> list[Risk]:
        return [self.rates, *self.factors, *self.processes]

    @property
    def is_random(self) -> bool:
        return any(risk.is_random for risk in self.risks)

    @property
    def covers(self) -> set[str]:
        """The exposures that some random risk simulates."""
        return {exposure for risk in self.risks if risk.is_random for exposure in risk.covers}

    @property
    def lacks(self) -> set[Capability]:
        """The capabilities that a measure cannot count on in this economy."""
        lacking = {Capability.FRESH_PATHS} if self.is_conservative else set()
        return lacking.union(*(risk.lacks for risk in self.risks))

    @property
    def without_process_risk(self) -> "Economy":
        """The economy with whatever its drivers do not decide set to its expected value."""
        factors = [factor.without_process_risk for factor in self.factors]
        processes = [process.without_process_risk for process in self.processes]
        return replace(self, factors=factors, processes=processes)

    @property
    def insurance_risks(self) -> set[str]:
        """The names of the random processes that count as insurance risk."""
        return {process.name for process in self.processes if process.is_insurance and process.is_random}

    def process(self, kind: type[_Kind]) -> _Kind | None:
        """The first process of this class, if the economy has one."""
        return next((process for process in self.processes if isinstance(process, kind)), None)

    def with_only_processes(self, names: Collection[str]) -> "Economy":
        """The economy with only the named processes, which are those that some block or bond follows.

        The others are dropped so that they can neither move a figure nor count as modelled.
        """
        return replace(self, processes=[process for process in self.processes if process.name in names])

    def risk_premium(self, name: str) -> float:
        """The risk premium of the named factor, or 0 if there is no such factor."""
        return sum((factor.risk_premium for factor in self.factors if factor.name == name), 0.0)

    def simulate(self, times: Vector, draws: Draws) -> MarketPaths:
        """One batch of real-world paths on a grid of times."""
        shocks = self._shocks(times, draws)
        rates = self.rates.simulate(times, draws)
        excess_growth = {factor.name: factor.simulate(rates, shocks) for factor in self.factors}
        states = {process.name: process.simulate(rates, shocks) for process in self.processes if process.is_random}
        return MarketPaths(rates, excess_growth, states, path_count=draws.paths)

    def expected_path(self, curve: Curve, times: Vector) -> MarketPaths:
        """The one path on which bonds and cash earn the forward rates, and each factor earns its risk premium."""
        step_lengths = np.diff(times)[:, None]
        excess_growth = {factor.name: factor.risk_premium * step_lengths for factor in self.factors}
        return MarketPaths(forward_path(curve, times), excess_growth)

    def _shocks(self, times: Vector, draws: Draws) -> Shocks:
        """The correlated drivers of one batch.

        The short rate's driver comes first, so it is its own stream unmixed, and the rate model can draw it directly.
        The others follow in order of name, so that the order of a spec's keys cannot move a figure.
        """
        other_streams = {driver: stream for risk in self.risks[1:] for driver, stream in risk.drivers.items()}
        stream_by_driver = dict(self.rates.drivers) | dict(sorted(other_streams.items()))
        drivers = list(stream_by_driver)
        cholesky_factor = triangular_root(correlation_matrix(drivers, self.correlations))
        return Shocks(
            draws,
            step_lengths=np.diff(times)[:, None],
            streams=list(stream_by_driver.values()),
            loadings=dict(zip(drivers, cholesky_factor, strict=True)),
        )
