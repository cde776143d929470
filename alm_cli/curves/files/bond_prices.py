"""A table of bonds with their market prices."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond
from alm_cli.curves.curve import Curve
from alm_cli.curves.day_counts import business_day
from alm_cli.curves.files.bond_conventions import PriceConventions
from alm_cli.curves.files.bonds import (
    BOND_FIELDS,
    BOND_LABELS,
    COUPON,
    FREQUENCY,
    MATURITY,
    YIELDS,
    read_bonds,
    read_maturity_dates,
)
from alm_cli.curves.files.curve_dates import rows_of_latest_date
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_headings import DATE
from alm_cli.curves.files.rate_quotes import MOST_QUOTES
from alm_cli.curves.quotes import QuotedBond, Quotes
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, TableKind
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.table_search import open_table, row_naming
from alm_cli.loaders.text import as_yaml
from alm_cli.loaders.times import holds_dates

PRICE = Field("price", r"(mid|market|close|closing|last) price|kurs")
CLEAN_PRICE = Field("clean_price", r"clean")
DIRTY_PRICE = Field("dirty_price", r"dirty|(full|gross|invoice) price")
ACCRUED = Field("accrued_interest", r"accrued")
NAME = Field("name", r"(bond|gilt|security|instrument)( name)?|description")
_PRICE_TABLE = TableKind(
    "coupon, maturity and price",
    (*BOND_FIELDS, PRICE, CLEAN_PRICE, DIRTY_PRICE, ACCRUED, NAME, DATE),
    f"{BOND_LABELS}|{YIELDS}|(bid|ask|offer)( price)?",
)
_LOWEST_YIELD = -0.2
_HIGHEST_YIELD = 0.9
_LOWEST_PRICE = 3
"""A price per 100 of face value is above this. A lower one is taken to be per 1."""
_ACCRUED_TOLERANCE = 0.011
"""How far, per 100 of face value, our accrued interest may differ from the file's, whose prices are rounded."""


def read_bond_prices(
    source: Source,
    options: PriceConventions,
    valuation_date: date | None,
    max_age_days: int | None = None,
    curve: Curve | None = None,
) -> MarketData:
    """The bonds as quotes, with times that run from the date of the prices.

    If the table has no prices, `curve` prices the bonds.
    """
    table = open_table(source, _PRICE_TABLE, row_naming(source, COUPON, MATURITY))
    table.set_aside_notes(table.require(MATURITY))
    price_date = _keep_latest_date(table, valuation_date, max_age_days)
    _set_aside_unpriced(table, options)
    if len(table.rows) > MOST_QUOTES:
        raise InputError(
            f"{table.place}: it has {len(table.rows):,} bonds; the most is {MOST_QUOTES:,}. Choose with where."
        )

    maturity_column = table.required_column(MATURITY)
    trade_date = price_date or valuation_date
    settlement = None
    years_to_settlement = 0.0
    if trade_date:
        settlement = business_day(trade_date, options.settlement_days, options.holidays)
        years_to_settlement = (settlement - trade_date).days / DAYS_PER_YEAR
        _set_aside_repaid(table, maturity_column, trade_date, settlement)

    bonds = read_bonds(table, options, settlement)
    if any(bond.coupon for bond in bonds) and not options.frequency and table.find(FREQUENCY) is None:
        raise InputError(
            f"{table.place}: nothing says how often coupons are paid.\n"
            + source.at.cure_by_adding("frequency: 1", "frequency: 2")
        )
    payments = [bond.payments() for bond in bonds]
    instruments = [CashFlows(each.flows.times + years_to_settlement, each.flows.amounts) for each in payments]
    accrued = 100 * np.array([each.accrued for each in payments])
    labels = _labels(table, bonds)

    dirty_prices = _dirty_prices(table, options, accrued, labels)
    if dirty_prices is None:
        dirty_prices = _prices_on_curve(table, instruments, curve, years_to_settlement)
    yields = _credible_yields(table, bonds, dirty_prices)
    settling = f", settling on {settlement}" if years_to_settlement else ""
    source.reading.note(f"{len(bonds)} bonds{settling}, yielding {yields.min():.3%} to {yields.max():.3%}")

    order = np.argsort([instrument.end for instrument in instruments], kind="stable")
    quotes = Quotes(
        kind="bond_prices",
        labels=[labels[row] for row in order],
        values=dirty_prices[order],
        instruments=[instruments[row] for row in order],
        prices=dirty_prices[order] / 100,
        compounding="annual",
        settlement=years_to_settlement,
        bonds=[QuotedBond(bonds[row].coupon, str(bonds[row].maturity), bonds[row].frequency) for row in order],
    )
    return MarketData(quotes, price_date, quote_details={"accrued_interest": accrued[order], "yield": yields[order]})


def _keep_latest_date(table: Table, valuation_date: date | None, max_age_days: int | None) -> date | None:
    """Narrows a table that has dates to the prices of one day, and gives that day."""
    date_column = table.optional_column(DATE)
    if not date_column:
        return None
    every_row = np.ones(len(date_column), bool)
    is_chosen, price_date = rows_of_latest_date(date_column, every_row, valuation_date, max_age_days)
    table.rows = table.rows[is_chosen]
    return price_date


