from math import exp, sqrt

import pytest
from scipy.integrate import quad
from scipy.stats import norm

from tests.scenarios.indexed_specs import INFLATION, indexed
from tests.support import CIR, HULL_WHITE, flat, value


def annuity(speed, term):
    return (1 - exp(-speed * term)) / speed


@pytest.mark.parametrize("correlation", [0, 0.6])
def test_an_indexed_payment_against_cash_is_lognormal(correlation):
    """Its value is a martingale, discounted, so the variance alone gives each quantile."""
    model = {"rates": HULL_WHITE, "inflation": INFLATION, "correlations": {"rates": {"inflation": correlation}}}
    sections = {"inflation": 0.025, "liabilities": indexed({20: 100}), "model": model}
    measures = {"target_capital": {"methods": "var"}, "pad": {"levels": 0.9}}
    figures = value(**sections, simulation={"paths": 6000, "steps_per_year": 1}, measures=measures)

    def quantile(years, level):
        def squared(time):
            prices, rates = 0.01 * annuity(0.2, 20 - time), 0.01 * annuity(0.1, 20 - time)
            return prices**2 + rates**2 - 2 * correlation * prices * rates

        variance = quad(squared, 0, years)[0]
        return 100 * 1.025**20 * exp(-0.6) * exp(norm.ppf(level) * sqrt(variance) - variance / 2)

    figures.assert_near(quantile(1, 0.995), "target_capital", "var", 0.995)
    figures.assert_near(quantile(20, 0.9), "required_assets", "total", 0.9)


def test_the_drift_under_cir_is_near_enough_to_pass_the_martingale_test():
    model = {"rates": CIR, "inflation": INFLATION, "correlations": {"rates": {"inflation": 0.9}}}
    sections = {"inflation": 0.02, "liabilities": indexed({20: 100}), "model": model, "curve": flat(0.06)}
    results = value(**sections, simulation={"paths": 6000, "steps_per_year": 1}, measures=["pad"]).results
    last = results.diagnostics.query("subject == 'inflation'").iloc[-1]
    assert abs(last["value"] - 1) < 4 * last["std_error"] < 0.02  # With no drift it would be 0.96.
