"""A portfolio of life contracts as a source of payments: what the rest of the balance sheet asks of it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Detail, Finding
from alm_cli.liabilities.liability import NO_POLICIES_LEFT, Cumulants, KnownCashFlows, Liability, PolicyValues, Risks
from alm_cli.liabilities.life.aging import aged_portfolio
from alm_cli.liabilities.life.cumulants import life_cumulants
from alm_cli.liabilities.life.expected import central_estimates_by_policy, expected_cash_flows
from alm_cli.liabilities.life.policy_values import policy_values_on_dates
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.process_risk.method import Deaths, ProcessRisk
from alm_cli.liabilities.life.process_risk.split import can_be_exact
from alm_cli.liabilities.life.stresses import applicable_stress, repriced_portfolio, stressed_portfolio
from alm_cli.liabilities.life.systematic_risk import SystematicRisk
from alm_cli.liabilities.outgo import Outgo, PathAdjuster, Sampler, SamplingContext
from alm_cli.scenarios.index import INFLATION
from alm_cli.scenarios.longevity.lapses import LAPSES
from alm_cli.scenarios.longevity.process import LONGEVITY, MORTALITY, PANDEMICS
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import NO_STRESS, Stress

# The names under which results list these risks. They are values in result tables, so they stay as released.
_MORTALITY_VOLATILITY = "the luck of individual deaths"  # released wording
_LAPSE_VOLATILITY = "chance in the number of lapses"
_EXPENSE_INFLATION = "the inflation of expenses"


@dataclass(frozen=True, eq=False)
class LifeBlock(Liability):
    """A block of life policies or pensions."""

    portfolio: PolicyPortfolio
    deaths: Deaths
    """How deaths are simulated."""
    policy_names: Sequence[str] | None = None
    """The names of the rows that were read, if each policy's own value is wanted."""

    @property
    def expected(self) -> CashFlows:
        return self.portfolio.memo.get("expected", partial(expected_cash_flows, self.portfolio))

    @property
    def _has_random_deaths(self) -> bool:
        return self.deaths != "expected"

    @cached_property
    def risks(self) -> Risks:
        """The risks that bear on the block. It has no closed-form moments with random deaths and several decrements."""
        processes = {LONGEVITY}
        if self.portfolio.lapses_and_expenses.has_lapses:
            processes.add(LAPSES)
        if self.portfolio.price_indices:
            processes.add(INFLATION)
        has_moments = self.portfolio.has_one_decrement or not self._has_random_deaths
        return Risks(
            exposures=self._exposures,
            process_risks=(_MORTALITY_VOLATILITY,) if self._has_random_deaths else (),
            processes_followed=frozenset(processes),
            lacks=frozenset([] if has_moments else [Capability.MOMENTS]),
            is_life=True,
        )

    @property
    def _exposures(self) -> tuple[str, ...]:
        """The risks that bear on the block, and that it does not sample itself."""
        policies = self.portfolio.policies
        contracts = self.portfolio.contracts
        assumptions = self.portfolio.lapses_and_expenses
        pays_on_survival = policies.pays_annuity | (policies.pays_at_maturity & ~policies.pays_on_death)
        contracts_pay_on_survival = any((contract.if_alive > 0).any() for contract in contracts)
        contracts_pay_on_death = any(contract.on_death.any() for contract in contracts)
        samples_every_lapse = self.deaths == "exact" and can_be_exact(self.portfolio).all()
        could_lapse = policies.premium.any() or not policies.pays_annuity.all()
        is_exposed_to = {
            LONGEVITY: pays_on_survival.any() or contracts_pay_on_survival,
            MORTALITY: policies.pays_on_death.any() or contracts_pay_on_death,
            PANDEMICS: policies.pays_on_death.any(),
            _MORTALITY_VOLATILITY: not self._has_random_deaths,
            LAPSES: assumptions.has_lapses,
            _LAPSE_VOLATILITY: assumptions.has_lapses and not samples_every_lapse,
            "lapses (none are given)": could_lapse and not assumptions.has_lapses,
            "expenses": True,
            INFLATION: True,
            _EXPENSE_INFLATION: assumptions.expenses_per_policy is not None and bool(self.portfolio.price_indices),
        }
        return tuple(risk for risk, is_exposed in is_exposed_to.items() if is_exposed)

    # The block restated.

    def aged(self, years: float) -> Liability:
        in_force = aged_portfolio(self.portfolio, years)
        return LifeBlock(in_force, self.deaths) if in_force.policies.row_count else NO_POLICIES_LEFT

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        """The block under a stress. Stresses that change the same things share one projection."""
        portfolio = repriced_portfolio(self.portfolio, market.indices)
        applicable = applicable_stress(portfolio, stress)
        if applicable != NO_STRESS:
            portfolio = portfolio.memo.get(repr(applicable), partial(stressed_portfolio, portfolio, applicable))
        return self if portfolio is self.portfolio else replace(self, portfolio=portfolio)

    @property
    def without_process_risk(self) -> "LifeBlock":
        return replace(self, deaths="expected")

    # Policy by policy.

    def policy_values(self, stresses: Sequence[Stress], curve: Curve, dates: Vector) -> Iterator[PolicyValues]:
        policies = self.portfolio.policies
        renumbered = replace(policies, row=np.arange(policies.row_count))
        return policy_values_on_dates(self.portfolio.with_policies(renumbered), stresses, curve, dates)

    def with_policies(self, rows: Indices) -> Liability:
        if not len(rows):
            return NO_POLICIES_LEFT
        return LifeBlock(self.portfolio.take(rows), self.deaths)

    def annual_premiums(self) -> float:
        """The yearly total of the regular premiums that are being paid today."""
        policies = self.portfolio.policies
        is_paying = policies.years_in_force * policies.frequency < policies.premium_periods
        return float(policies.count @ (policies.premium * policies.frequency * is_paying))

    def gains_from_deaths(self) -> bool:
        """Whether every policy is an annuity without regular premiums."""
        policies = self.portfolio.policies
        return bool((policies.pays_annuity & (policies.premium == 0)).all())

    def details(self, name: str, curve: Curve) -> Iterator[Finding]:
        """Yields the table of each policy's central estimate, if the spec asks for it."""
        if self.policy_names is not None:
            names = [self.policy_names[row] for row in self.portfolio.policies.row]
            values = central_estimates_by_policy(self.portfolio, curve.discount)
            yield Detail("policies", {"segment": [name] * len(names), "policy": names, **values})

    # Process risk.

    @cached_property
    def _process_risk(self) -> ProcessRisk:
        return ProcessRisk(self.portfolio, self.deaths)

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        if not self._has_random_deaths:
            return KnownCashFlows(self.expected).sampler(context, stream)
        mean = context.grid.place(self.expected, context.curve)[:, None]
        return self._process_risk.sampler(mean, context, stream)

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        return self._process_risk.cautions(name, paths)

    def checks(self, name: str, context: SamplingContext) -> Iterator[Finding]:
        return self._process_risk.checks(name, context)

    def process_deviations(self, curve: Curve, years: int) -> Vector:
        return self._process_risk.yearly_deviations(curve, years)

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        cohorts = self._process_risk.grouped.cohorts() if self._has_random_deaths else ()
        return life_cumulants(cohorts, context.grid.times[points], context.curve)

    # Systematic risk.

    def _systematic_risk(self, context: SamplingContext) -> SystematicRisk:
        key = context.grid, context.curve
        return self.portfolio.memo.get(key, partial(SystematicRisk, self.portfolio, context))

    def on_paths(self, context: SamplingContext) -> PathAdjuster:
        """The function that makes sampled outgo follow each path's longevity, lapses and inflation.

        The process risk of deaths is drawn on the tables, and added to the mean payments on each path.
        """
        systematic_risk = self._systematic_risk(context) if self.risks.processes_followed & context.processes else None

        def on_market(outgo: Outgo, market: MarketPaths) -> Outgo:
            """The outgo on this market's paths."""
            if systematic_risk is None or not self.risks.processes_followed & market.process_paths.keys():
                return outgo
            last_point, revaluation_point = context.last_known_and_revaluation_points(market)
            is_revalued_earlier = revaluation_point < last_point
            final = systematic_risk.mean_outgo(market, last_point)
            revalued = systematic_risk.mean_outgo(market, revaluation_point) if is_revalued_earlier else final
            revaluation = revalued.amounts - final.amounts if is_revalued_earlier else 0.0
            if not self._has_random_deaths:
                return Outgo(final.amounts, revalued.amounts, final.amounts, revaluation)

            paid = final.amounts + (outgo.paid - outgo.systematic) * final.inflation_multiple
            reestimated = paid
            if is_revalued_earlier or outgo.reestimated is not outgo.paid:
                reestimated = revalued.amounts + (outgo.reestimated - outgo.systematic) * revalued.inflation_multiple
            return Outgo(paid, reestimated, final.amounts, revaluation)

        return on_market

    def later_losses(self, context: SamplingContext, years: int) -> Callable[[MarketPaths], Paths]:
        """The function that gives each later year's loss from longevity and lapses, to first order."""
        if not {LONGEVITY, LAPSES} & self.risks.processes_followed & context.processes:
            return lambda market: np.zeros((years, 1))
        systematic_risk = self._systematic_risk(context)

        def losses(market: MarketPaths) -> Paths:
            _, revaluation_point = context.last_known_and_revaluation_points(market)
            return systematic_risk.later_losses(market, revaluation_point, years)

        return losses
