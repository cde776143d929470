from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate
from scipy.stats import norm

from alm_cli.measures.mismatch.accumulation import cfvm_values, equilibrium_value
from tests.support import HULL_WHITE, payments, refusal, value


def future_value(flows, rate, spread):
    surplus = flows[0]
    for flow in flows[1:]:
        surplus = surplus * np.exp(rate + spread * (surplus < 0)) + flow
    return surplus


@given(st.lists(st.floats(-50, 50), min_size=2, max_size=12), st.floats(-0.02, 0.1), st.floats(0, 0.1))
def test_present_values_meet_their_definitions(flows, rate, spread):
    growth, spreads = np.full((len(flows) - 1, 1), rate), np.full(len(flows) - 1, spread)
    (taken,) = equilibrium_value(np.array(flows)[:, None], growth, spreads)
    assert future_value([flows[0] - taken, *flows[1:]], rate, spread) == pytest.approx(0, abs=1e-9)
    # The paper adds one dollar to a book of millions. Exact fractions allow a far smaller part than that.
    tiny, exact = Fraction(1, 10**40), [Fraction(round(flow * 1024), 1024) for flow in flows]
    future, richer = (exact_future_value([exact[0] + extra, *exact[1:]], rate, spread) for extra in (0, tiny))
    assert np.ravel(cfvm_values(np.array(exact, float), growth, spreads)) == pytest.approx(
        [float(future), float(future * tiny / (richer - future))], abs=1e-9
    )


def exact_future_value(flows, rate, spread):
    surplus = flows[0]
    for flow in flows[1:]:
        surplus = surplus * Fraction(np.exp(rate + spread * (surplus < 0))) + flow
    return surplus


def test_the_four_scenarios_by_quadrature():
    assets = {"market_value": 1000, "mix": {"bonds": 0.6, "cash": 0.4}, "bonds": {"duration": 4.2}}
    figures = value(liabilities=payments({10: 1000}), assets=assets, measures={"cost_of_mismatch": {"methods": "cfvm"}})
    knots, present = [0, 0.5, 4.5, 5.5], {}
    shapes = {"base": (0, 0), "pop_up": (1, 1), "pop_down": (-1, -1), "up_down": (1, -1), "down_up": (-1, 1)}
    for name, (early, late) in shapes.items():
        shifts = 0.03 * np.array([0, early, early, late])

        def discount(time, shifts=shifts):
            return np.exp(-integrate.quad(lambda t: 0.03 + np.interp(t, knots, shifts), 0, time, points=knots)[0])

        present[name] = 400 + 600 * np.exp(0.03 * 4.2) * discount(4.2) - 1000 * discount(10)
        assert figures("present_value", "cfvm", scenario=name) == pytest.approx(present[name])
    assert figures("cost_of_mismatch", "cfvm") == pytest.approx(present["base"] - present["pop_down"])


def test_cash_against_one_payment_by_simulation():
    figures = value(
        model={"rates": HULL_WHITE},
        simulation={"paths": 40_000, "steps_per_year": 1},
        measures={"cost_of_mismatch": {"levels": 0.95, "shift": 0.01, "quantiles": 0.5}},
    )
    variance = integrate.quad(lambda t: (0.1 * (1 - np.exp(-0.1 * t))) ** 2, 0, 8)[0]
    central, sd = 1000 * np.exp(-0.24), np.sqrt(variance)
    figures.assert_near(central * np.expm1(sd * norm.ppf(0.95) - variance / 2), "cost_of_mismatch", "simulation", 0.95)
    figures.assert_near(-central * np.expm1(-variance / 2), "present_value_quantile", "simulation", 0.5)
    figures.assert_near(
        norm.sf((0.01 * 7.75 + variance / 2) / sd), "scenario_percentile", "simulation", scenario="pop_down"
    )


def test_scenarios_of_ones_own_stand_beside_the_four():
    rows = [
        {"scenario": "slump", "time": 2, "shift": "-5%"},
        {"scenario": "fixed", "time": 0, "rate": 0.01},
        {"scenario": "fixed", "time": 3, "rate": 0.04},
    ]
    linear = {"measures": {"cost_of_mismatch": {"scenarios": {"interpolation": "linear"}}}}
    figures = value(
        assets={"market_value": 0},
        measures={"cost_of_mismatch": {"scenarios": {"rows": rows}}},
        runs={"linear": linear},
    )
    assert figures("present_value", "cfvm", scenario="fixed") == pytest.approx(-1000 / 1.01**3 / 1.04**5)
    assert figures("cost_of_mismatch", "scenarios") == pytest.approx(1000 * np.exp(-0.24) * np.expm1(0.3))
    assert figures("cost_of_mismatch", "scenarios", run="linear") == pytest.approx(
        1000 * np.exp(-0.24) * np.expm1(0.35)
    )
    assert figures("cost_of_mismatch", "cfvm") == pytest.approx(1000 * np.exp(-0.24) * np.expm1(0.03 * 7.75))
    assert "row 2" in refusal(measures={"cost_of_mismatch": {"scenarios": [rows[1], rows[1]]}})
