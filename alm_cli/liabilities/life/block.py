"""A portfolio of life contracts as a source of payments."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from alm_cli.arrays import Indices, Matrix, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.errors import counted
from alm_cli.findings import Caution, Detail, Diagnostic, Finding
from alm_cli.liabilities.liability import NO_POLICIES_LEFT, Cumulants, KnownCashFlows, Liability, PolicyValues, Risks
from alm_cli.liabilities.life.aging import aged_portfolio
from alm_cli.liabilities.life.cohort import Cohort
from alm_cli.liabilities.life.cumulants import life_cumulants
from alm_cli.liabilities.life.deaths import SampledSchedule, draws_per_path
from alm_cli.liabilities.life.expected import expected_flows, policy_values
from alm_cli.liabilities.life.groups import Groups
from alm_cli.liabilities.life.process_risk import (
    LEVEL,
    WIDEST_ERROR,
    ProcessRisk,
    can_be_followed,
    margin_error,
    value_cumulants,
    yearly_variances,
)
from alm_cli.liabilities.life.schedule import Portfolio, Schedule
from alm_cli.liabilities.life.stresses import changes_in, policy_values_from, repriced_portfolio, stressed_portfolio
from alm_cli.liabilities.outgo import OnPaths, Outgo, Sampler, SamplingContext
from alm_cli.scenarios.indices import INFLATION
from alm_cli.scenarios.longevity.process import LAPSES, LONGEVITY, MORTALITY, PANDEMICS
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import NO_STRESS, Stress

Deaths = Literal["exact", "normal", "expected", "auto"]
_DEATHS = "the luck of individual deaths"
_LAPSE_NUMBERS = "chance in the number of lapses"
_EXPENSE_INFLATION = "the inflation of expenses"
_MANY_DRAWS = 3e8
_FEW_DRAWS_A_PATH = 2000


@dataclass(frozen=True, eq=False)
class LifeBlock(Liability):
    portfolio: Portfolio
    deaths: Deaths
    names: Sequence[str] | None = None
    """The names of the rows that were read, if each policy's own value is wanted."""

    @property
    def expected(self) -> CashFlows:
        def flows() -> CashFlows:
            return CashFlows.total(CashFlows(s.times.round(12), expected_flows(s)) for s in self.portfolio.schedules)

        return self.portfolio.memo.get("expected", flows)

    @property
    def _is_random(self) -> bool:
        return self.deaths != "expected"

    @cached_property
    def risks(self) -> Risks:
        portfolio = self.portfolio
        follows = {LONGEVITY: True, LAPSES: portfolio.running.lapses is not None, INFLATION: portfolio.indices}
        has_moments = portfolio.has_one_decrement or not self._is_random
        return Risks(
            self._exposures,
            (_DEATHS,) if self._is_random else (),
            frozenset(name for name, does in follows.items() if does),
            frozenset([] if has_moments else [Capability.MOMENTS]),
            is_life=True,
        )

    @property
    def _exposures(self) -> tuple[str, ...]:
        policies, contracts, running = self.portfolio.policies, self.portfolio.contracts, self.portfolio.running
        pays_if_alive = policies.pays_annuity | (policies.pays_at_maturity & ~policies.pays_on_death)
        has_lapses = running.lapses is not None
        follows_every_life = self.deaths == "exact" and can_be_followed(self.portfolio).all()
        is_exposed = {
            LONGEVITY: pays_if_alive.any() or any((contract.if_alive > 0).any() for contract in contracts),
            MORTALITY: policies.pays_on_death.any() or any(contract.on_death.any() for contract in contracts),
            PANDEMICS: policies.pays_on_death.any(),
            _DEATHS: not self._is_random,
            LAPSES: has_lapses,
            _LAPSE_NUMBERS: has_lapses and not follows_every_life,
            "lapses (none are given)": not has_lapses and (policies.premium.any() or not policies.pays_annuity.all()),
            "expenses": True,
            INFLATION: True,
            _EXPENSE_INFLATION: running.per_policy is not None and self.portfolio.indices,
        }
        return tuple(risk for risk, bears in is_exposed.items() if bears)

    def aged(self, years: float) -> Liability:
        left = aged_portfolio(self.portfolio, years)
        return LifeBlock(left, self.deaths) if len(left.policies.count) else NO_POLICIES_LEFT

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        """Stresses that change the same things share one projection."""
        portfolio = self.portfolio
        followed = [*(bounded.index for bounded in portfolio.indices), *filter(None, [portfolio.running.block_index])]
        if any(market.indices.counterpart(index) is not index for index in followed):
            portfolio = repriced_portfolio(portfolio, market.indices)
        felt = changes_in(portfolio, stress)
        if felt != NO_STRESS:
            portfolio = portfolio.memo.get(repr(felt), partial(stressed_portfolio, portfolio, felt))
        return self if portfolio is self.portfolio else replace(self, portfolio=portfolio)

    @property
    def without_process_risk(self) -> "LifeBlock":
        return replace(self, deaths="expected")

    def policy_values(self, stresses: Sequence[Stress], curve: Curve, dates: Vector) -> Iterator[PolicyValues]:
        portfolio = self.portfolio
        numbered = portfolio.holding(replace(portfolio.policies, row=np.arange(len(portfolio.policies.count))))
        return policy_values_from(numbered, stresses, curve, dates)

    def only(self, rows: Indices) -> Liability:
        if not len(rows):
            return NO_POLICIES_LEFT
        return LifeBlock(self.portfolio.holding(self.portfolio.policies.take(rows)), self.deaths)

    def annual_premiums(self) -> float:
        policies = self.portfolio.policies
        is_paying = policies.in_force * policies.frequency < policies.premium_periods
        return float(policies.count @ (policies.premium * policies.frequency * is_paying))

    def gains_from_deaths(self) -> bool:
        policies = self.portfolio.policies
        return bool((policies.pays_annuity & (policies.premium == 0)).all())

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        if self.names is not None:
            names = [self.names[row] for row in self.portfolio.policies.row]
            values = policy_values(self.portfolio, curve.discount)
            yield Detail("policies", {"segment": [name] * len(names), "policy": names, **values})

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        draws = 0.0
        if self.deaths == "exact" and self.portfolio.has_one_decrement:
            draws = paths * self._draws_per_path
        elif self.deaths == "exact":
            draws = paths * len(self.portfolio.policies.count) * 50.0
        if draws > _MANY_DRAWS:
            yield (
                f"Sampling every death in {name} takes about {draws:.0e} draws, which will be slow. For a large book, "
                "deaths: auto  is far quicker, and reports its own error."
            )

    def checks(self, name: str, context: SamplingContext) -> Iterator[Finding]:
        """Where some deaths are normal, the share of the margin that this leaves out."""
        if not self._is_random or (self.deaths == "exact" and self.portfolio.has_one_decrement):
            return
        is_exact = self._is_auto_exact(context)
        if self.deaths == "auto":
            followed = self.portfolio if is_exact else self._process_risk(context.curve, context.revaluation_date).exact
            yield Diagnostic("lives_followed_exactly", name, float(followed.policies.count.sum()))
        error = 0.0 if is_exact else self._margin_error(context, None)
        yield Diagnostic("normal_deaths_error", name, error, level=LEVEL, warning=self._warning(name, error, ""))
        date = context.revaluation_date
        if date and not is_exact:
            warning = self._warning(name, self._margin_error(context, date), f" over {counted(date, 'year')}")
            yield from [Caution(warning)] if warning else []

    def _warning(self, name: str, error: float, span: str) -> str:
        if abs(error) <= WIDEST_ERROR:
            return ""
        cure = "Use  deaths: exact"
        if not (self.portfolio.has_one_decrement or can_be_followed(self.portfolio).all()):
            split = "any row of over 100 lives"
            cure = (
                f"Split {split}, which is taken as normal." if self.deaths == "exact" else f"{cure}  and split {split}"
            )
        return (
            f"With normal deaths, the margin for mortality in {name} at {LEVEL:.1%}{span} is about {abs(error):.0%} "
            f"too {'low' if error > 0 else 'high'}: the book is too small or too uneven for that approximation. {cure}"
        )

    def _margin_error(self, context: SamplingContext, horizon: float | None) -> float:
        if not self._has_own_sampler:
            return margin_error(
                self._process_risk(context.curve, context.revaluation_date).skewness_left_out(context.curve, horizon)
            )
        variance, third = value_cumulants(
            self.portfolio.holding(self.portfolio.policies.grouped()), context.curve, horizon
        )
        return margin_error(third / variance**1.5) if variance > 0 else 0.0

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        if not self._is_random:
            return KnownCashFlows(self.expected).sampler(context, stream)
        if self._is_auto_exact(context):
            return self._exact(context, stream)
        if self._has_own_sampler:
            return self._exact(context, stream) if self.deaths == "exact" else self._normal(context, stream)
        mean = context.grid.place(self.expected, context.curve)[:, None]
        return self._process_risk(context.curve, context.revaluation_date).sampler(context, stream, mean)

    @property
    def _has_own_sampler(self) -> bool:
        """With one decrement, deaths can be drawn group by group, and every policy's covariance is added up."""
        return self.deaths != "auto" and self.portfolio.has_one_decrement

    def _is_auto_exact(self, context: SamplingContext) -> bool:
        """Whether `auto` draws every death. It does if that is quick, and one year's are too skewed for a normal."""
        portfolio, date = self.portfolio, context.revaluation_date
        if not (self.deaths == "auto" and date and portfolio.has_one_decrement):
            return False
        has_whole_lives = portfolio.counts_are_expected or (portfolio.policies.count % 1 == 0).all()
        is_too_skewed = abs(self._margin_error(context, date)) > WIDEST_ERROR
        return bool(has_whole_lives and is_too_skewed and self._draws_per_path <= _FEW_DRAWS_A_PATH)

    @cached_property
    def _draws_per_path(self) -> float:
        return sum(map(draws_per_path, self._groups))

    def _process_risk(self, curve: Curve, revaluation_date: float | None) -> ProcessRisk:
        terms = self.deaths, curve, revaluation_date
        return self.portfolio.memo.get(terms, partial(ProcessRisk.of, self.portfolio, *terms))

    def process_deviations(self, curve: Curve, years: int) -> Vector:
        followed = None if self.portfolio.running.lapses is None else self._process_risk(curve, 1.0).exact
        return np.sqrt(yearly_variances(self.portfolio, followed, curve, years))

    def _grouped(self, context: SamplingContext) -> Groups:
        return self.portfolio.memo.get((context.grid, context.curve), partial(Groups, self.portfolio, context))

    def on_paths(self, context: SamplingContext) -> OnPaths:
        """The process risk of deaths is drawn on the tables, and added to the mean payments on each path."""
        groups = self._grouped(context) if self.risks.follows & context.processes else None

        def moved(outgo: Outgo, market: Market) -> Outgo:
            if not (groups and self.risks.follows & market.states.keys()):
                return outgo
            last, revalued = context.seen_from(market)
            mean, scale = groups.on(market, last)
            then, scale_then = (mean, scale) if revalued == last else groups.on(market, revalued)
            revaluation = then - mean if revalued < last else 0.0
            if not self._is_random:
                return Outgo(mean, then, mean, revaluation)
            paid = reestimated = mean + (outgo.paid - outgo.systematic) * scale
            if revalued < last or outgo.reestimated is not outgo.paid:
                reestimated = then + (outgo.reestimated - outgo.systematic) * scale_then
            return Outgo(paid, reestimated, mean, revaluation)

        return moved

    def later_losses(self, context: SamplingContext, years: int) -> Callable[[Market], Paths]:
        if not {LONGEVITY, LAPSES} & self.risks.follows & context.processes:
            return lambda market: np.zeros((years, 1))
        groups = self._grouped(context)
        return lambda market: groups.later_losses(market, context.seen_from(market)[1], years)

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        return life_cumulants(self._cohorts() if self._is_random else (), context.grid.times[points], context.curve)

    @cached_property
    def _groups(self) -> list[Schedule]:
        return replace(self.portfolio, policies=self.portfolio.policies.grouped()).schedules

    def _cohorts(self) -> Iterator[tuple[Vector, Cohort]]:
        return ((schedule.times, cohort) for schedule in self._groups for cohort in schedule.cohorts())

    def _exact(self, context: SamplingContext, stream: str) -> Sampler:
        """Samples every life's death. On a revaluation date, the survivors' later payments are as expected."""
        mean = context.grid.place(self.expected, context.curve)[:, None]
        placements = [(schedule, context.grid.placement(schedule.times, context.curve)) for schedule in self._groups]

        def sample(market: Market, draws: Draws) -> Outgo:
            random, spare = draws.generator(stream), draws.generator(f"{stream} at the review")
            paid = np.zeros((len(mean), draws.paths))
            reestimated = paid if context.revaluation_date is None else np.zeros_like(paid)
            for schedule, placement in placements:
                sampled = SampledSchedule(schedule, draws.paths, context.revaluation_date, random, spare)
                placement.add(sampled.paid, paid)
                if reestimated is not paid:
                    placement.add(sampled.reestimated, reestimated)
            return Outgo(paid, reestimated, mean)

        return sample

    def _normal(self, context: SamplingContext, stream: str) -> Sampler:
        """Normal payments with the exact mean and covariance, in two parts: what the revaluation date reveals, and
        what it does not.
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
            for root, name in zip(roots, (f"{stream} at the review", stream), strict=True):
                stages.append(stages[-1] + np.zeros(draws.paths))
                if root.any():
                    stages[-1][points] += root @ draws.generator(name).standard_normal((len(points), draws.paths))
            return Outgo(paid=stages[2], reestimated=stages[1], systematic=mean)

        return sample


def _root(covariance: Matrix) -> Matrix:
    """The symmetric square root, which is unique, so that every machine draws the same paths."""
    variances, directions = np.linalg.eigh(covariance)
    root: Matrix = directions * np.sqrt(np.maximum(variances, 0)) @ directions.T
    return root
