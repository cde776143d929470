"""The process risk of deaths, for policies with spouses or lapses, and for books too large to follow life by life.

A few policies are followed exactly. The rest are normal, with the covariance of a sample of them that is drawn in
proportion to their squared sizes. So the work for each path does not grow with the number of policies.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist

import numpy as np
from numpy.random import Generator

from alm_cli.arrays import Indices, Mask, Matrix, Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.life import one_year
from alm_cli.liabilities.life.cohort import Cohort, spouse_survival
from alm_cli.liabilities.life.cumulants import life_cumulants
from alm_cli.liabilities.life.schedule import Portfolio
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.market import Draws, Market

_SAMPLED = 600
_MOST_ALIKE = 100
"""More like lives than this in one row are normal enough."""
_TRIED = (0, 10, 30, 100, 300)
"""Lives to follow exactly under `auto`."""
_WANTED_SKEWNESS = 0.05
_VARIANCE_KEPT = 0.9995
LEVEL = 0.995
WIDEST_ERROR = 0.05
"""The share of the margin at that level that a normal may leave out without a warning."""


def _sizes(portfolio: Portfolio) -> Vector:
    """Roughly, the standard deviation of each life's value."""
    policies = portfolio.policies
    return abs(policies.benefit) * np.where(policies.pays_annuity, 4 * policies.frequency, 0.25) + 1e-9


def _lives_apart(portfolio: Portfolio, revaluation_date: float = 0.0) -> Iterator[tuple[Vector, Cohort]]:
    """Cohorts with no spouses, which have nearly all the portfolio's process risk, or what a date leaves of it.

    A couple is two lives, each paid what its being alive adds on average (Hoeffding 1948).
    """
    for times, cohort in portfolio.cohorts():
        own = replace(cohort, spouse=None)
        if cohort.spouse is not None:
            yield times, _spouses(cohort, cohort.spouse, revaluation_date)
            own = replace(own, if_alive=own.if_alive - cohort.to_spouse * cohort.spouse)
        yield times, own.given_alive_at(revaluation_date) if revaluation_date else own


def _spouses(cohort: Cohort, chances: Matrix, revaluation_date: float) -> Cohort:
    policies, married = cohort.policies, np.maximum(cohort.policies.married, 1e-300)[:, None]
    alive = np.ones(1)
    if revaluation_date:
        alive = spouse_survival(cohort.basis, policies, np.array([revaluation_date])) / married
    amounts = cohort.to_spouse * (1 - cohort.survival)
    return replace(
        cohort,
        policies=replace(policies, count=policies.count * married[:, 0] * np.ravel(alive)),
        survival=np.minimum(chances / married / np.maximum(alive, 1e-300), 1),
        if_alive=amounts,
        on_death=0 * amounts,
        spouse=None,
        persisting=None,
    )


def single_lives(portfolio: Portfolio, revaluation_date: float = 0.0) -> Iterator[tuple[Vector, Cohort]]:
    """The same with one decrement. A policy that may lapse is one that is less likely to end by death."""
    for times, cohort in _lives_apart(portfolio, revaluation_date):
        if cohort.persisting is None:
            yield times, cohort
            continue
        before = np.pad(cohort.persisting[:, :-1], ((0, 0), (1, 0)), constant_values=1)
        survival = 1 - np.cumsum(cohort.deaths * before, axis=1)
        yield times, replace(cohort, survival=survival, if_alive=cohort.if_alive * before, persisting=None)


def yearly_variances(whole: Portfolio, followed: Portfolio | None, curve: Curve, years: int) -> Vector:
    """The variance of each year's loss from deaths, and from the lapses of the lives that are followed exactly."""
    ends, variances = np.arange(1.0, years + 1), np.zeros(years)
    for portfolio, way in (whole, one_year.deaths), (followed, one_year.lapses):
        if portfolio is not None:
            sample = sample_of(portfolio, np.arange(len(portfolio.policies.count)))
            variances += one_year.yearly_cumulants(_lives_apart(sample), way, curve, ends)[0]
    return np.maximum(variances, 0)


