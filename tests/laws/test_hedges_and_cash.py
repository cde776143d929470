"""An exact hedge needs no capital, cash counts one for one, and what is certain adds no margin."""

import pytest

from tests.laws.insurers import FORMULA, figures, insurer, loaded, merged, with_measures

METHODS = "simulation", FORMULA


def solvency(spec):
    return figures(with_measures(spec, ["solvency"]))


def test_bonds_that_pay_the_expected_flows_leave_no_interest_risk(liability):
    """A block whose payments respond to rates is hedged by no bonds, and one that is only planned is not yet owed."""
    spec = insurer([liability], "matched", risks=["rates"])
    book = loaded(spec | {"assets": {}}).sheet.book
    spec["assets"] = {"bonds": {"matched": True}, "strategy": "buy_and_hold"}
    spec["model"] = {"rates": spec["model"]["rates"]}
    found = with_measures(spec, ["solvency", "cost_of_mismatch"])
    del found["measures"]["solvency"][FORMULA]["sectors"]
    found = figures(found)
    alone, charge = (
        found("standalone_requirement", "simulation", "rates"),
        found("capital_requirement", FORMULA, "interest"),
    )
    if book.options:
        assert min(alone, charge) > 0.1
        return
    assert (alone, found("cost_of_mismatch", "cfvm")) == pytest.approx((0, 0), abs=1e-6)
    assert charge == pytest.approx(0, abs=1e-6) or any(own.bound_share < 1 for own in book.blocks.values())


@pytest.mark.parametrize("money", [{"currency": "USD"}, {"indexation": "inflation"}], ids=["dollars", "indexed"])
@pytest.mark.parametrize("strategy", ["buy_and_hold", "constant_mix"])
def test_a_bond_in_the_same_money_needs_no_capital(money, strategy):
    bond = {"face": 1000, "coupon": 0, "maturity": 6, "frequency": 1, "rating": "government"} | money
    bond |= {"index_ratio": 1} if "indexation" in money else {}
    owed = {"name": "owed", "cash_flows": [{"time": 6, "amount": 1000}]} | money
    spec = insurer() | {"liabilities": [owed], "assets": {"bonds": {"holdings": [bond]}, "strategy": strategy}}
    found = solvency(spec)
    assert found("capital_requirement", "simulation") == pytest.approx(0, abs=0.02)
    assert found("capital_requirement", FORMULA, "market") == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("strategy", ["buy_and_hold", "constant_mix"])
@pytest.mark.parametrize(
    ("money", "derivative", "fixed_leg"),
    [
        ({"currency": "USD"}, {"type": "forward purchase", "currency": "USD", "forward_rate": 0.85}, 850),
        ({"indexation": "inflation"}, {"type": "inflation receiver", "coupon": 0.025}, 1000 * 1.025**6),
    ],
    ids=["dollars", "indexed"],
)
def test_a_derivative_and_a_bond_that_pays_its_fixed_leg_need_no_capital(money, derivative, fixed_leg, strategy):
    bond = {"face": fixed_leg, "coupon": 0, "maturity": 6, "rating": "government"}
    holdings = [bond, {"face": 1000, "maturity": 6} | derivative]
    owed = {"name": "owed", "cash_flows": [{"time": 6, "amount": 1000}]} | money
    found = solvency(
        insurer() | {"liabilities": [owed], "assets": {"bonds": {"holdings": holdings}, "strategy": strategy}}
    )
    assert found("own_funds", "simulation") == pytest.approx(0, abs=1e-6)
    assert found("capital_requirement", "simulation") == pytest.approx(0, abs=0.02)
    assert found("capital_requirement", FORMULA, "market") == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("strategy", ["buy_and_hold", "constant_mix", "fixed_sales"])
@pytest.mark.parametrize("cash", [1000, 30])
def test_a_swap_and_cash_lose_what_a_par_bond_does(cash, strategy):
    """The loss is the same even where it is more than the whole fund."""
    terms = {"face": 1000, "coupon": 0.033, "maturity": 20, "frequency": 1}
    spec = merged(insurer(risks=["rates"]), {"simulation": {"steps_per_year": 4}})
    spec |= {"liabilities": [{"name": "small", "cash_flows": [{"time": 2, "amount": 1e-6}]}]}
    swapped = {"amounts": {"cash": cash}, "bonds": {"holdings": [terms | {"type": "receiver"}]}, "strategy": strategy}
    found = solvency(spec | {"assets": swapped})
    wanted = solvency(
        spec | {"assets": {"bonds": {"holdings": [terms | {"rating": "government"}]}, "strategy": "buy_and_hold"}}
    )
    assert wanted("capital_requirement", "simulation") > 60
    assert found("capital_requirement", "simulation") == pytest.approx(
        wanted("capital_requirement", "simulation"), rel=0.1
    )
    assert found("capital_requirement", FORMULA, "interest") == pytest.approx(
        wanted("capital_requirement", FORMULA, "interest")
    )


