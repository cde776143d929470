"""The years of a projection, each with its obligors' rating states and defaults."""

from collections.abc import Iterator
from typing import NamedTuple

from alm_cli.arrays import Vector
from alm_cli.assets.portfolio.averaged_ratings import AveragedRatings
from alm_cli.assets.portfolio.obligors import Obligors
from alm_cli.assets.portfolio.rating_states import Defaults, RatingStates, Survivors
from alm_cli.assets.portfolio.simulated_ratings import SimulatedRatings
from alm_cli.scenarios.credit.migration import CreditScores, year_ends


class CreditYear(NamedTuple):
    """One year on a batch of paths. Ratings stay as they are through it, and defaults are settled at its end."""

    points: range
    """The grid points from one year's end to the next. The first point's payments belong to the year before."""
    grid_times: Vector
    is_complete: bool
    """Whether the paths reach the year's end."""
    survivors: RatingStates | None
    """The obligors that had not defaulted by the year's start, or None if nobody can default."""
    defaults: Defaults | None
    """The survivors that default in the year, or None if nobody can or the paths end at the year's start."""

    def share_passed(self, point: int) -> float:
        """The share of the year that has passed at a grid point."""
        years_passed = float(self.grid_times[point] - self.grid_times[self.points.start])
        return min(years_passed, 1.0)


def credit_years(grid_times: Vector, obligors: Obligors | None, scores: CreditScores | None) -> Iterator[CreditYear]:
    """Each year that the paths reach, drawn when it is asked for. With no obligors, nobody can default."""
    starts = year_ends(grid_times).tolist()
    ends = [*starts[1:], len(grid_times) - 1]
    next_survivors = _survivors_today(obligors, scores) if obligors else None
    for year, (start, end) in enumerate(zip(starts, ends, strict=True)):
        is_complete = year + 1 < len(starts)
        survivors = next_survivors
        defaults = None
        if survivors and (is_complete or end > start):
            defaults, next_survivors = survivors.migrate(scores, year)
        yield CreditYear(range(start, end + 1), grid_times, is_complete, survivors, defaults)


def _survivors_today(obligors: Obligors, scores: CreditScores | None) -> Survivors:
    """The obligors at their starting ratings, to be simulated if the scores come with draws, and otherwise averaged."""
    if scores and scores.draws:
        return SimulatedRatings.today(obligors, scores.draws.paths)
    return AveragedRatings.today(obligors)
