"""The random numbers of one block, keyed by seed, block number and source of risk."""

from hashlib import sha256

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.scenarios.grid import Grid

BLOCK_SIZE = 2000
"""Paths. Fixed, because it decides which random numbers each path gets."""


class Streams:
    """Plain Monte Carlo: every path is an independent replicate of weight 1."""

    replicate_size = 1

    def __init__(self, seed: int, block: int, paths: int, grid: Grid) -> None:
        self._seed, self._block, self.paths, self._grid = seed, block, paths, grid
        self.first = block * BLOCK_SIZE
        self._drawn: dict[str, Paths] = {}

    @property
    def weights(self) -> Vector:
        return np.ones(self.paths)

    def generator(self, source: str) -> np.random.Generator:
        name = int.from_bytes(sha256(source.encode()).digest()[:16])
        return np.random.Generator(np.random.SFC64(np.random.SeedSequence(self._seed, spawn_key=(self._block, name))))

    def normal(self, source: str) -> Vector:
        return self.generator(source).standard_normal(self.paths)

    def normals(self, source: str) -> Paths:
        if source not in self._drawn:
            self._drawn[source] = self._brownian_steps(source)
        return self._drawn[source]

    def _brownian_steps(self, source: str) -> Paths:
        """Standardised increments of a Brownian motion that is drawn at the regular steps and bridged between them.

        So a payment on a new date, or a longer horizon, leaves the motion at the regular steps as it was.
        """
        clock = self._grid.times * self._grid.steps_per_year
        starts, lengths = clock[:-1], np.diff(clock)
        regular_step = (starts + lengths / 2).astype(np.intp)
        unspent = self.generator(source).standard_normal((regular_step.max(initial=-1) + 1, self.paths))
        time_left = regular_step + 1 - starts
        inside = time_left - lengths > 1e-9
        if not inside.any():
            return unspent
        normals = np.zeros((len(lengths), self.paths))
        normals[inside] = self.generator(f"bridge of {source}").standard_normal((inside.sum(), self.paths))
        rank = np.arange(len(lengths)) - np.searchsorted(regular_step, regular_step)
        for turn in range(rank.max() + 1):
            steps = np.flatnonzero(rank == turn)
            length, left = lengths[steps, None], time_left[steps, None]
            bridge = np.sqrt(np.maximum(1 - length / left, 0))
            normals[steps] = np.sqrt(length) / left * unspent[regular_step[steps]] + bridge * normals[steps]
            unspent[regular_step[steps]] -= np.sqrt(length) * normals[steps]
        return normals
