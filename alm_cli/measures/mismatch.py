"""The cost of mismatch, by scenario testing and by simulation (Jacques and Pansera 2002, sections 2 to 4)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.fund import BONDS
from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.findings import Finding, figure, notes
from alm_cli.scenarios.named import BASE, cfvm_scenarios
from alm_cli.simulation.engine import Observations
from alm_cli.simulation.projection import Block, Projection
from alm_cli.simulation.sample import Sample


def equilibrium_value(net_flows: Paths, lending_growth: Paths, spread_growth: Vector) -> Vector:
    """The amount that can be taken out today so that each path ends with nothing (eq. 4.5 and 4.6).

    Works backwards from the last flow. A positive value means the fund is in debt over
    that step, so it is discounted at the borrowing rate, which gives the lesser amount.
    """
    lending_discount, spread_discount = np.exp(-lending_growth), np.exp(-spread_growth)
    value: Vector = net_flows[-1]
    for step in reversed(range(len(lending_growth))):
        value = net_flows[step] + np.minimum(value, value * spread_discount[step]) * lending_discount[step]
    return value


def cfvm_values(net_flows: Vector, lending_growth: Paths, spread_growth: Vector) -> tuple[Vector, Vector]:
    """The future value (eq. 2.2), and that divided by what one more unit today would add to it (eq. 3.1).

    The extra unit is followed by itself: as a difference of two large sums it would lose its digits.
    """
    surplus = np.full(lending_growth.shape[1], net_flows[0])
    extra = np.ones_like(surplus)
    for flow, growth, spread in zip(net_flows[1:], np.exp(lending_growth), np.expm1(spread_growth), strict=True):
        debt = np.maximum(-surplus, 0)
        extra = (extra + spread * np.minimum(extra, debt)) * growth
        surplus = (surplus - spread * debt) * growth + flow
    return surplus, surplus / extra


@dataclass(frozen=True)
class CostOfMismatch:
    levels: tuple[float, ...]
    methods: tuple[str, ...]
    borrowing_spread: float
    horizon: float
    shift: float
    quantiles: tuple[float, ...] = ()

    def paths_until(self, projection: Projection) -> float | None:
        return self.horizon if "simulation" in self.methods else None

    def observe(self, block: Block) -> Observations:
        net_flows, spread = self._net_flows(block.projection, block.outgo)
        return {
            "value": block.per_path(equilibrium_value(net_flows, block.market.rates.log_growth[: len(spread)], spread))
        }

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        net_flows, spread = self._net_flows(projection, projection.expected_outgo[:, None])
        times = projection.grid.until(self.horizon).times
        shifts = {BASE: np.zeros_like(times)}
        shifts |= {name: shift.integral(times) for name, shift in cfvm_scenarios(self.horizon, self.shift).items()}
        growth = np.diff(np.column_stack([s - projection.curve.log_discount(times) for s in shifts.values()]), axis=0)
        equilibrium = dict(
            zip(shifts, equilibrium_value(net_flows, growth, spread) + np.zeros(len(shifts)), strict=True)
        )
        for scenario, value in equilibrium.items():
            yield figure("present_value", "equilibrium", value, scenario=scenario)
        if "cfvm" in self.methods:
            yield from self._by_scenarios(list(shifts), *cfvm_values(net_flows[:, 0], growth, spread))
        if "simulation" in self.methods:
            yield from self._by_simulation(projection, sample, seen["value"], equilibrium)

    def _net_flows(self, projection: Projection, outgo: Paths) -> tuple[Paths, Vector]:
        """The bonds' own flows, plus all other assets as cash today, less the liabilities; and each step's spread."""
        grid, fund = projection.grid.until(self.horizon), projection.fund
        net_flows = (projection.bond_income[:, None] - outgo)[: len(grid.times)]
        net_flows[0] += fund.market_value * (1 - fund.weights.get(BONDS, 0))
        return net_flows, self.borrowing_spread * grid.lengths

    def _by_scenarios(self, scenarios: list[str], future: Vector, present: Vector) -> Iterator[Finding]:
        for scenario, future_value, present_value in zip(scenarios, future, present, strict=True):
            yield figure("future_value", "cfvm", future_value, scenario=scenario)
            yield figure("present_value", "cfvm", present_value, scenario=scenario)
        yield figure("cost_of_mismatch", "cfvm", present[0] - present[1:].min())

    def _by_simulation(
        self, projection: Projection, sample: Sample, values: Vector, equilibrium: dict[str, float]
    ) -> Iterator[Finding]:
        distribution, caution = sample.distribution(values), model_note(projection)
        for level in self.levels:
            checks, thin = tail_check("cost_of_mismatch", distribution, level)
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
