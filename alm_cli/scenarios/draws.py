"""The random numbers from which one batch of paths is simulated."""

from typing import Protocol

from numpy.random import Generator

from alm_cli.arrays import Paths, Vector


class Draws(Protocol):
    """The random numbers of one batch of paths. Each `source` is the name of an independent stream."""

    @property
    def paths(self) -> int:
        """The number of paths in the batch."""

    @property
    def first(self) -> int:
        """The number, within the whole simulation, of this batch's first path."""

    def normal(self, source: str) -> Vector:
        """One standard normal for each path."""

    def generator(self, source: str) -> Generator:
        """A generator that belongs to this batch, for whatever is not a Brownian motion."""

    def normals(self, source: str) -> Paths:
        """Independent standard normals, one per step and path. A source gives the same ones every time."""

    def minor_normals(self, source: str) -> Paths:
        """Standard normals, one per step and path, for what happens within a step and adds little variance."""
