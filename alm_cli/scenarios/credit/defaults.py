"""What credit adds to the bonds' return."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.scenarios.market import Market, RatePaths
from alm_cli.scenarios.risk import Factor, Shocks

CREDIT = "bonds"
"""The risk's name, which is that of the sector whose return it adds to."""
SPREADS, DEFAULTS = "spreads", "defaults"


@dataclass(frozen=True)
class Credit(Factor):
    """Bonds of equally large issuers, who default independently and are replaced (Taylor 1990, section 5.3)."""

    spread: float
    """Continuous, and constant."""
    default_rate: float
    recovery: float
    """Of market value."""
    issuers: int
    name = CREDIT
    covers = (DEFAULTS,)
    volatility = 0.0

    @property
    def is_random(self) -> bool:
        return self.default_rate > 0

    @property
    def drivers(self) -> Mapping[str, str]:
        return {}

    @property
    def lacks(self) -> frozenset[Capability]:
        return frozenset([Capability.LOGNORMAL] if self.is_random else [])

    @property
    def risk_premium(self) -> float:
        return self.spread - self.default_rate * (1 - self.recovery)

    @property
    def without_process_risk(self) -> "Credit":
        return replace(self, default_rate=0.0)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        step, draws = shocks.step, shocks.draws
        if not self.default_rate:
            return self.spread * step
        defaults = draws.generator(DEFAULTS).poisson(self.issuers * self.default_rate * step, (len(step), draws.paths))
        growth: Paths = self.spread * step + defaults * np.log(max(1 - (1 - self.recovery) / self.issuers, 1e-12))
        return growth

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        return {}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        """Defaults are drawn afresh on scenarios that are read back."""
        return {}
