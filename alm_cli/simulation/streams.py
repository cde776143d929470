"""The random numbers of one batch, keyed by seed, batch number and source of risk."""

from hashlib import sha256
from math import ceil

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from alm_cli.arrays import Paths, Vector
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.design import Design

BATCH_SIZE = 2000
"""Paths. Fixed, because it decides which random numbers each path gets."""
_OWN_STEPS = 24
_SHARING_PATHS = 5  # It divides every size of replicate.


class Streams:
    """With no design, every path is a replicate of weight 1."""

    def __init__(self, seed: int, batch: int, paths: int, grid: Grid, design: Design | None = None) -> None:
        self._seed, self._batch, self.paths, self._grid = seed, batch, paths, grid
        self.first = batch * BATCH_SIZE
        self._drawn: dict[str, Paths] = {}
        self.shocks: dict[str, Paths] = {}
        """The normals that a design may steer."""
        self.weights, self.replicate_size = np.ones(paths), design.replicate_size if design else 1
        if design:
            shocks = {source: self._shocks(source, len(basis)) for source, basis in design.basis.items()}
            self.weights = design.steer(shocks, self.generator("design"))

    def generator(self, source: str) -> np.random.Generator:
        name = int.from_bytes(sha256(source.encode()).digest()[:16])
        return np.random.Generator(np.random.SFC64(np.random.SeedSequence(self._seed, spawn_key=(self._batch, name))))

    def normal(self, source: str) -> Vector:
        return self._shocks(source, 1).ravel()

    def normals(self, source: str) -> Paths:
        if source not in self._drawn:
            self._drawn[source] = self._brownian_steps(source)
        return self._drawn[source]

    def minor_normals(self, source: str) -> Paths:
        """Over short steps, pairs of paths read one series from different starts, with opposite signs.

        Every path still has independent normals, and in a mean over paths they cancel. It saves nearly all the drawing.
        """
        steps = len(self._grid.times) - 1
        if self._grid.steps_per_year < 12 or not steps:
            return self._fresh(source, (steps, self.paths))
        series = np.outer(self._fresh(source, (self.paths // 2 + steps,)), [1, -1]).ravel()
        return sliding_window_view(series, self.paths)[: 2 * steps : 2]

    def _fresh(self, source: str, shape: tuple[int, ...]) -> Paths:
        return self.generator(source).standard_normal(shape)

    def _shocks(self, source: str, rows: int) -> Paths:
        if source not in self.shocks:
            plain = self.replicate_size == 1
            self.shocks[source] = self._fresh(source, (rows, self.paths)) if plain else self._shared(source, rows)
        return self.shocks[source]

    def _shared(self, source: str, rows: int) -> Paths:
        """After the first steps, a few paths of one replicate take the same normals, with new signs at every step.

        Each path's normals stay independent of each other, and uncorrelated with other paths'. All that those paths
        have in common is the size of each shock, which hardly bears on a sum of many; and the errors allow for it.
        """
        replicates, own = -(-self.paths // self.replicate_size), min(rows, _OWN_STEPS)
        shocks = np.empty((rows, replicates * self.replicate_size))
        random = self.generator(source)
        random.standard_normal(out=shocks[:own])
        later = random.standard_normal((rows - own, replicates, _SHARING_PATHS + self.replicate_size // _SHARING_PATHS))
        signs, sizes = np.sign(later[:, :, :_SHARING_PATHS, None]), later[:, :, None, _SHARING_PATHS:]
        np.multiply(sizes, signs, out=shocks[own:].reshape(np.broadcast_shapes(sizes.shape, signs.shape)))
        return shocks[:, : self.paths]

    def _brownian_steps(self, source: str) -> Paths:
        """Standardised increments of a Brownian motion that is drawn at the regular steps and bridged between them.

        So a payment on a new date, or a longer horizon, leaves the motion at the regular steps as it was.
        """
        clock = self._grid.times * self._grid.steps_per_year
        starts, lengths = clock[:-1], np.diff(clock)
        regular_step = (starts + lengths / 2).astype(np.intp)
        regular = self._shocks(source, int(regular_step.max(initial=-1)) + 1)
        time_left = regular_step + 1 - starts
        inside = np.flatnonzero(time_left - lengths > 1e-9)
        if not len(inside):
            return regular
        normals, noise = regular[regular_step], self._fresh(f"bridge of {source}", (len(inside), self.paths))
        rank = inside - np.searchsorted(regular_step, regular_step[inside])
        for turn in range(rank.max() + 1):
            # A step takes its part of what is left of the regular step's normal, and hands the rest to the next.
            steps, own = inside[rank == turn], noise[rank == turn]
            share, whole = (lengths[steps] / time_left[steps])[:, None], normals[steps]
            normals[steps] = np.sqrt(share) * whole + np.sqrt(1 - share) * own
            rest = np.sqrt(1 - share) * whole - np.sqrt(share) * own
            normals[steps[steps + 1 < len(normals)] + 1] = rest[steps + 1 < len(normals)]
        return normals


def whole_batches(paths: float) -> int:
    return ceil(paths / BATCH_SIZE) * BATCH_SIZE


class WholeBatchError(Exception):
    """A source draws numbers of its own, which cannot be had a slice at a time."""


class Slice(Streams):
    """Some whole replicates of a batch, with the numbers that they have in it."""

    def __init__(self, whole: Streams, start: int, stop: int) -> None:
        self._whole, self._columns = whole, slice(start, stop)
        self.paths, self.first = stop - start, whole.first + start
        self.weights, self.replicate_size = whole.weights[start:stop], whole.replicate_size

    def generator(self, source: str) -> np.random.Generator:
        raise WholeBatchError

    def normal(self, source: str) -> Vector:
        return self._whole.normal(source)[self._columns]

    def normals(self, source: str) -> Paths:
        return self._whole.normals(source)[:, self._columns]

    def minor_normals(self, source: str) -> Paths:
        return self._whole.minor_normals(source)[:, self._columns]
