"""The spread of simulated rates over time, and the page's chart of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from alm_cli.findings import Detail, Finding
from alm_cli.formatting import percent
from alm_cli.measures.measure import Measure
from alm_cli.presentation.charts import BLUE, ChartData, column_of, label_axis
from alm_cli.presentation.vocabulary import Unit
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BATCH_SIZE, Streams

_LEVELS = np.array([0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99])


@dataclass(frozen=True, eq=False)
class RateFan(Measure):
    seed: int

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        """Quantiles of the annual one-year rate, on one block of plain paths."""
        economy, grid, paths = projection.economy, projection.grid, BATCH_SIZE
        if not economy.rates.is_random or len(grid.times) < 2:
            return
        if scenarios := economy.rates.scenarios:
            grid, paths = grid.until(scenarios.times[-1]), min(paths, scenarios.count)
        rates = economy.simulate(grid.times, Streams(self.seed, 0, paths, grid)).rates
        points = np.unique(np.linspace(0, len(grid.times) - 1, 41).astype(int))
        fan = np.quantile(np.expm1(-rates.bonds.log_price(slice(None), grid.times + 1)[points]), _LEVELS, axis=1)
        levels, times = np.meshgrid(_LEVELS, grid.times[points], indexing="ij")
        yield Detail("rate_fan", {"level": levels.ravel(), "time": times.ravel(), "rate": fan.ravel()})


def draw_rate_fan(axes: Any, data: ChartData) -> str:
    """Bands between opposite quantiles, around the median."""
    if not (rows := data.base_rows("rate_fan")):
        return ""
    levels = sorted({row["level"] for row in rows})
    times, rates = (column_of(rows, name).reshape(len(levels), -1) for name in ("time", "rate"))
    for band in range(len(levels) // 2):
        name = f"{percent(levels[band])} to {percent(levels[-1 - band])}"
        axes.fill_between(
            times[0], rates[band], rates[-1 - band], color=BLUE, alpha=0.1 * (band + 1), lw=0, label=name
        )
    axes.plot(times[0], rates[len(levels) // 2], color=BLUE, label="median")
    axes.set(xlabel="years ahead")
    label_axis(axes.yaxis, Unit.SHARE)
    axes.set_ymargin(0.22)
    axes.legend(loc="upper left", ncols=2)
    return "The one-year rate on simulated paths."
