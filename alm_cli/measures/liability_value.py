"""The value today of what the book pays on each path."""

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.simulation.projection import Batch


def liability_value(batch: Batch, outgo: Paths) -> Vector:
    """The present value of each path's outgo, at today's discount factors on the liabilities' basis.

    Other currencies have volatility adjustments of their own, which are allowed for on the expected payments.
    """
    projection = batch.projection
    sheet = projection.sheet
    discount_factors = sheet.basis.curve(sheet.market).discount(projection.grid.times)
    currency_correction: Vector | float = 0.0
    if sheet.basis.adjustments:
        currency_correction = projection.central_estimate - discount_factors @ projection.expected_outgo
    return np.asarray(discount_factors @ outgo + currency_correction)
