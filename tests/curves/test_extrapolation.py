import numpy as np
import pytest

from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from tests.curves.support import TERMS, fitted, table


@pytest.mark.parametrize(
    ("method", "model"), [("vasicek", VasicekCurve(0.15, 0.05, 0.015, 0.01)), ("cir", CirCurve(0.15, 0.05, 0.07, 0.01))]
)
def test_a_fitted_short_rate_model_carries_on_its_own_curve(method, model):
    far = np.array([40.0, 100])
    found = fitted(table(rates=model.zero_rate(TERMS), extrapolation=method))
    assert found.curve.zero_rate(far) == pytest.approx(model.zero_rate(far), abs=1e-7)


def test_a_fitted_formula_is_carried_beyond_the_quotes_only_on_request():
    default, own = (fitted(table(fit="nelson_siegel", extrapolation=how)).curve for how in (None, "fitted"))
    assert default.forward_intensity(90) == pytest.approx(own.forward_intensity(30), abs=1e-8)
    assert abs(own.forward_intensity(90) - own.forward_intensity(30)) > 1e-5
