"""The random numbers of one batch, keyed by seed, batch number and source of risk."""

from hashlib import sha256
from math import ceil

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from alm_cli.arrays import Paths, Vector
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.design import Design

BATCH_SIZE = 2000
"""The number of paths in a batch. It is fixed, because it decides which random numbers each path gets."""
_UNSHARED_STEPS = 24
_SHARING_PATHS = 5  # It divides every size of replicate.
_MONTHLY = 12


class Streams:
    """The random numbers of one batch, with its paths' weights. With no design, each path is a replicate of weight 1.

    Each source of risk has a stream of its own, by name. Arrays have a row per step and a column per path.
    """

    def __init__(self, seed: int, batch: int, paths: int, grid: Grid, design: Design | None = None) -> None:
        """A design's normals are drawn at once, to give the weights. Any others are drawn when they are asked for."""
        self._seed = seed
        self._batch_number = batch
        self._grid = grid
        self.paths = paths
        self.first = batch * BATCH_SIZE
        """The number of the batch's first path in the run."""
        self.shocks: dict[str, Paths] = {}
        """The normals that a design may shift, by source. A Brownian motion has a row for each regular step."""
        self._brownian_normals: dict[str, Paths] = {}
        self.replicate_size = design.replicate_size if design else 1
        self.weights = np.ones(paths)
        if design:
            shocks = {source: self._shocks_of(source, len(basis)) for source, basis in design.basis.items()}
            self.weights = design.shift_normals(shocks, self.generator("design"))

    def generator(self, source: str) -> np.random.Generator:
        """A new generator at the start of a source's stream."""
        digest = sha256(source.encode()).digest()
        source_key = int.from_bytes(digest[:16])
        seeds = np.random.SeedSequence(self._seed, spawn_key=(self._batch_number, source_key))
        return np.random.Generator(np.random.SFC64(seeds))

    def normal(self, source: str) -> Vector:
        """One standard normal for each path, which a design may shift."""
        return self._shocks_of(source, 1).ravel()

    def normals(self, source: str) -> Paths:
        """The standardised increments of a source's Brownian motion, over each step of the grid."""
        if source not in self._brownian_normals:
            self._brownian_normals[source] = self._brownian_increments(source)
        return self._brownian_normals[source]

    def minor_normals(self, source: str) -> Paths:
        """A standard normal for each step and path, for a source that matters little. No design shifts these.

        Over short steps, pairs of paths read one series from different starts, with opposite signs. Every path still
        has independent normals, and in a mean over paths they cancel. It saves nearly all the drawing.
        """
        steps = len(self._grid.times) - 1
        if self._grid.steps_per_year < _MONTHLY or not steps:
            return self._independent_normals(source, (steps, self.paths))
        series = self._independent_normals(source, (self.paths // 2 + steps,))
        antithetic_pairs = np.outer(series, [1, -1]).ravel()
        return sliding_window_view(antithetic_pairs, self.paths)[: 2 * steps : 2]

    def _independent_normals(self, source: str, shape: tuple[int, ...]) -> Paths:
        return self.generator(source).standard_normal(shape)

    def _shocks_of(self, source: str, steps: int) -> Paths:
        if source not in self.shocks:
            if self.replicate_size == 1:
                self.shocks[source] = self._independent_normals(source, (steps, self.paths))
            else:
                self.shocks[source] = self._shared_normals(source, steps)
        return self.shocks[source]

    def _shared_normals(self, source: str, steps: int) -> Paths:
        """Normals that, after the first steps, a few paths of one replicate share, with new signs at every step.

        Each path's normals stay independent of each other, and uncorrelated with other paths'. All that those paths
        have in common is the size of each shock, which hardly bears on a sum of many; and the errors allow for it.
        """
        replicates = ceil(self.paths / self.replicate_size)
        shocks = np.empty((steps, replicates * self.replicate_size))
        generator = self.generator(source)

        unshared_steps = min(steps, _UNSHARED_STEPS)
        generator.standard_normal(out=shocks[:unshared_steps])

        # At each later step a replicate draws a few signs and many sizes. Each pair of a sign and a size is one path's.
        sizes_per_replicate = self.replicate_size // _SHARING_PATHS
        draws = generator.standard_normal((steps - unshared_steps, replicates, _SHARING_PATHS + sizes_per_replicate))
        signs = np.sign(draws[:, :, :_SHARING_PATHS, None])
        sizes = draws[:, :, None, _SHARING_PATHS:]
        later_shocks = shocks[unshared_steps:].reshape(np.broadcast_shapes(sizes.shape, signs.shape))
        np.multiply(sizes, signs, out=later_shocks)
        return shocks[:, : self.paths]

    def _brownian_increments(self, source: str) -> Paths:
        """Standardised increments of a Brownian motion that is drawn at the regular steps and bridged between them.

        So a payment on a new date, or a longer horizon, leaves the motion at the regular steps as it was.

        This is the Brownian bridge. Let Z be the standardised increment over what remains of a regular step, of which
        the next step of the grid takes the share s, and let E be a new normal. Then these are independent:

            over that step of the grid:   sqrt(s) Z + sqrt(1 - s) E
            over what then remains:       sqrt(1 - s) Z - sqrt(s) E
        """
        times_in_regular_steps = self._grid.times * self._grid.steps_per_year
        starts = times_in_regular_steps[:-1]
        lengths = np.diff(times_in_regular_steps)
        regular_step = (starts + lengths / 2).astype(np.intp)
        regular_normals = self._shocks_of(source, int(regular_step.max(initial=-1)) + 1)

        # A step of the grid is bridged if it ends before its regular step does.
        time_remaining = regular_step + 1 - starts
        bridged_steps = np.flatnonzero(time_remaining - lengths > 1e-9)
        if not len(bridged_steps):
            return regular_normals

        normals = regular_normals[regular_step]
        bridge_normals = self._independent_normals(f"bridge of {source}", (len(bridged_steps), self.paths))
        rank_in_regular_step = bridged_steps - np.searchsorted(regular_step, regular_step[bridged_steps])
        for rank in range(rank_in_regular_step.max() + 1):
            has_rank = rank_in_regular_step == rank
            steps = bridged_steps[has_rank]
            new_normals = bridge_normals[has_rank]
            shares = (lengths[steps] / time_remaining[steps])[:, None]

            remaining_before = normals[steps]
            normals[steps] = np.sqrt(shares) * remaining_before + np.sqrt(1 - shares) * new_normals
            remaining_after = np.sqrt(1 - shares) * remaining_before - np.sqrt(shares) * new_normals
            has_next_step = steps + 1 < len(normals)
            normals[steps[has_next_step] + 1] = remaining_after[has_next_step]
        return normals


def whole_batches(paths: float) -> int:
    """The number of paths, rounded up to fill whole batches."""
    return ceil(paths / BATCH_SIZE) * BATCH_SIZE


class WholeBatchError(Exception):
    """A source draws numbers of its own, which cannot be had a slice at a time."""


class SlicedStreams(Streams):
    """Some whole replicates of a batch, with the random numbers that they have in that batch."""

    def __init__(self, whole_batch: Streams, start: int, stop: int) -> None:
        self._whole_batch = whole_batch
        self._columns = slice(start, stop)
        self.paths = stop - start
        self.first = whole_batch.first + start
        self.weights = whole_batch.weights[start:stop]
        self.replicate_size = whole_batch.replicate_size

    def generator(self, source: str) -> np.random.Generator:
        raise WholeBatchError

    def normal(self, source: str) -> Vector:
        return self._whole_batch.normal(source)[self._columns]

    def normals(self, source: str) -> Paths:
        return self._whole_batch.normals(source)[:, self._columns]

    def minor_normals(self, source: str) -> Paths:
        return self._whole_batch.minor_normals(source)[:, self._columns]
