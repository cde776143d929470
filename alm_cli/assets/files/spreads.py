"""The column of credit spreads, and the unit of any column of spreads or margins."""

import re

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.rows import is_from_file
from alm_cli.curves.files.bonds import COUPON
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.rates import LARGEST_PLAIN_RATE, read_rates
from alm_cli.loaders.stated_units import RATE_UNITS, stated_unit
from alm_cli.loaders.table import Table

SPREAD = Field("spread", r"(z|credit|option adjusted) spread|oas")
_LEAST_SPREAD = -0.03
_WIDEST_SPREAD = 0.5
_LARGEST_BARE_MEDIAN = 0.05
"""A file's spreads that have no unit, and whose median is above this, may be in percent."""


def read_spreads(table: Table, is_unpriced: Mask, kinds: Kinds, margins_index: int | None) -> Vector:
    """The credit spread of each bond that has no price, or NaN.

    A column of spreads that gives the floating rows' margins still gives the fixed rows' spreads.
    """
    spreads = np.full(len(table.rows), np.nan)
    index = table.find(SPREAD) if is_unpriced.any() else None
    if index is None and margins_index is not None and SPREAD.closeness(table.headings[margins_index]):
        index = margins_index
    if index is None:
        return spreads

    column = table.column(index, SPREAD.name)
    has_spread = is_unpriced & ~is_missing(column.cells)
    if index == margins_index:
        has_spread &= ~kinds.are(Instrument.FLOATING)
    rows = np.flatnonzero(has_spread)
    spreads[rows] = read_small_rates(table, column.take(rows))
    column.refuse(
        (spreads < _LEAST_SPREAD) | (spreads > _WIDEST_SPREAD),
        "{} is not a credible spread, from -3% to 50%. Write it with % or bp or, if it is right, give a price.",
    )
    return spreads


def read_small_rates(table: Table, column: Column) -> Vector:
    """A column of margins or spreads, as decimals.

    They are small, so a bare 0.15 in a file is far likelier to be in percent than an interest rate would be.
    """
    numbers = read_numbers(column, small=True)
    if not numbers.has_unit.any() and _is_in_percent_like_the_coupons(table, column):
        return read_rates(column, "percent")

    unit = stated_unit(column, RATE_UNITS)
    if not (unit or re.search(r"(?i)%|\b(bps?|basis|pct|per ?cent)", column.hint)):
        is_large = ~numbers.has_unit & (abs(numbers.values) > LARGEST_PLAIN_RATE)
        cure = _offer_units(column, "basis_points", "percent")
        column.refuse(is_large, "{} may be in basis points or in percent." + cure)

    rates = read_rates(column)
    if is_from_file(table) and not unit:
        is_bare = (rates == numbers.values) & ~numbers.has_unit & (rates != 0)
        if is_bare.any() and np.median(abs(rates[is_bare])) > _LARGEST_BARE_MEDIAN:
            column.refuse(is_bare, "{} may be in percent." + _offer_units(column, "percent", "decimal"))
    return rates


def _offer_units(column: Column, *units: str) -> str:
    return column.cure_by_adding(*(f"units: {{{column.name}: {unit}}}" for unit in units))


def _is_in_percent_like_the_coupons(table: Table, column: Column) -> bool:
    """Whether the coupons show that this file means it when a heading has a percent sign."""
    coupons = table.optional_column(COUPON)
    if not (coupons and "%" in coupons.hint and "%" in column.hint):
        return False
    numbers = read_numbers(coupons, small=True, blank=is_missing(coupons.cells))
    return bool((numbers.values[~numbers.has_unit] > LARGEST_PLAIN_RATE).any())
