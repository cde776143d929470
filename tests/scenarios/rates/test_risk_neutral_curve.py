import numpy as np
import pytest

from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from tests.support import CIR, VASICEK, value


@pytest.mark.parametrize("rates", [VASICEK, CIR])
def test_the_risk_neutral_mean_is_recovered_from_the_models_own_curve(rates):
    kind = CirCurve if rates is CIR else VasicekCurve
    terms = np.arange(1.0, 21)
    factors = kind(0.3, 0.045, rates["volatility"], 0.06).discount(terms)
    figures = value(
        curve=[{"term": t, "discount_factor": f} for t, f in zip(terms, factors, strict=True)], model={"rates": rates}
    )
    assert figures.results.manifest["assumed"]["base"]["model.rates.risk_neutral_mean"] == pytest.approx(0.045)
