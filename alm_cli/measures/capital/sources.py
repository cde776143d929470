"""Splits each path's required assets, less the central estimate, among the sources of risk.

The method is this project's own. Rates come first, with every sector earning cash. The other sources are then switched
on one by one, and the two opposite orders are averaged. What bonds earn by their spreads, less expected losses, is the
part `bonds`. The parts add up on every path, so their Euler contributions add up to the target surplus.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.fund import BONDS, Fund
from alm_cli.measures.capital.horizon_liability import HorizonLiability
from alm_cli.simulation.projection import Batch

_LIABILITIES = "liabilities"
"""The source that stands for the blocks' own randomness."""
_RATES_ONLY: frozenset[str] = frozenset()


def surplus_by_source(batch: Batch, liability: HorizonLiability) -> dict[str, Vector]:
    """Each source's part of the required assets less the central estimate, on each path."""
    projection = batch.projection
    fund = projection.fund_on_grid
    required_assets = _required_assets_function(batch, liability)

    guarantee_cost = liability.guarantee_cost(projection.central_estimate)
    with_rates_only = required_assets(_RATES_ONLY, fund)
    parts = {
        "guarantee": batch.per_path(np.array(guarantee_cost)),
        "rates": with_rates_only - projection.central_estimate - guarantee_cost,
    }
    bonds = fund.simulated_bonds
    if bonds and bonds.riskless is not bonds:
        riskless_fund = replace(fund, simulated_bonds=bonds.riskless)
        parts[BONDS] = with_rates_only - required_assets(_RATES_ONLY, riskless_fund)
        parts["rates"] = parts["rates"] - parts[BONDS]

    sources = list(batch.market.risk_names)
    if projection.book.has_process_risk:
        sources.append(_LIABILITIES)
    for order in (sources, sources[::-1]):
        running_totals = [required_assets(frozenset(order[:count]), fund) for count in range(len(order) + 1)]
        for source, increase in zip(order, np.diff(running_totals, axis=0), strict=True):
            parts[source] = parts.get(source, 0) + increase / 2
    return parts


def _required_assets_function(batch: Batch, liability: HorizonLiability) -> Callable[[frozenset[str], Fund], Vector]:
    """A function that gives a fund's required assets with only rates and some other sources random.

    It remembers its answers, since the two orders ask for some of the same ones.
    """
    projection = batch.projection
    market = batch.market
    book_exposures = set(projection.book.exposures)
    risks_other_than_rates = projection.economy.risks[1:]
    liability_risks = {risk.name for risk in risks_other_than_rates if book_exposures.intersection(risk.covers)}

    @cache
    def outgo_with_and_without_process_risk(random_risks: frozenset[str]) -> tuple[Paths, Paths]:
        outgo = batch.outgo
        if random_risks != liability_risks:
            outgo = outgo.on_market(market.with_only(random_risks))
        return liability.outgo(batch, outgo.reestimated), liability.outgo(batch, outgo.systematic + outgo.revaluation)

    @cache
    def required_assets(random_sources: frozenset[str], fund: Fund) -> Vector:
        with_process_risk, without_process_risk = outgo_with_and_without_process_risk(random_sources & liability_risks)
        outgo = with_process_risk if _LIABILITIES in random_sources else without_process_risk
        invested = projection.strategy(fund, market.with_only(random_sources))
        return invested.funding(outgo).assets_needed

    return required_assets
