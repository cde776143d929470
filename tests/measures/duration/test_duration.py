from math import exp

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from tests.measures.duration.support import FLOWS
from tests.measures.solvency.support import CASH, adjusted
from tests.support import flat, payments, value


@given(st.dictionaries(st.floats(0.1, 40), st.floats(1, 100), min_size=1, max_size=5), st.floats(-0.01, 0.1))
def test_identities(flows, rate):
    figures = value(curve=flat(rate), liabilities=payments(flows), measures={"duration": {"order": 20}})
    times, amounts = np.array(list(flows.items())).T

    def worth(force):
        return amounts @ np.exp(-force * times)

    for method in "taylor", "revaluation":
        assert figures("value_change", method, scenario="up_100bp") == pytest.approx(worth(rate + 0.01) - worth(rate))
    annual = [worth(np.log(np.exp(rate) + nudge)) for nudge in (-1e-6, 1e-6)]
    assert figures("modified_duration") == pytest.approx((annual[0] - annual[1]) / 2e-6 / worth(rate), rel=1e-5)
    keys = figures.results.summary.query("measure == 'key_rate_duration' and segment == 'total'")
    assert keys["value"].sum() == pytest.approx(figures("macaulay_duration"))
    immune = figures("time_of_immunity", scenario="up_100bp")
    assert worth(rate + 0.01) * np.exp(0.01 * immune) == pytest.approx(worth(rate))
    assert figures("discount", "investment_income") == pytest.approx(amounts.sum() - worth(rate), abs=1e-9)


def test_total_return_on_a_flat_curve_is_the_rate():
    figures = value(liabilities=payments(FLOWS), measures=["duration"])
    assert figures("total_return") == pytest.approx(np.expm1(0.03))
    assert figures("total_return", "yield") == pytest.approx(20 / figures("central_estimate", "risk_free"))


def test_payments_spread_evenly():
    figures = value(liabilities=[payments({3: 100})[0] | {"spread_over": 2}], measures=["duration"])
    moments = [integrate.quad(lambda t, n=n: 50 * t**n * np.exp(-0.03 * t), 1, 3)[0] for n in range(3)]
    assert figures("central_estimate", "risk_free") == pytest.approx(moments[0], rel=1e-12)
    assert figures("convexity") == pytest.approx(moments[2] / moments[0], rel=1e-10)


def test_redington_and_a_surplus_that_is_not_positive():
    owed = 1000 * np.exp(-0.24)
    runs = {name: {"assets": {"market_value": share * owed}} for name, share in (("level", 1), ("short", 0.5))}
    figures = value(assets={"market_value": 1.25 * owed, "bonds": {"duration": 8}}, measures=["duration"], runs=runs)
    assert figures("required_duration", "surplus_amount", segment="assets") == pytest.approx(6.4)
    assert figures("immunised", "surplus_ratio", segment="surplus") == 1
    assert "+1.60 years" in figures.row("immunised", "surplus_amount", segment="surplus")["note"]
    for run, money in ("level", 0), ("short", -4 * owed):
        assert figures("effective_duration", segment="surplus", run=run) is None
        assert figures("money_duration", segment="surplus", run=run) == pytest.approx(money, abs=1e-9)


def test_durations_under_the_volatility_adjustment_are_of_the_payments_as_they_will_be_made():
    found, worth = adjusted(assets=CASH, measures={"duration": {"shifts": [0.01]}}), 1000 / 1.022**8
    assert found("discount") == pytest.approx(1000 - worth)
    assert found("balance_sheet", "gross_assets") == pytest.approx(1000)
    assert found("modified_duration") == pytest.approx(8 / 1.022)
    assert found("total_return") == pytest.approx(0.022)
    assert found("value_change", "revaluation", scenario="up_100bp") == pytest.approx(worth * (exp(-0.08) - 1))
