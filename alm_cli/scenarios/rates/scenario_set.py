"""The scenarios of another generator, as they are held once their file has been read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alm_cli.arrays import Paths, Vector
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import RatePaths


@dataclass(frozen=True, eq=False)
class ScenarioSet:
    """Equally likely scenarios of interest rates, returns and other series, all on the same times."""

    times: Vector
    """The times in years, from 0."""
    terms: Vector
    """The terms in years at which the file gives zero rates, ascending."""
    log_prices: Paths
    """The log prices of zero-coupon bonds, by time, term and scenario."""
    log_growth: Mapping[str, Paths]
    """The log return over each step, for each sector that the file gives. `cash` may be among them."""
    series: Mapping[str, Paths] = field(default_factory=dict)
    """The values by time and scenario, for each of the processes' columns that the file has."""

    @property
    def count(self) -> int:
        """The number of scenarios."""
        return int(self.log_prices.shape[2])

    def batch_scenarios(self, draws: Draws) -> slice:
        """The scenarios that make up one batch of paths. A single scenario stands for every path."""
        if self.count > 1:
            return slice(draws.first, draws.first + draws.paths)
        return slice(None)

    def series_for_batch(self, name: str, rates: RatePaths, draws: Draws) -> Paths:
        """One of the series, at the times and on the scenarios of one batch of paths."""
        return self.series[name][: len(rates.times), self.batch_scenarios(draws)]
