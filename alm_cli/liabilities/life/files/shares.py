"""Columns of shares and probabilities, which may be in percent or per mille."""

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import Numbers
from alm_cli.loaders.units import PROBABILITY_UNITS


def shares_within(column: Column, numbers: Numbers, unit: str, most: float | Vector, what: str, cure: str) -> Vector:
    """The numbers as decimals from 0 to `most`. `cure` gives them a unit, and is offered only where one could help."""
    shares: Vector = np.where(numbers.has_unit, numbers.values, numbers.values / PROBABILITY_UNITS[unit])
    is_too_large: Mask = shares > most
    lacks_unit = ~numbers.has_unit & (unit == "decimal")
    column.refuse((shares < 0) | (is_too_large & ~lacks_unit), f"{{}} is not {what}. Correct the cell.")
    column.refuse(is_too_large, f"{{}} is not {what}. {cure}")
    return shares
