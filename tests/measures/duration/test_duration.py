import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

import alm_cli
from tests.support import Figures, flat, payments, spec, value

FLOWS = {1: 20, 4: 30, 9: 50}
BONDS = [{"coupon": 0.04, "maturity": term, "frequency": 2} for term in (0.5, 1, 2, 3, 5, 7, 10, 15)]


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


@pytest.mark.parametrize(
    ("method", "setting", "measure", "rows"),
    [
        ("moments", {"moments": 3}, "duration_moment", 3),
        ("key_rates", {"key_rates": [1, 5, 10]}, "key_rate_duration", 3),
        ("horizon", {"cash_flow_years": 4}, "effective_duration", 1),
    ],
)
def test_matching_gives_holdings_that_a_spec_can_use(method, setting, measure, rows):
    alm_cli.run(spec(liabilities=payments(FLOWS), measures={"matching": {"bonds": BONDS} | setting}), output="out")
    holdings = {"file": "out/holdings.csv", "where": {"method": method}}
    measures = {"duration": {"order": 3, "key_rates": [1, 5, 10]}}
    figures = Figures(
        alm_cli.run(spec(liabilities=payments(FLOWS), assets={"bonds": {"holdings": holdings}}, measures=measures))
    )
    found = figures.results.summary.query("measure == @measure")
    assets, owed = (found[found["segment"] == segment]["value"].tolist() for segment in ("assets", "total"))
    assert len(assets) == rows
    assert assets == pytest.approx(owed)
    assert figures("market_value", segment="surplus") == pytest.approx(0, abs=1e-7)
    if method == "horizon":
        income = figures.results["cash_flows"].query("segment == 'assets'")
        assert all(income["amount"][income["time"] <= time].sum() > due - 1e-7 for time, due in ((1, 20), (4, 50)))


@pytest.mark.parametrize(("flows", "condition"), [({30: 1}, "the duration"), ({6: 1}, "duration moment 2")])
def test_the_condition_that_cannot_be_met_is_named(flows, condition):
    figures = value(liabilities=payments(flows), measures={"matching": {"bonds": BONDS, "moments": 3}})
    assert figures("matching_cost", "moments") is None
    assert f"matches {condition}." in figures.row("matching_cost", "moments")["note"]


def test_appraisal_against_quadrature():
    terms = {"discount_rate": 0.1, "asset_return": 0.04, "opportunity_cost": 0.02, "restricted_surplus": 0.5}
    book = payments(FLOWS) + payments({2: -10}, "premiums")
    figures = value(liabilities=book, assets={"market_value": 130}, measures={"appraisal": terms})
    unpaid = integrate.quad(lambda t: sum(a for due, a in FLOWS.items() if due > t) / 1.1**t, 0, 9, points=[1, 4])[0]
    assert figures("appraisal_value", "cash_flow") == pytest.approx(
        130 + 10 / 1.21 - sum(a / 1.1**t for t, a in FLOWS.items())
    )
    assert figures("appraisal_value", "income") == pytest.approx(
        30 + 10 / 1.21 + (np.log(1.04) - np.log(1.02) / 2) * unpaid
    )
    assert figures("appraisal_difference", "unexplained") == pytest.approx(0, abs=1e-10)
