"""Writes out the simulated scenarios, in the layout that the rate model `external` reads."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.findings import Detail, Finding
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

MOST_SCENARIO_CELLS = 300_000_000
"""The most numbers that a table of scenarios may hold."""
_SHORT_TERMS_IN_MONTHS = (1, 3, 6, 9, 12, 18, *range(24, 72, 6))
_LONG_TERMS_IN_YEARS = (*range(6, 11), *range(12, 31, 2), 35, 40, 45, 50, 60, 70, 80, 100, 125, 150, 200)
_TERMS_IN_MONTHS = (*_SHORT_TERMS_IN_MONTHS, *(12 * years for years in _LONG_TERMS_IN_YEARS))
_LEAST_YEARS_QUOTED = 30


@dataclass(frozen=True, eq=False)
class ScenarioOutput(Measure):
    """The table `scenarios`, which has a row for each path and time."""

    horizon: float
    longest_term: float
    """The longest term, in years, at which anything must be priced from the scenarios."""

    @property
    def terms_in_months(self) -> tuple[int, ...]:
        """The terms at which rates are quoted. They are close enough that a spline gives the prices back."""
        longest_months = 12 * max(self.longest_term, _LEAST_YEARS_QUOTED)
        count = np.searchsorted(_TERMS_IN_MONTHS, longest_months) + 1
        return _TERMS_IN_MONTHS[:count]

    @property
    def needs(self) -> Needs:
        return Needs(until=self.horizon)

    def observe(self, batch: Batch) -> Observations:
        """Each column of the table, with the shape (grid points, paths)."""
        economy = batch.projection.economy
        factors = sorted(economy.factors, key=lambda factor: factor.name)
        random_processes = [process for process in economy.processes if process.is_random]
        columns: dict[str, Vector] = {}
        for risk in (economy.rates, *factors, *random_processes):
            columns |= risk.columns(batch.market, self.terms_in_months)
        return {heading: batch.per_path(values) for heading, values in columns.items()}

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        first_column = next(iter(observations.values()))
        points, paths = first_column.shape
        key_columns = {
            "scenario": np.repeat(np.arange(1.0, paths + 1), points),
            "time": np.tile(projection.grid.times[:points], paths),
        }
        value_columns = {heading: values.T.ravel() for heading, values in observations.items()}
        yield Detail("scenarios", key_columns | value_columns)
