"""When a year passes as expected, the aged balance sheet is a fresh valuation of what is left, risks included."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import alm_cli
from alm_cli.changes.explain import explain
from alm_cli.findings import Figure
from alm_cli.measures.evaluation import evaluate_measures
from alm_cli.simulation.executors import Threads
from alm_cli.simulation.projection import Projection
from tests.laws.insurers import FORMULA, block, by_formula, figures, insurer, loaded, merged, with_measures

FLAT = {"curve": {"flat": 0.03, "compounding": "annual"}, "assets": {"amounts": {"cash": 5000, "equity": 1e-9}}}
LIFE_CHARGES = "mortality", "longevity", "expense", "lapse", "catastrophe"


def measured(run, sheet):
    """A run's figures for another balance sheet."""
    projection = partial(Projection, sheet, *run.project.args[1:])()
    found = evaluate_measures(projection, run.measures, run.sampling, Threads(1), None)
    return {(row.measure, row.method, row.segment): row for row in found if isinstance(row, Figure)}


def assert_surplus_earns_the_curve(spec, within=1e-6):
    """Spreads and the time value of options are earned besides, so the check is on a sheet that has neither."""
    sheet = loaded(spec).sheet
    for years in 0.3, 1, 2.5:
        later = sheet.aged(years).value().surplus * sheet.market.curve.discount(np.array([years]))[0]
        assert later == pytest.approx(sheet.value().surplus, abs=within)


def test_the_surplus_earns_the_curve_beside_a_liability(liability, adjustment):
    """A stop loss on random payments has time value, which `test_a_stop_loss_ages` covers."""
    spec = insurer([liability], "puttable", risks=[])
    blocks = loaded(spec).sheet.book.blocks.values()
    has_time_value = adjustment == "stop loss" and any(own.has_process_risk for own in blocks)
    is_refused = any(own.account for own in blocks) or (
        adjustment == "indexed" and "inflation" in loaded(spec).sheet.book.processes_followed
    )
    assert_surplus_earns_the_curve(
        spec if has_time_value or is_refused else insurer([f"{liability}+{adjustment}"], "puttable", risks=[])
    )


def test_the_surplus_earns_the_curve_beside_a_holding(holding):
    spec = insurer(["certain"], holding, risks=[])
    bonds = {
        key: value
        for key, value in spec["assets"]["bonds"].items()
        if key not in ("credit_spread", "default_rate", "recovery")
    }
    if "holdings" in bonds:
        bonds["holdings"] = [
            {k: v for k, v in row.items() if k not in ("price", "spread")} for row in bonds["holdings"]
        ]
    assert_surplus_earns_the_curve(spec | {"assets": spec["assets"] | {"bonds": bonds}})


def test_two_steps_of_time_are_one(mixed):
    sheet = loaded(insurer(**mixed, risks=[])).sheet
    in_two, in_one = sheet.aged(0.75).aged(1.25).value(), sheet.aged(2).value()
    assert in_two.net == pytest.approx(in_one.net, rel=1e-3, abs=1e-6)


def test_what_is_left_of_a_liability_is_its_later_payments(liability):
    """Claims for deaths so far are settled at once, so the payments are compared from the next but one."""
    sheet = loaded(insurer([liability], risks=[])).sheet
    wait = min(sheet.book.expected.aged(1.25).times) + 0.01
    found, wanted = sheet.aged(1.25).book.expected.aged(wait), sheet.book.expected.aged(1.25 + wait)
    curve = sheet.market.rolled_forward(1.25 + wait).curve
    assert curve.value(found) == pytest.approx(curve.value(wanted), abs=1e-6)


def assert_margin_is_the_cost_of_each_years_requirement(spec, within):
    """The requirement of each later year is worked out afresh, on the balance sheet aged to then."""
    run = loaded(by_formula(spec))
    (formula,) = (measure.formula for measure in run.measures if hasattr(measure, "formula"))
    sheet, years = run.sheet, np.arange(np.ceil(run.sheet.book.last_date - 1e-6))
    requirements = [formula.underwriting.projected_scrs(sheet.aged(year) if year else sheet)[0] for year in years]
    cost = 0.06 * np.dot(requirements, sheet.market.curve.discount(years + 1))
    assert figures(by_formula(spec))("risk_margin", FORMULA) == pytest.approx(cost, rel=within)


