"""What the measures that look one horizon ahead have in common."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.findings import Caution
from alm_cli.formatting import short_amount
from alm_cli.liabilities.outgo import BookOutgo
from alm_cli.scenarios.credit.defaults import SPREADS
from alm_cli.scenarios.credit.spreads import Spreads
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.rates.gaussian import forward_path
from alm_cli.scenarios.rates.model import RATE_SOURCE
from alm_cli.simulation.projection import Batch, Projection

_MOST_GEARING = 1.25
_MOST_ADDED_DURATION = 0.5
_MOST_LEFT_OUT, _SMALL_SHARE = 0.1, 0.001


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


def cautions(projection: Projection, horizon: float) -> Iterator[Caution]:
    """What to know of any capital that is simulated up to this horizon."""
    yield from _reinvestment_caution(projection, horizon)
    yield from _exercise_caution(projection, horizon)


def _exercise_caution(projection: Projection, horizon: float) -> Iterator[Caution]:
    """Warns if much of a bad year's loss on spreads would come from options that are then exercised otherwise."""
    fund, curve, spreads = projection.fund, projection.curve, projection.economy.process(Spreads)
    if not (fund.bonds and spreads and spreads.is_random):
        return
    multiple = spreads.bad_multiple(horizon)
    counted, left_out = fund.bonds.cost_of_changed_exercise(multiple, curve)
    scale = fund.bond_scale(curve)
    if abs(left_out) > _MOST_LEFT_OUT * counted and abs(scale * left_out) > _SMALL_SHARE * abs(fund.market_value):
        yield Caution(
            f"Along paths, bonds' options are exercised at today's spreads. If spreads were {multiple:.1f} times as "
            f"wide, as in a bad year, the bonds would lose {short_amount(scale * (counted + left_out))} "
            f"and not {short_amount(scale * counted)}, so the simulated capital is too "
            f"{'low' if left_out > 0 else 'high'}. A stress of spreads prices the options again."
        )


def _reinvestment_caution(projection: Projection, horizon: float) -> Iterator[Caution]:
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
