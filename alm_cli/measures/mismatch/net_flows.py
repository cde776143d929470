"""The net flows whose mismatch is measured: the bonds' own flows, plus other assets as cash today, less the outgo."""

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.fund import BONDS
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.market_paths import RatePaths
from alm_cli.scenarios.rates.named import NamedScenario
from alm_cli.scenarios.rates.named_paths import shifted_forwards
from alm_cli.simulation.projection import Projection


def net_flows(projection: Projection, horizon: float, outgo: Paths, option_income: Paths | float = 0.0) -> Paths:
    """The net flow at each point up to the horizon. `option_income` is what options add to the bonds' income."""
    fund = projection.fund
    up_to_horizon = slice(projection.grid.point(horizon) + 1)
    flows = projection.bond_income[up_to_horizon, None] + option_income - outgo[up_to_horizon]
    flows[0] += fund.market_value * (1 - fund.weights.get(BONDS, 0))
    return flows


def bond_option_income(
    projection: Projection, point_count: int, rates: RatePaths, in_scenario: bool = False
) -> Paths | float:
    """What the bonds with options pay along these rates, less their expected flows, at the grid's first points.

    `in_scenario` says that the rates are a named scenario's, in which options are exercised with no time value.
    """
    fund = projection.fund
    if not (fund.bonds and fund.options):
        return 0.0
    times = projection.grid.times[:point_count, None]
    spreads = fund.bonds.option_spreads
    priced_flows = np.column_stack(
        [projection.amounts_on_grid(option.expected)[:point_count] for option in fund.options]
    )
    expected_income = (priced_flows * np.exp(spreads * times)).sum(axis=1, keepdims=True)
    extra_income = fund.options.paid(rates, spreads, in_scenario)[:point_count] - expected_income

    credit_growth = np.exp(projection.economy.risk_premium(CREDIT) * times)
    income: Paths = extra_income * fund.bond_scale(projection.curve) * credit_growth
    return income


def option_flows_in_scenario(projection: Projection, scenario: NamedScenario, times: Vector) -> Paths:
    """The net flows of both sides' options in a scenario. Only their differences from the base scenario's are used."""
    rates = shifted_forwards(scenario, projection.curve, times)
    outgo = np.zeros((len(times), 1))
    for option in projection.book.options.values():
        outgo = outgo + option.project_in_scenario(rates).paid
    return bond_option_income(projection, len(times), rates, in_scenario=True) - outgo
