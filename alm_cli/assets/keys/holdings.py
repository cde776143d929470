"""From the table of holdings to the bonds: each at the spread that gives its price."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import isnan

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.holdings import Holding, Listed, read_holdings
from alm_cli.assets.files.known import Known
from alm_cli.assets.files.labels import DERIVATIVES, Instrument
from alm_cli.assets.keys.legs import accrued_interest, bond_of, check_forwards, exchange_rate, legs_of, values_of
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.assets.portfolio.bonds import Bond, Payments, cash_held
from alm_cli.assets.portfolio.sector import Portfolio, priced
from alm_cli.errors import ConvergenceError, InputError, counted, listing, located
from alm_cli.findings import Detail
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.credit.ratings import DEFAULT, GOVERNMENT, UNRATED, listed_as
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.document import At

_CREDIBLE_SPREADS = (-0.03, 0.3)
_MOST_TURNS = 200
_PRICE_NOISE = 0.02
"""A price this near the curve's is credible, whatever spread that is over the few days that a bond has left."""


@dataclass(frozen=True, eq=False)
class Holdings:
    """A table of holdings, in a run's market."""

    bonds: Portfolio
    cash: float
    """What the table lists as cash, and is not among the bonds."""
    takes_common_spread: bool
    """Whether any bond has no price or spread of its own, and so is valued at the `credit_spread`."""
    lends_by_default: bool
    """Whether there are bonds whose proceeds are lent as cash only because a swap is beside them."""


def read_table_of_holdings(
    table: HoldingsTable, at: At, day: date | None, inputs: Inputs, market: MarketState, credit: Migration | None
) -> Listed:
    indices = market.indices
    rates = tuple((code, index.today) for code, index in indices.currencies.items())
    ratings = credit.transitions.ratings if credit and credit.transitions else ()
    known = Known(indices.home, rates, bool(indices.inflation), bool(credit), ratings)
    return inputs.read(table, at, read_holdings, table, day, known)


def priced_holdings(
    held: Listed,
    at: At,
    common_spread: float,
    priced_in: MarketState,
    market: MarketState,
    credit: Migration | None,
    inputs: Inputs,
) -> Holdings:
    """Prices give spreads in the market in which they were stated. Those spreads then value the bonds in this one.

    Foreign cash stays among the bonds, for its currency's sake; and so does all cash if there are swaps to back.
    """
    listed = held.bonds
    spreads = np.array([_unpriced_spread(holding, credit) for holding in listed])
    takes_common_spread = bool(np.isnan(spreads).any())
    if not common_spread:
        _warn_of_unpriced(listed, spreads, at, inputs.warnings)
    spreads = np.nan_to_num(spreads, nan=common_spread)
    values = np.array([_stated_value(holding, priced_in) for holding in listed])
    check_forwards(listed, priced_in, inputs.warnings)
    with located(at):
        spreads = _solved(listed, spreads, values, priced_in)
    terms = [_credible(*own, priced_in) for own in zip(listed, spreads.tolist(), values.tolist(), strict=True)]
    legs = [legs_of(holding, spread, priced_in, market) for holding, spread in terms]
    with located(at):
        bonds = priced(leg for own in legs for leg in own)
    _refuse_incredible(listed, np.array([spread for _, spread in terms]), values, priced_in)

    has_swaps = any(bond.is_swap for bond in bonds)
    last_date = max(1.0, *(bond.maturity for bond in bonds))
    cash = [
        cash_held(amount, last_date, market.indices.of(code, False))
        for code, amount in held.cash.items()
        if amount and (code or has_swaps)
    ]
    is_plain = not credit and _are_plain(held)
    reconciliation = None if is_plain else _reconciliation(held, bonds, [len(own) for own in legs], priced_in, market)
    instruments = {holding.instrument for holding in listed}
    lends_by_default = not held.proceeds and Instrument.SWAP in instruments and not instruments <= set(DERIVATIVES)
    lends_proceeds = lends_by_default or held.proceeds == "cash"
    portfolio = Portfolio([*bonds, *cash], credit, common_spread, is_plain, reconciliation, lends_proceeds)
    return Holdings(portfolio, 0.0 if has_swaps else held.cash.get(None, 0.0), takes_common_spread, lends_by_default)


def _are_plain(held: Listed) -> bool:
    """Whether nothing tells one bond from another but its payments."""
    figures = np.array([(b.value, b.spread, b.index_ratio, b.book_value) for b in held.bonds])
    is_described = any(b.instrument is not Instrument.FIXED or b.currency or b.rating for b in held.bonds)
    return bool(np.isnan(figures).all()) and not is_described and not any(held.cash)


def _unpriced_spread(holding: Holding, credit: Migration | None) -> float:
    """A bond's own spread, or its rating's. NaN if it has neither, and no price."""
    by_rating = credit.spreads if credit else {}
    if holding.instrument in DERIVATIVES or not isnan(holding.value):
        return 0.0
    if not isnan(holding.spread):
        return holding.spread
    if rating := listed_as(holding.rating or UNRATED, by_rating):
        return by_rating[rating]
    return 0.0 if holding.rating == GOVERNMENT else float("nan")


