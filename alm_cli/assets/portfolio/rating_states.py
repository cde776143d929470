"""What the projection of bonds asks of their obligors' ratings and defaults, on a batch of paths.

Amounts are worked out once for all paths, in tables with a row for each obligor. Rating states then pick out each
path's entries and add them up. A result with a single column stands for every path.
"""

from typing import NamedTuple, Protocol

from alm_cli.arrays import Indices, Matrix, Paths
from alm_cli.scenarios.credit.migration import CreditScores


class ObligorStates(NamedTuple):
    """The state of some obligors, with a row for each and a column for each path."""

    weights: Paths
    """1 where the obligor counts and 0 where it does not or, if defaults are averaged, the chance that it counts."""
    spread_changes: Paths
    """What changes of rating have added to the obligor's spread."""


class RatingStates(Protocol):
    """Which obligors count on each path, and at which ratings."""

    def sum_at_ratings(self, table: Paths) -> Paths:
        """The sum over those obligors of a table of obligor x rating x column. The result is column x path."""

    def sum_over_obligors(self, table: Matrix) -> Paths:
        """The sum over those obligors of a table of obligor x column. The result is column x path."""

    def states_of(self, obligor_numbers: Indices) -> ObligorStates:
        """The state of each of these obligors on each path."""


class Defaults(RatingStates, Protocol):
    """The obligors that default in one year, at the ratings that they had in it."""

    def before(self, share_of_year: float) -> RatingStates:
        """The obligors that have defaulted by the time that this share of the year has passed."""


class Survivors(RatingStates, Protocol):
    """The obligors that have not defaulted by the start of one year, at the ratings that they have in it."""

    def migrate(self, scores: CreditScores | None, year: int) -> tuple[Defaults, "Survivors"]:
        """This year's defaults, and the survivors at the start of the next year. The first year is number 0."""
