"""The columns of holdings that say what each is worth: prices, market values, spreads and book values."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import MARKET_VALUE, fill_missing, has_figure, read_optional_amounts
from alm_cli.assets.files.index_ratios import INDEX_RATIO, INDEXED_FACE, UPLIFT, read_index_ratios
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.market_values import BOOK_VALUE, are_values_clean, compare_with_prices, conversion_rates
from alm_cli.assets.files.rows import lines_of
from alm_cli.assets.files.schedules import HoldingSchedule
from alm_cli.assets.files.spreads import SPREAD, read_spreads
from alm_cli.assets.files.table_keys import HoldingsTable
from alm_cli.curves.files.bond_prices import CLEAN_PRICE, DIRTY_PRICE, PRICE
from alm_cli.curves.files.bonds import YIELDS
from alm_cli.loaders.cells import first_row
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml

_PRICE_FIELDS = (PRICE, CLEAN_PRICE, DIRTY_PRICE, MARKET_VALUE)
VALUE_FIELDS = (*_PRICE_FIELDS, SPREAD, INDEX_RATIO, UPLIFT, INDEXED_FACE, BOOK_VALUE)
_IMPLIED_BY_PRICE = Field(
    "", rf"{YIELDS}|notional( value)?|(.* )?(price|spread|oas)|(.* )?(market|clean|dirty) value( .*)?"
)
"""Figures that follow from the price."""
_LEAST_PRICE = 0.03
"""The least credible price, for 1 of face value. A lower one was probably not written per 100."""
_TINY = 1e-100


class Values(NamedTuple):
    """What each row is worth, in its own currency. A figure is NaN where the table gives none."""

    index_ratios: Vector
    dirty_values: Vector
    """The market value if there is one, or else the value at the price. Both include fixed accrued interest."""
    values_at_prices: Vector
    spreads: Vector
    book_values: Vector
    is_clean: Mask
    """Whether the accrued interest in each value was added here, and is not the file's."""


def priced_rows(table: Table) -> Mask:
    """Whether each row has a price or a market value."""
    has_price = np.zeros(len(table.rows), bool)
    for field in _PRICE_FIELDS:
        for index in matching_columns(table.source, table.headings, field):
            has_price |= has_figure(table.apply_codes_and_defaults(table.cells(index), field.name))
    return has_price


def read_values(
    table: Table,
    keys: HoldingsTable,
    faces: Vector,
    schedules: Sequence[HoldingSchedule],
    kinds: Kinds,
    exchange_rates: Vector,
    margins_index: int | None,
) -> Values:
    """What each row is worth. A market value comes before a price, and a price before a spread.

    `exchange_rates` is NaN for the rows in the spec's currency. An index-linked bond's clean price is real, and its
    dirty price is in money, so

        value at price = face x dirty price, or else face x index ratio x (clean price + accrued interest).
    """
    is_bond = ~kinds.is_derivative
    accrued = np.array([schedule.accrued for schedule in schedules])
    clean_prices, dirty_prices = _read_clean_and_dirty_prices(table, keys, is_bond)
    market_values = read_optional_amounts(table, MARKET_VALUE)
    book_values = read_optional_amounts(table, BOOK_VALUE)

    is_held_at_home = np.isnan(exchange_rates) & (faces > 0)
    values_per_face = np.where(is_held_at_home, market_values / np.maximum(faces, _TINY), np.nan)
    implied_ratios = fill_missing(dirty_prices, values_per_face) / (clean_prices + accrued)
    index_ratios = read_index_ratios(table, kinds, faces, implied_ratios)
    indexed_faces = faces * np.nan_to_num(index_ratios, nan=1)

    # A dirty price below the clean one is ex-dividend, and the holder is still paid that coupon.
    prefers_clean_price = (dirty_prices < clean_prices) | (kinds.is_indexed & ~np.isnan(clean_prices))
    dirty_prices = np.where(prefers_clean_price, np.nan, dirty_prices)
    values_at_prices = fill_missing(faces * dirty_prices, indexed_faces * (clean_prices + accrued))

    rates = conversion_rates(
        table, keys, exchange_rates, market_values=market_values, book_values=book_values, at_prices=values_at_prices
    )
    market_values = market_values / rates
    book_values = book_values / rates

    is_clean = np.isnan(market_values) & np.isnan(dirty_prices) & ~np.isnan(clean_prices)
    if not np.isnan(market_values).all():
        column = table.required_column(MARKET_VALUE)
        complaint = "{} is negative, and short positions are not modelled. Correct the cell."
        column.refuse(is_bond & (market_values < 0), complaint)
        accrued_amounts = indexed_faces * accrued
        gaps = market_values - values_at_prices
        if are_values_clean(table, column, keys, gaps=gaps[is_bond], accrued=accrued_amounts[is_bond]):
            market_values = market_values + np.where(is_bond, accrued_amounts, 0)
            is_clean |= ~np.isnan(market_values)
        lacks_floating_interest = np.array([schedule.years_floated > 0 for schedule in schedules])
        comparable_values = np.where(is_bond & ~lacks_floating_interest, market_values, np.nan)
        compare_with_prices(table, column, market_values=comparable_values, at_prices=values_at_prices)

    dirty_values = fill_missing(market_values, values_at_prices)
    has_no_value = np.isnan(dirty_values)
    spreads = read_spreads(table, has_no_value & is_bond, kinds, margins_index)
    is_unpriced = has_no_value & np.isnan(spreads)
    _warn_of_zero_prices(table, is_unpriced & is_bond & (faces > 0))
    _warn_of_unused_derivative_prices(table, has_no_value & ~is_bond & (faces > 0))
    if not is_unpriced.all():
        table.mark_accounted_for(
            index for index in table.unused_columns() if _IMPLIED_BY_PRICE.closeness(table.headings[index])
        )
    return Values(index_ratios, dirty_values, values_at_prices, spreads, book_values, is_clean)


