"""What the measures that look one horizon ahead have in common."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.findings import Caution
from alm_cli.liabilities.outgo import BookOutgo
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.model import RATE_SOURCE
from alm_cli.simulation.projection import Batch, Projection

_MOST_GEARING = 1.25
_MOST_ADDED_DURATION = 0.5


def value_today(batch: Batch, flows: Paths) -> Vector:
    """The value of the book's payments on each path, on the liabilities' basis."""
    projection, sheet = batch.projection, batch.projection.sheet
    curve = sheet.basis.curve(sheet.market)
    discount = curve.discount(projection.grid.times)
    # Other currencies have adjustments of their own, which are allowed for on the expected payments.
    abroad = projection.central_estimate - discount @ projection.expected_outgo if sheet.basis.adjustments else 0.0
    return np.asarray(discount @ flows + abroad)


def with_only(batch: Batch, sources: Collection[str]) -> Market:
    """The batch's market with every other risk as expected. Rates are one of the sources."""
    market = batch.market.with_only(sources)
    if RATE_SOURCE in sources:
        return market
    return replace(market, rates=forward_path(batch.projection.curve, market.rates.times))


def insurance_alone(batch: Batch) -> BookOutgo:
    """The outgo with its process risk and the economy's insurance risks, and every market as expected."""
    book, insurance = batch.projection.book, batch.projection.economy.insurance_risks
    follows_markets = (book.follows - insurance) & batch.market.states.keys()
    is_same = not (book.options or follows_markets or batch.market.excess_growth)
    return batch.outgo if is_same else batch.outgo.on_market(with_only(batch, insurance))


def reinvestment_caution(projection: Projection, horizon: float) -> Iterator[Caution]:
    """Warns if what the bonds repay before the horizon buys so many longer ones that it drives the capital."""
    fund, curve, economy = projection.fund, projection.curve, projection.economy
    can_move = economy.rates.is_random or SPREADS in economy.covers
    if not (can_move and projection.sells and fund.bonds) or fund.bonds.is_rolled or fund.has_swaps:
        return
    bonds = fund.priced_flows(curve)
    if fund.market_value <= 0 or curve.value(bonds) <= 0:
        return
    times = horizon * (np.arange(12) + 0.5) / 12

    def value_left(flows: CashFlows) -> Vector:
        return curve.forward_values(flows, times + MINUTE, 0 * times)

    outstanding = value_left(bonds)
    money_duration = value_left(CashFlows(bonds.times, bonds.amounts * bonds.times)) - times * outstanding
    paid_out = curve.value(projection.book.expected) - value_left(projection.book.expected)
    fund_left = np.maximum(1 - paid_out / fund.market_value, 0)
    gearing = fund_left * curve.value(bonds) / np.where(outstanding > 0, outstanding, np.inf)
    held, reinvested = (float(np.mean(money_duration * size)) / fund.market_value for size in (1, gearing))
    if reinvested > max(_MOST_GEARING * held, held + _MOST_ADDED_DURATION):
        yield Caution(
            f"What the bonds repay before the horizon is reinvested in those still outstanding, which takes the fund's "
            f"duration from {held:.1f} to {reinvested:.1f} years on average, and moves the capital with it. To keep "
            "those proceeds as cash, use  strategy: buy_and_hold"
        )
