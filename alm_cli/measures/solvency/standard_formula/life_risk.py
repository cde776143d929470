"""The life underwriting module (Regulation 2015/35, articles 136 to 143), today and on later dates.

Disability risk and revision risk are not worked out.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.liability import PolicyByPolicy
from alm_cli.measures.solvency.standard_formula.life_shocks import LIFE_SHOCKS, MASS_LAPSE, policy_losses, stresses_for
from alm_cli.measures.solvency.standard_formula.life_stop_loss import retained_shares_by_date
from alm_cli.scenarios.market_state import MarketState


@dataclass(frozen=True, eq=False)
class LifeLosses:
    """A block's figures on each of some dates, for the business then in force, discounted to today."""

    by_shock: Mapping[str, Vector]
    """The loss under each shock, net of reinsurance."""
    gross_best_estimate: Vector
    """The value of the policies, before reinsurance."""


def life_charges(blocks: Iterable[LifeLosses], dates: Vector) -> dict[str, Vector]:
    """The charge for each sub-module on each date, discounted to today.

    Lapse risk is the worst of its three shocks to the whole book (article 142).
    """
    losses = {shock: np.zeros(len(dates)) for shock in LIFE_SHOCKS}
    for block in blocks:
        for shock, loss in block.by_shock.items():
            losses[shock] += loss
    return {
        "mortality": losses["mortality"],
        "longevity": losses["longevity"],
        "expense": np.maximum(losses["expense"], 0),
        "lapse": np.max([losses["lapses_up"], losses["lapses_down"], losses[MASS_LAPSE]], axis=0),
        "catastrophe": losses["catastrophe"],
    }


def life_losses(block: Block, market: MarketState, basis: DiscountBasis, dates: Vector) -> LifeLosses | None:
    """A block's losses when the shocks apply from each date on. None if the block's policies are not known."""
    if not isinstance(block.source, PolicyByPolicy):
        return None
    key = ("life losses", market, basis, len(dates))
    return block.memo.get(key, partial(_shock_policies, block, block.source, market, basis, dates))


def _shock_policies(
    block: Block, source: PolicyByPolicy, market: MarketState, basis: DiscountBasis, dates: Vector
) -> LifeLosses:
    """Values every policy under each shock, adds up their losses, and takes off what reinsurance pays."""
    stresses = stresses_for(source)
    source_curve = block.source_curve(basis.curve(market, block.currency))

    gross_losses = {shock: np.zeros(len(dates)) for shock in (*stresses, MASS_LAPSE)}
    best_estimate = np.zeros(len(dates))
    policy_count = 0
    for policies in source.policy_values(list(stresses.values()), source_curve, dates):
        best_estimate += policies.values.sum(axis=0)
        policy_count += len(policies.rows)
        for shock, loss in policy_losses(policies, stresses).items():
            gross_losses[shock] += loss.sum(axis=0)

    net_losses = {shock: block.scale * loss for shock, loss in gross_losses.items()}
    if not block.is_proportional:
        retained_shares = retained_shares_by_date(block, market, basis, dates, policy_count)
        net_losses = {shock: loss * retained_shares[shock] for shock, loss in net_losses.items()}
    return LifeLosses(net_losses, block.gross.scale * best_estimate)
