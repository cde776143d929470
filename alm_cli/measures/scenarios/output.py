"""Our scenarios, in the layout that the rate model `external` reads."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.findings import Detail, Finding
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_YEARS = (*range(6, 11), *range(12, 31, 2), 35, 40, 45, 50, 60, 70, 80, 100, 125, 150, 200)
TERM_MONTHS = (1, 3, 6, 9, 12, 18, *range(24, 72, 6), *(12 * years for years in _YEARS))
MOST_CELLS = 300_000_000


@dataclass(frozen=True, eq=False)
class ScenarioOutput(Measure):
    horizon: float
    longest_term: float

    @property
    def months(self) -> tuple[int, ...]:
        """Close enough together that a spline through them gives the prices back."""
        return TERM_MONTHS[: np.searchsorted(TERM_MONTHS, 12 * max(self.longest_term, 30)) + 1]

    @property
    def needs(self) -> Needs:
        return Needs(self.horizon)

    def observe(self, batch: Batch) -> Observations:
        economy, columns = batch.projection.economy, dict[str, Vector]()
        processes = (process for process in economy.processes if process.is_random)
        for risk in economy.rates, *sorted(economy.factors, key=lambda factor: factor.name), *processes:
            columns |= risk.columns(batch.market, self.months)
        return {heading: batch.per_path(values) for heading, values in columns.items()}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        points, paths = next(iter(seen.values())).shape
        keys = {
            "scenario": np.repeat(np.arange(1.0, paths + 1), points),
            "time": np.tile(projection.grid.times[:points], paths),
        }
        yield Detail("scenarios", keys | {heading: values.T.ravel() for heading, values in seen.items()})
