"""Estimates how long a run will take and how much memory it will use, from small trials of it."""

import tracemalloc
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from time import perf_counter
from typing import NamedTuple

import numpy as np

from alm_cli.measures.measure import Measure
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.engine import Sampling, paths_at_once
from alm_cli.simulation.executors import default_workers, numerical_settings
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.streams import BATCH_SIZE, Streams

LONG_RUN_SECONDS = 300
"""A run that takes longer than this is worth a word of advice."""
_MUCH_MEMORY = 2e9
_MANY_PATHS = 20_000
_MANY_STEPS_PER_YEAR = 4
_TIME_UNITS = {"days": 86400, "hours": 3600, "minutes": 60}
_GIGABYTE = 1e9

_TRIAL_CELLS = 200_000
"""The paths times the grid's points that the larger trial should come to."""
_FEWEST_TRIAL_PATHS = 10
_MOST_TRIAL_PATHS = 100
_IDLE_MEMORY = 2e8
"""The bytes that the program holds before it simulates anything."""
_BYTES_PER_NUMBER = 8
_COPIES_OF_OBSERVATIONS = 4
"""The copies that exist at once, while the observations are joined and sorted."""


@dataclass(frozen=True)
class RunCost:
    """The time and memory that a run is expected to take on this machine."""

    seconds: float
    memory: float
    """The peak memory, in bytes."""
    cures: Sequence[str]
    """The ways in which the user could cut the cost."""

    def __str__(self) -> str:
        memory = f"about {self.memory / _GIGABYTE:,.0f} GB" if self.memory > _GIGABYTE else "under 1 GB"
        description = f"{_describe_time(self.seconds)} and {memory} on this machine"
        if self.seconds > LONG_RUN_SECONDS or self.memory > _MUCH_MEMORY:
            description += f". To cut that, {'; or '.join(self.cures)}"
        return description


class _Trial(NamedTuple):
    seconds: float
    observed_bytes: int


def estimate_run_cost(projection: Projection, measures: Sequence[Measure], sampling: Sampling) -> RunCost:
    """The cost of simulating the measures on `sampling.paths`. A run to a precision may take more paths.

    Trials of two sizes separate the fixed cost of a batch from the cost of each path in it.
    """
    simulated_measures = [measure.prepare(projection) for measure in measures if measure.needs.until is not None]
    horizon = max(measure.needs.until or 0.0 for measure in simulated_measures)
    grid = projection.grid.until(horizon)
    few_paths = _small_trial_paths(grid)
    more_paths = 4 * few_paths

    with numerical_settings(), np.errstate(all="ignore"):
        first_trial = _run_trial(projection, simulated_measures, grid, few_paths)  # This one includes the set-up.
        small_trial = _run_trial(projection, simulated_measures, grid, few_paths)
        large_trial = _run_trial(projection, simulated_measures, grid, more_paths)
        working_bytes_per_path = _peak_bytes(projection, simulated_measures, grid, few_paths) / few_paths

    concurrent_paths = min(paths_at_once(projection, grid, 1), sampling.paths)
    workers = min(default_workers(), ceil(sampling.paths / BATCH_SIZE))

    # Timings are noisy, so a path is taken to cost at least a tenth of its share of the larger trial.
    marginal_seconds = (large_trial.seconds - small_trial.seconds) / (more_paths - few_paths)
    marginal_seconds = max(marginal_seconds, large_trial.seconds / (10 * more_paths))
    seconds_per_path = marginal_seconds + small_trial.seconds / concurrent_paths
    seconds = first_trial.seconds + sampling.paths * seconds_per_path / workers

    normals_per_batch = len(grid.times) * min(BATCH_SIZE, sampling.paths) * len(projection.economy.risks)
    bytes_per_worker = working_bytes_per_path * concurrent_paths + _BYTES_PER_NUMBER * normals_per_batch
    observed_bytes = _COPIES_OF_OBSERVATIONS * large_trial.observed_bytes / more_paths * sampling.paths
    memory = _IDLE_MEMORY + workers * bytes_per_worker + observed_bytes
    return RunCost(seconds, memory, _cures(sampling, grid))


def _small_trial_paths(grid: Grid) -> int:
    """The paths of the smaller trial, which is a quarter of the larger. The number is even."""
    pairs = _TRIAL_CELLS // len(grid.times) // 8
    return min(max(2 * pairs, _FEWEST_TRIAL_PATHS), _MOST_TRIAL_PATHS)


def _run_trial(projection: Projection, measures: Sequence[Measure], grid: Grid, paths: int) -> _Trial:
    start = perf_counter()
    batch = projection.batch(grid, Streams(0, 0, paths, grid))
    observed_bytes = sum(numbers.nbytes for measure in measures for numbers in measure.observe(batch).values())
    return _Trial(perf_counter() - start, observed_bytes)


def _peak_bytes(projection: Projection, measures: Sequence[Measure], grid: Grid, paths: int) -> int:
    tracemalloc.start()
    try:
        _run_trial(projection, measures, grid, paths)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    return peak


def _cures(sampling: Sampling, grid: Grid) -> list[str]:
    cures = []
    if sampling.paths > _MANY_PATHS:
        cures.append("lower simulation.paths, or set simulation.precision to take only those needed")
    if grid.steps_per_year > _MANY_STEPS_PER_YEAR:
        cures.append(f"lower simulation.steps_per_year from {grid.steps_per_year}")
    cures.append("share the paths out with --scheduler")
    return cures


def _describe_time(seconds: float) -> str:
    """The time in the largest unit of which it is at least one and a half."""
    for unit, seconds_per_unit in _TIME_UNITS.items():
        if seconds >= 1.5 * seconds_per_unit:
            return f"about {seconds / seconds_per_unit:,.0f} {unit}"
    return "a minute or less"
