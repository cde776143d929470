"""Our scenarios, in the layout that the rate model `external` reads."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.fund import CASH
from alm_cli.measures.findings import Detail, Finding
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Block, Observations, Projection
from alm_cli.simulation.sample import Sample

TERM_MONTHS = (
    1,
    3,
    6,
    9,
    12,
    18,
    *range(24, 72, 6),
    *(12 * years for years in (*range(6, 11), *range(12, 31, 2), 35, 40, 45, 50, 60, 70, 80, 100, 125, 150, 200)),
)
MOST_CELLS = 300_000_000


@dataclass(frozen=True)
class ScenarioOutput:
    horizon: float
    longest_term: float

    @property
    def months(self) -> tuple[int, ...]:
        """Close enough together that a spline through them gives the prices back."""
        return TERM_MONTHS[: np.searchsorted(TERM_MONTHS, 12 * max(self.longest_term, 30)) + 1]

    @property
    def tails(self) -> list[Tail]:
        return []

    def paths_until(self, projection: Projection) -> float:
        return self.horizon

    def observe(self, block: Block) -> Observations:
        rates, columns = block.market.rates, dict[str, Vector]()
        for months in self.months:
            heading = f"continuous_{months}M" if months % 12 else f"continuous_{months // 12}Y"
            columns[heading] = -rates.bonds.log_price(slice(None), rates.times + months / 12) / (months / 12)
        for sector in CASH, *sorted(block.projection.economy.sectors):
            returns = np.expm1(rates.log_growth + block.market.excess_growth.get(sector, 0))
            columns[f"{sector}_return"] = np.pad(returns, ((1, 0), (0, 0)))
        return {heading: block.per_path(values) for heading, values in columns.items()}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        points, paths = next(iter(seen.values())).shape
        keys = {
            "scenario": np.repeat(np.arange(1.0, paths + 1), points),
            "time": np.tile(projection.grid.times[:points], paths),
        }
        yield Detail("scenarios", keys | {heading: values.T.ravel() for heading, values in seen.items()})
