"""Runs batches of paths, keeping only what the measures observe."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.design import Design
from alm_cli.simulation.executors import Executor, numerical_settings
from alm_cli.simulation.importance_sampling import FEWEST_PATHS, choose_design
from alm_cli.simulation.observer import Observe, Observer
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BATCH_SIZE, SlicedStreams, Streams, WholeBatchError

_MOST_CELLS = 4_000_000
"""The most grid points times paths that are valued at once, where a batch can be sliced."""
Progress = Callable[[int, int], None]
"""A function that is told the number of paths done, and the number wanted."""


@dataclass(frozen=True)
class Sampling:
    """How many paths a run takes, and how they are drawn."""

    paths: int
    """The number of paths to start with."""
    seed: int
    is_plain: bool
    """Whether the paths must be independent and of equal weight."""
    precision: float | None
    """The relative standard error to reach, by adding paths."""
    most_paths: int


class Simulation:
    """The weight of every path so far, and what each observer kept of it. Neither depends on who ran the batches."""

    def __init__(self, projection: Projection, observers: Sequence[Observer], sampling: Sampling) -> None:
        """Chooses the design, from pilot paths. None of the run's own paths are simulated until `extend`."""
        grid = projection.grid.until(max(observer.horizon for observer in observers))
        self.design: Design | None = None
        if projection.is_random and not sampling.is_plain and sampling.paths >= FEWEST_PATHS:
            with numerical_settings(), np.errstate(all="ignore"):
                self.design = choose_design(projection, grid, observers, sampling.paths)

        observe_functions = [observer.observe for observer in observers]
        self._run_batch = partial(_run_batch, projection, grid, observe_functions, sampling.seed, self.design)
        self.sample = Sample(np.ones(0))
        self.observations: list[Observations] = []
        """Each observer's numbers, for all the paths so far."""

    def extend(self, paths: int, executor: Executor, progress: Progress | None) -> None:
        """Adds paths until there are this many in all. The paths so far must be whole batches."""
        paths_before = len(self.sample.weights)
        starts = range(paths_before, paths, BATCH_SIZE)
        numbers_and_sizes = [(start // BATCH_SIZE, min(BATCH_SIZE, paths - start)) for start in starts]

        weights_by_batch = [self.sample.weights]
        observations_by_batch = [self.observations] if self.observations else []
        results = executor(self._run_batch, numbers_and_sizes)
        for batches_done, (weights, observations) in enumerate(results, 1):
            weights_by_batch.append(weights)
            observations_by_batch.append(observations)
            if progress:
                progress(min(paths_before + batches_done * BATCH_SIZE, paths), paths)

        replicate_size = self.design.replicate_size if self.design else 1
        self.sample = Sample(np.concatenate(weights_by_batch), replicate_size)
        self.observations = _join_for_each_observer(observations_by_batch)


def _run_batch(
    projection: Projection,
    grid: Grid,
    observe_functions: Sequence[Observe],
    seed: int,
    design: Design | None,
    number_and_size: tuple[int, int],
) -> tuple[Vector, list[Observations]]:
    """The weights of one batch's paths, and each observer's numbers for them."""

    def simulate_and_observe(streams: Streams) -> list[Observations]:
        batch = projection.batch(grid, streams)
        return [observe(batch) for observe in observe_functions]

    number, paths = number_and_size
    with np.errstate(all="ignore"):  # A path that overflows leaves its figures empty, with a note.
        streams = Streams(seed, number, paths, grid, design)
        slice_size = paths_at_once(projection, grid, streams.replicate_size)
        if slice_size < paths:
            with suppress(WholeBatchError):
                observations_by_slice = []
                for start in range(0, paths, slice_size):
                    sliced_streams = SlicedStreams(streams, start, min(start + slice_size, paths))
                    observations_by_slice.append(simulate_and_observe(sliced_streams))
                return streams.weights, _join_for_each_observer(observations_by_slice)
        return streams.weights, simulate_and_observe(streams)


def paths_at_once(projection: Projection, grid: Grid, replicate_size: int) -> int:
    """How many of a batch's paths are valued at once: a whole number of replicates.

    On a long grid a batch is valued in slices, to bound the memory that it takes beyond its normals. But random
    liabilities are paired across a whole batch to split the variance, so slices would change their figures.
    """
    if projection.book.has_process_risk:
        return BATCH_SIZE
    replicates = max(_MOST_CELLS // len(grid.times) // replicate_size, 1)
    return min(replicates * replicate_size, BATCH_SIZE)


def plain_batch(projection: Projection, grid: Grid, seed: int, number: int, paths: int) -> Batch:
    """The batch with this number, as independent paths of equal weight."""
    return projection.batch(grid, Streams(seed, number, paths, grid))


def join_observations(batches: Sequence[Observations]) -> Observations:
    """One observer's numbers for several batches, end to end."""
    return {name: np.concatenate([batch[name] for batch in batches], axis=-1) for name in batches[0]}


def _join_for_each_observer(by_batch: Sequence[Sequence[Observations]]) -> list[Observations]:
    return [join_observations(batches) for batches in zip(*by_batch, strict=True)]