def sample_of(portfolio: Portfolio, rows: Indices) -> Portfolio:
    """At most some hundreds of these rows, with counts that give about the same variance.

    Like policies are adjacent.
    """
    policies = portfolio.policies.take(rows)
    if len(rows) <= _SAMPLED:
        return portfolio.holding(policies)
    terms = policies.issue_age + policies.in_force, policies.spouse_share > 0, policies.table, policies.pays_annuity
    order = np.lexsort(terms)
    shares = (policies.count * _sizes(portfolio)[rows] ** 2)[order]
    shares *= _SAMPLED / shares.sum()
    hits = np.diff(np.floor(np.cumsum(shares) + 0.5), prepend=0)
    chosen = policies.take(order[hits > 0])
    return portfolio.holding(replace(chosen, count=chosen.count * hits[hits > 0] / shares[hits > 0]))


def can_be_followed(portfolio: Portfolio) -> Mask:
    """Whether each row is a few whole lives."""
    counts = portfolio.policies.count
    return np.asarray(((counts % 1 == 0) | portfolio.counts_are_expected) & (counts <= _MOST_ALIKE))


def margin_error(skewness: float) -> float:
    """The share of the margin at `LEVEL` that ignoring this skewness leaves out, by Cornish and Fisher."""
    normal = NormalDist().inv_cdf(LEVEL)
    return skewness * (normal**2 - 1) / 6 / normal


def value_cumulants(portfolio: Portfolio, curve: Curve, horizon: float | None = None) -> tuple[float, float]:
    """The variance and third cumulant of the present value from deaths alone, or of the loss up to a horizon."""
    if horizon:
        cumulants = one_year.yearly_cumulants(_lives_apart(portfolio), one_year.deaths, curve, np.array([horizon]))
        variance, third = cumulants[:, 0].tolist()
        return variance, third
    parts = list(life_cumulants(single_lives(portfolio), np.zeros(1), curve))
    return sum(part.covariance.item() for part in parts), sum(part.third(0).item() for part in parts)


@dataclass(frozen=True, eq=False)
class ProcessRisk:
    exact: Portfolio
    normal: Portfolio
    """A sample that stands for all the other lives."""

    @classmethod
    def of(cls, portfolio: Portfolio, deaths: str, curve: Curve, revaluation_date: float | None) -> "ProcessRisk":
        """Under `auto`, it follows the fewest of the largest lives that leave the rest nearly normal.

        That must hold over the run-off, and over the shorter time to any revaluation date.
        """
        counts = portfolio.policies.count
        followable = np.flatnonzero(can_be_followed(portfolio))
        largest = followable[np.argsort(-_sizes(portfolio)[followable], kind="stable")]
        for lives in {"normal": (0,), "exact": (np.inf,)}.get(deaths, _TRIED):
            followed = largest[np.cumsum(np.maximum(counts[largest], 1)) <= lives]
            rest = np.setdiff1d(np.arange(len(counts)), followed)
            risk = cls(portfolio.holding(portfolio.policies.take(followed)), sample_of(portfolio, rest))
            if deaths != "auto" or risk._is_nearly_normal(curve, revaluation_date):
                break
        return risk

    def _is_nearly_normal(self, curve: Curve, revaluation_date: float | None) -> bool:
        if abs(self.skewness_left_out(curve)) >= _WANTED_SKEWNESS:
            return False
        return (
            not revaluation_date or abs(margin_error(self.skewness_left_out(curve, revaluation_date))) <= WIDEST_ERROR
        )

    def skewness_left_out(self, curve: Curve, horizon: float | None = None) -> float:
        """The skewness that the normal part would add to the loss over the run-off, or up to a horizon."""
        variance, third = value_cumulants(self.normal, curve, horizon)
        variance += value_cumulants(self.exact, curve, horizon)[0] if third else 0.0
        return third / variance**1.5 if variance > 0 else 0.0

    @cached_property
    def _followed(self) -> list[tuple[Vector, Cohort]]:
        return list(self.exact.cohorts())

    def sampler(self, context: SamplingContext, stream: str, mean: Paths) -> Sampler:
        grid, revaluation_date = context.grid, context.revaluation_date or 0.0
        points = np.flatnonzero(mean) if len(self.normal.policies.count) else np.zeros(0, np.intp)

        def covariance(after: float) -> Matrix:
            parts = (
                life_cumulants(single_lives(self.normal, after), grid.times[points], context.curve)
                if len(points)
                else ()
            )
            return sum((part.covariance for part in parts), np.zeros((len(points), len(points))))

        hidden = covariance(revaluation_date)
        roots = _thin_root(covariance(0) - hidden if revaluation_date else 0 * hidden), _thin_root(hidden)
        is_small = len(self.exact.policies.count) <= _SAMPLED

        def sample(market: Market, draws: Draws) -> Outgo:
            """What the revaluation date leaves hidden is drawn only if something reads it."""
            random, reestimated = draws.generator(stream), np.repeat(mean, draws.paths, axis=1)
            reestimated[points] += roots[0] @ random.standard_normal((roots[0].shape[1], draws.paths))
            goes_on = not revaluation_date or context.needs_run_off
            paid = reestimated.copy() if goes_on and revaluation_date else reestimated
            for times, cohort in self._followed if is_small else self.exact.cohorts():
                placement, lives = grid.placement(times, context.curve), _Followed(cohort, times, random, draws.paths)
                if revaluation_date:
                    placement.add(lives.deviations(revaluation_date), reestimated)
                if goes_on:
                    placement.add(lives.deviations(np.inf), paid)
            if goes_on:
                later = draws.generator(f"{stream} after the review")
                paid[points] += roots[1] @ later.standard_normal((roots[1].shape[1], draws.paths))
            return Outgo(paid, reestimated, mean)

        return sample


