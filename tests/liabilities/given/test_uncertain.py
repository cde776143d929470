"""Cash flows with a coefficient of variation, and simulations of your own."""

import numpy as np
import pytest
from scipy import stats

from tests.support import flat, payments, value, write


def test_a_coefficient_of_variation_is_a_lognormal_factor():
    figures = value(
        liabilities=[payments({1: 400, 8: 600})[0] | {"coefficient_of_variation": "20%"}],
        simulation={"paths": 20_000, "steps_per_year": 1},
        measures={"pad": {"levels": 0.95}, "cost_of_mismatch": {"levels": 0.95, "methods": "moments"}},
    )
    central = figures("central_estimate", "risk_free")
    margin = central * (stats.lognorm(np.sqrt(np.log(1.04))).ppf(0.95) / np.sqrt(1.04) - 1)
    figures.assert_near(margin, "pad", "liability", 0.95)
    assert figures("cost_of_mismatch", "moments", 0.95) == pytest.approx(margin)
    assert figures("pad", "investment", 0.95) == pytest.approx(0, abs=1e-9)


def test_the_users_own_vectors_long_or_wide():
    wide = "simulation,1,2\n" + "".join(f"{n},{n},{2 * n}\n" for n in range(1, 11))
    long = "trial,time,amount\n" + "".join(f"{n},{t},{t * n}\n" for n in range(1, 11) for t in (1, 2))
    for content in wide, long:
        figures = value(
            curve=flat(0),
            liabilities=[{"simulated_cash_flows": write("v.csv", content)}],
            simulation={"paths": 4000},
            measures={"pad": {"levels": 0.75}, "cost_of_mismatch": {"methods": "moments"}},
        )
        assert (figures("central_estimate", "risk_free"), figures("required_assets", "total", 0.75)) == (16.5, 24)
        assert figures("present_value_standard_deviation", "moments") == pytest.approx(3 * np.std(range(1, 11)))
