"""A sector's return over cash: lognormal, or as a file of scenarios has it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from alm_cli.arrays import Paths
from alm_cli.scenarios.market import Market, RatePaths
from alm_cli.scenarios.rates.model import ScenarioSet
from alm_cli.scenarios.risk import Factor, Shocks, returns_by_point


def exposure_to(sector: str) -> str:
    """Worded so that a sector called inflation is not taken for that risk."""
    return f"returns on {sector}"


@dataclass(frozen=True, eq=False)
class Sector(Factor):
    """dS / S = (short rate + risk_premium) dt + volatility dW (Djehiche and Horfelt 2004, eq. 3.21)."""

    name: str
    volatility: float
    risk_premium: float
    scenarios: ScenarioSet | None = None
    """If the returns come from a file, in place of that equation."""

    @property
    def is_random(self) -> bool:
        return self.scenarios.count > 1 if self.scenarios else self.volatility > 0

    @property
    def drivers(self) -> Mapping[str, str]:
        return {self.name: f"sector {self.name}"}

    @property
    def covers(self) -> tuple[str, ...]:
        return (exposure_to(self.name),)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        if self.scenarios:
            returns = self.scenarios.log_growth[self.name][: len(shocks.step), self.scenarios.chosen(shocks.draws)]
            return returns - rates.log_growth
        return shocks.brownian(self.name, self.volatility, (self.risk_premium - self.volatility**2 / 2) * shocks.step)

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        return {f"{self.name}_return": returns_by_point(market.rates.log_growth + market.excess_growth[self.name])}
