"""A sector's return over cash: lognormal, or as a file of scenarios has it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from alm_cli.arrays import Paths
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.risk import Factor, returns_by_point
from alm_cli.scenarios.shocks import Shocks


def exposure_to(sector: str) -> str:
    """The name of the exposure to a sector, worded so that a sector called inflation is not taken for that risk."""
    return f"returns on {sector}"


@dataclass(frozen=True, eq=False)
class Sector(Factor):
    """A total-return index S that is lognormal over cash (Djehiche and Horfelt 2004, equations 3.21 and 3.22).

        dS / S = (short rate + risk_premium) dt + volatility dW

    A step of length h is exact: the log return over cash is (risk_premium - volatility^2 / 2) h + volatility dW.
    """

    name: str
    volatility: float
    risk_premium: float
    scenarios: ScenarioSet | None = None
    """The scenarios that give the returns in place of that equation, if they come from a file."""

    @property
    def is_random(self) -> bool:
        if self.scenarios:
            return self.scenarios.count > 1
        return self.volatility > 0

    @property
    def drivers(self) -> Mapping[str, str]:
        return {self.name: f"sector {self.name}"}

    @property
    def covers(self) -> tuple[str, ...]:
        return (exposure_to(self.name),)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        step_lengths = shocks.step_lengths
        if self.scenarios:
            batch = self.scenarios.batch_scenarios(shocks.draws)
            log_returns = self.scenarios.log_growth[self.name][: len(step_lengths), batch]
            return log_returns - rates.log_growth
        drift = (self.risk_premium - self.volatility**2 / 2) * step_lengths
        return shocks.brownian(self.name, self.volatility, drift)

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        log_returns = market.rates.log_growth + market.excess_growth[self.name]
        return {f"{self.name}_return": returns_by_point(log_returns)}
