"""What a table's market values mean: which currency they are in, and whether they include accrued interest."""

import re

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import MARKET_VALUE, WIDEST_GAP
from alm_cli.assets.files.rows import is_from_file, lines_of
from alm_cli.assets.files.table_keys import HoldingsTable
from alm_cli.curves.files.bond_prices import ACCRUED, CLEAN_PRICE
from alm_cli.errors import InputError, counted
from alm_cli.loaders.column import Column
from alm_cli.loaders.currency_codes import currencies_in
from alm_cli.loaders.headings import Field
from alm_cli.loaders.matching import matching_columns
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import words

BOOK_VALUE = Field("book_value", r"amorti[sz]ed cost|carrying (value|amount)|(statement|statutory) value|buchwert")
_INCREDIBLE_GAP = 0.5
"""The relative gap between a market value and face x price, above which the two cannot be in the same units."""


def conversion_rates(
    table: Table,
    keys: HoldingsTable,
    exchange_rates: Vector,
    *,
    market_values: Vector,
    book_values: Vector,
    at_prices: Vector,
) -> Vector:
    """What each row's market and book values are divided by, to be in its own currency."""
    has_values = ~(np.isnan(market_values) & np.isnan(book_values))
    is_foreign = ~np.isnan(exchange_rates) & has_values
    log_gaps = np.log(abs(market_values / at_prices))
    if not is_foreign.any():
        return np.ones(len(exchange_rates))

    values_in = keys.values_in or _evident_currency(table, is_foreign, log_gaps, exchange_rates)
    if not values_in and is_from_file(table):
        raise InputError(
            f"{table.place}: nothing shows whether the foreign bonds' values have been converted.\n"
            + table.source.at.cure_by_adding("values_in: own_currency", "values_in: spec_currency")
        )
    values_in = values_in or "own_currency"
    table.source.reading.note(f"foreign bonds' values are in {values_in.replace('_', ' ')}")
    if values_in == "spec_currency":
        return np.nan_to_num(exchange_rates, nan=1)
    return np.ones(len(exchange_rates))


def _evident_currency(table: Table, is_foreign: Mask, log_gaps: Vector, exchange_rates: Vector) -> str | None:
    """The currency of foreign bonds' values, if the headings show it, or the gaps between values and prices do."""
    indices = [
        index for field in (MARKET_VALUE, BOOK_VALUE) for index in matching_columns(table.source, table.headings, field)
    ]
    headings = " ".join(table.headings[index] for index in indices)
    if currencies_in(headings):  # The table's account sees that it is the spec's.
        return "spec_currency"

    is_comparable = is_foreign & ~np.isnan(log_gaps)
    if not is_comparable.any():
        return None
    log_gaps = log_gaps[is_comparable]
    misfit_if_converted = abs(log_gaps - np.log(exchange_rates[is_comparable])).sum()
    misfit_if_unconverted = abs(log_gaps).sum()
    return "spec_currency" if misfit_if_converted < misfit_if_unconverted else "own_currency"


def are_values_clean(table: Table, column: Column, keys: HoldingsTable, *, gaps: Vector, accrued: Vector) -> bool:
    """Whether the market values leave out accrued interest. The reading notes the answer, and warns if it is in doubt.

    The `gaps` between the market values and the dirty values at the prices settle it, where there are any. Otherwise
    the heading does, or else the spec.
    """
    lists_accrued = bool(matching_columns(table.source, table.headings, ACCRUED))
    in_heading = re.search("clean|dirty", words(column.heading))
    stated_basis = in_heading[0] if in_heading else keys.prices
    if np.isnan(gaps).all():
        is_clean = stated_basis == "clean"
        is_doubtful = lists_accrued and not stated_basis and bool(accrued.any())
    else:
        misfit_if_clean = np.nansum(abs(gaps + accrued))
        misfit_if_dirty = np.nansum(abs(gaps))
        is_clean = bool(misfit_if_clean < misfit_if_dirty)
        is_doubtful = is_clean and not (lists_accrued or stated_basis) and table.find(CLEAN_PRICE) is None

    fact = "accrued interest is added to it" if is_clean else "it is taken to include accrued interest"
    column.note(fact)
    if is_doubtful:
        cure = table.source.at.cure_by_adding("prices: clean", "prices: dirty")
        column.warn(f"{fact}, which is {accrued.sum():,.2f} in all. To settle that: {cure}")
    return is_clean


def compare_with_prices(table: Table, column: Column, *, market_values: Vector, at_prices: Vector) -> None:
    """Refuses a market value that is far from its value at the price, and warns of one that is a little way off."""
    gaps = abs(market_values / at_prices - 1)
    column.refuse(
        gaps > _INCREDIBLE_GAP,
        "{} is far from the face amount times the price. Check their units and currency."
        + column.cure_by_adding("units: {face: UNIT, market_value: UNIT}"),
    )
    differs = gaps > WIDEST_GAP
    if differs.any():
        column.warn(
            f"it differs by over {WIDEST_GAP:.0%} from the face amount times the price, and is used all the same, for "
            f"{counted(int(differs.sum()), 'bond')}: {lines_of(table, differs)}. Check them, or "
            "name one of the two columns under ignore."
        )