def without_plans(names):
    """A plan is written as time passes, but today's margin is only for what is bound today."""
    return list(dict.fromkeys(name.replace("planned", "unexpired") for name in names))


def test_the_formulas_risk_margin_of_a_liability(liability):
    assert_margin_is_the_cost_of_each_years_requirement(insurer(without_plans([liability]), risks=["rates"]), 0.005)


def test_the_formulas_risk_margin_of_a_mixture(mixed):
    """Where a stop loss has time value, the margin takes its expected recoveries as they are seen today."""
    blocks = [name.replace("+stop loss", "") for name in without_plans(mixed["blocks"])]
    assert_margin_is_the_cost_of_each_years_requirement(insurer(blocks, risks=["rates"]), 0.005)


@pytest.mark.parametrize("name", ["deferred annuities+stop loss", "annuities+stop loss", "uncertain+stop loss"])
def test_the_formulas_risk_margin_under_a_stop_loss(name):
    assert_margin_is_the_cost_of_each_years_requirement(insurer([name], risks=[]), 0.03)


@pytest.mark.parametrize(
    ("blocks", "risks"),
    [
        (["uncertain", "simulated+quota share"], []),
        (["deferred annuities"], ["longevity"]),
        (["deferred annuities", "endowments"], ["longevity", "lapses"]),
        (["annuities"], []),
        (["endowments"], []),
    ],
    ids=["claims", "longevity", "longevity and lapses", "deaths", "deaths and lapses"],
)
def test_the_simulated_risk_margin_is_the_cost_of_each_years_simulated_requirement(blocks, risks):
    spec = merged(insurer(blocks, risks=risks) | FLAT, {"simulation": {"paths": 4000}})
    spec["liabilities"] = [many_lives(entry) for entry in spec["liabilities"]]
    run = loaded(spec | {"measures": {"solvency": {"level": 0.9}}})
    years = np.arange(np.ceil(run.sheet.book.last_date - 1e-6))
    by_year = [measured(run, run.sheet.aged(year) if year else run.sheet) for year in years]
    requirements = [max(found["capital_requirement", "simulation", "total"].value, 0) for found in by_year]
    cost = 0.06 * np.dot(requirements, 1.03 ** -(years + 1))
    assert by_year[0]["risk_margin", "simulation", "total"].value == pytest.approx(cost, rel=0.06)


def many_lives(entry):
    """With this many lives, one death is a small step in the year's loss."""
    if entry["name"] == "endowments":  # Only the lapses of rows with few lives are drawn.
        return entry | {
            "policies": [entry["policies"][0] | {"benefit": 4 + row / 100, "premium": 0.4} for row in range(12)]
        }
    if entry["name"] != "annuities":
        return entry
    return entry | {
        "policies": [row | {"count": 40_000, "benefit": row["benefit"] / 1000} for row in entry["policies"]]
    }


def survival(age, years=1):
    return float(np.prod([1 - 0.0007 * 1.1 ** (age + year - 35) for year in range(years)]))


def a_year_on():
    """Blocks, each with the block that a user would give a year later if all had gone as expected."""
    mortality = {"mortality": block("annuities")["mortality"], "deaths": "normal"}
    couple = {"product": "annuity", "age": 80, "benefit": 0.01, "spouse_share": 0.5, "spouse_age": 77}
    member, spouse = survival(80), survival(77)
    couples = couple | {"in_force": 1, "spouse_age": 78, "count": 1e4 * member, "proportion_married": spouse}
    widows = {"product": "annuity", "age": 78, "benefit": 0.005, "count": 1e4 * (1 - member) * spouse}
    yield "pensions", mortality | {"policies": [couple | {"count": 1e4}]}, mortality | {"policies": [couples, widows]}

    term = {"product": "term", "age": 60, "term": 10, "benefit": 1, "premium": 0.02, "count": 2e4}
    running = mortality | {"lapses": [0.2, 0.1], "expenses": {"per_policy": 0.002, "inflation": 0.05}}
    left = term | {"in_force": 1, "count": 2e4 * survival(60) * 0.8}
    yield (
        "term",
        running | {"policies": [term]},
        merged(running, {"policies": [left], "expenses": {"per_policy": 0.0021}}),
    )

    flows = {
        "coefficient_of_variation": 0.1,
        "indexation": "inflation",
        "reinsurance": {"stop_loss": {"attachment": 1000}},
    }
    now = flows | {"cash_flows": [{"time": 1, "amount": 400}, {"time": 3, "amount": 600}]}
    later = flows | {"cash_flows": [{"time": 2, "amount": 612}], "reinsurance": {"stop_loss": {"attachment": 592}}}
    yield "stop loss", now, later

    account = {"credited_rate": 0.02, "lapses": {"base": 0.1}}
    now = account | {"deposit": 1000, "term": 5, "surrender_charges": [0.05, 0.04]}
    yield "deposit", {"spda": now}, {"spda": account | {"deposit": 918, "term": 4, "surrender_charges": [0.04]}}


