"""The margin over the short rate, on a floating-rate note or a swap's floating leg."""

from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.assets.files.amounts import has_figure
from alm_cli.assets.files.instruments import Instrument
from alm_cli.assets.files.kinds import Kinds
from alm_cli.assets.files.rows import is_from_file
from alm_cli.assets.files.spreads import read_small_rates
from alm_cli.curves.files.bonds import MATURITY
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml

MARGIN = Field("margin", r"(quoted|floating|floater|coupon|reset|index) (margin|spread)")
_BARE_SPREAD = Field("spread")
_WIDEST_MARGIN = 0.15


class Margins(NamedTuple):
    """Each row's margin, as a decimal that is 0 where there is none, and the place of the column that gave them."""

    rates: Vector
    column_index: int | None


def read_margins(table: Table, kinds: Kinds) -> Margins:
    """The margins of the floating rows. A floating-rate note must have one, and a swap may."""
    is_floating = kinds.are(Instrument.FLOATING, Instrument.SWAP)
    rates = np.full(len(table.rows), np.nan)
    index = _find_margins(table, is_floating) if is_floating.any() else None
    if index is not None:
        column = table.column(index, MARGIN.name)
        rows = np.flatnonzero(is_floating & ~is_missing(column.cells))
        rates[rows] = read_small_rates(table, column.take(rows))
        complaint = "{} is not a credible margin. Write it with % or bp or, if it has no sign, give its unit."
        column.refuse(abs(rates) > _WIDEST_MARGIN, complaint + column.cure_by_adding("units: {margin: basis_points}"))

    table.required_column(MATURITY).refuse(
        kinds.are(Instrument.FLOATING) & np.isnan(rates),
        "this floating-rate note has no margin over the short rate. Give it in a column margin, or map its column "
        "under columns. Only if it has none:\n" + table.source.at.cure_by_adding("defaults: {margin: 0}"),
    )
    return Margins(np.nan_to_num(rates), index)


def _find_margins(table: Table, is_floating: Mask) -> int | None:
    """A column that is headed only Spread may be the margin or the credit spread, and is never taken in silence."""
    margin_index = table.find(MARGIN)
    spread_index = table.find(_BARE_SPREAD)
    if spread_index is None:
        return margin_index
    if margin_index is None:
        return _spreads_as_margins(table, spread_index, is_floating)
    if not table.cells(margin_index).is_filled.any():
        _warn_of_nil_default(table, spread_index, is_floating)
    return margin_index


def _spreads_as_margins(table: Table, index: int, is_floating: Mask) -> int | None:
    """The spreads are margins if the floating rows have them and the fixed ones do not. Otherwise that is asked."""
    has_spread = has_figure(table.cells(index))
    floats_with_spread = has_spread & is_floating
    if not floats_with_spread.any():
        return None
    column = table.column(index, MARGIN.name)
    if not is_from_file(table):
        column.refuse(floats_with_spread, "this row has a spread, but no margin over the short rate. Add its margin.")
    if is_floating.all() or (has_spread & ~is_floating).any():
        column.refuse(
            floats_with_spread,
            "{} could be this row's margin over the short rate, or its credit spread. If it is the credit spread, give "
            "the margin in a column margin. If it is the margin:" + column.cure_by_adding(_mapping_to_margin(column)),
        )
    column.note("only floating rows have it, so it is their margin")
    return index


def _mapping_to_margin(column: Column) -> str:
    return f"columns: {{margin: {as_yaml(column.heading)}}}"


def _warn_of_nil_default(table: Table, spread_index: int, is_floating: Mask) -> None:
    """A default margin of 0 may hide margins that are in the column of spreads."""
    defaults = table.source.options.defaults or {}
    if defaults.get(MARGIN.name) not in (0, "0", "0%"):
        return
    if (has_figure(table.cells(spread_index)) & is_floating).any():
        column = table.column(spread_index, _BARE_SPREAD.name)
        column.warn(
            "floating rows are given no margin, and this column is taken as their credit spread. If it is their "
            f"margin, remove the default. {table.source.at.cure_by_adding(_mapping_to_margin(column))}"
        )
