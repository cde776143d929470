"""Columns of amounts in which a row may have none, as the readers of holdings' values all meet them."""

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.loaders.amounts import amount_scale, read_amounts
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.headings import Field
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table

MARKET_VALUE = Field(
    "market_value", r"(market|fair|dirty|clean) val(ue)?|(clean|dirty) market value|mv|value|marktwert"
)
WIDEST_GAP = 0.02
"""The widest relative gap between two figures that should agree, such as a market value and face x price."""


def fill_missing(values: Vector, fallbacks: Vector) -> Vector:
    """The values, with the fallback wherever one is NaN."""
    return np.where(np.isnan(values), fallbacks, values)


def has_figure(cells: Cells) -> Mask:
    """Whether each cell has something other than 0, which custodians write for a figure that they do not have."""
    is_zero: Mask = (cells.number == 0) | cells.matching(r"^0([.,]0*)?$")
    return ~is_missing(cells) & ~is_zero


def read_optional_amounts(table: Table, field: Field) -> Vector:
    """A column of amounts, with NaN where a row has none or has 0."""
    amounts = np.full(len(table.rows), np.nan)
    column = table.optional_column(field)
    if not column:
        return amounts
    rows = np.flatnonzero(has_figure(column.cells))
    if len(rows):
        amounts[rows] = read_amounts(column.take(rows)) * amount_scale(column)
    return amounts
