"""Each holding's spread: the one that gives its price, or else the one that its row or its rating states."""

from collections.abc import Sequence
from dataclasses import replace
from math import isnan

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.holdings import Holding
from alm_cli.assets.files.instruments import DERIVATIVES, Instrument
from alm_cli.assets.keys.legs import accrued_floating_interest, bond_of, exchange_rate, values_of
from alm_cli.assets.portfolio.payments import Payments
from alm_cli.assets.portfolio.portfolio import with_options_priced
from alm_cli.errors import ConvergenceError, InputError, counted, listing
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.credit.rating_scale import DEFAULT, GOVERNMENT, UNRATED, listed_as
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.nodes import KeyPath

_LEAST_CREDIBLE_SPREAD = -0.03
_WIDEST_CREDIBLE_SPREAD = 0.3
_PRICE_NOISE = 0.02
"""A price this near the curve's is credible, whatever spread that is over the few days that a bond has left."""
_MOST_ITERATIONS = 200
_SPREAD_TOLERANCE = 1e-10
_MOST_PROBLEMS_SHOWN = 3


def stated_spread(holding: Holding, credit: Migration | None) -> float:
    """A bond's own spread, or its rating's, or NaN if it has neither. A bond with a price starts from 0."""
    if holding.instrument in DERIVATIVES or not isnan(holding.value):
        return 0.0
    if not isnan(holding.spread):
        return holding.spread
    spreads_by_rating = credit.spreads if credit else {}
    rating = listed_as(holding.rating or UNRATED, spreads_by_rating)
    if rating:
        return spreads_by_rating[rating]
    return 0.0 if holding.rating == GOVERNMENT else float("nan")


def warn_of_missing_spreads(holdings: Sequence[Holding], spreads: Vector, at: KeyPath, warnings: list[str]) -> None:
    """Warns of bonds that are valued as free of risk, if other bonds have spreads or any has a rating."""
    unpriced = [holding.name for holding, spread in zip(holdings, spreads, strict=True) if isnan(spread)]
    if not unpriced:
        return
    risky = [holding for holding in holdings if holding.rating != GOVERNMENT]
    if len(unpriced) < len(risky) or any(holding.rating is not None for holding in risky):
        warnings.append(
            f"{at}: with no price or spread, {counted(len(unpriced), 'bond')} must be valued as free of risk: "
            f"{listing(unpriced, 4)}. Give prices, or spreads by rating under model.credit, or a credit_spread."
        )


def dirty_value(holding: Holding, market: MarketState) -> float:
    """The table's value of a holding, in its own currency and with all its accrued interest. NaN if there is none."""
    lacks_interest = holding.is_clean and holding.instrument is Instrument.FLOATING
    interest = accrued_floating_interest(holding, market) if lacks_interest else 0.0
    return holding.value + interest


def solve_spreads(holdings: Sequence[Holding], spreads: Vector, market_values: Vector, market: MarketState) -> Vector:
    """The holdings' spreads, once each bond that has a price has been given the spread that gives that price.

    An option's expected payments depend on the spread, so each is found from the other in turn until they settle.
    """
    spreads = spreads.copy()
    unsolved = [
        row
        for row, holding in enumerate(holdings)
        if holding.instrument not in DERIVATIVES and not isnan(holding.value)
    ]
    for _ in range(_MOST_ITERATIONS):
        if not unsolved:
            return spreads
        bonds = [bond_of(holdings[row], spreads[row], pricing_market=market, market=market) for row in unsolved]
        bonds = with_options_priced(bonds)
        previous = spreads.copy()
        with np.errstate(all="ignore"):
            spreads[unsolved] = Payments.of(bonds).implied_spreads(market.curve, market_values[unsolved])
        with_options = [row for row in unsolved if holdings[row].contract]
        unsolved = [row for row in with_options if abs(spreads[row] - previous[row]) > _SPREAD_TOLERANCE]
    raise ConvergenceError(f"the spread of {holdings[unsolved[0]].name}", _MOST_ITERATIONS)


def write_down_if_in_default(
    holding: Holding, *, spread: float, market_value: float, market: MarketState
) -> tuple[Holding, float]:
    """A holding and its spread. A bond in default whose price needs too wide a spread pays only a share of its face."""
    if holding.rating != DEFAULT or isnan(market_value) or spread <= _WIDEST_CREDIBLE_SPREAD:
        return holding, spread
    value_if_paid_in_full = _value_at_spread(holding, _WIDEST_CREDIBLE_SPREAD, market)
    written_down = replace(holding, face=holding.face * market_value / value_if_paid_in_full)
    return written_down, _WIDEST_CREDIBLE_SPREAD


def refuse_incredible_spreads(
    holdings: Sequence[Holding], spreads: Vector, market_values: Vector, market: MarketState
) -> None:
    """Refuses the prices that need a spread outside the credible range, unless they are near the curve's price."""
    is_credible = (spreads >= _LEAST_CREDIBLE_SPREAD) & (spreads <= _WIDEST_CREDIBLE_SPREAD)
    problems = []
    for row in np.flatnonzero(~is_credible & ~np.isnan(market_values)).tolist():
        holding = holdings[row]
        value_on_curve = _value_at_spread(holding, 0.0, market)
        if abs(market_values[row] / value_on_curve - 1) > _PRICE_NOISE:
            per_100 = 100 / (holding.face * exchange_rate(holding.currency, market))
            problems.append(
                f"{holding.place}: a price of {market_values[row] * per_100:,.2f} with accrued interest, against "
                f"{value_on_curve * per_100:,.2f} on the curve, needs a spread that is not credible: outside "
                f"{_LEAST_CREDIBLE_SPREAD:.0%} to {_WIDEST_CREDIBLE_SPREAD:.0%}. "
                "Check the price, coupon and currency, and that an index-linked bond has its index_ratio and a real "
                "price. If all is right, give the bond a spread in place of its price."
            )
    if not problems:
        return
    lines = problems[:_MOST_PROBLEMS_SHOWN]
    if len(problems) > len(lines):
        lines.append(f"Likewise {counted(len(problems) - len(lines), 'more bond')}.")
    raise InputError("\n".join(lines))


def _value_at_spread(holding: Holding, spread: float, market: MarketState) -> float:
    bond = bond_of(holding, spread, pricing_market=market, market=market)
    value: float = values_of(with_options_priced([bond]), market)[0]
    return value
