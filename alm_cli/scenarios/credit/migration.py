"""Changes of rating and defaults, at each year's end (Gupton, Finger and Bhatia 1997).

An issuer's score is sqrt(c) Z + sqrt(1 - c) e, where Z is the year's and e its own, and low is bad. Thresholds on the
score give each new rating with the matrix's probability.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector, running_sum
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.credit.defaults import DEFAULTS
from alm_cli.scenarios.market import Draws, Market, RatePaths
from alm_cli.scenarios.rates.model import ScenarioSet
from alm_cli.scenarios.risk import Process, Shocks

DEFAULT_DRIVER = "default_driver"
"""The column of a scenario file: a standard Brownian motion, whose rise over each year is that year's Z."""


def year_ends(times: Vector) -> Indices:
    """Point 0, then the first grid point at or after each year's end that the grid reaches."""
    return np.searchsorted(times, np.arange(int(times[-1] + MINUTE) + 1) - MINUTE)


@dataclass(frozen=True, eq=False)
class Transitions:
    ratings: tuple[str, ...]
    """From best to worst."""
    matrix: Matrix
    """A row for each rating, and a column for each and then for default. Each row adds up to 1."""

    @cached_property
    def thresholds(self) -> Matrix:
        """By row, the score below which the new rating is worse than each column's."""
        from scipy.special import ndtri

        worse = np.cumsum(self.matrix[:, :0:-1], axis=1)[:, ::-1]
        return np.asarray(ndtri(np.where(worse > 1 - 1e-12, 1.0, worse)))


@dataclass(frozen=True, eq=False)
class Scores:
    driver: Paths
    """At each grid point."""
    by_year: Paths
    """Z, for every year that has begun."""
    draws: Draws | None
    """For the issuers' own scores. None if they are to be averaged out."""


@dataclass(frozen=True, eq=False)
class Migration(Process):
    transitions: Transitions | None
    """None if ratings only price bonds."""
    recovery: float = 0.0
    correlation: float = 0.0
    spreads: Mapping[str, float] = field(default_factory=dict)
    """By rating."""
    scenarios: ScenarioSet | None = None
    """If the driver comes from a file."""
    has_process_risk: bool = True
    name = DEFAULTS
    moves_liabilities = False

    @property
    def is_random(self) -> bool:
        return self.transitions is not None

    @property
    def without_process_risk(self) -> "Migration":
        return replace(self, has_process_risk=False)

    @cached_property
    def spread_changes(self) -> Matrix:
        """From each rating to each other."""
        assert self.transitions
        levels = np.array([self.spreads.get(rating, 0.0) for rating in self.transitions.ratings])
        return np.asarray(levels - levels[:, None])

    def simulate(self, rates: RatePaths, shocks: Shocks) -> Scores:
        """Where a step of a scenario file spans several years, they share its Z."""
        if self.scenarios:
            driver = self.scenarios.given(DEFAULT_DRIVER, rates, shocks.draws)
        else:
            driver = running_sum(shocks.brownian(self.name, 1.0, 0 * shocks.step))
        ends, which = np.unique(year_ends(rates.times), return_inverse=True)
        scores = np.diff(driver[ends], axis=0) / np.sqrt(np.diff(rates.times[ends]))[:, None]
        by_year = scores[which[1:] - 1]
        if ends[-1] < len(rates.times) - 1:
            part = min(float(rates.times[-1] - rates.times[ends[-1]]), 1.0)
            by_year = np.vstack([by_year, driver[-1] - driver[ends[-1]] + self._rest_of_year(1 - part, shocks.draws)])
        return Scores(driver, by_year, shocks.draws if self.has_process_risk else None)

    def _rest_of_year(self, length: float, draws: Draws) -> Vector | float:
        """The driver's rise after the paths end, which bears on the bonds that are repaid before they do."""
        if not self.has_process_risk:
            return 0.0
        return float(np.sqrt(length)) * draws.generator("defaults in the last year").standard_normal(draws.paths)

    def given_score(self, score: Vector) -> Paths:
        """For each path, the matrix that its Z implies."""
        from scipy.special import ndtr

        assert self.transitions
        shifted = self.transitions.thresholds - np.sqrt(self.correlation) * score[:, None, None]
        worse = ndtr(shifted / np.sqrt(max(1 - self.correlation, 1e-12)))
        matrices: Paths = -np.diff(worse, axis=2, prepend=1.0, append=0.0)
        return matrices

    move_means = "The relative change in default rates."

    def move(self, market: Market, point: int) -> Vector:
        assert self.transitions
        usual = self.transitions.matrix[:, -1].sum()
        return np.asarray(
            self.given_score(market.states[self.name].by_year[0])[:, :, -1].sum(axis=1) / (usual or 1) - 1
        )

    def martingales(self, market: Market, total: Callable[[Paths], Paths], times: Vector) -> dict[str, Paths]:
        """The worst rating's chance of surviving every year so far, given the Zs, over the matrix's own."""
        assert self.transitions
        chances = 1 - self.transitions.matrix[:, -1]
        worst, scores = int(np.argmin(np.where(chances > 0, chances, 2))), market.states[self.name]
        steps = np.zeros_like(scores.driver[1:])
        for end, score in zip(year_ends(market.rates.times)[1:], scores.by_year, strict=False):
            surviving = np.maximum(1 - self.given_score(score)[:, worst, -1], 1e-300)
            steps[end - 1] += np.log(surviving / max(chances[worst], 1e-300))
        return {self.name: total(steps)}

    def columns(self, market: Market, months: Sequence[int]) -> dict[str, Paths]:
        """The issuers' own scores are drawn afresh on scenarios that are read back."""
        return {DEFAULT_DRIVER: market.states[self.name].driver}
