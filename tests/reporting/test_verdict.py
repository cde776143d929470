"""The verdict, and the labels around it, say what each figure is and no more than is known."""

import numpy as np
import pytest

import alm_cli
from tests.exhibits import BOTH_METHODS, FORMULA, INSURER, Shown, amount
from tests.support import HULL_WHITE, payments, spec

UNCERTAIN_CLAIMS = [payments({1: 1e6})[0] | {"coefficient_of_variation": 0.05}]
SIMPLE_JOB = {"liabilities": UNCERTAIN_CLAIMS, "measures": None, "simulation": {"paths": 4000}}
BEST_ESTIMATE = 1e6 * np.exp(-0.03)


def test_target_capital_is_shown_as_total_assets_and_its_parts_add_up():
    shown = Shown(**SIMPLE_JOB)
    central_estimate, surplus, total = map(amount, shown.printed("Target capital")["value at risk, 99.5%"])
    assert central_estimate == round(BEST_ESTIMATE) and central_estimate + surplus == pytest.approx(total, abs=1)
    assert "= total assets" in shown.stdout and "Target capital (total assets)" in shown.first_page


@pytest.mark.parametrize("assets", [None, {"bonds": {"duration": 1}}])
@pytest.mark.parametrize("measures", [None, ["solvency"]])
def test_assets_that_were_assumed_are_never_judged(assets, measures):
    shown = Shown(**SIMPLE_JOB | {"assets": assets, "measures": measures})
    for text in shown.said, shown.text:
        assert "nothing here says whether yours are enough" in text
        for judgement in (
            "Assets held",
            "Probability of adequacy",
            "they meet",
            "fall short",
            "exceed the",
            "ratio of",
            "this ratio",
        ):
            assert judgement not in text


def test_assets_that_were_given_are_judged_even_if_they_equal_the_central_estimate():
    shown = Shown(**SIMPLE_JOB, assets={"market_value": float(BEST_ESTIMATE)})
    assert "fall short of the target capital" in shown.said and "yours are enough" not in shown.said
    # The median of a lognormal lies below its mean.
    (probability,) = shown.printed("Assets held")["probability that they meet every payment"]
    assert amount(probability) == pytest.approx(51, abs=0.5)


def test_a_cost_of_mismatch_with_certain_rates_is_called_reserve_risk_and_does_not_lead():
    shown = Shown(**SIMPLE_JOB)
    assert "by simulation, 99%, all of it reserve risk" in shown.printed("Cost of mismatch")
    assert "none of it is mismatch" in shown.text
    assert "worst of four rate scenarios" in shown.first_page and "by simulation" not in shown.first_page


@pytest.mark.parametrize(
    ("liabilities", "label"), [(UNCERTAIN_CLAIMS, ", with reserve risk"), (payments({3: 1e6}), "")]
)
def test_a_cost_of_mismatch_with_random_rates_says_what_else_it_holds(liabilities, label):
    shown = Shown(["csv"], **SIMPLE_JOB | {"liabilities": liabilities}, model={"rates": HULL_WHITE})
    assert f"by simulation, 99%{label}" in shown.printed("Cost of mismatch")


@pytest.mark.parametrize(("variation", "is_wide"), [(0.02, True), (0.11, False), (0.2, True)])
def test_a_wide_gap_between_the_methods_is_remarked_on(variation, is_wide):
    liabilities = [INSURER["liabilities"][0] | {"coefficient_of_variation": variation}]
    results = alm_cli.run(spec(**INSURER | {"liabilities": liabilities}, measures=BOTH_METHODS))
    scrs = results.summary.query("measure == 'capital_requirement' and segment == 'total'")["value"]
    assert (scrs.max() > 1.25 * scrs.min()) == is_wide == ("differ widely" in results.verdict)


def test_a_ratio_just_short_never_reads_as_covered():
    formula = {"solvency": {"methods": "standard_formula", "standard_formula": {"segments": FORMULA["segments"]}}}
    book = spec(valuation_date="2025-12-31", liabilities=INSURER["liabilities"], measures=formula)
    figures = alm_cli.run(book | {"assets": {"market_value": 0}}).summary.query("segment == 'total'")
    own_funds, scr = figures.set_index("measure")["value"][["own_funds", "capital_requirement"]]
    verdict = alm_cli.run(book | {"assets": {"market_value": 0.9999 * scr - own_funds}}).verdict
    assert "do not cover" in verdict and "ratio of 99.9%" in verdict


@pytest.mark.parametrize(("model", "is_said"), [({}, True), ({"liability_correlations": 0.5}, False)])
def test_blocks_that_are_independent_only_by_default_are_pointed_out(model, is_said):
    blocks = [UNCERTAIN_CLAIMS[0] | {"name": name} for name in "ab"]
    shown = Shown(liabilities=blocks, model=model, simulation={"paths": 4000}, measures=["solvency", "pad"])
    assert ("taken as independent" in shown.said) == ("taken as independent" in shown.first_page) == is_said


def verdict_on(assets, measures, **sections):
    sections = SIMPLE_JOB | {"measures": measures, "assets": {"market_value": assets}} | sections
    return alm_cli.run(spec(**sections)).verdict


@pytest.mark.parametrize("methods", [["var", "lognormal_bound"], ["lognormal_bound", "var"]])
def test_a_closed_form_for_market_risk_alone_never_speaks_for_a_simulation(methods):
    verdict = verdict_on(1e6, {"target_capital": {"methods": methods}})
    assert "fall short of the target capital (value at risk, 99.5%)" in verdict and "exceed" not in verdict


def test_a_target_capital_that_the_verdict_does_not_quote_still_speaks_against_it():
    # The lognormal's quantile is 1.136 times its mean, and its expected shortfall 1.154 times.
    verdict = verdict_on(1.145 * float(BEST_ESTIMATE), ["target_capital"])
    assert "exceed the target capital (value at risk, 99.5%)" in verdict
    assert "But the assets fall short of the target capital (expected shortfall, 99.5%)" in verdict


@pytest.mark.parametrize(("assets", "fails"), [(1.001, True), (2, False)])
def test_a_failed_cash_flow_test_is_in_the_verdict(assets, fails):
    liabilities = payments({8: 1000})
    verdict = verdict_on(assets * 1000 * float(np.exp(-0.24)), ["adequacy"], liabilities=liabilities)
    assert "exceed the central estimate" in verdict and ("But the cash-flow test needs" in verdict) == fails
    assert verdict.endswith("in its worst scenario.") == fails


def test_a_capital_that_no_assets_reach_is_in_the_verdict():
    sections = {
        "assets": {"market_value": 2e6, "mix": {"equity": 1}},
        "model": {"sectors": {"equity": {"volatility": 0.9, "risk_premium": 0}}},
    }
    verdict = alm_cli.run(spec(**SIMPLE_JOB | sections | {"measures": {"target_capital": {"methods": "sdp"}}})).verdict
    assert "But the target capital (standard-deviation principle, 99.5%) has no figure. No capital is enough" in verdict


def test_a_level_other_than_solvency_iis_is_named_wherever_the_scr_is_explained():
    shown = Shown(**INSURER, measures={"solvency": BOTH_METHODS["solvency"] | {"level": 0.9}})
    assert "by simulation at 90%" in shown.first_page
    assert "1 in 10 in this simulation, and of 1 in 200 by the standard formula" in shown.said


def test_a_note_on_one_of_two_methods_says_which():
    shown = Shown(["csv"], **INSURER | {"simulation": {"paths": 100}}, measures=BOTH_METHODS)
    assert "By simulation: Too few paths" in shown.said
