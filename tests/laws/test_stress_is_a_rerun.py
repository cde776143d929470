"""A stress equals a run on the changed inputs, and a charge of the standard formula equals its stress."""

import pytest

from tests.laws.insurers import FORMULA, MARKET, block, by_formula, figures, insurer, loaded, merged

SPREAD = {"spread": {"parallel": 0.01, "compounding": "annual"}}
MARKETS = {
    "rates": ({"rates": 0.01}, {"curve": SPREAD, "currencies": {"USD": {"curve": SPREAD}}}),
    "currency": (
        {"currencies": {"USD": -0.2}},
        {"currencies": {"USD": {"rate": 0.8 * MARKET["currencies"]["USD"]["rate"]}}},
    ),
}
"""Each stress, and the run that makes the same change."""


def surplus(found):
    return found("market_value", segment="assets") - found("central_estimate", "risk_free")


def assert_is_rerun(spec, stress, run):
    given = spec | {"measures": {"stresses": {"it": stress}}, "runs": {"changed": run}}
    base, changed = figures(given), figures(given, "changed")
    assert base("surplus_change", "", "surplus", "it") == pytest.approx(surplus(changed) - surplus(base), abs=1e-6)
    return base


def as_fixed_flows(spec):
    """A block given by its value is worth that on any curve, and matched bonds are bought again, so both are fixed."""
    sheet = loaded(spec).sheet

    def rows(flows, amount):
        return [{"time": t, amount: a} for t, a in zip(flows.times.tolist(), flows.amounts.tolist(), strict=True)]

    blocks = []
    for entry in spec["liabilities"]:
        if "value" in entry:
            flows = rows(sheet.book.blocks[entry["name"]].source.expected, "amount")
            entry = {key: value for key, value in entry.items() if key not in ("value", "duration")} | {
                "cash_flows": flows
            }
        blocks.append(entry)
    bonds = {"maturity": 4} if "matched" in spec["assets"]["bonds"] else spec["assets"]["bonds"]
    return spec | {"liabilities": blocks, "assets": spec["assets"] | {"bonds": bonds}}


@pytest.mark.parametrize("market", MARKETS)
def test_a_market_stress_of_a_mixture(mixed, market):
    assert_is_rerun(as_fixed_flows(insurer(**mixed)), *MARKETS[market])


def test_a_stress_of_rates_on_a_liability(liability):
    assert_is_rerun(as_fixed_flows(insurer([liability])), *MARKETS["rates"])


@pytest.mark.parametrize("market", MARKETS)
def test_a_market_stress_of_a_holding(holding, market):
    assert_is_rerun(as_fixed_flows(insurer(holding=holding)), *MARKETS[market])


def test_a_stress_of_spreads(holding):
    spec = insurer(holding=holding)
    bonds = spec["assets"]["bonds"]
    if "holdings" not in bonds:  # Its value is stated, so the bonds are valued by hand.
        flows = loaded(spec).sheet.fund.priced_flows(loaded(spec).sheet.market.curve)
        fall = loaded(spec).sheet.market.curve.value(flows.growing(-0.02)) - spec["assets"]["amounts"]["bonds"]
        found = figures(spec | {"measures": {"stresses": {"it": {"spreads": 0.02}}}})
        assert found("surplus_change", "", "assets", "it") == pytest.approx(fall)
        return
    rows = []
    for row, bond in zip(bonds["holdings"], loaded(spec).sheet.fund.bonds.bonds, strict=False):
        is_moved = bond.is_risky and "coupon" in row
        rows.append(
            {k: v for k, v in row.items() if k != "price"} | {"spread": bond.spread + 0.02} if is_moved else row
        )
    spec = merged(spec, {"model": {"credit": None}})
    assert_is_rerun(spec, {"spreads": 0.02}, {"assets": {"bonds": {"holdings": rows}}})


def with_inflation_raised(entry):
    """A reserve includes expected inflation, and expenses have their own, so each is raised where it is given."""
    if entry.get("expenses", {}).get("per_policy") and (
        entry["expenses"].get("inflation") or not entry.get("indexation")
    ):
        return merged(entry, {"expenses": {"inflation": entry["expenses"].get("inflation", 0) + 0.01}})
    return entry


@pytest.mark.parametrize(
    "name", ["certain+indexed", "pensions", "endowments", "endowments+indexed+stop loss", "annuities+indexed"]
)
def test_a_stress_of_inflation(name):
    spec = insurer([name], "index-linked")
    run = {"inflation": 0.03, "liabilities": [with_inflation_raised(block(name))]}
    assert assert_is_rerun(spec, {"inflation": 0.01}, run)("surplus_change", "", "liabilities", "it") < 0