@pytest.mark.parametrize(("now", "later"), [pytest.param(*pair, id=name) for name, *pair in a_year_on()])
def test_an_aged_block_is_a_fresh_one(now, later):
    def spec_of(entry):
        spec = insurer(risks=["longevity", "lapses"]) | FLAT | {"liabilities": [entry | {"name": "it"}]}
        return merged(with_measures(spec, ["solvency", "risk_adjustment"]), {"simulation": {"paths": 4000}})

    run, fresh = loaded(spec_of(now)), loaded(spec_of(later))
    aged = replace(run.sheet.aged(1, run.sheet.market), fund=fresh.sheet.fund)
    found, wanted = measured(run, aged), measured(fresh, fresh.sheet)
    for key in (
        key for key in wanted if key[0] in ("central_estimate", "capital_requirement", "risk_margin", "risk_adjustment")
    ):
        errors = 3 * ((wanted[key].std_error or 0) + (found[key].std_error or 0))
        assert found[key].value == pytest.approx(wanted[key].value, rel=1e-3, abs=1e-6 + errors), key


@pytest.mark.parametrize("name", ["bootstrap", "mack", "calibrated"])
def test_an_aged_triangle_has_the_uncertainty_that_was_still_to_come(name):
    """What the first year reveals and what is then left are uncorrelated, so their variances add up to the whole."""
    spec = merged(
        insurer([name], risks=[]), {"curve": {"rows": None, "quotes": None, "flat": 0}, "simulation": {"paths": 20_000}}
    )
    spec |= {"curve": {"flat": 0, "compounding": "annual"}, "assets": FLAT["assets"]}
    level = 0.8413
    run = loaded(spec | {"measures": {"solvency": {"level": level}, "risk_adjustment": {"levels": [level]}}})
    now, later = measured(run, run.sheet), measured(run, run.sheet.aged(1))
    whole, left = (found["risk_adjustment", "", "total"].value for found in (now, later))
    first_year = now["capital_requirement", "simulation", "total"].value
    if name == "calibrated":  # Its systemic error is a share of the reserve that is left, as in a fresh valuation.
        assert left < np.sqrt(whole**2 - first_year**2)
        assert left / later["central_estimate", "risk_free", "total"].value > 0.1
    else:
        assert np.hypot(first_year, left) == pytest.approx(whole, rel=0.05)


@pytest.mark.parametrize(("now", "later"), [pytest.param(*pair, id=name) for name, *pair in a_year_on()])
def test_explain_puts_a_year_in_which_nothing_happened_down_to_time(now, later):
    def result(name, day, entry, cash):
        spec = insurer(risks=["longevity"]) | FLAT | {"valuation_date": day, "liabilities": [entry | {"name": "it"}]}
        spec = with_measures(merged(spec, {"assets": {"amounts": {"cash": cash}}}), ["solvency"])
        alm_cli.run(merged(spec, {"simulation": {"paths": 2000}}), output=name)
        return loaded(spec).sheet

    sheet = result("old", "2025-12-31", now, 5000)
    result("new", "2026-12-31", later, sheet.aged(1).value().assets)
    for change in explain(Path("old"), Path("new"), 1).changes:
        errors = 3 * ((change.old["std_error"] or 0) + (change.new["std_error"] or 0))
        others = sum(abs(step) for name, step in change.steps.items() if name != "time")
        assert others <= 2e-3 * abs(change.new["value"]) + errors + 1e-6, change
