"""Explains the simulated SCR by risk: Euler contributions, stand-alone capital, and each risk's move at the quantile.

A risk's stand-alone loss is found with every other risk as expected. On every path,

    one-year loss = sum of the stand-alone losses + spread income + interaction

Spread income is what bonds are expected to earn by their spreads, as a negative loss, and interaction is whatever is
left over. So the means of these parts near the quantile, which are the Euler contributions, add up to the SCR.
"""

from collections.abc import Iterator

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.findings import Estimate, Finding, figure
from alm_cli.measures.capital.simulated import euler_contributions, value_at_risk
from alm_cli.measures.isolated_risks import market_with_only
from alm_cli.measures.observations import add_prefix, select_by_prefix
from alm_cli.measures.solvency.one_year_loss import ONE_YEAR, one_year_loss
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.rates.model import RATE_DRIVER
from alm_cli.scenarios.risk import Risk
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

SIMULATION = "simulation"
"""The method's name, in the spec and in the results."""

_LIABILITIES = "liabilities"
"""The name that the results give to the blocks' own randomness."""
_LIABILITIES_MOVE_NOTE = "Claims and deaths over those expected, as a share of the liabilities."
_SPREAD_INCOME = "spread_income"
_NEGLIGIBLE_SHARE_OF_ASSETS = 1e-9

# The prefixes of the observations.
_PART = "part from "
_STANDALONE = "stand-alone "
_MOVE = "move of "


def observe_by_risk(batch: Batch, total_loss: Vector) -> dict[str, Vector]:
    """The parts of the one-year loss on each path, with each risk's stand-alone loss and its move over the year."""
    projection = batch.projection
    expected_market = market_with_only(batch, ())
    risks = {
        risk.name: risk
        for risk in projection.economy.risks
        if risk.is_random or risk.name in expected_market.risk_names
    }
    spread_income = one_year_loss(batch, projection.expected_outgo[:, None], expected_market)

    standalone_losses = {}
    moves = {}
    for name, risk in risks.items():
        standalone_losses[name] = _loss_with_only(batch, risk) - spread_income
        move = risk.move(batch.market, projection.grid.point(ONE_YEAR)) if risk.is_random else None
        if move is not None:
            moves[name] = batch.per_path(move)
    if projection.book.has_process_risk:
        outgo = batch.outgo.on_market(expected_market).reestimated
        standalone_losses[_LIABILITIES] = one_year_loss(batch, outgo, expected_market) - spread_income
        moves[_LIABILITIES] = standalone_losses[_LIABILITIES] / (projection.book_size or 1)
    if CREDIT in risks and not risks[CREDIT].is_random:  # A certain credit premium is income, and not a risk.
        spread_income = spread_income + standalone_losses.pop(CREDIT)

    interaction = total_loss - spread_income - sum(standalone_losses.values())
    parts = standalone_losses | {_SPREAD_INCOME: spread_income, "interaction": interaction}
    return add_prefix(_PART, parts) | add_prefix(_STANDALONE, standalone_losses) | add_prefix(_MOVE, moves)


def _loss_with_only(batch: Batch, risk: Risk) -> Vector:
    """The one-year loss with one of the economy's risks random, and no process risk."""
    book = batch.projection.book
    market = market_with_only(batch, [risk.name])
    if risk.name == RATE_DRIVER:
        moves_outgo = bool(book.options)
    else:
        moves_outgo = any(exposure in book.exposures for exposure in risk.covers)
    if not moves_outgo:
        return one_year_loss(batch, batch.projection.expected_outgo[:, None], market)
    outgo = batch.outgo.on_market(market)
    return one_year_loss(batch, outgo.systematic + outgo.revaluation, market)


def report_by_risk(
    projection: Projection, sample: Sample, observations: Observations, total_loss: Vector, level: float
) -> Iterator[Finding]:
    """Each risk's Euler contribution, its stand-alone capital, the diversification, and each risk's typical move."""
    parts = select_by_prefix(_PART, observations)
    standalone_losses = select_by_prefix(_STANDALONE, observations)
    no_growth = np.ones_like(total_loss)  # The loss is already discounted, so 1 more of capital covers 1 more of it.

    negligible = max(projection.negligible, _NEGLIGIBLE_SHARE_OF_ASSETS * projection.fund.market_value)
    contributions = euler_contributions(value_at_risk, sample, total_loss, no_growth, level, parts)
    for name, contribution in contributions.items():
        if name in standalone_losses or abs(contribution.value) > negligible:
            yield figure("capital_requirement", SIMULATION, contribution, segment=name, level=level)

    spread_income = float(parts[_SPREAD_INCOME][0])
    yield from _standalone_capital(sample, total_loss, standalone_losses, spread_income, level)

    euler_weights = value_at_risk(sample, total_loss, no_growth, level).euler_weights
    yield from _typical_moves(projection, sample, select_by_prefix(_MOVE, observations), euler_weights, level)


def _standalone_capital(
    sample: Sample, total_loss: Vector, standalone_losses: Observations, spread_income: float, level: float
) -> Iterator[Finding]:
    """Each risk's stand-alone capital, and the diversification between the risks.

    diversification = sum of the stand-alone capitals + spread income - SCR
    """
    total = sample.distribution(total_loss)
    diversification = spread_income - total.value_at(level)
    influence = -total.influence(level)
    for name, losses in standalone_losses.items():
        standalone = sample.distribution(losses)
        yield figure("standalone_requirement", SIMULATION, standalone.quantile(level), segment=name, level=level)
        diversification += standalone.value_at(level)
        influence = influence + standalone.influence(level)

    std_error = None if sample.is_exact else sample.mean(influence).std_error
    yield figure("capital_diversification", SIMULATION, Estimate(diversification, std_error), level=level)


def _typical_moves(
    projection: Projection, sample: Sample, moves: Observations, euler_weights: Vector, level: float
) -> Iterator[Finding]:
    """Each risk's mean move on the paths near the SCR's quantile. The row's note gives its unit."""
    units = {risk.name: risk.move_means for risk in projection.economy.risks}
    for name, move in moves.items():
        mean_move = sample.mean(euler_weights * move).value
        std_error = sample.mean(euler_weights * (move - mean_move)).std_error
        note = units.get(name, _LIABILITIES_MOVE_NOTE)
        yield figure("typical_move", SIMULATION, Estimate(mean_move, std_error), segment=name, level=level, note=note)
