import numpy as np
import pytest
import QuantLib as ql

from tests.curves.support import RATES, TERMS, TODAY, fitted, table

EXACT_FITS = [
    {"method": "bootstrap", "interpolation": name} for name in ("log_linear", "cubic_spline", "monotone_convex")
]
EXACT_FITS.append({"method": "smith_wilson", "ultimate_forward_rate": 0.033})


def test_the_cubic_spline_agrees_with_quantlib():
    dates = [TODAY + 365 * int(term) for term in (0, *TERMS[1:])]
    theirs = ql.NaturalLogCubicDiscountCurve(dates, [1, *np.exp(-RATES * TERMS)[1:]], ql.Actual365Fixed())
    times = np.linspace(0.1, 30, 50)
    ours = fitted(table(TERMS[1:], RATES[1:], fit=EXACT_FITS[1])).curve
    assert ours.discount(times) == pytest.approx([theirs.discount(t) for t in times], rel=1e-12)
