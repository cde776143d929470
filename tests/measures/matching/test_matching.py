import numpy as np
import pytest
from scipy.optimize import linprog

from tests.support import flat, payments, refusal, value

BONDS = [
    {"coupon": coupon, "maturity": maturity, "frequency": 1, "price": price}
    for coupon, maturity, price in [(0, 1, 98), (0.03, 2, 101), (0.08, 3, 115), (0.045, 4, 106)]
]
PROCEEDS = np.array([[1, 0, 0, 0], [0.03, 1.03, 0, 0], [0.08, 0.08, 1.08, 0], [0.045, 0.045, 0.045, 1.045]]).T
PRICES = np.array([0.98, 1.01, 1.15, 1.06])
CURVE = {"quotes": "bond_prices", "rows": BONDS}


def test_the_matching_portfolio_costs_the_central_estimate_and_flags_short_positions():
    figures = value(curve=CURVE, liabilities=payments({1: 400, 2: 300, 3: 20, 4: 900}), measures=["matching"])
    exact = figures.results.matching.query("method == 'exact'")
    assert exact["face"].tolist() == pytest.approx(np.linalg.solve(PROCEEDS, [400, 300, 20, 900]))
    assert exact["position"].tolist() == ["long", "long", "short", "long"]
    assert figures("matching_cost", "exact") == pytest.approx(figures("central_estimate", "risk_free"))
    assert "short positions in: 8% 3 years" in figures.row("matching_cost", "exact")["note"]


@pytest.mark.parametrize("rate", [0, 0.02])
def test_the_cheapest_cover_agrees_with_a_programme_in_cash_balances(rate):
    owed = np.array([400, 300, 20, 900, 0, 50])
    liabilities = payments(dict(enumerate(owed.tolist(), 1)))
    figures = value(curve=CURVE, liabilities=liabilities, measures={"matching": {"reinvestment_rate": rate}})
    balances = (1 + rate) * np.eye(6, 7) - np.eye(6, 7, 1)
    equations = np.hstack([np.vstack([PROCEEDS, np.zeros((2, 4))]), balances])
    assert figures("matching_cost", "long_only") == pytest.approx(
        linprog([*PRICES, 1, *[0] * 6], A_eq=equations, b_eq=owed).fun
    )
    assert figures("matching_cost", "exact") is None and "longest bond" in figures.row("matching_cost", "exact")["note"]


def test_a_payment_before_any_bond_pays_is_covered_by_cash():
    unpriced = [{"coupon": 0, "maturity": 2}]
    figures = value(
        curve=flat(0.05), liabilities=payments({0.5: 10, 2: 100}), measures={"matching": {"bonds": unpriced}}
    )
    assert figures("matching_cost", "long_only") == pytest.approx(10 + 100 * np.exp(-0.1))
    assert figures("matching_cost", "exact") == pytest.approx(figures("central_estimate", "risk_free"))
    assert "not by date" in figures.row("matching_cost", "exact")["note"]


def test_a_flat_curve_needs_a_list_of_bonds():
    assert "no instruments" in refusal(measures=["matching"])
