"""A portfolio of life contracts as a block of liabilities."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from statistics import NormalDist
from typing import Literal

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Detail, Diagnostic, Finding
from alm_cli.liabilities.liability import (
    Cumulants,
    KnownCashFlows,
    Liability,
    LifeLosses,
    Outgo,
    Sampler,
    SamplingContext,
)
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.cumulants import life_cumulants
from alm_cli.liabilities.life.deaths import SampledSchedule, draws_per_path
from alm_cli.liabilities.life.expected import expected_flows, policy_values
from alm_cli.liabilities.life.groups import Groups
from alm_cli.liabilities.life.process_risk import ProcessRisk, value_cumulants
from alm_cli.liabilities.life.schedule import Portfolio, Schedule
from alm_cli.liabilities.life.shocks import life_losses, stressed_portfolio
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.indices import INFLATION
from alm_cli.scenarios.longevity.process import LAPSES, LONGEVITY, PANDEMICS
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.risk import Stress

Deaths = Literal["exact", "normal", "expected", "auto"]
_DEATHS = "the luck of individual deaths"
_MANY_DRAWS = 3e8
_LEVEL = 0.995
_WIDEST_ERROR = 0.05


@dataclass(frozen=True, eq=False)
class LifeBlock(Liability):
    portfolio: Portfolio
    deaths: Deaths
    names: Sequence[str] | None = None
    """Of the rows that were read, if each policy's own value is wanted."""
    bears_claims = False

    @cached_property
    def expected(self) -> CashFlows:
        return _expected(self.portfolio)

    @property
    def follows(self) -> set[str]:
        follows = {
            LONGEVITY: True,
            LAPSES: self.portfolio.running.lapses is not None,
            INFLATION: self.portfolio.indices,
        }
        return {name for name, does in follows.items() if does}

    @property
    def lacks(self) -> frozenset[Capability]:
        has_moments = self.portfolio.has_one_decrement or not self.is_random
        return frozenset([] if has_moments else [Capability.MOMENTS])

    @property
    def is_random(self) -> bool:
        return self.deaths != "expected"

    @property
    def exposures(self) -> tuple[str, ...]:
        """Expenses grow with inflation, at a rate that is taken as certain."""
        policies, contracts = self.portfolio.policies, self.portfolio.contracts
        is_exposed = {
            "longevity": (policies.pays_annuity | (policies.pays_at_maturity & ~policies.pays_on_death)).any()
            or any((contract.if_alive > 0).any() for contract in contracts),
            "mortality": policies.pays_on_death.any() or any(contract.on_death.any() for contract in contracts),
            PANDEMICS: policies.pays_on_death.any(),
            _DEATHS: not self.is_random,
            "lapses": LAPSES in self.follows,
            "lapses (none are given)": LAPSES not in self.follows
            and (policies.premium.any() or not policies.pays_annuity.all()),
            "expenses": True,
            "inflation": True,
        }
        return tuple(risk for risk, bears in is_exposed.items() if bears)

    @property
    def luck(self) -> tuple[str, ...]:
        return (_DEATHS,) if self.is_random else ()

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        draws = 0.0
        if self.deaths == "exact" and self.portfolio.has_one_decrement:
            draws = paths * sum(map(draws_per_path, self._groups))
        elif self.deaths == "exact":
            draws = paths * len(self.portfolio.policies.count) * 50.0
        if draws > _MANY_DRAWS:
            yield (
                f"Sampling every death in {name} takes about {draws:.0e} draws, which will be slow. For a large book, "
                "deaths: auto  is far quicker, and reports its own error."
            )

    def checks(self, name: str, curve: Curve) -> Iterator[Finding]:
        """Under normal deaths, the share of their margin that ignoring skewness leaves out, by Cornish and Fisher."""
        if self.deaths == "expected" or (self.deaths == "exact" and self.portfolio.has_one_decrement):
            return
        luck = None if self._has_own_sampler else _luck(self, curve)
        skewness = luck.skewness_left_out(curve) if luck else self.skewness(curve)
        if luck and self.deaths == "auto":
            yield Diagnostic("lives_followed_exactly", name, float(luck.exact.policies.count.sum()))
        normal = NormalDist().inv_cdf(_LEVEL)
        error, warning = skewness * (normal**2 - 1) / 6 / normal, ""
        if abs(error) > _WIDEST_ERROR:
            warning = (
                f"With normal deaths, the margin for mortality in {name} at {_LEVEL:.1%} is about {abs(error):.0%} too "
                f"{'low' if error > 0 else 'high'}: the book is too small or too uneven for that approximation. Use  "
                "deaths: exact"
            )
        yield Diagnostic("normal_deaths_error", name, error, level=_LEVEL, warning=warning)

    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        if self.deaths == "expected":
            return KnownCashFlows(self.expected).sampler(context, source)
        if not self._has_own_sampler:
            return _luck(self, context.curve).sampler(
                context, source, context.grid.place(self.expected, context.curve)[:, None]
            )
        return self._exact(context, source) if self.deaths == "exact" else self._normal(context, source)

    @property
    def _has_own_sampler(self) -> bool:
        """With one decrement, deaths can be drawn group by group, and every policy's covariance is added up."""
        return self.deaths != "auto" and self.portfolio.has_one_decrement

    def on_paths(self, context: SamplingContext) -> Callable[[Outgo, Market], Outgo]:
        """The luck of deaths is drawn on the tables, and added to the mean payments on each path."""
        is_moved = self.follows & context.processes
        groups = _grouped(self.portfolio, context.grid, context.curve, context.elapsed) if is_moved else None

        def moved(outgo: Outgo, market: Market) -> Outgo:
            if not (groups and self.follows & market.states.keys()):
                return outgo
            last, revaluation_date = context.seen_from(market)
            mean, scale = groups.on(market, last)
            then, scale_then = (mean, scale) if revaluation_date == last else groups.on(market, revaluation_date)
            if not self.is_random:
                return Outgo(mean, then, mean, then - mean if revaluation_date < last else 0.0)
            paid = reestimated = mean + (outgo.paid - outgo.systematic) * scale
            if revaluation_date < last or outgo.reestimated is not outgo.paid:
                reestimated = then + (outgo.reestimated - outgo.systematic) * scale_then
            return Outgo(paid, reestimated, mean, then - mean if revaluation_date < last else 0.0)

        return moved

    @property
    def without_process_risk(self) -> "LifeBlock":
        return replace(self, deaths="expected")

    def stressed(self, stress: Stress) -> "LifeBlock":
        return replace(self, portfolio=stressed_portfolio(self.portfolio, stress))

    def life_losses(self, curve: Curve) -> LifeLosses:
        return life_losses(self.portfolio, curve)

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        if self.names is not None:
            rows, values = self.portfolio.policies.row, policy_values(self.portfolio, curve.discount)
            yield Detail(
                "policies", {"segment": [name] * len(rows), "policy": [self.names[row] for row in rows], **values}
            )

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        return life_cumulants(self._cohorts() if self.is_random else (), context.grid.times[points], context.curve)

    def skewness(self, curve: Curve) -> float:
        """Of the present value on today's curve, from deaths alone."""
        variance, third = value_cumulants(self.portfolio.holding(self.portfolio.policies.grouped()), curve)
        return float(third / variance**1.5) if variance > 0 else 0.0

    @cached_property
    def _groups(self) -> list[Schedule]:
        return replace(self.portfolio, policies=self.portfolio.policies.grouped()).schedules

    def _cohorts(self) -> Iterator[tuple[Vector, Cohort]]:
        return ((schedule.times, cohort) for schedule in self._groups for cohort in schedule.cohorts())

    def _exact(self, context: SamplingContext, source: str) -> Sampler:
        """Samples every life's death. At a review, the survivors' later payments are taken at their expected values."""
        mean = context.grid.place(self.expected, context.curve)[:, None]
        placements = [(schedule, context.grid.placement(schedule.times, context.curve)) for schedule in self._groups]

        def sample(market: Market, draws: Draws) -> Outgo:
            random, spare = draws.generator(source), draws.generator(f"{source} at the review")
            paid = np.zeros((len(mean), draws.paths))
            reestimated = paid if context.revaluation_date is None else np.zeros_like(paid)
            for schedule, placement in placements:
                sampled = SampledSchedule(schedule, draws.paths, context.revaluation_date, random, spare)
                placement.add(sampled.paid, paid)
                if reestimated is not paid:
                    placement.add(sampled.reestimated, reestimated)
            return Outgo(paid, reestimated, mean)

        return sample

    def _normal(self, context: SamplingContext, source: str) -> Sampler:
        """Normal payments with the exact mean and covariance, split into what the review reveals and what
        it does not.
        """
        mean = context.grid.place(self.expected, context.curve)[:, None]
        points = np.flatnonzero(mean)

        def covariance(cohorts: Iterator[tuple[Vector, Cohort]]) -> Matrix:
            parts = life_cumulants(cohorts, context.grid.times[points], context.curve) if len(points) else ()
            return sum((part.covariance for part in parts), np.zeros((len(points), len(points))))

        revaluation_date = context.revaluation_date or 0.0
        hidden = covariance((times, cohort.given_alive_at(revaluation_date)) for times, cohort in self._cohorts())
        roots = _root(covariance(self._cohorts()) - hidden if revaluation_date else 0 * hidden), _root(hidden)

        def sample(market: Market, draws: Draws) -> Outgo:
            stages = [mean]
            for root, stream in zip(roots, (f"{source} at the review", source), strict=True):
                stages.append(stages[-1] + np.zeros(draws.paths))
                if root.any():
                    stages[-1][points] += root @ draws.generator(stream).standard_normal((len(points), draws.paths))
            return Outgo(paid=stages[2], reestimated=stages[1], systematic=mean)

        return sample


# A block, its calm stand-in and successive runs share these.
@lru_cache(64)
def _expected(portfolio: Portfolio) -> CashFlows:
    return CashFlows.total(CashFlows(s.times.round(12), expected_flows(s)) for s in portfolio.schedules)


@lru_cache(16)
def _luck(block: LifeBlock, curve: Curve) -> ProcessRisk:
    return ProcessRisk.of(block.portfolio, block.deaths, curve)


@lru_cache(16)
def _grouped(portfolio: Portfolio, grid: Grid, curve: Curve, elapsed: float) -> Groups:
    return Groups(portfolio, SamplingContext(grid, curve, elapsed=elapsed))


def _root(covariance: Matrix) -> Matrix:
    """The symmetric square root, which is unique, so that every machine draws the same paths."""
    variances, directions = np.linalg.eigh(covariance)
    root: Matrix = directions * np.sqrt(np.maximum(variances, 0)) @ directions.T
    return root
