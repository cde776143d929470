"""The share of each life shock's loss that the insurer retains under a stop loss."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.liability import PolicyByPolicy
from alm_cli.measures.solvency.standard_formula.life_shocks import (
    LIFE_SHOCKS,
    MASS_LAPSE,
    MASS_LAPSE_SHARE,
    policy_losses,
    stresses_for,
)
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import NO_STRESS

_FEWEST_DATES = 8
_MOST_POLICY_DATES = 20_000
"""The limit on the number of policies times the number of dates on which a stop loss is valued."""


def retained_shares_by_date(
    block: Block, market: MarketState, basis: DiscountBasis, dates: Vector, policy_count: int
) -> dict[str, Vector]:
    """The share of each shock's loss that the block's stop loss leaves with the insurer, on each date.

    The stop loss is valued on only some of the dates if there are many policies. Between those, its effect is
    interpolated.
    """
    most_dates = max(_MOST_POLICY_DATES // policy_count, _FEWEST_DATES)
    evenly_spaced = np.linspace(0, len(dates) - 1, min(most_dates, len(dates)))
    valued_dates = dates[np.unique(evenly_spaced.round().astype(np.intp))]

    shares_by_date = []
    for date in valued_dates.tolist():
        market_then = market
        block_then = block
        if date:
            market_then = market.rolled_forward(date)
            aged_block, _ = block.aged(date)
            block_then = aged_block.stressed(NO_STRESS, market_then)
        curve_then = basis.curve(market_then, block.currency)
        shares_by_date.append(_retained_shares(block_then, market_then, curve_then))

    retained_shares = {}
    for shock in LIFE_SHOCKS:
        on_valued_dates = [shares.get(shock, 1.0) for shares in shares_by_date]
        retained_shares[shock] = np.interp(dates, valued_dates, on_valued_dates)
    return retained_shares


def _retained_shares(block: Block, market: MarketState, curve: Curve) -> dict[str, float]:
    """The retained share of each shock that causes a loss today.

    The payments of the policies that the shock hurts are changed, and that change is put through the stop loss.
    """
    source = block.source
    if not isinstance(source, PolicyByPolicy):
        return {}
    stresses = stresses_for(source)
    source_curve = block.source_curve(curve)
    groups = list(source.policy_values(list(stresses.values()), source_curve, np.zeros(1)))
    rows = np.concatenate([policies.rows for policies in groups])
    losses_by_group = [policy_losses(policies, stresses) for policies in groups]

    shares = {}
    for shock in losses_by_group[0]:
        loss_by_policy = np.concatenate([losses[shock][:, 0] for losses in losses_by_group])
        gross_loss = loss_by_policy.sum()
        if not gross_loss > 0:
            continue
        affected = source.with_policies(rows[loss_by_policy != 0])
        if shock == MASS_LAPSE:
            gross_change = _mass_lapse_change(affected.expected, gross_loss, source_curve)
        else:
            shocked_flows = affected.stressed(stresses[shock], market).expected
            gross_change = CashFlows.total([shocked_flows, affected.expected.scaled(-1)])
        net_loss = curve.value(block.net_change(gross_change))
        loss_without_stop_loss = block.scale * gross_loss
        shares[shock] = max(net_loss / (loss_without_stop_loss or 1), 0.0)
    return shares


def _mass_lapse_change(expected_flows: CashFlows, loss: float, curve: Curve) -> CashFlows:
    """The change in payments in a mass lapse: surrender values are paid today, and the lapsed policies' flows stop."""
    lapsed_flows = expected_flows.scaled(MASS_LAPSE_SHARE)
    surrenders = CashFlows.of([0.0], [loss + curve.value(lapsed_flows)])
    return CashFlows.total([surrenders, lapsed_flows.scaled(-1)])