def _warn_of_unpriced(listed: Sequence[Holding], spreads: Vector, at: At, warnings: list[str]) -> None:
    is_risky = np.array([holding.rating != GOVERNMENT for holding in listed])
    lacking = [holding.name for holding, spread in zip(listed, spreads, strict=True) if isnan(spread)]
    if lacking and (
        len(lacking) < is_risky.sum() or any(holding.rating not in (None, GOVERNMENT) for holding in listed)
    ):
        warnings.append(
            f"{at}: with no price or spread, {counted(len(lacking), 'bond')} must be valued as free of risk: "
            f"{listing(lacking, 4)}. Give prices, or spreads by rating under model.credit, or a credit_spread."
        )


def _stated_value(holding: Holding, market: MarketState) -> float:
    """The holding's value in the spec's currency, with all its accrued interest. NaN if the table gives none."""
    return _with_floating_interest(holding, market) * exchange_rate(holding.currency, market)


def _with_floating_interest(holding: Holding, market: MarketState) -> float:
    lacks_interest = holding.is_clean and holding.instrument is Instrument.FLOATING
    return holding.value + (accrued_interest(holding, market) if lacks_interest else 0.0)


def _credible(holding: Holding, spread: float, value: float, market: MarketState) -> tuple[Holding, float]:
    """A bond in default whose price needs too wide a spread is taken to pay only a share of what it promised."""
    widest = _CREDIBLE_SPREADS[1]
    if holding.rating != DEFAULT or isnan(value) or spread <= widest:
        return holding, spread
    in_full = values_of(priced([bond_of(holding, widest, market, market)]), market)[0]
    return replace(holding, face=holding.face * value / in_full), widest


def _solved(listed: Sequence[Holding], spreads: Vector, values: Vector, market: MarketState) -> Vector:
    """With the priced bonds' own. An option's expected payments depend on the spread, so that is found in turns."""
    spreads = spreads.copy()
    rows = [row for row, own in enumerate(listed) if own.instrument not in DERIVATIVES and not isnan(own.value)]
    for _ in range(_MOST_TURNS):
        if not rows:
            return spreads
        bonds, before = priced([bond_of(listed[row], spreads[row], market, market) for row in rows]), spreads.copy()
        with np.errstate(all="ignore"):
            spreads[rows] = Payments.of(bonds).implied_spreads(market.curve, values[rows])
        rows = [row for row in rows if listed[row].contract and abs(spreads[row] - before[row]) > 1e-10]
    raise ConvergenceError(f"the spread of {listed[rows[0]].name}", _MOST_TURNS)


def _refuse_incredible(listed: Sequence[Holding], spreads: Vector, values: Vector, market: MarketState) -> None:
    (least, most), problems = _CREDIBLE_SPREADS, []
    for row in np.flatnonzero(~((spreads >= least) & (spreads <= most)) & ~np.isnan(values)).tolist():
        on_curve = values_of(priced([bond_of(listed[row], 0.0, market, market)]), market)[0]
        if abs(values[row] / on_curve - 1) > _PRICE_NOISE:
            per_100 = 100 / (listed[row].face * exchange_rate(listed[row].currency, market))
            problems.append(
                f"{listed[row].place}: a price of {values[row] * per_100:,.2f} with accrued interest, against "
                f"{on_curve * per_100:,.2f} on the curve, needs a spread that is not credible: outside {least:.0%} "
                f"to {most:.0%}. "
                "Check the price, coupon and currency, and that an index-linked bond has its index_ratio and a real "
                "price. If all is right, give the bond a spread in place of its price."
            )
    if problems:
        more = f"\nLikewise {counted(len(problems) - 3, 'more bond')}." if len(problems) > 3 else ""
        raise InputError("\n".join(problems[:3]) + more)


def _reconciliation(
    held: Listed, bonds: Sequence[Bond], leg_counts: Sequence[int], priced_in: MarketState, market: MarketState
) -> Detail:
    """In the spec's currency, with a row for the cash in each. The face amount is in the bond's own."""
    listed, cash = held.bonds, held.cash
    first_legs = np.cumsum([0, *leg_counts[:-1]])
    rates = np.array([exchange_rate(code, market) for code in (*(holding.currency for holding in listed), *cash)])
    amounts = np.array(list(cash.values()))

    def converted(values: Sequence[float]) -> Vector:
        return np.asarray(np.append(values, amounts) * rates)

    in_file = converted([_with_floating_interest(holding, priced_in) for holding in listed])
    in_cash = amounts * rates[len(listed) :]
    value = np.append(np.add.reduceat(values_of(bonds, market), first_legs), in_cash)
    columns: dict[str, Vector | Sequence[str]] = {
        "bond": [*(holding.name for holding in listed), *("cash" for _ in cash)],
        "rating": [*(holding.rating or "" for holding in listed), *("" for _ in cash)],
        "currency": [code or market.indices.home or "" for code in (*(h.currency for h in listed), *cash)],
        "face": np.append([holding.face for holding in listed], amounts),
        "value_on_curve": np.append(np.add.reduceat(values_of(bonds, market, at_spreads=False), first_legs), in_cash),
        "spread": np.append([bonds[first].spread for first in first_legs], 0 * amounts),
        "value": value,
        "value_at_price": converted([holding.value_at_price for holding in listed]),
        "file_value": in_file,
        "difference": value - in_file,
    }
    return Detail("reconciliation", columns)
