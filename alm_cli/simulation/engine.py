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
from alm_cli.simulation.pilot import FEWEST_PATHS, Watch, choose_design
from alm_cli.simulation.projection import Batch, Observations, Observer, Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BATCH_SIZE, Slice, Streams, WholeBatchError

_MOST_CELLS = 4_000_000
Progress = Callable[[int, int], None]
"""Told the paths done and the paths wanted."""


@dataclass(frozen=True)
class Sampling:
    paths: int
    seed: int
    plain: bool
    precision: float | None
    """The relative standard error to reach, by adding paths."""
    most_paths: int


class Simulation:
    """What each watch saw on every path so far: the same whoever ran the batches."""

    def __init__(self, projection: Projection, watches: Sequence[Watch], sampling: Sampling) -> None:
        grid = projection.grid.until(max(watch.horizon for watch in watches))
        self.design: Design | None = None
        if projection.is_random and not sampling.plain and sampling.paths >= FEWEST_PATHS:
            with numerical_settings(), np.errstate(all="ignore"):
                self.design = choose_design(projection, grid, watches, sampling.paths)
        self._work = partial(_observe, projection, grid, [w.observe for w in watches], sampling.seed, self.design)
        self.sample, self.seen = Sample(np.ones(0)), list[Observations]()

    def extend(self, paths: int, executor: Executor, progress: Progress | None) -> None:
        """To this many paths in all. Those so far must be whole batches."""
        starts = range(len(self.sample.weights), paths, BATCH_SIZE)
        weights, seen = [self.sample.weights], [self.seen] if self.seen else []
        batches = [(start // BATCH_SIZE, min(BATCH_SIZE, paths - start)) for start in starts]
        for done, (batch_weights, observations) in enumerate(executor(self._work, batches), 1):
            weights.append(batch_weights)
            seen.append(observations)
            if progress:
                progress(min(starts.start + done * BATCH_SIZE, paths), paths)
        self.sample = Sample(np.concatenate(weights), self.design.replicate_size if self.design else 1)
        self.seen = [joined(parts) for parts in zip(*seen, strict=True)]


def _observe(
    projection: Projection,
    grid: Grid,
    observers: Sequence[Observer],
    seed: int,
    design: Design | None,
    place: tuple[int, int],
) -> tuple[Vector, list[Observations]]:
    with np.errstate(all="ignore"):  # A path that overflows leaves its figures empty, with a note.
        streams = Streams(seed, *place, grid, design)

        def seen_on(some: Streams) -> list[Observations]:
            batch = projection.batch(grid, some)
            return [observer(batch) for observer in observers]

        if (width := paths_at_once(projection, grid, streams.replicate_size)) < streams.paths:
            with suppress(WholeBatchError):
                starts = range(0, streams.paths, width)
                parts = [seen_on(Slice(streams, start, min(start + width, streams.paths))) for start in starts]
                return streams.weights, [joined(part) for part in zip(*parts, strict=True)]
        return streams.weights, seen_on(streams)


def paths_at_once(projection: Projection, grid: Grid, replicate_size: int) -> int:
    """On a long grid a batch is valued in slices, to bound the memory that it takes beyond its normals.

    Random liabilities are paired across a whole batch to split the variance, so slices would change their figures.
    """
    if projection.book.is_random:
        return BATCH_SIZE
    return min(max(_MOST_CELLS // len(grid.times) // replicate_size, 1) * replicate_size, BATCH_SIZE)


def sample_batch(projection: Projection, grid: Grid, seed: int, number: int, paths: int) -> Batch:
    """Plain paths."""
    return projection.batch(grid, Streams(seed, number, paths, grid))


def joined(batches: Sequence[Observations]) -> Observations:
    return {name: np.concatenate([batch[name] for batch in batches], axis=-1) for name in batches[0]}
