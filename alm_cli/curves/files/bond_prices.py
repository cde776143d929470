"""Bonds with their market prices."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.cash_flows import DAYS_PER_YEAR, CashFlows
from alm_cli.curves.bonds import DatedBond, TermBond, business_day
from alm_cli.curves.curve import Curve
from alm_cli.curves.files.bonds import BOND_FIELDS, BOND_LABELS, COUPON, FREQUENCY, MATURITY, YIELDS, read_bonds
from alm_cli.curves.files.market import MarketData, rows_of_latest_date
from alm_cli.curves.files.rate_tables import DATE, MOST_QUOTES
from alm_cli.curves.keys.bonds import PriceConventions
from alm_cli.curves.quotes import Quotes
from alm_cli.errors import InputError, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.dates import read_dates
from alm_cli.loaders.finding import having, open_table
from alm_cli.loaders.headings import Field, Kind, as_yaml
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.source import Source
from alm_cli.loaders.table import Table
from alm_cli.loaders.times import holds_dates

PRICE = Field("price", r"(mid|market|close|closing|last) price|kurs")
CLEAN_PRICE = Field("clean_price", r"clean")
DIRTY_PRICE = Field("dirty_price", r"dirty|(full|gross|invoice) price")
ACCRUED = Field("accrued_interest", r"accrued")
NAME = Field("name", r"(bond|gilt|security|instrument)( name)?|description")
_PRICES = Kind(
    "coupon, maturity and price",
    (*BOND_FIELDS, PRICE, CLEAN_PRICE, DIRTY_PRICE, ACCRUED, NAME, DATE),
    f"{BOND_LABELS}|{YIELDS}|(bid|ask|offer)( price)?",
)


def read_bond_prices(
    source: Source,
    options: PriceConventions,
    valuation_date: date | None,
    max_age: int | None = None,
    curve: Curve | None = None,
) -> MarketData:
    """Times run from the date of the prices. If the table has none, `curve` prices the bonds."""
    table = open_table(source, _PRICES, having(source, COUPON, MATURITY))
    table.set_aside_notes(table.require(MATURITY))
    day = None
    if dates := table.optional(DATE):
        chosen, day = rows_of_latest_date(dates, np.ones(len(dates), bool), valuation_date, max_age)
        table.rows = table.rows[chosen]
    _set_aside_unpriced(table, options)
    if len(table.rows) > MOST_QUOTES:
        raise InputError(
            f"{table.place}: it has {len(table.rows):,} bonds; the most is {MOST_QUOTES:,}. Choose with where."
        )
    today = day or valuation_date
    settlement = business_day(today, options.settlement_days, options.holidays) if today else None
    delay = (settlement - today).days / DAYS_PER_YEAR if today and settlement else 0.0
    maturity = table.required(MATURITY)
    if today and settlement and holds_dates(maturity):
        due = read_dates(maturity, today.year - 10)
        table.set_aside(
            (due >= np.datetime64(today)) & (due <= np.datetime64(settlement)), "repaid by settlement, so not used"
        )
    bonds = read_bonds(table, options, settlement)
    if any(bond.coupon for bond in bonds) and not options.frequency and table.find(FREQUENCY) is None:
        raise InputError(
            f"{table.place}: nothing says how often coupons are paid.\n" + source.at.add("frequency: 1", "frequency: 2")
        )
    payments = [bond.payments() for bond in bonds]
    instruments = [CashFlows(p.flows.times + delay, p.flows.amounts) for p in payments]
    accrued = 100 * np.array([p.accrued for p in payments])
    labels = _labels(table, bonds)
    dirty = _dirty_prices(table, options, accrued, labels)
    if dirty is None:
        if curve is None:
            raise InputError(
                f"{table.place}: no column gives the price.\n" + source.at.add("columns: {price: HEADING}")
            )
        dirty = 100 * np.array([curve.value(flows) for flows in instruments]) / curve.discount(np.array([delay]))
        source.reading.note("priced on the curve")
    yields = np.array([bond.quoted_yield(price / 100) for bond, price in zip(bonds, dirty, strict=True)])
    table.required(MATURITY).refuse(
        ~((yields > -0.2) & (yields < 0.9)),
        "this bond's price gives it an absurd yield. Prices are per 100 of face value.",
    )
    settling = f", settling on {settlement}" if delay else ""
    source.reading.note(f"{len(bonds)} bonds{settling}, yielding {yields.min():.3%} to {yields.max():.3%}")
    order = np.argsort([flows.end for flows in instruments], kind="stable")
    dirty = dirty[order]
    terms = [(bonds[i].coupon, str(bonds[i].maturity), bonds[i].frequency) for i in order]
    ordered = [instruments[i] for i in order]
    quotes = Quotes("bond_prices", [labels[i] for i in order], dirty, ordered, dirty / 100, "annual", delay, terms)
    return MarketData(quotes, day, details={"accrued_interest": accrued[order], "yield": yields[order]})


def _labels(table: Table, bonds: Sequence[TermBond | DatedBond]) -> list[str]:
    names = table.optional(NAME)
    maturities = [re.sub(r"\.0$", "", str(b.maturity)) + (" years" if isinstance(b, TermBond) else "") for b in bonds]
    return [
        (names.cells[row] if names else "") or f"{100 * bond.coupon:.6g}% {maturities[row]}"
        for row, bond in enumerate(bonds)
    ]


def _numbers(column: Column) -> Vector:
    numbers = read_numbers(column, small=True, blank=is_missing(column.cells))
    return np.where(numbers.has_unit, 100 * numbers.values, numbers.values)


def _price_column(table: Table, options: PriceConventions) -> tuple[Column | None, bool]:
    """The prices to use, and whether they are dirty.

    Clean prices are preferred: they are the less upset by an odd first coupon that the table does not describe.
    """
    plain, clean, dirty = (table.optional(field) for field in (PRICE, CLEAN_PRICE, DIRTY_PRICE))
    is_dirty = options.prices == "dirty" or not (options.prices or plain or clean)
    if "price" in table.source.options.columns:
        return plain, is_dirty
    return (dirty if is_dirty else clean) or plain, is_dirty


def _set_aside_unpriced(table: Table, options: PriceConventions) -> None:
    """Price lists write 0 for a bond that has no price that day."""
    column = _price_column(table, options)[0]
    if column is None or not (unpriced := _numbers(column) == 0).any():
        return
    if unpriced.all():
        raise column.error(0, "every price is 0, which means that there is none. Check the export.")
    lines = listing(map(table.sheet.line, table.rows[unpriced]), 4)
    cure = table.source.at.add(
        f"exclude: {{{as_yaml(column.heading)}: {as_yaml(column.cells[int(np.argmax(unpriced))])}}}"
    )
    column.warn(f"a price of 0 means that there is none, so these bonds are left out: {lines}. To confirm that: {cure}")
    table.set_aside(unpriced, "no price")


def _dirty_prices(table: Table, options: PriceConventions, accrued: Vector, labels: list[str]) -> Vector | None:
    """Per 100 of face value, with accrued interest added to clean prices. None if the table has no prices."""
    column, is_dirty = _price_column(table, options)
    clean, dirty, stated = (table.optional(field) for field in (CLEAN_PRICE, DIRTY_PRICE, ACCRUED))
    if column is None:
        return None
    prices = _numbers(column)
    column.refuse(~(prices > 3), "{} is not a price per 100 of face value. Correct the cell.")
    column.note(f"{'dirty' if is_dirty else 'clean'} prices")
    theirs = _numbers(stated) if stated else accrued
    if clean and dirty and not stated:
        theirs = np.where(_numbers(dirty) * _numbers(clean) > 0, _numbers(dirty) - _numbers(clean), np.nan)
    if len(differing := np.flatnonzero(abs(theirs - accrued) > 0.011)):
        table.source.reading.warnings.append(
            f"{table.sheet.label}: accrued interest differs from the file's own for {len(differing)} of {len(labels)} "
            f"bonds: {listing((labels[row] for row in differing), 4)}. Check frequency, day_count, settlement_days and "
            "ex_dividend_days; a bond in its first coupon period also needs issue_date and first_coupon."
        )
    return prices if is_dirty else prices + accrued
