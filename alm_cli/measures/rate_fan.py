"""The spread of simulated rates over time, for the report's chart."""

from collections.abc import Iterator

import numpy as np

from alm_cli.measures.findings import Detail
from alm_cli.scenarios.external import ExternalEconomy
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.streams import BLOCK_SIZE, Streams

_LEVELS = np.array([0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99])


def rate_fan(projection: Projection, seed: int) -> Iterator[Detail]:
    """Quantiles of the annual one-year rate, on one block of plain paths."""
    economy, grid, paths = projection.economy, projection.grid, BLOCK_SIZE
    if not economy.rates.is_random or len(grid.times) < 2:
        return
    if isinstance(economy, ExternalEconomy):
        grid, paths = grid.until(economy.rates.scenarios.times[-1]), min(paths, economy.rates.scenarios.count)
    rates = economy.simulate(grid.times, Streams(seed, 0, paths, grid)).rates
    points = np.unique(np.linspace(0, len(grid.times) - 1, 41).astype(int))
    fan = np.quantile(np.expm1(-rates.bonds.log_price(slice(None), grid.times + 1)[points]), _LEVELS, axis=1)
    levels, times = np.meshgrid(_LEVELS, grid.times[points], indexing="ij")
    yield Detail("rate_fan", {"level": levels.ravel(), "time": times.ravel(), "rate": fan.ravel()})
