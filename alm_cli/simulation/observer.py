"""What a measure asks of a simulation: the numbers to keep from each path, and the tails that it reports."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from alm_cli.simulation.projection import Batch, Observations

Observe = Callable[[Batch], Observations]


class Tail(NamedTuple):
    """A quantile that a measure reports, of one of the numbers that it observes."""

    name: str
    """The name of the number among the measure's observations."""
    level: float
    is_minor: bool = False
    """Whether paths are only stratified along this tail's direction, with none shifted from the others towards it."""


class Observer(NamedTuple):
    """One measure's view of the paths."""

    observe: Observe
    """The function that gives the numbers to keep from a batch."""
    tails: Sequence[Tail]
    horizon: float
    """The years for which the measure needs paths."""
    observe_pilot: Observe
    """The function that stands for `observe` on pilot paths, where only the numbers in `tails` are needed."""
