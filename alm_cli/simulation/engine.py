"""Runs blocks of paths on threads, keeping only what the measures observe."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.projection import Block, Projection
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import BLOCK_SIZE, Streams

_MOST_DEFAULT_WORKERS = 8  # Each worker holds a block in memory.

Observations = Mapping[str, Vector]
"""Named numbers, one per path. Those of successive blocks are joined along the last axis."""
Observer = Callable[[Block], Observations]
Progress = Callable[[int, int], None]
"""Told the paths done and the paths wanted."""


@dataclass(frozen=True)
class Sampling:
    paths: int
    seed: int


def simulate(
    projection: Projection,
    observers: Sequence[Observer],
    horizon: float,
    sampling: Sampling,
    workers: int | None = None,
    progress: Progress | None = None,
) -> tuple[Sample, list[Observations]]:
    """What each observer saw on every path up to the horizon: the same for any number of workers."""
    if not observers:
        return Sample(np.ones(1)), []
    grid, paths = projection.grid.until(horizon), sampling.paths if projection.is_random else 1

    def observe(start: int) -> tuple[Vector, list[Observations]]:
        with np.errstate(all="ignore"):  # A path that overflows leaves its figures empty, with a note.
            block = sample_block(projection, grid, sampling.seed, start // BLOCK_SIZE, min(BLOCK_SIZE, paths - start))
            return block.weights, [observer(block) for observer in observers]

    weights, seen = [], []
    pool = ThreadPoolExecutor(workers or _default_workers())
    try:
        for block_weights, observations in pool.map(observe, range(0, paths, BLOCK_SIZE)):
            weights.append(block_weights)
            seen.append(observations)
            if progress:
                progress(min(len(weights) * BLOCK_SIZE, paths), paths)
    finally:
        pool.shutdown(cancel_futures=True)
    return Sample(np.concatenate(weights), Streams.replicate_size), [
        joined(blocks) for blocks in zip(*seen, strict=True)
    ]


def sample_block(projection: Projection, grid: Grid, seed: int, number: int, paths: int) -> Block:
    streams = Streams(seed, number, paths, grid)
    market = projection.economy.simulate(grid.times, streams)
    return Block(projection, market, projection.sample_outgo(market, streams), streams.weights)


def joined(blocks: Sequence[Observations]) -> Observations:
    return {name: np.concatenate([block[name] for block in blocks], axis=-1) for name in blocks[0]}


def _default_workers() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_WORKERS)
