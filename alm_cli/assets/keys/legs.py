"""The bonds that stand for a holding. An inflation swap or a currency forward has two, one for each leg.

A holding is valued in the run's `market`. Its price and its accrued interest belong to the `pricing_market`.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan, log

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.holdings import Holding
from alm_cli.assets.files.instruments import DERIVATIVES, Instrument
from alm_cli.assets.portfolio.bonds import Bond, BookValues
from alm_cli.assets.portfolio.payments import Payments
from alm_cli.cash_flows import DAYS_PER_YEAR, CashFlows
from alm_cli.errors import InputError
from alm_cli.options.contracts import WithSpread
from alm_cli.options.position import Position
from alm_cli.scenarios.credit.rating_scale import GOVERNMENT
from alm_cli.scenarios.index import expected_growth
from alm_cli.scenarios.market_state import MarketState

_WIDEST_VALUE_GAP = 0.05
"""The widest gap between a derivative's market value and its value on the curve, as a share of its notional amount."""
_DOUBTFUL_FORWARD_GAP = 0.03
"""The gap in logarithms between a forward's agreed rate and the market's, above which the rate may be inverted."""
_INCREDIBLE_FORWARD_GAP = 0.25
"""The same gap, above which the forward is refused."""


def exchange_rate(currency: str | None, market: MarketState) -> float:
    """Today's price of one unit of a currency in the spec's own, for which None stands."""
    return market.indices.currencies[currency].today if currency else 1.0


def values_of(bonds: Sequence[Bond], market: MarketState, at_spreads: bool = True) -> Vector:
    """Each bond's value in the spec's currency, at its spread or on the bare curve."""
    spreads = np.array([bond.spread if at_spreads else 0.0 for bond in bonds])
    return Payments.of(bonds).values(market.curve, spreads)


def legs_of(holding: Holding, spread: float, *, pricing_market: MarketState, market: MarketState) -> list[Bond]:
    """The one or two bonds that stand for a holding. A derivative's fixed leg is changed to meet any market value."""
    if holding.instrument not in DERIVATIVES:
        return [bond_of(holding, spread, pricing_market=pricing_market, market=market)]
    *other_legs, fixed_leg = _derivative_legs(holding, pricing_market=pricing_market, market=market)
    adjustment = _adjustment_to_market_value(holding, pricing_market)
    return [*other_legs, _with_first_payment_raised(fixed_leg, adjustment)]


def bond_of(holding: Holding, spread: float, *, pricing_market: MarketState, market: MarketState) -> Bond:
    """A fixed-coupon bond or a floating-rate note. The expected payments of an option are left for the caller."""
    is_indexed = not isnan(holding.index_ratio)
    is_floating = holding.instrument is Instrument.FLOATING
    face = holding.face * holding.index_ratio if is_indexed else holding.face

    book_values = None
    if not isnan(holding.book_value):
        book_values = BookValues(today=holding.book_value, at_maturity=face)
    elif holding.has_coupons or is_floating:
        book_values = BookValues(today=face, at_maturity=face)

    bond = Bond(
        fixed_flows=holding.schedule.fixed_flows.scaled(face),
        spread=spread,
        issuer=holding.issuer,
        rating=holding.rating or "",
        indices=market.indices.followed_by(holding.currency, is_indexed),
        book_values=book_values,
        bond_class=holding.bond_class,
    )
    if holding.contract:
        return replace(bond, option=Position.of(WithSpread(holding.contract, spread), face, market))
    if is_floating:
        return _with_floating_interest(bond, face, holding, pricing_market)
    return bond


def accrued_floating_interest(holding: Holding, market: MarketState) -> float:
    """The floating interest for the part of the period that has passed, at today's short rate.

    With v for the discount factor over one day, it is face x (v ^ -days passed - 1).
    """
    one_day = np.array([1 / DAYS_PER_YEAR])
    one_day_discount = market.curve_of(holding.currency).discount(one_day)[0]
    days_passed = DAYS_PER_YEAR * holding.schedule.years_floated
    return float(holding.face * (one_day_discount**-days_passed - 1))


