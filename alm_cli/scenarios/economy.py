"""The economy: a list of risks, simulated together."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.capabilities import Capability
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.correlations import correlation_matrix, triangular_root
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.model import RateModel
from alm_cli.scenarios.risk import Factor, Process, Risk, Shocks

_Kind = TypeVar("_Kind", bound=Process)


@dataclass(frozen=True, eq=False)
class Economy:
    rates: RateModel
    """The first risk, since every other is measured against the cash account."""
    factors: Sequence[Factor] = ()
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)
    """Between pairs of drivers. A pair left out is uncorrelated."""
    is_conservative: bool = False
    """The correlations are the cautious ones of Djehiche and Horfelt, which depend on the mix."""
    processes: Sequence[Process] = ()

    @property
    def risks(self) -> list[Risk]:
        return [self.rates, *self.factors, *self.processes]

    @property
    def is_random(self) -> bool:
        return any(risk.is_random for risk in self.risks)

    @property
    def covers(self) -> set[str]:
        return {exposure for risk in self.risks if risk.is_random for exposure in risk.covers}

    @property
    def lacks(self) -> set[Capability]:
        own = {Capability.FRESH_PATHS} if self.is_conservative else set()
        return own.union(*(risk.lacks for risk in self.risks))

    @property
    def without_process_risk(self) -> "Economy":
        factors, processes = (
            [factor.without_process_risk for factor in self.factors],
            [process.without_process_risk for process in self.processes],
        )
        return replace(self, factors=factors, processes=processes)

    @property
    def insurance_risks(self) -> set[str]:
        return {process.name for process in self.processes if process.is_insurance and process.is_random}

    def process(self, kind: type[_Kind]) -> _Kind | None:
        return next((process for process in self.processes if isinstance(process, kind)), None)

    def followed_by(self, names: Collection[str]) -> "Economy":
        """Without the processes that nothing follows, so that they can neither move a figure nor count as modelled."""
        return replace(self, processes=[process for process in self.processes if process.name in names])

    def risk_premium(self, name: str) -> float:
        return sum((factor.risk_premium for factor in self.factors if factor.name == name), 0.0)

    def simulate(self, times: Vector, draws: Draws) -> Market:
        """Drivers are taken in order of name after the rates', so that the spec's order cannot move a figure."""
        others = {driver: stream for risk in self.risks[1:] for driver, stream in risk.drivers.items()}
        streams = dict(self.rates.drivers) | dict(sorted(others.items()))
        root = triangular_root(correlation_matrix(list(streams), self.correlations))
        shocks = Shocks(draws, np.diff(times)[:, None], list(streams.values()), dict(zip(streams, root, strict=True)))
        rates = self.rates.simulate(times, draws)
        growth = {factor.name: factor.simulate(rates, shocks) for factor in self.factors}
        states = {process.name: process.simulate(rates, shocks) for process in self.processes if process.is_random}
        return Market(rates, growth, states, draws.paths)

    def expected(self, curve: Curve, times: Vector) -> Market:
        """The one path on which bonds and cash earn the forward rates, and each factor its premium."""
        step = np.diff(times)[:, None]
        return Market(forward_path(curve, times), {factor.name: factor.risk_premium * step for factor in self.factors})
