"""Views of a batch in which some risks are random and all the others go as expected."""

from collections.abc import Collection
from dataclasses import replace

from alm_cli.liabilities.outgo import BookOutgo
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.model import RATE_DRIVER
from alm_cli.simulation.projection import Batch


def market_with_only(batch: Batch, risks: Collection[str]) -> MarketPaths:
    """The batch's market with only these risks random. Interest rates follow today's forward curve unless named."""
    market = batch.market.with_only(risks)
    if RATE_DRIVER in risks:
        return market
    return replace(market, rates=forward_path(batch.projection.curve, market.rates.times))


def outgo_with_only_insurance_risk(batch: Batch) -> BookOutgo:
    """The outgo with its process risk and the economy's insurance risks, and every market risk as expected."""
    book = batch.projection.book
    insurance_risks = batch.projection.economy.insurance_risks
    linked_market_risks = (book.processes_followed - insurance_risks) & batch.market.process_paths.keys()
    if book.options or linked_market_risks or batch.market.excess_growth:
        return batch.outgo.on_market(market_with_only(batch, insurance_risks))
    return batch.outgo