def _read_clean_and_dirty_prices(table: Table, keys: HoldingsTable, is_bond: Mask) -> tuple[Vector, Vector]:
    """A column that is headed only Price is clean, unless the spec says that it is dirty."""
    unlabelled = _read_prices(table, PRICE, is_bond)
    clean = _read_prices(table, CLEAN_PRICE, is_bond)
    dirty = _read_prices(table, DIRTY_PRICE, is_bond)
    if keys.prices == "dirty":
        return clean, fill_missing(dirty, unlabelled)
    return fill_missing(clean, unlabelled), dirty


def _read_prices(table: Table, field: Field, is_bond: Mask) -> Vector:
    """Each bond's price for 1 of face value, or NaN. A price of 0 means that there is none."""
    prices = np.full(len(table.rows), np.nan)
    column = table.optional_column(field)
    if not column:
        return prices
    rows = np.flatnonzero(has_figure(column.cells) & is_bond)
    if len(rows):
        priced = column.take(rows)
        numbers = read_numbers(priced, small=True)
        prices[rows] = numbers.values / np.where(numbers.has_unit, 1, 100)
        priced.refuse(~(prices[rows] > _LEAST_PRICE), "{} is not a price per 100 of face value. Correct the cell.")
    return prices


def _price_columns(table: Table) -> Iterator[Column]:
    """The table's columns of market values and prices, in order of precedence."""
    for field in (MARKET_VALUE, DIRTY_PRICE, CLEAN_PRICE, PRICE):
        column = table.optional_column(field)
        if column:
            yield column


def _warn_of_zero_prices(table: Table, is_unpriced: Mask) -> None:
    """Warns, once, that a 0 has been taken as no price. It could also mean that the bond is written off."""
    for column in _price_columns(table):
        is_zero = is_unpriced & ~is_missing(column.cells)
        if is_zero.any():
            lines = lines_of(table, is_zero)
            cell = as_yaml(column.cells[first_row(is_zero)])
            cure = table.source.at.cure_by_adding(f"exclude: {{{as_yaml(column.heading)}: {cell}}}")
            column.warn(
                f"0 is taken to mean that there is no price, and a value is found for {lines}. If written off: {cure}"
            )
            return


def _warn_of_unused_derivative_prices(table: Table, has_no_value: Mask) -> None:
    """A derivative is held at its value on the curve, whatever price or nil value its row has."""
    for column in _price_columns(table):
        is_stated = ~is_missing(column.cells) if column.name == MARKET_VALUE.name else has_figure(column.cells)
        is_unused = has_no_value & is_stated
        if is_unused.any():
            column.warn(
                f"this is not used for the derivative on {lines_of(table, is_unused)}, which "
                "is held at its value on the curve. Give it a market_value or, if it is settled daily, one of 0.01."
            )
            return
