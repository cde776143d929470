"""The cost of mismatch: by scenario testing, by simulation and by moments (Jacques and Pansera 2002)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import isfinite

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.fund import BONDS
from alm_cli.cash_flows import CashFlows
from alm_cli.findings import Caution, Detail, Finding, figure, notes
from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.mismatch.accumulation import cfvm_values, equilibrium_value
from alm_cli.measures.mismatch.moments import value_moments
from alm_cli.measures.variance_split import observe_split, variance_shares
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.market import RatePaths
from alm_cli.scenarios.rates.named import BASE, NamedScenario, cfvm_scenarios
from alm_cli.scenarios.rates.new_money import shifted_forwards
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_VALUES = ("present_value", "future_value")
_MOMENTS = ("mean", "standard_deviation", "skewness")


@dataclass(frozen=True, eq=False)
class CostOfMismatch(Measure):
    """What the surplus is worth in the base scenario, less what it is worth in a bad one."""

    levels: tuple[float, ...]
    methods: tuple[str, ...]
    borrowing_spread: float
    horizon: float
    shift: float
    quantiles: tuple[float, ...]
    own_scenarios: Mapping[str, NamedScenario]
    horizon_is_stated: bool
    precise_figures = risk_figures = ("cost_of_mismatch",)

    @property
    def tails(self) -> list[Tail]:
        return [Tail("total", level) for level in (*(1 - level for level in self.levels), *self.quantiles)]

    @property
    def needs(self) -> Needs:
        return Needs(self.horizon if "simulation" in self.methods else None, [self.horizon])

    def covers(self, market: set[str], process_risks: set[str]) -> set[str]:
        return (market & {INTEREST_RATES}) | (set() if self.methods == ("cfvm",) else process_risks)

    def observe(self, batch: Batch) -> Observations:
        """Inflation, currencies and credit go as expected, so that only interest rates are measured."""
        projection, batch = batch.projection, batch.on(replace(batch.market, states={}))
        spread = self._spread_growth(projection)
        growth = batch.market.rates.log_growth[: len(spread)]
        exercised = _bond_options(projection, len(spread) + 1, batch.market.rates)
        seen = observe_split(
            batch, lambda outgo: equilibrium_value(self._net_flows(projection, outgo, exercised), growth, spread)
        )
        if "moments" in self.methods:
            seen["future"] = batch.per_path(
                cfvm_values(self._net_flows(projection, batch.outgo.paid), growth, spread)[0]
            )
        return seen

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        """The equilibrium value in each named scenario, which every method starts from; then each method's figures."""
        net_flows = self._net_flows(projection, projection.expected_outgo[:, None])
        spread = self._spread_growth(projection)
        scenarios = {BASE: NamedScenario(), **cfvm_scenarios(self.horizon, self.shift), **self.own_scenarios}
        times = projection.grid.until(self.horizon).times
        growth = np.diff(np.column_stack([s.log_growth(projection.curve, times) for s in scenarios.values()]), axis=0)
        if projection.book.options or projection.fund.options:
            responses = np.hstack([_response(projection, scenario, times) for scenario in scenarios.values()])
            net_flows = net_flows + responses - responses[:, :1]
        values = equilibrium_value(net_flows, growth, spread) + np.zeros(len(scenarios))
        equilibrium = dict(zip(scenarios, values, strict=True))
        for scenario, value in equilibrium.items():
            yield figure("present_value", "equilibrium", value, scenario=scenario)
        if "cfvm" in self.methods:
            yield from self._late_flow_caution(projection)
            yield from self._by_scenarios(list(scenarios), *cfvm_values(net_flows, growth, spread))
        if "simulation" in self.methods:
            yield from self._by_simulation(projection, sample, seen, equilibrium)
        if "moments" in self.methods:
            yield from self._by_moments(projection, net_flows[:, 0], equilibrium)

    def _late_flow_caution(self, projection: Projection) -> Iterator[Caution]:
        both_sides = [projection.book.expected, projection.bond_flows]
        flows = CashFlows.total(CashFlows(side.times, abs(side.amounts)) for side in both_sides)
        end = projection.curve.nearly_all_paid_by(flows, 1e-5)
        if end < self.horizon / 2 and not self.horizon_is_stated:
            yield Caution(
                f"The cost of mismatch takes its horizon from a negligible flow at {self.horizon:.4g} years, though "
                f"the rest are paid by {end:.4g}, and two of its scenarios turn at half that horizon. Remove the flow "
                "if it is not real, or state measures.cost_of_mismatch.horizon."
            )

    def _net_flows(self, projection: Projection, outgo: Paths, exercised: Paths | float = 0.0) -> Paths:
        """The bonds' own flows, plus all other assets as cash today, less the liabilities."""
        rows, fund = slice(projection.grid.point(self.horizon) + 1), projection.fund
        net_flows = projection.bond_income[rows, None] + exercised - outgo[rows]
        net_flows[0] += fund.market_value * (1 - fund.weights.get(BONDS, 0))
        return net_flows

    def _spread_growth(self, projection: Projection) -> Vector:
        return self.borrowing_spread * projection.grid.until(self.horizon).lengths

    def _by_scenarios(self, scenarios: list[str], future: Vector, present: Vector) -> Iterator[Finding]:
        for scenario, future_value, present_value in zip(scenarios, future, present, strict=True):
            yield figure("future_value", "cfvm", future_value, scenario=scenario)
            yield figure("present_value", "cfvm", present_value, scenario=scenario)
        yield figure("cost_of_mismatch", "cfvm", present[0] - present[1:5].min())
        if self.own_scenarios:
            worst = 1 + int(np.argmin(present[1:]))
            yield figure(
                "cost_of_mismatch", "scenarios", present[0] - present[worst], note=f"The worst is {scenarios[worst]}."
            )

    def _by_simulation(
        self, projection: Projection, sample: Sample, seen: Observations, equilibrium: dict[str, float]
    ) -> Iterator[Finding]:
        """The cost is the base scenario's equilibrium value less the simulated value's lower quantile."""
        distribution, caution = sample.distribution(seen["total"]), model_note(projection)
        for level in self.levels:
            checks, thin = tail_check("cost_of_mismatch", distribution, level, low_is_bad=True)
            yield from checks
            cost = distribution.quantile(1 - level) * -1 + equilibrium[BASE]
            yield figure("cost_of_mismatch", "simulation", cost, level=level, note=notes(thin, caution))
        for level in self.quantiles:
            checks, thin = tail_check("present_value_quantile", distribution, level)
            yield from checks
            yield figure("present_value_quantile", "simulation", distribution.quantile(level), level=level, note=thin)
        for scenario, value in equilibrium.items():
            percentile = distribution.probability(value + projection.negligible)
            yield figure("scenario_percentile", "simulation", percentile, scenario=scenario)
        columns = dict(zip(("level", "present_value", "std_error"), distribution.table(), strict=True))
        yield Detail("mismatch_distribution", columns)
        yield from variance_shares("present_value_variance_share", sample, seen)
        if "future" in seen:
            for name, values in zip(_VALUES, (seen["total"], seen["future"]), strict=True):
                for moment, estimate in zip(_MOMENTS, sample.moments(values), strict=True):
                    yield figure(f"{name}_{moment}", "simulation", estimate)

    def _by_moments(
        self, projection: Projection, net_flows: Vector, equilibrium: dict[str, float]
    ) -> Iterator[Finding]:
        """The same figures from a translated lognormal with the value's first three moments (sections 5 and 6.1)."""
        shapes = value_moments(projection, net_flows, self.horizon, self.borrowing_spread)
        borrowing = ""
        if self.borrowing_spread:
            borrowing = "An approximation: the fund is taken to borrow in the same periods on every path."
        fitted = notes("From a translated lognormal with the first three moments.", borrowing)
        absent = "This moment does not exist: accumulated so long at so volatile a rate, the mean is infinite."
        for name, shape in zip(_VALUES, shapes, strict=True):
            for moment in _MOMENTS:
                value = getattr(shape, moment)
                value, note = (value, borrowing) if isfinite(value) else (None, absent)
                yield figure(f"{name}_{moment}", "moments", value, note=note)
            for level in self.quantiles:
                quantile, note = None, "It needs three moments, and the third does not exist."
                if isfinite(shape.skewness):
                    quantile, note = shape.quantile(level), fitted
                yield figure(f"{name}_quantile", "moments", quantile, level=level, note=note)
        for level in self.levels:
            cost = equilibrium[BASE] - shapes[0].quantile(1 - level)
            yield figure("cost_of_mismatch", "moments", cost, level=level, note=notes(fitted, model_note(projection)))
        for scenario, value in equilibrium.items():
            percentile = shapes[0].probability(value + projection.negligible)
            yield figure("scenario_percentile", "moments", percentile, scenario=scenario, note=fitted)


def _bond_options(projection: Projection, rows: int, rates: RatePaths, in_scenario: bool = False) -> Paths | float:
    """What the bonds with options pay along paths, over their expected flows."""
    fund = projection.fund
    if not (fund.bonds and fund.options):
        return 0.0
    times = projection.grid.times[:rows, None]
    spreads = fund.bonds.option_spreads
    expected = np.column_stack([projection.place(option.expected)[:rows] for option in fund.options])
    extra = fund.options.paid(rates, spreads, in_scenario)[:rows]
    extra = extra - (expected * np.exp(spreads * times)).sum(axis=1, keepdims=True)
    premium = projection.economy.risk_premium(CREDIT) * times
    scaled: Paths = extra * fund.bond_scale(projection.curve) * np.exp(premium)
    return scaled


def _response(projection: Projection, scenario: NamedScenario, times: Vector) -> Paths:
    """The net flows of the options in a scenario. Only their differences from the base scenario's are used."""
    rates = shifted_forwards(scenario, projection.curve, times)
    paid = sum(
        (option.in_scenario(rates).paid for option in projection.book.options.values()), np.zeros((len(times), 1))
    )
    return _bond_options(projection, len(times), rates, in_scenario=True) - paid