def _thin_root(covariance: Matrix) -> Matrix:
    """Without the directions that hardly vary. Each is turned the same way on every machine."""
    variances, directions = np.linalg.eigh(covariance)
    kept = np.cumsum(np.maximum(variances, 0)) > (1 - _VARIANCE_KEPT) * np.maximum(variances, 0).sum()
    directions = directions[:, kept]
    return np.asarray(directions * np.sqrt(variances[kept]) * np.sign(np.cos(np.arange(len(kept))) @ directions))


class _Followed:
    """Each life, spouse and policy ends when its chance of lasting falls below a uniform number of its own."""

    def __init__(self, cohort: Cohort, times: Vector, random: Generator, paths: int) -> None:
        cohort = cohort.in_whole_lives()
        self._cohort, self._times = cohort, times
        self._rows = np.repeat(np.arange(len(cohort.survival)), cohort.policies.count.astype(np.intp))
        self._draws = random.random((3, len(self._rows), paths))

    def deviations(self, known_until: float) -> Paths:
        """The payments less their mean. Those after `known_until` are at their means, given who is left then."""
        cohort, paths = self._cohort, self._draws.shape[2]
        known = int(np.searchsorted(self._times, known_until + 1e-9))
        total = np.zeros((len(self._times), paths)) - (cohort.policies.count @ cohort.means)[:, None]
        ones = np.ones_like(cohort.survival)
        chances = (
            cohort.survival,
            0 * ones if cohort.spouse is None else cohort.spouse,
            ones if cohort.persisting is None else cohort.persisting,
        )
        amounts = [
            amount * ones for amount in (cohort.if_alive, cohort.on_death, cohort.to_spouse, cohort.on_surrender)
        ]
        for life, row in enumerate(self._rows.tolist()):
            if_alive, on_death, to_spouse, on_surrender = (amount[row] for amount in amounts)
            member, spouse, staying = (chance[row] for chance in chances)
            # The first column at which each has ended.
            dies, widowed, lapses = (
                np.searchsorted(-c, -u) for c, u in zip((member, spouse, staying), self._draws[:, life], strict=True)
            )
            columns, leaves = np.arange(known)[:, None], np.minimum(dies, lapses)
            total[:known] += if_alive[:known, None] * (columns < leaves)
            if to_spouse.any():
                total[:known] += to_spouse[:known, None] * ((columns >= dies) & (columns < widowed))
            ended = np.flatnonzero(leaves < known)
            total[leaves[ended], ended] += np.where(
                dies[ended] <= lapses[ended], on_death[leaves[ended]], on_surrender[leaves[ended]]
            )
            if known < len(self._times):
                member, spouse, staying = (_onward(chance, known) for chance in (member, spouse, staying))
                own = member[1:] * (staying[1:] * if_alive[known:] - np.diff(staying) * on_surrender[known:])
                own -= np.diff(member) * staying[:-1] * on_death[known:]
                widow = spouse[1:] * to_spouse[known:]
                states = [leaves >= known, widowed >= known, (widowed >= known) & (dies >= known)]
                total[known:] += np.column_stack([own, widow, -widow * member[1:]]) @ np.array(states, float)
        return np.asarray(total)


def _onward(chances: Vector, known: int) -> Vector:
    """From the last known column on, given that it lasted to that."""
    onward = np.append(1.0, chances)[known:]
    return np.asarray(onward / max(onward[0], 1e-300))
