"""Changes of rating and defaults, at each year's end.

This is the one-factor form of CreditMetrics (Gupton, Finger and Bhatia 1997, "CreditMetrics: technical document").

    an issuer's score = sqrt(c) Z + sqrt(1 - c) e

Z is the year's systematic score, e is the issuer's own, and c is the correlation between issuers. Z and e are standard
normals, and a low score is bad. Thresholds on the score give each new rating with the probability that the transition
matrix has for it. Z is the rise over the year of a standard Brownian motion, which is the driver `defaults`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector, running_sum, sum_after
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.credit.defaults import DEFAULTS
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths, RatePaths
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.risk import Accumulator, Process
from alm_cli.scenarios.shocks import Shocks

DEFAULT_DRIVER = "default_driver"
"""The heading, in a file of scenarios, of the standard Brownian motion whose rise over each year is that year's Z."""

_ROUNDING = 1e-12
_LEAST_PROBABILITY = 1e-300


def year_ends(times: Vector) -> Indices:
    """Point 0, and then the first grid point at or after each year's end that the grid reaches."""
    whole_years = np.arange(int(times[-1] + MINUTE) + 1)
    return np.searchsorted(times, whole_years - MINUTE)


@dataclass(frozen=True, eq=False)
class Transitions:
    """The probabilities of each change of rating over one year."""

    ratings: tuple[str, ...]
    """The ratings, from best to worst."""
    matrix: Matrix
    """A row for each rating, and a column for each rating and then for default. Each row adds up to 1."""

    @cached_property
    def thresholds(self) -> Matrix:
        """The score below which an issuer with the row's rating ends the year worse than the column's.

        It is the inverse normal distribution function of the probability of ending worse.
        """
        from scipy.special import ndtri

        probabilities_worse = sum_after(self.matrix)[:, :-1]
        is_certain = probabilities_worse > 1 - _ROUNDING
        return np.asarray(ndtri(np.where(is_certain, 1.0, probabilities_worse)))


@dataclass(frozen=True, eq=False)
class CreditScores:
    """The systematic credit scores along a batch of paths."""

    driver: Paths
    """The Brownian motion at each grid point."""
    by_year: Paths
    """Z for every year that has begun."""
    draws: Draws | None
    """The source of the issuers' own scores, or None if those are to be averaged out."""


@dataclass(frozen=True, eq=False)
class Migration(Process):
    """The risk that issuers are downgraded or default. This simulates Z, and the bonds draw each issuer's e."""

    transitions: Transitions | None
    """The transition matrix, or None if ratings only price bonds."""
    recovery: float = 0.0
    """The share of its market value that a defaulting bond pays."""
    correlation: float = 0.0
    """The correlation c between any two issuers' scores."""
    spreads: Mapping[str, float] = field(default_factory=dict)
    """The continuous spread of each rating."""
    scenarios: ScenarioSet | None = None
    """The scenarios that give the driver, if it comes from a file."""
    has_process_risk: bool = True
    """Whether the issuers' own scores are drawn, rather than averaged out."""
    name = DEFAULTS
    moves_liabilities = False
    move_means = "The relative change in default rates."

    @property
    def is_random(self) -> bool:
        return self.transitions is not None

    @property
    def without_process_risk(self) -> "Migration":
        return replace(self, has_process_risk=False)

    @cached_property
    def spread_changes(self) -> Matrix:
        """The change in a bond's spread when it moves from the row's rating to the column's."""
        assert self.transitions
        spreads = np.array([self.spreads.get(rating, 0.0) for rating in self.transitions.ratings])
        return np.asarray(spreads - spreads[:, None])

    def simulate(self, rates: RatePaths, shocks: Shocks) -> CreditScores:
        """The driver and each year's Z. Where one step of a file of scenarios spans several years, they share its Z."""
        times = rates.times
        if self.scenarios:
            driver = self.scenarios.series_for_batch(DEFAULT_DRIVER, rates, shocks.draws)
        else:
            no_drift = 0 * shocks.step_lengths
            driver = running_sum(shocks.brownian(self.name, 1.0, no_drift))

        end_points, end_of_each_year = np.unique(year_ends(times), return_inverse=True)
        span_lengths = np.diff(times[end_points])
        span_scores = np.diff(driver[end_points], axis=0) / np.sqrt(span_lengths)[:, None]
        yearly_scores = span_scores[end_of_each_year[1:] - 1]

        last_end = end_points[-1]
        if last_end < len(times) - 1:
            elapsed_share = min(float(times[-1] - times[last_end]), 1.0)
            rise_so_far = driver[-1] - driver[last_end]
            last_score = rise_so_far + self._rise_after_paths_end(1 - elapsed_share, shocks.draws)
            yearly_scores = np.vstack([yearly_scores, last_score])
        return CreditScores(driver, yearly_scores, draws=shocks.draws if self.has_process_risk else None)

    def conditional_matrices(self, score: Vector) -> Paths:
        """The transition matrix that each path's Z implies, by path, starting rating and outcome.

        P(worse than a rating | Z) = N((threshold - sqrt(c) Z) / sqrt(1 - c))
        """
        from scipy.special import ndtr

        assert self.transitions
        shifted_thresholds = self.transitions.thresholds - np.sqrt(self.correlation) * score[:, None, None]
        idiosyncratic_deviation = np.sqrt(max(1 - self.correlation, _ROUNDING))
        probabilities_worse = ndtr(shifted_thresholds / idiosyncratic_deviation)
        matrices: Paths = -np.diff(probabilities_worse, axis=2, prepend=1.0, append=0.0)
        return matrices

    def move(self, market: MarketPaths, point: int) -> Vector:
        """The sum over ratings of the first year's default probabilities given Z, over the matrix's own, less 1."""
        assert self.transitions
        unconditional_total = self.transitions.matrix[:, -1].sum()
        first_year_score = market.process_paths[self.name].by_year[0]
        conditional_totals = self.conditional_matrices(first_year_score)[:, :, -1].sum(axis=1)
        return np.asarray(conditional_totals / (unconditional_total or 1) - 1)

    def martingales(self, market: MarketPaths, total: Accumulator, times: Vector) -> dict[str, Paths]:
        """The log of the worst rating's probability of surviving every year so far given the Zs, over the matrix's own.

        A rating that never survives is passed over.
        """
        assert self.transitions
        survival = 1 - self.transitions.matrix[:, -1]
        worst_rating = int(np.argmin(np.where(survival > 0, survival, np.inf)))
        unconditional_survival = max(survival[worst_rating], _LEAST_PROBABILITY)

        scores = market.process_paths[self.name]
        log_changes = np.zeros_like(scores.driver[1:])
        end_points = year_ends(market.rates.times)[1:]
        for end_point, score in zip(end_points, scores.by_year, strict=False):
            conditional_survival = np.maximum(
                1 - self.conditional_matrices(score)[:, worst_rating, -1], _LEAST_PROBABILITY
            )
            log_changes[end_point - 1] += np.log(conditional_survival / unconditional_survival)
        return {self.name: total(log_changes)}

    def columns(self, market: MarketPaths, months: Sequence[int]) -> dict[str, Paths]:
        """The driver. The issuers' own scores are not written, and are drawn afresh when scenarios are read back."""
        return {DEFAULT_DRIVER: market.process_paths[self.name].driver}

    def _rise_after_paths_end(self, years: float, draws: Draws) -> Vector | float:
        """The driver's rise over the rest of the last year, which bears on bonds repaid before the paths end."""
        if not self.has_process_risk:
            return 0.0
        normals = draws.generator("defaults in the last year").standard_normal(draws.paths)
        return float(np.sqrt(years)) * normals