def _with_floating_interest(bond: Bond, balance: float, holding: Holding, pricing_market: MarketState) -> Bond:
    """The bond earning the short rate on a balance. What has accrued so far is due with its first payment."""
    start = holding.schedule.floats_from
    assert start is not None
    times = bond.fixed_flows.times
    bond = replace(bond, floating_balance=balance, reset_times=np.append(start, times[times > start]))
    if not holding.schedule.years_floated:
        return bond
    accrued = accrued_floating_interest(holding, pricing_market) * balance / holding.face
    first_discount = pricing_market.curve_of(holding.currency).discount(times[:1])[0]
    return _with_first_payment_raised(bond, accrued / first_discount)


def _with_first_payment_raised(bond: Bond, amount: float) -> Bond:
    if not amount:
        return bond
    extra = CashFlows.of(bond.fixed_flows.times[:1], [amount])
    return replace(bond, fixed_flows=CashFlows.total([bond.fixed_flows, extra]))


def _derivative_legs(holding: Holding, *, pricing_market: MarketState, market: MarketState) -> list[Bond]:
    """A derivative's legs at its own terms, with the fixed one last. It is taken to be secured."""
    notional = holding.face
    unit_flows = holding.schedule.fixed_flows
    leg = Bond(
        unit_flows.scaled(notional),
        issuer=holding.issuer,
        rating=GOVERNMENT,
        indices=market.indices.followed_by(holding.currency, is_indexed=False),
        book_values=BookValues(today=0.0, at_maturity=0.0),
        bond_class=holding.bond_class,
        notional=abs(notional),
    )
    if holding.instrument is Instrument.SWAP:
        return [_with_floating_interest(leg, -notional, holding, pricing_market)]

    fixed_leg = replace(leg, fixed_flows=unit_flows.scaled(-notional), notional=0.0)
    if holding.instrument is Instrument.FORWARD:
        foreign_leg = replace(leg, fixed_flows=CashFlows.of(unit_flows.times, [notional]))
        return [foreign_leg, replace(fixed_leg, indices=())]

    index_ratio = 1.0 if isnan(holding.index_ratio) else holding.index_ratio
    inflation_leg = replace(
        leg,
        fixed_flows=CashFlows.of(unit_flows.times, [notional * index_ratio]),
        indices=market.indices.followed_by(holding.currency, is_indexed=True),
    )
    return [inflation_leg, fixed_leg]


def _adjustment_to_market_value(holding: Holding, market: MarketState) -> float:
    """What must be added to the first payment of a derivative's fixed leg to give it the table's market value."""
    if isnan(holding.value):
        return 0.0
    rate = exchange_rate(holding.currency, market)
    legs = _derivative_legs(holding, pricing_market=market, market=market)
    value_on_curve = values_of(legs, market).sum()
    market_value = holding.value * rate
    if abs(value_on_curve - market_value) > _WIDEST_VALUE_GAP * abs(holding.face) * rate:
        raise InputError(
            f"{holding.place}: this {holding.instrument.value} is worth {value_on_curve:,.2f} on the curve, far from "
            f"its value of {market_value:,.2f}. Check its type, rate and sign, or clear the value."
        )

    fixed_leg = legs[-1]
    first_time = fixed_leg.fixed_flows.times[:1]
    value_of_one = market.curve.discount(first_time) * expected_growth(fixed_leg.indices, first_time)
    return float((market_value - value_on_curve) / value_of_one[0])


def check_forwards(holdings: Sequence[Holding], market: MarketState, warnings: list[str]) -> None:
    """Questions the rate of each currency forward that has no market value to confirm it.

    A rate that is quoted the other way round would give a plausible gain or loss.
    """
    for holding in holdings:
        if holding.instrument is not Instrument.FORWARD or not isnan(holding.value):
            continue
        unit_flows = holding.schedule.fixed_flows
        currency = market.indices.followed_by(holding.currency, is_indexed=False)
        agreed_rate = float(unit_flows.amounts[0])
        market_rate = float(expected_growth(currency, unit_flows.times)[0])

        gap = abs(log(agreed_rate / market_rate))
        gap_if_inverted = abs(log(agreed_rate * market_rate))
        seems_inverted = gap > _DOUBTFUL_FORWARD_GAP and gap_if_inverted < gap / 2
        complaint = (
            f"{holding.place}: the forward_rate of {agreed_rate:.6g} is far from the market's {market_rate:.6g}. It "
            f"must be the price of one {holding.currency} in {market.indices.home}, and not the inverse. If it is "
            "right, give the forward's market_value too."
        )
        if gap > _INCREDIBLE_FORWARD_GAP:
            raise InputError(complaint)
        if seems_inverted:
            warnings.append(complaint)
