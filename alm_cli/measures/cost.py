"""How long a run will take and how much memory, from a small trial of it."""

import tracemalloc
from collections.abc import Sequence
from dataclasses import dataclass
from time import perf_counter

import numpy as np

from alm_cli.measures.measure import Measure
from alm_cli.simulation.engine import Sampling, paths_at_once
from alm_cli.simulation.executors import default_workers, numerical_settings
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.streams import BATCH_SIZE, Streams

LONG_SECONDS, _MUCH_MEMORY = 300, 2e9
_TRIAL_CELLS, _AT_REST = 200_000, 2e8
_COPIES = 4
"""Of what is observed, while it is joined and sorted."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    memory: float
    """In bytes."""
    cures: Sequence[str]

    def __str__(self) -> str:
        size, unit = next(
            u for u in ((86400, "days"), (3600, "hours"), (60, "minutes"), (0, "")) if self.seconds >= 1.5 * u[0]
        )
        time = f"about {self.seconds / size:,.0f} {unit}" if size else "a minute or less"
        memory = f"about {self.memory / 1e9:,.0f} GB" if self.memory > 1e9 else "under 1 GB"
        cures = (
            f". To cut that, {'; or '.join(self.cures)}"
            if self.seconds > LONG_SECONDS or self.memory > _MUCH_MEMORY
            else ""
        )
        return f"{time} and {memory} on this machine{cures}"


def cost_of(projection: Projection, measures: Sequence[Measure], sampling: Sampling) -> Cost:
    """Two sizes of trial separate a batch's own cost from a path's. A run to a precision may take more paths."""
    on_paths = [measure.prepared(projection) for measure in measures if measure.needs.until is not None]
    grid = projection.grid.until(max(measure.needs.until or 0.0 for measure in on_paths))
    few = min(max(_TRIAL_CELLS // len(grid.times) // 8 * 2, 10), 100)

    def trial(paths: int) -> tuple[float, int]:
        """Its seconds, and the bytes that are kept of it."""
        start, batch = perf_counter(), projection.batch(grid, Streams(0, 0, paths, grid))
        kept = sum(numbers.nbytes for measure in on_paths for numbers in measure.observe(batch).values())
        return perf_counter() - start, kept

    with numerical_settings(), np.errstate(all="ignore"):
        set_up, (small, _), (large, kept) = trial(few)[0], trial(few), trial(4 * few)
        tracemalloc.start()
        try:
            trial(few)
            per_path = tracemalloc.get_traced_memory()[1] / few
        finally:
            tracemalloc.stop()
    batches, width = -(-sampling.paths // BATCH_SIZE), min(paths_at_once(projection, grid, 1), sampling.paths)
    workers, a_path = min(default_workers(), batches), max((large - small) / (3 * few), large / (40 * few))
    seconds = set_up + sampling.paths * (a_path + small / width) / workers
    normals = 8 * len(grid.times) * min(BATCH_SIZE, sampling.paths) * len(projection.economy.risks)
    memory = _AT_REST + workers * (per_path * width + normals) + _COPIES * kept / (4 * few) * sampling.paths
    cures = ["lower simulation.paths, or set simulation.precision to take only those needed"] * (
        sampling.paths > 20_000
    )
    cures += [f"lower simulation.steps_per_year from {grid.steps_per_year}"] * (grid.steps_per_year > 4)
    return Cost(seconds, memory, [*cures, "share the paths out with --scheduler"])
