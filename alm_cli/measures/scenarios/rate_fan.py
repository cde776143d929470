"""The spread of the simulated one-year rate over time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.findings import Detail, Finding
from alm_cli.measures.measure import Measure
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BATCH_SIZE, Streams

_LEVELS = np.array([0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99])
_MOST_TIMES = 41


@dataclass(frozen=True, eq=False)
class RateFan(Measure):
    """The table `rate_fan`: quantiles of the annual one-year rate at each time, on one batch of plain paths."""

    seed: int

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The table of quantiles, or nothing if rates are certain."""
        economy = projection.economy
        grid = projection.grid
        if not economy.rates.is_random or len(grid.times) < 2:
            return
        paths = BATCH_SIZE
        scenarios = economy.rates.scenarios
        if scenarios:
            grid = grid.until(scenarios.times[-1])
            paths = min(paths, scenarios.count)

        rate_paths = economy.simulate(grid.times, Streams(self.seed, 0, paths, grid)).rates
        evenly_spaced = np.linspace(0, len(grid.times) - 1, _MOST_TIMES)
        points = np.unique(evenly_spaced.astype(int))
        one_year_log_prices = rate_paths.bonds.log_price(slice(None), grid.times + 1)[points]
        quantiles = np.quantile(np.expm1(-one_year_log_prices), _LEVELS, axis=1)

        levels, times = np.meshgrid(_LEVELS, grid.times[points], indexing="ij")
        yield Detail("rate_fan", {"level": levels.ravel(), "time": times.ravel(), "rate": quantiles.ravel()})
