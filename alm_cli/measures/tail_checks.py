"""Checks that a simulated quantile can be trusted: that enough paths lie beyond it, and that it is not vast."""

from math import ceil, inf
from typing import Any, NamedTuple

from alm_cli.arrays import Vector
from alm_cli.findings import Diagnostic
from alm_cli.simulation.projection import Projection
from alm_cli.simulation.sample import Distribution

NOTHING_IS_ENOUGH = "No assets are enough: the fund is wiped out on more paths than this level allows."
_FEWEST_TAIL_PATHS = 20
_MOST_ASSETS_PER_LIABILITY = 1e7


class TailCheck(NamedTuple):
    """The result of counting the paths beyond a quantile."""

    diagnostics: list[Diagnostic]
    """The count, with any warning. The list is empty if every path gives the same value."""
    note: str
    """The note for the figure if the paths are too few, and otherwise empty."""


def check_tail(figure_name: str, distribution: Distribution, level: float, low_is_bad: bool = False) -> TailCheck:
    """Counts the paths beyond the quantile at `level`, or beyond that at 1 - `level` if low values are the bad ones."""
    lowest, highest = distribution.sorted_values[[0, -1]]
    if highest - lowest <= 1e-10 * abs(highest):  # Every path gives the same, as with matched bonds.
        return TailCheck([], "")

    tail_paths = distribution.paths_beyond(1 - level if low_is_bad else level)
    note = ""
    warning = ""
    if tail_paths < _FEWEST_TAIL_PATHS:
        advised_paths = _advised_paths(level, paths_run=len(distribution.values))
        note = f"Too few paths lie beyond this level ({tail_paths}) to trust the figure or its standard error."
        warning = f"{figure_name} at {level:g}: {note} Set simulation.paths to {advised_paths} or more."
    return TailCheck([Diagnostic("paths_beyond_level", figure_name, tail_paths, level=level, warning=warning)], note)


def _advised_paths(level: float, paths_run: int) -> int:
    """The number of plain paths that would fill the tail, or twice those run if that many were not enough."""
    tail_probability = min(level, 1 - level)
    plain_paths = ceil(round(_FEWEST_TAIL_PATHS / tail_probability, 6))
    return plain_paths if plain_paths > paths_run else 2 * paths_run


def is_out_of_reach(projection: Projection, required_assets: float | Vector) -> Any:
    """Whether required assets are so vast that in truth no assets are enough. An array gives an answer for each.

    A fund that defaults in full keeps a trace of value, which is why they are vast and not infinite.
    """
    return required_assets > _MOST_ASSETS_PER_LIABILITY * (projection.book_size or inf)