def _set_aside_unpriced(table: Table, options: PriceConventions) -> None:
    """Leaves out, with a warning, the bonds whose price is 0. Price lists write that for a bond with no price."""
    column, _ = _price_column(table, options)
    if column is None:
        return
    is_unpriced = _read_per_100(column) == 0
    if not is_unpriced.any():
        return
    if is_unpriced.all():
        raise column.error(0, "every price is 0, which means that there is none. Check the export.")

    lines = listing(map(table.sheet.line, table.rows[is_unpriced]), 4)
    zero_as_written = column.cells[int(np.argmax(is_unpriced))]
    cure = table.source.at.cure_by_adding(f"exclude: {{{as_yaml(column.heading)}: {as_yaml(zero_as_written)}}}")
    column.warn(f"a price of 0 means that there is none, so these bonds are left out: {lines}. To confirm that: {cure}")
    table.set_aside(is_unpriced, "no price")


def _set_aside_repaid(table: Table, maturity_column: Column, trade_date: date, settlement: date) -> None:
    """Leaves out the bonds that mature between the trade and its settlement."""
    if holds_dates(maturity_column):
        maturities = read_maturity_dates(maturity_column, trade_date)
        is_repaid = (maturities >= np.datetime64(trade_date)) & (maturities <= np.datetime64(settlement))
        table.set_aside(is_repaid, "repaid by settlement, so not used")


def _labels(table: Table, bonds: Sequence[TermBond | DatedBond]) -> list[str]:
    """Each bond's name in the table or, if it has none, its coupon and maturity."""
    name_column = table.optional_column(NAME)
    labels = []
    for row, bond in enumerate(bonds):
        name = name_column.cells[row] if name_column else ""
        maturity = re.sub(r"\.0$", "", str(bond.maturity))
        unit = " years" if isinstance(bond, TermBond) else ""
        labels.append(name or f"{100 * bond.coupon:.6g}% {maturity}{unit}")
    return labels


def _read_per_100(column: Column) -> Vector:
    """A column's amounts per 100 of face value, whether or not they are written with a percent sign."""
    numbers = read_numbers(column, small=True, blank=is_missing(column.cells))
    return np.where(numbers.has_unit, 100 * numbers.values, numbers.values)


def _price_column(table: Table, options: PriceConventions) -> tuple[Column | None, bool]:
    """The prices to use, and whether they are dirty.

    Clean prices are preferred: they are the less upset by an odd first coupon that the table does not describe.
    """
    unlabelled_column = table.optional_column(PRICE)
    clean_column = table.optional_column(CLEAN_PRICE)
    dirty_column = table.optional_column(DIRTY_PRICE)
    is_dirty = options.prices == "dirty" or not (options.prices or unlabelled_column or clean_column)
    if "price" in table.source.options.columns:
        return unlabelled_column, is_dirty
    labelled_column = dirty_column if is_dirty else clean_column
    return labelled_column or unlabelled_column, is_dirty


def _dirty_prices(table: Table, options: PriceConventions, accrued: Vector, labels: list[str]) -> Vector | None:
    """The prices per 100 of face value, with accrued interest added to clean ones. None if the table has no prices.

    If the file gives accrued interest, or both prices, ours is checked against it.
    """
    price_column, is_dirty = _price_column(table, options)
    clean_column = table.optional_column(CLEAN_PRICE)
    dirty_column = table.optional_column(DIRTY_PRICE)
    accrued_column = table.optional_column(ACCRUED)
    if price_column is None:
        return None
    prices = _read_per_100(price_column)
    price_column.refuse(~(prices > _LOWEST_PRICE), "{} is not a price per 100 of face value. Correct the cell.")
    price_column.note("dirty prices" if is_dirty else "clean prices")

    if accrued_column:
        _warn_if_accrued_differs(table, labels, ours=accrued, in_file=_read_per_100(accrued_column))
    elif clean_column and dirty_column:
        dirty = _read_per_100(dirty_column)
        clean = _read_per_100(clean_column)
        accrued_in_file = np.where(dirty * clean > 0, dirty - clean, np.nan)
        _warn_if_accrued_differs(table, labels, ours=accrued, in_file=accrued_in_file)
    return prices if is_dirty else prices + accrued


def _warn_if_accrued_differs(table: Table, labels: list[str], ours: Vector, in_file: Vector) -> None:
    rows = np.flatnonzero(abs(in_file - ours) > _ACCRUED_TOLERANCE)
    if len(rows):
        table.source.reading.warnings.append(
            f"{table.sheet.label}: accrued interest differs from the file's own for {len(rows)} of {len(labels)} "
            f"bonds: {listing((labels[row] for row in rows), 4)}. Check frequency, day_count, settlement_days and "
            "ex_dividend_days; a bond in its first coupon period also needs issue_date and first_coupon."
        )


def _prices_on_curve(
    table: Table, instruments: Sequence[CashFlows], curve: Curve | None, years_to_settlement: float
) -> Vector:
    """The dirty prices at settlement, per 100 of face value, for a table that gives none. A curve is then needed."""
    if curve is None:
        cure = table.source.at.cure_by_adding("columns: {price: HEADING}")
        raise InputError(f"{table.place}: no column gives the price.\n{cure}")
    present_values: Vector = 100 * np.array([curve.value(instrument) for instrument in instruments])
    table.source.reading.note("priced on the curve")
    return present_values / curve.discount(np.array([years_to_settlement]))


def _credible_yields(table: Table, bonds: Sequence[TermBond | DatedBond], dirty_prices: Vector) -> Vector:
    """Each bond's yield as markets quote it. A bond with an absurd yield is refused."""
    yields = np.array([bond.quoted_yield(price / 100) for bond, price in zip(bonds, dirty_prices, strict=True)])
    is_credible = (yields > _LOWEST_YIELD) & (yields < _HIGHEST_YIELD)
    table.required_column(MATURITY).refuse(
        ~is_credible, "this bond's price gives it an absurd yield. Prices are per 100 of face value."
    )
    return yields
