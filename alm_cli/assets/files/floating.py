"""The margin over the short rate, on a floating-rate note or a swap's floating leg."""

import re
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.labels import Instrument
from alm_cli.assets.files.options import has_prices
from alm_cli.curves.files.bonds import COUPON, MATURITY
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field, as_yaml
from alm_cli.loaders.numbers import is_missing, read_numbers
from alm_cli.loaders.table import Table
from alm_cli.loaders.units import LARGEST_PLAIN_RATE, RATE_UNITS, read_rates, stated_unit

MARGIN = Field("margin", r"(quoted|floating|floater|coupon|reset|index) (margin|spread)")
_BARE_SPREAD = Field("spread")
_WIDEST_MARGIN = 0.15


class Margins(NamedTuple):
    rates: Vector
    column: int | None
    """The place of the column that they are from."""


def read_margins(table: Table, kinds: Kinds) -> Margins:
    """A column that is headed only Spread may be the margin or the credit spread, and is never taken in silence."""
    floats = kinds.are(Instrument.FLOATING, Instrument.SWAP)
    rates = np.full(len(table.rows), np.nan)
    index = table.find(MARGIN) if floats.any() else None
    if floats.any() and (spreads := table.find(_BARE_SPREAD)) is not None:
        if index is None:
            index = _spreads_as_margins(table, spreads, floats)
        elif not table.cells(index).filled.any():
            _warn_of_default(table, spreads, floats)
    if index is not None:
        column = table.column(index, MARGIN.name)
        rows = np.flatnonzero(floats & ~is_missing(column.cells))
        rates[rows] = read_small_rates(table, column.take(rows))
        complaint = "{} is not a credible margin. Write it with % or bp or, if it has no sign, give its unit."
        column.refuse(abs(rates) > _WIDEST_MARGIN, complaint + column.add("units: {margin: basis_points}"))
    table.required(MATURITY).refuse(
        kinds.are(Instrument.FLOATING) & np.isnan(rates),
        "this floating-rate note has no margin over the short rate. Give it in a column margin, or map its column "
        "under columns. Only if it has none:\n" + table.source.at.add("defaults: {margin: 0}"),
    )
    return Margins(np.nan_to_num(rates), index)


def _spreads_as_margins(table: Table, index: int, floats: Mask) -> int | None:
    """The spreads are margins if the floating rows have them and the fixed ones do not. Otherwise that is asked."""
    has_spread = has_prices(table.cells(index))
    if not (has_spread & floats).any():
        return None
    column = table.column(index, MARGIN.name)
    if table.source.options.rows is not None:
        column.refuse(has_spread & floats, "this row has a spread, but no margin over the short rate. Add its margin.")
    column.refuse(
        has_spread & floats & (floats.all() or bool((has_spread & ~floats).any())),
        "{} could be this row's margin over the short rate, or its credit spread. If it is the credit spread, give the "
        "margin in a column margin. If it is the margin:" + column.add(_mapping(column)),
    )
    column.note("only floating rows have it, so it is their margin")
    return index


def _mapping(column: Column) -> str:
    return f"columns: {{margin: {as_yaml(column.heading)}}}"


def _warn_of_default(table: Table, index: int, floats: Mask) -> None:
    default = (table.source.options.defaults or {}).get(MARGIN.name)
    if default in (0, "0", "0%") and (has_prices(table.cells(index)) & floats).any():
        column = table.column(index, _BARE_SPREAD.name)
        column.warn(
            "floating rows are given no margin, and this column is taken as their credit spread. If it is their "
            f"margin, remove the default. {table.source.at.add(_mapping(column))}"
        )


def read_small_rates(table: Table, column: Column) -> Vector:
    """Margins and spreads are small, so a bare 0.15 in a file is far likelier to be in percent than a rate is."""
    numbers = read_numbers(column, small=True)
    if not numbers.has_unit.any() and _is_in_percent_like_the_coupons(table, column):
        return read_rates(column, "percent")
    unit = stated_unit(column, RATE_UNITS)
    if not (unit or re.search(r"(?i)%|\b(bps?|basis|pct|per ?cent)", column.hint)):
        units = (f"units: {{{column.name}: {name}}}" for name in ("basis_points", "percent"))
        is_large = ~numbers.has_unit & (abs(numbers.values) > LARGEST_PLAIN_RATE)
        column.refuse(is_large, "{} may be in basis points or in percent." + column.add(*units))
    rates = read_rates(column)
    if column.source.options.rows is None and not unit:
        is_bare = (rates == numbers.values) & ~numbers.has_unit & (rates != 0)
        is_doubtful = is_bare.any() and np.median(abs(rates[is_bare])) > 0.05
        cure = column.add(*(f"units: {{{column.name}: {name}}}" for name in ("percent", "decimal")))
        column.refuse(is_bare & is_doubtful, "{} may be in percent." + cure)
    return rates


def _is_in_percent_like_the_coupons(table: Table, column: Column) -> bool:
    """Whether the coupons show that this file means it when a heading has a percent sign."""
    coupons = table.optional(COUPON)
    if not (coupons and "%" in coupons.hint and "%" in column.hint):
        return False
    numbers = read_numbers(coupons, small=True, blank=is_missing(coupons.cells))
    return bool((numbers.values[~numbers.has_unit] > LARGEST_PLAIN_RATE).any())
