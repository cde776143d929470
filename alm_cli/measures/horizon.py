"""What the measures that look one horizon ahead have in common."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Paths, Vector, sum_of_products
from alm_cli.liabilities.liability import Outgo
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.model import RATE_SOURCE
from alm_cli.simulation.projection import Batch


def owed_by(horizon: float, batch: Batch, flows: Paths, market: Market) -> Paths:
    """What falls due is paid; the rest is revalued on each path's curve, and paid at the horizon."""
    grid = batch.projection.grid
    point = grid.point(horizon)
    later = point + 1 + np.flatnonzero(flows[point + 1 :].any(axis=1))
    outgo = batch.per_path(flows[: point + 1])  # A copy.
    outgo[-1] += sum_of_products(flows[later], market.rates.bonds.prices_at(point, grid.times[later]))
    return outgo


def value_today(batch: Batch, flows: Paths) -> Vector:
    return sum_of_products(flows, batch.projection.curve.discount(batch.projection.grid.times)[:, None])


def with_only(batch: Batch, sources: Collection[str]) -> Market:
    """The block's market with every other risk as expected. Rates are one of the sources."""
    market = batch.market.with_only(sources)
    return (
        market
        if RATE_SOURCE in sources
        else replace(market, rates=forward_path(batch.projection.curve, market.rates.times))
    )


def insurance_alone(batch: Batch) -> Outgo:
    """The outgo with its luck and the economy's insurance risks, and every market as expected."""
    book, insurance = batch.projection.book, batch.projection.economy.insurance_risks
    is_same = not (
        book.options or (book.follows - insurance) & batch.market.states.keys() or batch.market.excess_growth
    )
    return batch.outgo if is_same or not batch.outgo.on_market else batch.outgo.on_market(with_only(batch, insurance))