def assert_cash_counts_one_for_one(spec):
    richer = merged(spec, {"assets": {"amounts": {"cash": spec["assets"]["amounts"]["cash"] + 500}}})
    found, before = solvency(richer), solvency(spec)
    for method in METHODS:
        assert found("own_funds", method) == pytest.approx(before("own_funds", method) + 500)
        assert found("risk_margin", method) == pytest.approx(before("risk_margin", method))


def test_cash_adds_to_own_funds_beside_a_holding(holding):
    assert_cash_counts_one_for_one(insurer(holding=holding))


def test_cash_adds_to_own_funds_of_a_mixture(mixed):
    assert_cash_counts_one_for_one(insurer(**mixed))


def assert_certain_payment_adds_no_margin(spec):
    certain = {"name": "due", "cash_flows": [{"time": 30, "amount": 400}]}
    longer = with_measures(spec | {"liabilities": [*spec["liabilities"], certain]}, ["solvency", "risk_adjustment"])
    longer["measures"]["solvency"][FORMULA]["segments"]["due"] = "none"
    found, before = figures(longer), figures(with_measures(spec, ["solvency", "risk_adjustment"]))
    for key in *(("risk_margin", method, "total", "") for method in METHODS), ("risk_adjustment", "", "total", ""):
        assert found[key] == pytest.approx(before[key], abs=1e-6 + 3 * before.errors[key])


def test_a_certain_payment_adds_no_margin_to_a_liability(liability):
    assert_certain_payment_adds_no_margin(insurer([liability]))


def test_a_certain_payment_adds_no_margin_to_a_mixture(mixed):
    assert_certain_payment_adds_no_margin(insurer(**mixed))


@pytest.mark.parametrize("cover", ["quota share", "stop loss"])
def test_cover_that_costs_its_recoveries_leaves_the_estimate_alone_and_lowers_the_capital(liability, cover):
    gross = insurer([liability], risks=["longevity"])
    is_account = any(own.account for own in loaded(gross).sheet.book.blocks.values())
    net = insurer([f"{liability}+{'quota share' if is_account else cover}"], risks=["longevity"])
    cost = solvency(net)("reinsurance_recoverable", "risk_free")
    paid_for = net | {
        "liabilities": [*net["liabilities"], {"name": "cost", "cash_flows": [{"time": 0, "amount": cost}]}]
    }
    found, before = solvency(paid_for), solvency(gross)
    assert found("central_estimate", "risk_free") == pytest.approx(before("central_estimate", "risk_free"))
    assert found("capital_requirement", "simulation") <= before("capital_requirement", "simulation") + 1e-6


@pytest.mark.parametrize("bound", [0, 0.5, 1])
def test_only_business_under_contract_is_in_own_funds_and_the_margins(bound):
    terms = {"premium": 1000, "loss_ratio": 0.6, "coefficient_of_variation": 0.1, "pattern": [0.7, 0.3], "received": 0}
    spec = insurer(risks=[]) | {"assets": {"amounts": {"cash": 900, "equity": 1e-9}}}

    def planned(share):
        plan = {"name": "plan", "future_business": terms | {"bound": share, "expense_ratio": 0.2}}
        return figures(with_measures(spec | {"liabilities": [plan]}, ["solvency", "risk_adjustment"]))

    found, whole = planned(bound), planned(1)
    assert found("risk_adjustment") == pytest.approx(bound * whole("risk_adjustment"), abs=1e-9)
    assert found("capital_requirement", "simulation") == pytest.approx(whole("capital_requirement", "simulation"))
    for method in METHODS:
        assert found("risk_margin", method) == pytest.approx(bound * whole("risk_margin", method), abs=1e-9)
        assert found("own_funds", method) - 900 == pytest.approx(bound * (whole("own_funds", method) - 900), abs=1e-6)
    assert whole("risk_margin", FORMULA) > 0 < whole("risk_margin", "simulation")
