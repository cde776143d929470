"""The columns of holdings that say what each is worth: prices, market values, spreads and book values."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import MARKET_VALUE, WIDEST_GAP, either, stated_amounts
from alm_cli.assets.files.floating import read_small_rates
from alm_cli.assets.files.growth import INDEX_RATIO, INDEXED_FACE, UPLIFT, read_index_ratios
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.labels import Instrument
from alm_cli.assets.files.options import has_prices
from alm_cli.assets.files.schedules import Schedule
from alm_cli.assets.keys.spec import HoldingsTable
from alm_cli.curves.files.bond_prices import ACCRUED, CLEAN_PRICE, DIRTY_PRICE, PRICE
from alm_cli.curves.files.bonds import YIELDS
from alm_cli.errors import InputError, counted, listing
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, as_yaml, words
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.reading import currencies_in
from alm_cli.loaders.table import Table, match

SPREAD = Field("spread", r"(z|credit|option adjusted) spread|oas")
BOOK_VALUE = Field("book_value", r"amorti[sz]ed cost|carrying (value|amount)|(statement|statutory) value|buchwert")
_PRICES = (PRICE, CLEAN_PRICE, DIRTY_PRICE, MARKET_VALUE)
VALUE_FIELDS = (*_PRICES, SPREAD, INDEX_RATIO, UPLIFT, INDEXED_FACE, BOOK_VALUE)
_FOLLOWING = Field("", rf"{YIELDS}|notional( value)?|(.* )?(price|spread|oas)|(.* )?(market|clean|dirty) value( .*)?")
"""Figures that follow from the price."""


class Values(NamedTuple):
    """In each bond's own currency, and NaN where the table gives none."""

    index_ratios: Vector
    values: Vector
    at_prices: Vector
    spreads: Vector
    book_values: Vector
    are_clean: Mask
    """Whether the accrued interest in each value is ours, and not the file's."""


def is_priced(table: Table) -> Mask:
    """Whether each row has a price or a market value."""
    columns = (
        table.translated(table.cells(i), f.name) for f in _PRICES for i in match(table.source, table.headings, f)
    )
    return np.asarray(np.any([np.zeros(len(table.rows), bool), *map(has_prices, columns)], axis=0))


def read_values(
    table: Table,
    options: HoldingsTable,
    faces: Vector,
    schedules: Sequence[Schedule],
    kinds: Kinds,
    rates: Sequence[float | None],
    margins_index: int | None,
) -> Values:
    """A market value comes before a price, and a price before a spread. `rates` are those of foreign bonds."""
    is_bond = ~kinds.is_derivative
    accrued = np.array([schedule.accrued for schedule in schedules])
    lacks_interest = np.array([schedule.years_floated > 0 for schedule in schedules])
    plain, clean, dirty = (_prices(table, field, is_bond) for field in (PRICE, CLEAN_PRICE, DIRTY_PRICE))
    if options.prices == "dirty":
        dirty = either(dirty, plain)
    else:
        clean = either(clean, plain)
    values, books = (stated_amounts(table, field) for field in (MARKET_VALUE, BOOK_VALUE))
    in_money = either(
        dirty, np.where(np.isnan(np.array(rates, float)) & (faces > 0), values / np.maximum(faces, 1e-100), np.nan)
    )
    ratios = read_index_ratios(table, kinds, faces, in_money / (clean + accrued))
    held = faces * np.nan_to_num(ratios, nan=1)
    # A dirty price below the clean one is ex-dividend, and the holder is still paid that coupon.
    dirty = np.where((dirty < clean) | (kinds.is_indexed & ~np.isnan(clean)), np.nan, dirty)
    at_prices = either(faces * dirty, held * (clean + accrued))
    exchange = _exchange_rates(table, options, np.array(rates, float), values, at_prices, books)
    values, books = values / exchange, books / exchange
    are_clean = np.isnan(values) & np.isnan(dirty) & ~np.isnan(clean)
    if not np.isnan(values).all():
        column = table.required(MARKET_VALUE)
        column.refuse(is_bond & (values < 0), "{} is negative, and short positions are not modelled. Correct the cell.")
        if _leaves_out_accrued(table, column, options, (values - at_prices)[is_bond], (held * accrued)[is_bond]):
            values = values + held * accrued * is_bond
            are_clean |= ~np.isnan(values)
        _compare(table, column, np.where(is_bond & ~lacks_interest, values, np.nan), at_prices)
    values = either(values, at_prices)
    spreads = _spreads(table, np.isnan(values) & is_bond, kinds, margins_index)
    _warn_of_zeros(table, np.isnan(values) & np.isnan(spreads) & is_bond & (faces > 0))
    _warn_of_derivatives(table, np.isnan(values) & ~is_bond & (faces > 0))
    if not (np.isnan(values) & np.isnan(spreads)).all():
        table.settle(index for index in table.unused() if _FOLLOWING.closeness(table.headings[index]))
    return Values(ratios, values, at_prices, spreads, books, are_clean)


def _warn_of_zeros(table: Table, is_unpriced: Mask) -> None:
    for column in filter(None, map(table.optional, (MARKET_VALUE, DIRTY_PRICE, CLEAN_PRICE, PRICE))):
        if len(rows := np.flatnonzero(is_unpriced & ~is_missing(column.cells))):
            lines, cell = listing(map(table.sheet.line, table.rows[rows]), 4), as_yaml(column.cells[int(rows[0])])
            cure = table.source.at.add(f"exclude: {{{as_yaml(column.heading)}: {cell}}}")
            column.warn(
                f"0 is taken to mean that there is no price, and a value is found for {lines}. If written off: {cure}"
            )
            return


