"""From a holding to the bonds that stand for it. An inflation swap or a currency forward has two, one for each leg."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan, log

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.holdings import Holding
from alm_cli.assets.files.labels import DERIVATIVES, Instrument
from alm_cli.assets.portfolio.bonds import Bond, Payments
from alm_cli.cash_flows import DAYS_PER_YEAR, CashFlows
from alm_cli.errors import InputError
from alm_cli.options.contracts import WithSpread
from alm_cli.options.position import Position
from alm_cli.scenarios.credit.ratings import GOVERNMENT
from alm_cli.scenarios.indices import expected_growth
from alm_cli.scenarios.market_state import MarketState

_WIDEST_GAP = 0.05
"""Between a derivative's market value and ours, as a share of its notional amount."""
_DOUBTFUL_FORWARD, _INCREDIBLE_FORWARD = 0.03, 0.25
"""Gaps between a forward's agreed rate and the market's."""


def exchange_rate(currency: str | None, market: MarketState) -> float:
    return market.indices.currencies[currency].today if currency else 1.0


def values_of(bonds: Sequence[Bond], market: MarketState, at_spreads: bool = True) -> Vector:
    return Payments.of(bonds).values(market.curve, np.array([bond.spread * at_spreads for bond in bonds]))


def legs_of(holding: Holding, spread: float, priced_in: MarketState, market: MarketState) -> list[Bond]:
    """The holding in this market. Its price and its accrued interest belong to the market in which it was priced."""
    if holding.instrument not in DERIVATIVES:
        return [bond_of(holding, spread, priced_in, market)]
    *others, fixed_leg = _derivative(holding, priced_in, market)
    return [*others, _with_first_payment_raised(fixed_leg, _gap_to_market_value(holding, priced_in))]


def bond_of(holding: Holding, spread: float, priced_in: MarketState, market: MarketState) -> Bond:
    """A fixed-coupon bond or a floating-rate note. The expected payments of an option are left for the caller."""
    is_indexed = not isnan(holding.index_ratio)
    face = holding.face * (holding.index_ratio if is_indexed else 1)
    floats = holding.instrument is Instrument.FLOATING
    book = (face, face) if holding.has_coupons or floats else None
    if not isnan(holding.book_value):
        book = holding.book_value, face
    bond = Bond(
        holding.schedule.fixed.scaled(face),
        spread,
        holding.issuer,
        holding.rating or "",
        market.indices.of(holding.currency, is_indexed),
        book=book,
        bond_class=holding.bond_class,
    )
    if holding.contract:
        return replace(bond, option=Position.of(WithSpread(holding.contract, spread), face, market))
    return _with_interest(bond, face, holding, priced_in) if floats else bond


def accrued_interest(holding: Holding, market: MarketState) -> float:
    """The floating interest on the face amount for the part of the period that has passed, at today's short rate."""
    one_day = market.curve_of(holding.currency).discount(np.array([1 / DAYS_PER_YEAR]))[0]
    return float(holding.face * (one_day ** (-DAYS_PER_YEAR * holding.schedule.years_floated) - 1))


def _with_interest(bond: Bond, balance: float, holding: Holding, priced_in: MarketState) -> Bond:
    """The bond earning the short rate on a balance. What has accrued so far is due with its first payment."""
    start, times = holding.schedule.floats_from, bond.fixed.times
    assert start is not None
    bond = replace(bond, balance=balance, resets=np.append(start, times[times > start]))
    if not holding.schedule.years_floated:
        return bond
    accrued = accrued_interest(holding, priced_in) * balance / holding.face
    return _with_first_payment_raised(bond, accrued / priced_in.curve_of(holding.currency).discount(times[:1])[0])


def _with_first_payment_raised(bond: Bond, amount: float) -> Bond:
    if not amount:
        return bond
    return replace(bond, fixed=CashFlows.total([bond.fixed, CashFlows.of(bond.fixed.times[:1], [amount])]))


def _derivative(holding: Holding, priced_in: MarketState, market: MarketState) -> list[Bond]:
    """A derivative's legs at its own terms, with the fixed one last. It is taken to be secured."""
    notional, fixed = holding.face, holding.schedule.fixed
    in_its_currency = market.indices.of(holding.currency, is_indexed=False)
    leg = Bond(
        fixed.scaled(notional),
        issuer=holding.issuer,
        rating=GOVERNMENT,
        indices=in_its_currency,
        book=(0.0, 0.0),
        bond_class=holding.bond_class,
        notional=abs(notional),
    )
    if holding.instrument is Instrument.SWAP:
        return [_with_interest(leg, -notional, holding, priced_in)]
    fixed_leg = replace(leg, fixed=fixed.scaled(-notional), notional=0.0)
    if holding.instrument is Instrument.FORWARD:
        return [replace(leg, fixed=CashFlows.of(fixed.times, [notional])), replace(fixed_leg, indices=())]
    grown = notional * (1.0 if isnan(holding.index_ratio) else holding.index_ratio)
    indexed = market.indices.of(holding.currency, is_indexed=True)
    return [replace(leg, fixed=CashFlows.of(fixed.times, [grown]), indices=indexed), fixed_leg]


def _gap_to_market_value(holding: Holding, market: MarketState) -> float:
    """What must be added to the first payment of a derivative's fixed leg to give it the table's market value."""
    if isnan(holding.value):
        return 0.0
    rate = exchange_rate(holding.currency, market)
    legs = _derivative(holding, market, market)
    ours, theirs = values_of(legs, market).sum(), holding.value * rate
    if abs(ours - theirs) > _WIDEST_GAP * abs(holding.face) * rate:
        raise InputError(
            f"{holding.place}: this {holding.instrument.value} is worth {ours:,.2f} on the curve, far from its value "
            f"of {theirs:,.2f}. Check its type, rate and sign, or clear the value."
        )
    first = legs[-1].fixed.times[:1]
    return float((theirs - ours) / (market.curve.discount(first) * expected_growth(legs[-1].indices, first))[0])


def check_forwards(holdings: Sequence[Holding], market: MarketState, warnings: list[str]) -> None:
    """A rate that is quoted the other way round would give a plausible gain or loss. A market value shows that."""
    for forward in holdings:
        if forward.instrument is not Instrument.FORWARD or not isnan(forward.value):
            continue
        agreed = float(forward.schedule.fixed.amounts[0])
        todays = float(expected_growth(market.indices.of(forward.currency, False), forward.schedule.fixed.times)[0])
        gap = abs(log(agreed / todays))
        seems_inverted = gap > _DOUBTFUL_FORWARD and abs(log(agreed * todays)) < gap / 2
        complaint = (
            f"{forward.place}: the forward_rate of {agreed:.6g} is far from the market's {todays:.6g}. It must be the "
            f"price of one {forward.currency} in {market.indices.home}, and not the inverse. If it is right, give the "
            "forward's market_value too."
        )
        if gap > _INCREDIBLE_FORWARD:
            raise InputError(complaint)
        if seems_inverted:
            warnings.append(complaint)
