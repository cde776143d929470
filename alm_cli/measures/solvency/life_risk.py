"""The standard formula's life shocks (Regulation 2015/35, articles 137 to 143), today and on later dates."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.liability import PolicyByPolicy, PolicyValues
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import NO_STRESS, Stress

_SHOCKS = {
    "mortality": Stress(mortality=0.15),
    "longevity": Stress(mortality=-0.2),
    "expense": Stress(expenses=0.1, expense_inflation=0.01),
    "lapses_up": Stress(lapses=0.5),
    "lapses_down": Stress(lapses=-0.5, largest_fall_in_lapses=0.2),
    "catastrophe": Stress(extra_deaths=0.0015),
}
_MORE_DEATHS = ("mortality", "catastrophe")
_MASS_LAPSE, _MASS_LAPSE_SHARE = "mass_lapse", 0.4
_FEWEST_DATES, _MOST_POLICY_DATES = 8, 20_000
"""Bounds on how many dates a stop loss is valued on. Between those dates, its effect is interpolated."""


@dataclass(frozen=True, eq=False)
class LifeLosses:
    """A block's figures on each of some dates, for the business then in force, discounted to today."""

    by_shock: Mapping[str, Vector]
    """The loss under each shock, net of reinsurance."""
    provisions: Vector
    """The value of the policies, before reinsurance."""


def life_losses(block: Block, market: MarketState, basis: DiscountBasis, dates: Vector) -> LifeLosses | None:
    """The shocks apply from each date on. None if the block's policies are not known."""
    if not isinstance(block.source, PolicyByPolicy):
        return None
    key = "life losses", market, basis, len(dates)
    return block.memo.get(key, partial(_life_losses, block, block.source, market, basis, dates))


def life_charges(blocks: Iterable[LifeLosses], dates: Vector) -> dict[str, Vector]:
    """The parts of the life module. Lapse risk is the worst of its three shocks to the whole book."""
    losses = {name: np.zeros(len(dates)) for name in (*_SHOCKS, _MASS_LAPSE)}
    for block in blocks:
        for name, loss in block.by_shock.items():
            losses[name] += loss
    return {
        "mortality": losses["mortality"],
        "longevity": losses["longevity"],
        "expense": np.maximum(losses["expense"], 0),
        "lapse": np.max([losses["lapses_up"], losses["lapses_down"], losses[_MASS_LAPSE]], axis=0),
        "catastrophe": losses["catastrophe"],
    }


def _shocks_for(source: PolicyByPolicy) -> dict[str, Stress]:
    is_spared = source.gains_from_deaths()
    return {name: shock for name, shock in _SHOCKS.items() if not (is_spared and name in _MORE_DEATHS)}


def _losses(policies: PolicyValues, shocks: Iterable[str]) -> dict[str, Vector]:
    """Each policy's loss under each shock. All but the shock to expenses apply only to the policies that they hurt."""
    losses = {name: stressed - policies.values for name, stressed in zip(shocks, policies.stressed, strict=True)}
    losses[_MASS_LAPSE] = _MASS_LAPSE_SHARE * policies.surrender_strain
    return {name: loss if name == "expense" else np.maximum(loss, 0) for name, loss in losses.items()}


def _life_losses(
    block: Block, source: PolicyByPolicy, market: MarketState, basis: DiscountBasis, dates: Vector
) -> LifeLosses:
    shocks = _shocks_for(source)
    curve = block.own_curve(basis.curve(market, block.currency))
    totals = {name: np.zeros(len(dates)) for name in (*shocks, _MASS_LAPSE)}
    provisions, count = np.zeros(len(dates)), 0
    for policies in source.policy_values(list(shocks.values()), curve, dates):
        provisions += policies.values.sum(axis=0)
        count += len(policies.rows)
        for name, loss in _losses(policies, shocks).items():
            totals[name] += loss.sum(axis=0)
    net = {name: block.scale * loss for name, loss in totals.items()}
    if not block.is_proportional:
        kept = _kept_by_date(block, market, basis, dates, max(_MOST_POLICY_DATES // count, _FEWEST_DATES))
        net = {name: loss * kept[name] for name, loss in net.items()}
    return LifeLosses(net, block.gross.scale * provisions)


def _kept_by_date(
    block: Block, market: MarketState, basis: DiscountBasis, dates: Vector, most: int
) -> dict[str, Vector]:
    """The share of each shock's loss that a stop loss leaves, on each date."""
    chosen = dates[np.unique(np.linspace(0, len(dates) - 1, min(most, len(dates))).round().astype(np.intp))]
    shares = []
    for date in chosen.tolist():
        later = market.rolled_forward(date) if date else market
        aged = block.aged(date)[0].stressed(NO_STRESS, later) if date else block
        shares.append(_kept(aged, later, basis.curve(later, block.currency)))
    return {name: np.interp(dates, chosen, [own.get(name, 1.0) for own in shares]) for name in (*_SHOCKS, _MASS_LAPSE)}


def _kept(block: Block, market: MarketState, curve: Curve) -> dict[str, float]:
    """The share of each shock's loss that a stop loss leaves, once the payments of the policies hurt have changed."""
    source = block.source
    if not isinstance(source, PolicyByPolicy):
        return {}
    shocks, own_curve = _shocks_for(source), block.own_curve(curve)
    values = list(source.policy_values(list(shocks.values()), own_curve, np.zeros(1)))
    rows = np.concatenate([policies.rows for policies in values])
    losses = [_losses(policies, shocks) for policies in values]
    kept = {}
    for name in losses[0]:
        loss = np.concatenate([own[name][:, 0] for own in losses])
        if not loss.sum() > 0:
            continue
        hurt = source.only(rows[loss != 0])
        if name == _MASS_LAPSE:
            lapsed = hurt.expected.scaled(_MASS_LAPSE_SHARE)
            surrenders = CashFlows.of([0.0], [loss.sum() + own_curve.value(lapsed)])
            change = CashFlows.total([surrenders, lapsed.scaled(-1)])
        else:
            change = CashFlows.total([hurt.stressed(shocks[name], market).expected, hurt.expected.scaled(-1)])
        kept[name] = max(curve.value(block.net_change(change)) / ((block.scale * loss.sum()) or 1), 0.0)
    return kept
