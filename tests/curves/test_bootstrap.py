import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.curves.gilts import GILTS
from tests.curves.support import RATES, table
from tests.support import real, value

EXACT_FITS = [
    {"method": "bootstrap", "interpolation": name} for name in ("log_linear", "cubic_spline", "monotone_convex")
]
EXACT_FITS.append({"method": "smith_wilson", "ultimate_forward_rate": 0.033})


@given(st.sampled_from(EXACT_FITS), st.sampled_from(["zero", "forward", "par", "swap"]), st.integers(0, 999))
def test_every_exact_method_reprices_its_quotes(fit, kind, seed):
    rates = RATES + np.random.default_rng(seed).normal(0, 0.0005, len(RATES)).cumsum()
    quotes = value(
        curve=table(rates=rates, quotes=kind, compounding="semiannual", fit=fit, units="decimal")
    ).results.quotes
    assert quotes["fitted"].tolist() == pytest.approx(rates, abs=1e-10)


@pytest.mark.parametrize("fit", EXACT_FITS[:3], ids=lambda fit: fit["interpolation"])
def test_exact_methods_reprice_every_gilt(fit):
    curve = GILTS | {"file": real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv"), "fit": fit}
    assert abs(value(valuation_date="2023-12-01", curve=curve).results.quotes["residual"]).max() < 1e-10
