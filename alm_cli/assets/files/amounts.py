"""What the readers of holdings' values share."""

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.assets.files.options import has_prices
from alm_cli.loaders.headings import Field
from alm_cli.loaders.table import Table
from alm_cli.loaders.units import amount_scale, read_amounts

MARKET_VALUE = Field(
    "market_value", r"(market|fair|dirty|clean) val(ue)?|(clean|dirty) market value|mv|value|marktwert"
)
WIDEST_GAP = 0.02
"""Between two figures that should agree, such as a market value and what the price makes it."""


def either(first: Vector, second: Vector) -> Vector:
    """The first, or the second where the first is NaN."""
    return np.where(np.isnan(first), second, first)


def stated_amounts(table: Table, field: Field) -> Vector:
    """A column of amounts, with NaN where a row has none or has 0."""
    amounts = np.full(len(table.rows), np.nan)
    if (column := table.optional(field)) and len(rows := np.flatnonzero(has_prices(column.cells))):
        amounts[rows] = read_amounts(column.take(rows)) * amount_scale(column)
    return amounts
