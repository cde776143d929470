import numpy as np
import pytest
import QuantLib as ql

from tests.curves.support import TODAY, fitted, table


def test_convergence_to_an_ultimate_forward_rate_agrees_with_quantlib():
    chosen = {
        "method": "ultimate_forward_rate",
        "ultimate_forward_rate": 0.033,
        "first_smoothing_point": 20,
        "alpha": 0.11,
    }
    found = fitted(table(rates=np.full(10, 0.02), extrapolation=chosen | {"last_liquid_forward_rate": 0.025}))
    market = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0.02, ql.Actual365Fixed()))
    rates = ql.makeQuoteHandle(0.025), ql.makeQuoteHandle(np.log(1.033))
    theirs = ql.UltimateForwardTermStructure(market, *rates, ql.Period(7300, ql.Days), 0.11)
    times = np.array([5.0, 20, 25, 60, 150])
    assert found.curve.discount(times) == pytest.approx([theirs.discount(t) for t in times], rel=1e-10)
    weighted = fitted(table(extrapolation=chosen | {"weights": {20: 0.4, 30: 0.6}}))
    expected = 0.4 * (0.028 * 20 - 0.027 * 15) / 5 + 0.6 * (0.027 * 30 - 0.028 * 20) / 10
    assert (weighted.parameters["last_liquid_forward_rate"], weighted.extrapolated_from) == pytest.approx(
        (expected, 20)
    )
