"""The cost of mismatch, by scenario testing, by simulation and by moments (Jacques and Pansera 2002).

    by scenarios:  cost = base CFVM present value - the least of the scenarios' CFVM present values     (section 3.4)
    otherwise:     cost = base equilibrium value - the equilibrium value's quantile at 1 - level        (section 4.4)

The base scenario is today's forward curve, with the expected flows. CFVM is the Cash Flow Valuation Method.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import isfinite

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.findings import Caution, Detail, Estimate, Finding, figure, notes
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.mismatch.accumulation import cfvm_values, equilibrium_value
from alm_cli.measures.mismatch.moments import value_distributions
from alm_cli.measures.mismatch.net_flows import bond_option_income, net_flows, option_flows_in_scenario
from alm_cli.measures.mismatch.translated_lognormal import TranslatedLognormal
from alm_cli.measures.model_gap import model_note
from alm_cli.measures.tail_checks import check_tail
from alm_cli.measures.variance_split import TOTAL, observe_variance_split, variance_shares
from alm_cli.scenarios.rates.named import BASE, NamedScenario, cfvm_scenarios
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_FUTURE_VALUE = "future value"
"""The name under which the future value is observed. The equilibrium present value is observed as the total."""
_MOMENT_NAMES = ("mean", "standard_deviation", "skewness")
_FOUR_SCENARIOS = slice(1, 5)
"""Where the CFVM's four scenarios come among all the scenarios: after the base, and before the user's."""
_NEGLIGIBLE_SHARE_OF_VALUE = 1e-5
_NO_SUCH_MOMENT = "This moment does not exist: accumulated so long at so volatile a rate, the mean is infinite."


@dataclass(frozen=True, eq=False)
class CostOfMismatch(Measure):
    """What the surplus is worth in the base scenario, less what it is worth in an adverse one."""

    levels: tuple[float, ...]
    methods: tuple[str, ...]
    borrowing_spread: float
    horizon: float
    shift: float
    """The size of the CFVM's four scenarios, as a change in the force of interest."""
    quantile_levels: tuple[float, ...]
    """The levels at which the values' own quantiles are reported."""
    user_scenarios: Mapping[str, NamedScenario]
    is_horizon_from_spec: bool

    precise_figures = ("cost_of_mismatch",)
    risk_figures = ("cost_of_mismatch",)

    @property
    def tails(self) -> list[Tail]:
        low_levels = [1 - level for level in self.levels]
        return [Tail(TOTAL, level) for level in (*low_levels, *self.quantile_levels)]

    @property
    def needs(self) -> Needs:
        return Needs(until=self.horizon if "simulation" in self.methods else None, times=[self.horizon])

    def covered_exposures(self, market: set[str], process_risks: set[str]) -> set[str]:
        interest_rates = market & {INTEREST_RATES}
        return interest_rates if self.methods == ("cfvm",) else interest_rates | process_risks

    def observe(self, batch: Batch) -> Observations:
        """Each path's equilibrium value, and its future value if the moments are to be compared.

        Inflation, currencies and credit go as expected, so that interest rates are the only market risk.
        """
        projection = batch.projection
        batch = batch.on_market(replace(batch.market, process_paths={}))
        spread_growth = self._spread_growth(projection)
        steps = len(spread_growth)
        lending_growth = batch.market.rates.log_growth[:steps]
        option_income = bond_option_income(projection, steps + 1, batch.market.rates)

        def present_value(outgo: Paths) -> Vector:
            flows = net_flows(projection, self.horizon, outgo, option_income)
            return equilibrium_value(flows, lending_growth, spread_growth)

        observations = observe_variance_split(batch, present_value)
        if "moments" in self.methods:
            flows = net_flows(projection, self.horizon, batch.outgo.paid)
            future_values, _ = cfvm_values(flows, lending_growth, spread_growth)
            observations[_FUTURE_VALUE] = batch.per_path(future_values)
        return observations

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The equilibrium value in each named scenario, which every method starts from; then each method's figures."""
        scenarios = {BASE: NamedScenario(), **cfvm_scenarios(self.horizon, self.shift), **self.user_scenarios}
        flows, lending_growth = self._project_scenarios(projection, scenarios)
        spread_growth = self._spread_growth(projection)

        values = equilibrium_value(flows, lending_growth, spread_growth) + np.zeros(len(scenarios))
        scenario_values = dict(zip(scenarios, values, strict=True))
        for scenario, value in scenario_values.items():
            yield figure("present_value", "equilibrium", value, scenario=scenario)

        if "cfvm" in self.methods:
            yield from self._late_flow_caution(projection)
            future_values, present_values = cfvm_values(flows, lending_growth, spread_growth)
            yield from self._by_scenarios(list(scenarios), future_values, present_values)
        if "simulation" in self.methods:
            yield from self._by_simulation(projection, sample, observations, scenario_values)
        if "moments" in self.methods:
            yield from self._by_moments(projection, flows[:, 0], scenario_values)

    def _spread_growth(self, projection: Projection) -> Vector:
        """The integral of the borrowing spread over each step up to the horizon."""
        return self.borrowing_spread * projection.grid.until(self.horizon).lengths

    def _project_scenarios(self, projection: Projection, scenarios: Mapping[str, NamedScenario]) -> tuple[Paths, Paths]:
        """The net flows, and the integral of the short rate over each step, with a column for each scenario.

        The base scenario must come first. Without options, one column of net flows stands for every scenario.
        """
        flows = net_flows(projection, self.horizon, projection.expected_outgo[:, None])
        times = projection.grid.until(self.horizon).times
        cumulative_growth = [scenario.log_growth(projection.curve, times) for scenario in scenarios.values()]
        lending_growth = np.diff(np.column_stack(cumulative_growth), axis=0)
        if projection.book.options or projection.fund.options:
            by_scenario = [option_flows_in_scenario(projection, scenario, times) for scenario in scenarios.values()]
            option_flows = np.hstack(by_scenario)
            flows = flows + option_flows - option_flows[:, :1]
        return flows, lending_growth

    def _late_flow_caution(self, projection: Projection) -> Iterator[Caution]:
        """Warns if a negligible late flow sets the horizon, and with it the shape of two of the scenarios."""
        both_sides = (projection.book.expected, projection.bond_flows)
        unsigned_sides = [CashFlows(side.times, abs(side.amounts)) for side in both_sides]
        effective_end = projection.curve.nearly_all_paid_by(CashFlows.total(unsigned_sides), _NEGLIGIBLE_SHARE_OF_VALUE)
        if effective_end < self.horizon / 2 and not self.is_horizon_from_spec:
            yield Caution(
                f"The cost of mismatch takes its horizon from a negligible flow at {self.horizon:.4g} years, though "
                f"the rest are paid by {effective_end:.4g}, and two of its scenarios turn at half that horizon. Remove "
                "the flow if it is not real, or state measures.cost_of_mismatch.horizon."
            )

    def _by_scenarios(self, scenarios: list[str], future_values: Vector, present_values: Vector) -> Iterator[Finding]:
        """Each scenario's CFVM values, and the cost against the worst of the four, and the worst of them all."""
        for scenario, future_value, present_value in zip(scenarios, future_values, present_values, strict=True):
            yield figure("future_value", "cfvm", future_value, scenario=scenario)
            yield figure("present_value", "cfvm", present_value, scenario=scenario)

        base_value = present_values[0]
        yield figure("cost_of_mismatch", "cfvm", base_value - present_values[_FOUR_SCENARIOS].min())
        if self.user_scenarios:
            worst = 1 + int(np.argmin(present_values[1:]))
            cost = base_value - present_values[worst]
            yield figure("cost_of_mismatch", "scenarios", cost, note=f"The worst is {scenarios[worst]}.")

    def _by_simulation(
        self, projection: Projection, sample: Sample, observations: Observations, scenario_values: Mapping[str, float]
    ) -> Iterator[Finding]:
        """The cost from the simulated equilibrium values, with their distribution and each scenario's place in it."""
        distribution = sample.distribution(observations[TOTAL])
        note = model_note(projection)
        for level in self.levels:
            tail = check_tail("cost_of_mismatch", distribution, level, low_is_bad=True)
            yield from tail.diagnostics
            adverse_value = distribution.quantile(1 - level)
            cost = Estimate(scenario_values[BASE] - adverse_value.value, adverse_value.std_error)
            yield figure("cost_of_mismatch", "simulation", cost, level=level, note=notes(tail.note, note))

        for level in self.quantile_levels:
            tail = check_tail("present_value_quantile", distribution, level)
            yield from tail.diagnostics
            quantile = distribution.quantile(level)
            yield figure("present_value_quantile", "simulation", quantile, level=level, note=tail.note)
        for scenario, value in scenario_values.items():
            percentile = distribution.probability(value + projection.negligible)
            yield figure("scenario_percentile", "simulation", percentile, scenario=scenario)

        levels, values, std_errors = distribution.table()
        yield Detail("mismatch_distribution", {"level": levels, "present_value": values, "std_error": std_errors})
        yield from variance_shares("present_value_variance_share", sample, observations)
        if _FUTURE_VALUE in observations:
            yield from _simulated_moments("present_value", sample, observations[TOTAL])
            yield from _simulated_moments("future_value", sample, observations[_FUTURE_VALUE])

    def _by_moments(
        self, projection: Projection, expected_net_flows: Vector, scenario_values: Mapping[str, float]
    ) -> Iterator[Finding]:
        """The cost from a translated lognormal with the value's first three moments (sections 5 and 6.1)."""
        present_value, future_value = value_distributions(
            projection, expected_net_flows, self.horizon, self.borrowing_spread
        )
        yield from self._describe_distribution("present_value", present_value)
        yield from self._describe_distribution("future_value", future_value)

        for level in self.levels:
            cost = scenario_values[BASE] - present_value.quantile(1 - level)
            note = notes(self._fit_note, model_note(projection))
            yield figure("cost_of_mismatch", "moments", cost, level=level, note=note)
        for scenario, value in scenario_values.items():
            percentile = present_value.probability(value + projection.negligible)
            yield figure("scenario_percentile", "moments", percentile, scenario=scenario, note=self._fit_note)

    def _describe_distribution(self, value_name: str, distribution: TranslatedLognormal) -> Iterator[Finding]:
        """The moments and quantiles of one value's fitted distribution, as far as they exist."""
        moments = (distribution.mean, distribution.standard_deviation, distribution.skewness)
        for moment_name, moment in zip(_MOMENT_NAMES, moments, strict=True):
            if isfinite(moment):
                yield figure(f"{value_name}_{moment_name}", "moments", moment, note=self._borrowing_note)
            else:
                yield figure(f"{value_name}_{moment_name}", "moments", None, note=_NO_SUCH_MOMENT)

        for level in self.quantile_levels:
            if isfinite(distribution.skewness):
                quantile = distribution.quantile(level)
                yield figure(f"{value_name}_quantile", "moments", quantile, level=level, note=self._fit_note)
            else:
                why_none = "It needs three moments, and the third does not exist."
                yield figure(f"{value_name}_quantile", "moments", None, level=level, note=why_none)

    @property
    def _borrowing_note(self) -> str:
        if self.borrowing_spread:
            return "An approximation: the fund is taken to borrow in the same periods on every path."
        return ""

    @property
    def _fit_note(self) -> str:
        return notes("From a translated lognormal with the first three moments.", self._borrowing_note)


def _simulated_moments(value_name: str, sample: Sample, values: Vector) -> Iterator[Finding]:
    for moment_name, estimate in zip(_MOMENT_NAMES, sample.moments(values), strict=True):
        yield figure(f"{value_name}_{moment_name}", "simulation", estimate)
