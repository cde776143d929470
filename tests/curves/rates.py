"""The zero rate that a curve's file gives at one term."""

import numpy as np

from tests.support import payments, value

ZERO = {"quotes": "zero", "compounding": "annual"}


def rate(term, curve, day="2025-12-31", compounding="annual"):
    factor = value(valuation_date=day, curve=curve, liabilities=payments({term: 1}))("central_estimate", "risk_free")
    return factor ** (-1 / term) - 1 if compounding == "annual" else -np.log(factor) / term