def test_expenses_that_follow_their_block_take_a_stress_of_inflation_once():
    entry = block("annuities+indexed") | {"expenses": {"per_policy": 2}}
    assert_is_rerun(insurer() | {"liabilities": [entry]}, {"inflation": 0.01}, {"inflation": 0.03})


def assumptions_changed(entry):
    """The entry with 10% fewer deaths, 30% more lapses and 10% more expenses, wherever it has those."""
    changes = {}
    if "mortality" in entry:
        changes["mortality"] = {"multiplier": 0.9}
    if "lapses" in entry:
        changes["lapses"] = [1.3 * rate for rate in entry["lapses"]]
    if "expenses" in entry:
        changes["expenses"] = {key: 1.1 * amount for key, amount in entry["expenses"].items() if key != "inflation"}
    if "spda" in entry:
        changes["spda"] = {"lapses": {key: 1.3 * rate for key, rate in entry["spda"]["lapses"].items()}}
    if "expense_ratio" in entry.get("future_business", {}):
        changes["future_business"] = {"expense_ratio": 1.1 * entry["future_business"]["expense_ratio"]}
    return merged(entry, changes)


@pytest.mark.parametrize("cover", ["", "+quota share", "+stop loss"])
def test_a_stress_of_assumptions(liability, cover):
    is_account = any(own.account for own in loaded(insurer([liability])).sheet.book.blocks.values())
    name = liability if is_account and cover == "+stop loss" else liability + cover
    stress = {"mortality": -0.1, "lapses": 0.3, "expenses": 0.1}
    base = assert_is_rerun(insurer([name]), stress, {"liabilities": [assumptions_changed(block(name))]})
    if not base("surplus_change", "", "surplus", "it") and not cover:
        assert all(any(f"the change in {kind} moves nothing" in w for w in base.warnings) for kind in stress)


def test_a_stress_of_claims_scales_them_or_says_that_nothing_feels_it(liability):
    spec = insurer([liability])
    found = figures(spec | {"measures": {"stresses": {"it": {"claims": 0.1}}}})
    claims = [value for name, value in loaded(spec).sheet.value().net.items() if name != "premiums"]
    if any("the change in claims moves nothing" in warning for warning in found.warnings):
        assert found("surplus_change", "", "surplus", "it") == 0
    else:
        assert found("surplus_change", "", "surplus", "it") == pytest.approx(-0.1 * sum(claims))


def test_the_market_charges_of_a_mixture_are_its_stresses(mixed):
    spec = as_fixed_flows(
        insurer(**mixed | {"blocks": [name.replace("planned", "unexpired") for name in mixed["blocks"]][::-1]})
    )
    spec["liabilities"] = list({entry["name"]: entry for entry in spec["liabilities"]}.values())
    stresses = {"shares": {"sectors": {"equity": -0.39}}}
    stresses |= {side: {"currencies": {"USD": move}} for side, move in (("up", 0.25), ("down", -0.25))}
    found = figures(merged(by_formula(spec), {"measures": {"stresses": stresses}}))
    loss = {name: -found("surplus_change", "", "surplus", name) for name in stresses}
    assert found("capital_requirement", FORMULA, "equity") == pytest.approx(loss["shares"])
    assert found("capital_requirement", FORMULA, "currency") == pytest.approx(
        max(loss["up"], loss["down"], 0), abs=1e-6
    )


def test_the_interest_charge_is_a_run_on_the_shocked_curve(liability):
    """Business that is only planned is in the central estimate, but not on the supervisor's balance sheet."""
    spec = as_fixed_flows(insurer([liability], "callable"))
    given = by_formula(spec) | {"runs": {side: {"curve": {"shock": side}} for side in ("up", "down")}}

    def excess(run):
        found = figures(given, run)
        return found("own_funds", FORMULA) + found("risk_margin", FORMULA)

    worst = max(excess("base") - excess("up"), excess("base") - excess("down"), 0)
    assert figures(given)("capital_requirement", FORMULA, "interest") == pytest.approx(worst, abs=1e-6)


@pytest.mark.parametrize(
    ("kind", "charge", "stress"),
    [
        ("annuities", "longevity", {"mortality": -0.2}),
        ("deferred annuities", "longevity", {"mortality": -0.2}),
        ("term assurance", "mortality", {"mortality": 0.15}),
    ],
)
def test_a_life_charge_is_its_stress_net_of_reinsurance(kind, charge, stress, adjustment):
    """Under a stop loss the charge moves every path's payments by as much as their mean, which is close."""
    spec = insurer([f"{kind}+{adjustment}"])
    found = figures(merged(by_formula(spec), {"measures": {"stresses": {"it": stress}}}))
    is_rough = adjustment == "stop loss" and loaded(spec).sheet.book.has_process_risk
    loss = -found("surplus_change", "", "surplus", "it")
    assert found("capital_requirement", FORMULA, charge) == pytest.approx(loss, rel=0.05 if is_rough else 1e-3)
