"""What a constant spread and independent defaults add to the return on a fund of bonds with no ratings.

The fund holds n equally large issuers, and replaces each one that defaults. The number of defaults N is a Poisson
process of intensity n x default_rate, so the fund's index over the same bonds without credit risk follows

    dC / C = spread dt - (1 - recovery) / n dN

A step of length h is exact: log C changes by spread h + (the step's defaults) log(1 - (1 - recovery) / n).

Taylor (1990, section 5.3) calls for a stochastic model of defaults, but gives none. This one is our own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.risk import Accumulator, Factor
from alm_cli.scenarios.shocks import Shocks

CREDIT = "bonds"
"""The factor's name, which is that of the sector whose return it adds to."""
SPREADS = "spreads"
"""The name of spread risk: of its process, its driver and the exposure to it."""
DEFAULTS = "defaults"
"""The name of default risk: of its process, its driver and the exposure to it."""

_LEAST_SURVIVING_SHARE = 1e-12


@dataclass(frozen=True)
class IndependentDefaults(Factor):
    """The credit return on bonds of equally large issuers, who default independently and are replaced."""

    spread: float
    """The constant spread over the curve, as a continuous rate."""
    default_rate: float
    """The expected number of defaults for each issuer and year."""
    recovery: float
    """The share of its market value that a defaulting bond keeps."""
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
        """The spread less expected losses."""
        return self.spread - self.default_rate * (1 - self.recovery)

    @property
    def without_process_risk(self) -> "IndependentDefaults":
        return replace(self, default_rate=0.0)

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Paths:
        """The change in log C over each step."""
        step_lengths = shocks.step_lengths
        spread_earned = self.spread * step_lengths
        if not self.default_rate:
            return spread_earned

        expected_defaults = self.issuers * self.default_rate * step_lengths
        shape = (len(step_lengths), shocks.draws.paths)
        default_counts = shocks.draws.generator(DEFAULTS).poisson(expected_defaults, shape)
        share_surviving_a_default = max(1 - (1 - self.recovery) / self.issuers, _LEAST_SURVIVING_SHARE)
        log_changes: Paths = spread_earned + default_counts * np.log(share_surviving_a_default)
        return log_changes

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        return {}

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        """No columns are written, so defaults are drawn afresh when scenarios are read back."""
        return {}
