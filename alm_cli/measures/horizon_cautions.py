"""Warnings about any capital that is simulated up to a horizon, which target capital and the SCR share."""

from collections.abc import Iterator

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.findings import Caution
from alm_cli.formatting import short_amount
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.credit.spreads import SpreadRisk
from alm_cli.simulation.projection import Projection

# Reinvestment gets a warning if it raises the fund's duration both by this multiple and by this many years.
_MOST_DURATION_MULTIPLE = 1.25
_MOST_ADDED_DURATION = 0.5
_TIMES_AVERAGED = 12
# A loss that the paths miss gets a warning if it is above both these shares.
_MOST_SHARE_OF_SIMULATED_LOSS = 0.1
_MOST_SHARE_OF_FUND = 0.001


def horizon_cautions(projection: Projection, horizon: float) -> Iterator[Caution]:
    """The warnings that apply to capital that is simulated over this many years."""
    yield from _reinvestment_caution(projection, horizon)
    yield from _exercise_caution(projection, horizon)


def _reinvestment_caution(projection: Projection, horizon: float) -> Iterator[Caution]:
    """Warns if what the bonds repay before the horizon buys so many longer ones that it drives the capital."""
    fund = projection.fund
    prices_can_move = projection.economy.rates.is_random or SPREADS in projection.economy.covers
    if not (prices_can_move and projection.sells and fund.bonds):
        return
    if fund.bonds.is_rolled or fund.has_derivatives:
        return
    bond_flows = fund.priced_flows(projection.curve)
    if fund.market_value <= 0 or projection.curve.value(bond_flows) <= 0:
        return

    if_held, if_reinvested = _mean_durations(projection, bond_flows, horizon)
    if if_reinvested > max(_MOST_DURATION_MULTIPLE * if_held, if_held + _MOST_ADDED_DURATION):
        yield Caution(
            f"What the bonds repay before the horizon is reinvested in those still outstanding, which takes the fund's "
            f"duration from {if_held:.1f} to {if_reinvested:.1f} years on average, and moves the capital with it. To "
            "keep those proceeds as cash, use  strategy: buy_and_hold"
        )


def _mean_durations(projection: Projection, bond_flows: CashFlows, horizon: float) -> tuple[float, float]:
    """The fund's mean duration up to the horizon: if its bonds are only held, and if their proceeds buy more."""
    curve = projection.curve
    fund_value = projection.fund.market_value
    liabilities = projection.book.expected
    times = horizon * (np.arange(_TIMES_AVERAGED) + 0.5) / _TIMES_AVERAGED

    def value_outstanding(flows: CashFlows) -> Vector:
        """The value today of the flows that come after each of the times."""
        return curve.forward_values(flows, times + MINUTE, np.zeros_like(times))

    bonds_outstanding = value_outstanding(bond_flows)
    time_weighted_flows = CashFlows(bond_flows.times, bond_flows.amounts * bond_flows.times)
    money_durations = value_outstanding(time_weighted_flows) - times * bonds_outstanding

    paid_out = curve.value(liabilities) - value_outstanding(liabilities)
    fund_share_remaining = np.maximum(1 - paid_out / fund_value, 0)
    divisors = np.where(bonds_outstanding > 0, bonds_outstanding, np.inf)
    holding_multiples = fund_share_remaining * curve.value(bond_flows) / divisors

    if_held = float(np.mean(money_durations)) / fund_value
    if_reinvested = float(np.mean(money_durations * holding_multiples)) / fund_value
    return if_held, if_reinvested


def _exercise_caution(projection: Projection, horizon: float) -> Iterator[Caution]:
    """Warns if much of the loss on a severe widening of spreads would come from options being exercised otherwise."""
    fund = projection.fund
    spreads = projection.economy.process(SpreadRisk)
    if not (fund.bonds and spreads and spreads.is_random):
        return

    spread_multiple = spreads.multiple_at_1_in_200(horizon)
    simulated_loss, missed_loss = fund.bonds.cost_of_changed_exercise(spread_multiple, projection.curve)
    scale = fund.bond_scale(projection.curve)
    matters_to_loss = abs(missed_loss) > _MOST_SHARE_OF_SIMULATED_LOSS * simulated_loss
    matters_to_fund = abs(scale * missed_loss) > _MOST_SHARE_OF_FUND * abs(fund.market_value)
    if matters_to_loss and matters_to_fund:
        full_loss = scale * (simulated_loss + missed_loss)
        direction = "low" if missed_loss > 0 else "high"
        yield Caution(
            f"Along paths, bonds' options are exercised at today's spreads. If spreads were {spread_multiple:.1f} "
            f"times as wide, which is a severe widening, the bonds would lose {short_amount(full_loss)} and not "
            f"{short_amount(scale * simulated_loss)}, so the simulated capital is too {direction}. A stress of spreads "
            "prices the options again."
        )
