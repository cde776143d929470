"""Columns of shares and probabilities, which may be in percent or per mille."""

import numpy as np

from alm_cli.arrays import Mask, Vector
from alm_cli.loaders.column import Column
from alm_cli.loaders.numbers import Numbers
from alm_cli.loaders.stated_units import PROBABILITY_UNITS


def shares_within(
    column: Column, numbers: Numbers, *, unit: str, largest: float | Vector, description: str, unit_cure: str
) -> Vector:
    """A column's numbers as decimals, which must lie from 0 to `largest`.

    `description` completes the message "... is not". `unit_cure` says how to give the numbers a unit, and is offered
    only where one could help.
    """
    shares: Vector = np.where(numbers.has_unit, numbers.values, numbers.values / PROBABILITY_UNITS[unit])
    is_too_large: Mask = shares > largest
    lacks_unit = ~numbers.has_unit & (unit == "decimal")
    column.refuse((shares < 0) | (is_too_large & ~lacks_unit), f"{{}} is not {description}. Correct the cell.")
    column.refuse(is_too_large, f"{{}} is not {description}. {unit_cure}")
    return shares
