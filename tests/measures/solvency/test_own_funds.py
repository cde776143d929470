"""Own funds, the risk margin and the solvency ratio, against direct sums."""

from math import exp

import pytest

from tests.measures.solvency.support import CASH, DOLLARS, FORMULA, MOTOR, adjusted, formula, zero
from tests.support import HULL_WHITE, payments, value


@pytest.mark.parametrize("regime", [2016, 2027])
def test_a_hedged_book_needs_no_capital_and_has_no_ratio(regime):
    found = value(
        **DOLLARS,
        liabilities=[payments({8: 1000})[0] | {"currency": "USD"}],
        assets={"bonds": {"holdings": [zero(1000, 8, currency="USD")]}, "strategy": "buy_and_hold"},
        model={"rates": HULL_WHITE, "currencies": {"USD": {"volatility": 0.1}}},
        simulation={"paths": 500},
        measures=formula(regime, ("simulation", FORMULA), segments={"claims": "none"}),
    )
    for method, level in ("simulation", 0.995), (FORMULA, None):
        assert found("capital_requirement", method, level) == pytest.approx(0, abs=1e-6)
        ratio = found.row("solvency_ratio", method, level)
        assert ratio["value"] is None and "no ratio" in ratio["note"]


@pytest.mark.parametrize(("regime", "cost", "taper"), [(2016, 0.06, 1), (2027, 0.0475, 0.96)])
def test_own_funds_are_the_assets_less_the_best_estimate_and_the_cost_of_each_years_scr(regime, cost, taper):
    figures = value(liabilities=payments({1: 600, 2: 400}), assets=CASH, measures=formula(regime, segments=MOTOR))
    v = exp(-0.03)
    reserves = 600 * v + 400 * v**2, 400 * v
    first, second = ((3 * 0.09 + 0.03) * reserve for reserve in reserves)
    margin = cost * (first * v + taper * second * v**2)
    assert figures("risk_margin", FORMULA) == pytest.approx(margin)
    assert figures("own_funds", FORMULA) == pytest.approx(2000 - reserves[0] - margin)


def test_the_volatility_adjustment_discounts_the_liabilities_and_not_the_assets_or_the_risk_margin():
    sections = {"assets": {"bonds": {"holdings": [zero(1500, 8)]}}, "measures": formula(segments=MOTOR)}
    found, basic = adjusted(**sections), adjusted(False, **sections)
    assert found("market_value", segment="assets") == pytest.approx(1500 / 1.02**8)
    assert found("central_estimate", "risk_free") == pytest.approx(1000 / 1.022**8)
    assert found("central_estimate", "asset_mix") == pytest.approx(1000 / 1.02**8)
    assert found("risk_margin", FORMULA) == pytest.approx(basic("risk_margin", FORMULA))
    assert found("own_funds", FORMULA) - basic("own_funds", FORMULA) == pytest.approx(1000 / 1.02**8 - 1000 / 1.022**8)
