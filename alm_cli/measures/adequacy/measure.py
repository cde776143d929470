"""The cash-flow test's figures, in named scenarios and on simulated paths.

- The accumulated surplus is what is left at the horizon.
- The additional reserve is the cash, or the face value of a named bond, to add today so as to end with nothing.
- The cash-equivalent value is the cash that could be taken out today: the additional reserve in cash, negated. After
  tax it is called the cash-flow surplus.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.assets.fund import CASH
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.findings import Detail, Finding, figure, notes
from alm_cli.measures.adequacy.additional_reserve import solve_additional_reserve
from alm_cli.measures.adequacy.investment_year import AddedBond, CashFlowTest, ReinvestmentPolicy
from alm_cli.measures.adequacy.ledgers import Ledger, LedgerBuilder
from alm_cli.measures.adequacy.yearly_accounts import ScenarioAccounts
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.model_gap import model_note
from alm_cli.measures.tail_checks import check_tail
from alm_cli.options.position import Position
from alm_cli.scenarios.grid import nearest
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.rates.named_paths import NewMoneyScenario
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

# The names of the two methods in the results.
BEFORE_TAX = "investment_year"
AFTER_TAX = "after_tax"


class _Outcome(NamedTuple):
    """The result of a test, on each path."""

    surplus: Vector
    additional_reserves: Mapping[str, Vector]
    """The amount of cash, and of each additional asset, that would bring the surplus to zero."""


@dataclass(frozen=True, eq=False)
class Adequacy(Measure):
    """Cash-flow testing of the assets held against the liabilities."""

    scenarios: Mapping[str, NewMoneyScenario]
    levels: tuple[float, ...]
    """The levels of the simulated figures. Nothing is simulated if there are none."""
    horizon: float
    policy: ReinvestmentPolicy
    tax_rate: float | None
    additional_assets: Mapping[str, CashFlows]
    """What 1 of face value pays, for each bond in which the additional reserve is also stated."""
    cte_levels: tuple[float, ...] = ()
    """The levels of the additional reserve's conditional tail expectation (CTE)."""
    writes_each_path: bool = False

    precise_figures = ("additional_reserve",)
    risk_figures = ("additional_reserve", "probability_of_adequacy")

    @property
    def tails(self) -> list[Tail]:
        return [Tail(_reserve_name(BEFORE_TAX, CASH), level) for level in self.levels]

    @property
    def needs(self) -> Needs:
        maturities = [flows.end for flows in self.additional_assets.values()]
        return Needs(until=self.horizon if self.levels else None, times=[*self._step_times.tolist(), *maturities])

    def covered_exposures(self, market: set[str], process_risks: set[str]) -> set[str]:
        return market | process_risks if self.levels else {INTEREST_RATES}

    def observe(self, batch: Batch) -> Observations:
        """The accumulated surplus and the additional reserves on each path, before tax and after any."""
        step_points = self._step_points(batch.projection)
        project_option = partial(Position.project_on_paths, rates=batch.market.rates)
        ledgers = LedgerBuilder(batch.projection, batch.market, step_points, project_option)
        market_up_to_horizon = replace(batch.market, known_until=int(step_points[-1]))
        outgo = batch.on_market(market_up_to_horizon).outgo
        liabilities = ledgers.liabilities(simulated_outgo=lambda block: outgo.of_block(block).paid)
        test = self._test(ledgers, liabilities)

        observations = {}
        for method, tax_rate in self._tax_rates.items():
            outcome = self._solve(ledgers, test, tax_rate)
            observations[_surplus_name(method)] = batch.per_path(outcome.surplus)
            for asset, reserve in outcome.additional_reserves.items():
                observations[_reserve_name(method, asset)] = batch.per_path(reserve)
        return observations

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        yield from self._in_named_scenarios(projection)
        if self.levels:
            for method in self._tax_rates:
                yield from self._on_simulated_paths(projection, sample, observations, method)

    @property
    def _step_times(self) -> Vector:
        """The times at which cash is invested, and then the horizon."""
        steps_per_year = self.policy.steps_per_year
        step_count = max(np.ceil((self.horizon - MINUTE) * steps_per_year), 1)
        return np.append(np.arange(step_count) / steps_per_year, self.horizon)

    def _step_points(self, projection: Projection) -> Indices:
        return np.unique(nearest(projection.grid.times, self._step_times))

    @property
    def _tax_rates(self) -> dict[str, float]:
        """The tax rate of each method that is reported."""
        if self.tax_rate is None:
            return {BEFORE_TAX: 0.0}
        return {BEFORE_TAX: 0.0, AFTER_TAX: self.tax_rate}

    def _test(self, ledgers: LedgerBuilder, liabilities: Ledger) -> CashFlowTest:
        return CashFlowTest(ledgers.assets(), liabilities, ledgers.market.rates, ledgers.step_points, self.policy)

    def _solve(self, ledgers: LedgerBuilder, test: CashFlowTest, tax_rate: float) -> _Outcome:
        """Runs the test, and solves for each additional reserve. Borrowing and sales make it no simple discounting."""
        surplus = test.surplus(tax_rate)
        book_size = _book_size(ledgers.projection)

        def surplus_with_cash(cash: Vector) -> Vector:
            return test.surplus(tax_rate, added_cash=cash[None])

        def surplus_with_bond(bond: Ledger, face: Vector) -> Vector:
            return test.surplus(tax_rate, added_bond=AddedBond(bond, face))

        reserves = {CASH: solve_additional_reserve(surplus_with_cash, surplus, book_size)}
        for name, flows in self.additional_assets.items():
            bond = ledgers.additional_bond(flows)
            reserves[name] = solve_additional_reserve(partial(surplus_with_bond, bond), surplus, book_size)
        return _Outcome(surplus, reserves)

    def _in_named_scenarios(self, projection: Projection) -> Iterator[Finding]:
        """The figures and accounts of each named scenario, and then the worst scenario's additional reserve."""
        times = projection.grid.until(self.horizon).times
        risk_premium_growth = projection.economy.expected_path(projection.curve, times).excess_growth
        cash_reserves: dict[str, dict[str, float]] = defaultdict(dict)
        for name, scenario in self.scenarios.items():
            rates = scenario.paths(projection.curve, times)
            market = MarketPaths(rates, risk_premium_growth)
            project_option = partial(Position.project_in_scenario, rates=rates)
            ledgers = LedgerBuilder(projection, market, self._step_points(projection), project_option)
            test = self._test(ledgers, ledgers.liabilities())
            for method, tax_rate in self._tax_rates.items():
                outcome = self._solve(ledgers, test, tax_rate)
                cash_reserves[method][name] = float(outcome.additional_reserves[CASH][0])
                yield from _scenario_rows(outcome, name, method)
                accounts = ScenarioAccounts(test, name, method, tax_rate, _book_size(projection))
                yield from accounts.report(with_dividends=method == AFTER_TAX)

        for method, by_scenario in cash_reserves.items():
            worst, reserve = max(by_scenario.items(), key=lambda item: item[1])
            yield figure("additional_reserve", method, reserve, segment=CASH, note=f"The worst is {worst}.")

    def _on_simulated_paths(
        self, projection: Projection, sample: Sample, observations: Observations, method: str
    ) -> Iterator[Finding]:
        """The probability of adequacy, the figures at each level, any tail expectations, and any table of paths."""
        surpluses = observations[_surplus_name(method)]
        cash_reserves = observations[_reserve_name(method, CASH)]
        distribution = sample.distribution(cash_reserves)
        note = model_note(projection)
        yield figure("probability_of_adequacy", method, distribution.probability(projection.negligible), note=note)

        for level in self.levels:
            tail = check_tail("adequacy", distribution, level)
            if method == BEFORE_TAX:
                yield from tail.diagnostics
            level_note = notes(tail.note, note)
            deficit = sample.distribution(-surpluses).quantile(level)
            yield figure("accumulated_surplus", method, deficit * -1, level=level, note=level_note)
            for asset in (CASH, *self.additional_assets):
                reserve = sample.distribution(observations[_reserve_name(method, asset)]).quantile(level)
                yield figure("additional_reserve", method, reserve, segment=asset, level=level, note=level_note)

        for level in self.cte_levels:
            # The CTE is the quantile, plus the mean excess over it divided by the tail's probability.
            quantile = distribution.value_at(level)
            mean_excess = sample.mean(np.maximum(cash_reserves - quantile, 0))
            cte = mean_excess * (1 / (1 - level)) + quantile
            yield figure("additional_reserve_cte", method, cte, segment=CASH, level=level, note=note)

        if self.writes_each_path:
            columns = {
                "scenario": np.arange(1.0, len(cash_reserves) + 1),
                "weight": sample.weights / sample.weights.sum(),
                "accumulated_surplus": surpluses,
                "additional_reserve": cash_reserves,
            }
            yield Detail("adequacy_by_scenario", {"method": [method] * len(cash_reserves), **columns})


def _scenario_rows(outcome: _Outcome, scenario: str, method: str) -> Iterator[Finding]:
    """The rows for a named scenario, whose outcome has a single path."""
    reserves = {asset: float(amounts[0]) for asset, amounts in outcome.additional_reserves.items()}
    value_today_name = "cash_equivalent_value" if method == BEFORE_TAX else "cash_flow_surplus"
    yield figure("accumulated_surplus", method, float(outcome.surplus[0]), scenario=scenario)
    yield figure(value_today_name, method, -reserves[CASH], scenario=scenario)
    for asset, reserve in reserves.items():
        yield figure("additional_reserve", method, reserve, segment=asset, scenario=scenario)


def _book_size(projection: Projection) -> float:
    return projection.book_size or 1.0


def _surplus_name(method: str) -> str:
    return f"{method} surplus"


def _reserve_name(method: str, asset: str) -> str:
    return f"{method} reserve in {asset}"