def _warn_of_derivatives(table: Table, has_no_value: Mask) -> None:
    """A derivative is held at its value on the curve, whatever price or nil value its row has."""
    for column in filter(None, map(table.optional, (MARKET_VALUE, DIRTY_PRICE, CLEAN_PRICE, PRICE))):
        is_stated = ~is_missing(column.cells) if column.name == MARKET_VALUE.name else has_prices(column.cells)
        if len(rows := np.flatnonzero(has_no_value & is_stated)):
            column.warn(
                f"this is not used for the derivative on {listing(map(table.sheet.line, table.rows[rows]), 4)}, which "
                "is held at its value on the curve. Give it a market_value or, if it is settled daily, one of 0.01."
            )
            return


def _prices(table: Table, field: Field, is_bond: Mask) -> Vector:
    """For 1 of face value. A price of 0 means that there is none."""
    prices = np.full(len(table.rows), np.nan)
    if (column := table.optional(field)) and len(rows := np.flatnonzero(has_prices(column.cells) & is_bond)):
        part = column.take(rows)
        numbers = read_numbers(part, small=True)
        prices[rows] = numbers.values / np.where(numbers.has_unit, 1, 100)
        part.refuse(~(prices[rows] > 0.03), "{} is not a price per 100 of face value. Correct the cell.")
    return prices


def _exchange_rates(
    table: Table, options: HoldingsTable, rates: Vector, values: Vector, at_prices: Vector, books: Vector
) -> Vector:
    """What a foreign bond's market and book values are divided by to be in its own currency. Prices may show which."""
    is_foreign = ~np.isnan(rates) & ~(np.isnan(values) & np.isnan(books))
    basis, gaps = options.values_in, np.log(abs(values / at_prices))
    if not is_foreign.any():
        return np.ones(len(rates))
    headings = " ".join(
        table.headings[i] for f in (MARKET_VALUE, BOOK_VALUE) for i in match(table.source, table.headings, f)
    )
    if not basis and currencies_in(headings):  # The table's account sees that it is the spec's.
        basis = "spec_currency"
    if not basis and len(rows := np.flatnonzero(is_foreign & ~np.isnan(gaps))):
        is_converted = abs(gaps[rows] - np.log(rates[rows])).sum() < abs(gaps[rows]).sum()
        basis = "spec_currency" if is_converted else "own_currency"
    if not basis and table.source.options.rows is None:
        raise InputError(
            f"{table.place}: nothing shows whether the foreign bonds' values have been converted.\n"
            + table.source.at.add("values_in: own_currency", "values_in: spec_currency")
        )
    table.source.reading.note(f"foreign bonds' values are in {(basis or 'own_currency').replace('_', ' ')}")
    return np.nan_to_num(rates, nan=1) if basis == "spec_currency" else np.ones(len(rates))


def _leaves_out_accrued(table: Table, column: Column, options: HoldingsTable, gaps: Vector, accrued: Vector) -> bool:
    """By the gaps between the market values and the prices with accrued interest; or else by what is said of them."""
    lists_accrued, said = bool(match(table.source, table.headings, ACCRUED)), options.prices
    heading = re.search("clean|dirty", words(column.heading))
    if not np.isnan(gaps).all():
        is_clean = bool(np.nansum(abs(gaps + accrued)) < np.nansum(abs(gaps)))
        is_doubtful = is_clean and not (lists_accrued or said or heading or table.find(CLEAN_PRICE) is not None)
    else:
        said = "clean" if heading and heading[0] == "clean" else "dirty" if heading else said
        is_clean, is_doubtful = said == "clean", lists_accrued and not said and bool(accrued.any())
    fact = "accrued interest is added to it" if is_clean else "it is taken to include accrued interest"
    column.note(fact)
    if is_doubtful:
        cure = table.source.at.add("prices: clean", "prices: dirty")
        column.warn(f"{fact}, which is {accrued.sum():,.2f} in all. To settle that: {cure}")
    return is_clean


def _compare(table: Table, column: Column, values: Vector, at_prices: Vector) -> None:
    gaps = abs(values / at_prices - 1)
    column.refuse(
        gaps > 0.5,
        "{} is far from the face amount times the price. Check their units and currency."
        + column.add("units: {face: UNIT, market_value: UNIT}"),
    )
    if len(rows := np.flatnonzero(gaps > WIDEST_GAP)):
        column.warn(
            f"it differs by over {WIDEST_GAP:.0%} from the face amount times the price, and is used all the same, for "
            f"{counted(len(rows), 'bond')}: {listing(map(table.sheet.line, table.rows[rows]), 4)}. Check them, or "
            "name one of the two columns under ignore."
        )


def _spreads(table: Table, is_unpriced: Mask, kinds: Kinds, margins_index: int | None) -> Vector:
    """A column of spreads that gives the floating rows' margins still gives the fixed rows' spreads."""
    spreads = np.full(len(table.rows), np.nan)
    index = table.find(SPREAD) if is_unpriced.any() else None
    if index is None and margins_index is not None and SPREAD.closeness(table.headings[margins_index]):
        index = margins_index
    if index is not None:
        column = table.column(index, SPREAD.name)
        is_margin = kinds.are(Instrument.FLOATING) & (index == margins_index)
        rows = np.flatnonzero(is_unpriced & ~is_margin & ~is_missing(column.cells))
        spreads[rows] = read_small_rates(table, column.take(rows))
        column.refuse(
            (spreads < -0.03) | (spreads > 0.5),
            "{} is not a credible spread, from -3% to 50%. Write it with % or bp or, if it is right, give a price.",
        )
    return spreads
