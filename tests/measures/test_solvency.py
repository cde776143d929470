"""Solvency, stresses and the risk adjustment, against direct sums and closed forms."""

from math import exp, hypot, sqrt

import numpy as np
import pytest
from scipy.stats import norm

from alm_cli import pipeline
from alm_cli.scenarios.rates.new_money import modified_down
from tests.support import EQUITY, HULL_WHITE, alm, flat, payments, refusal, spec, value, write

FORMULA = "standard_formula"
DOLLARS = {"currency": "EUR", "currencies": {"USD": {"rate": 0.5, "curve": flat(0)}}}


def formula(regime=2016, methods=(FORMULA,), **keys):
    return {"solvency": {"methods": list(methods), "regime": regime, FORMULA: keys}}


def zero(face, maturity, rating="government", **more):
    return {"face": face, "coupon": 0, "maturity": maturity, "frequency": 1, "rating": rating, "spread": 0} | more


def charges(figures):
    rows = (r for r in figures.rows if (r["measure"], r["method"]) == ("capital_requirement", FORMULA))
    return {row["segment"]: row["value"] for row in rows}


def test_the_life_module_is_the_sum_over_policies_that_each_shock_hurts():
    deaths = np.array([0.1, 0.2, 0.3])
    table = {"rows": [{"age": 60 + year, "q": q} for year, q in enumerate(deaths.tolist())]}
    policies = [{"product": product, "age": 60, "term": 3, "benefit": 100} for product in ("term", "pure_endowment")]
    found = charges(value(curve=flat(0), liabilities=[{"policies": policies, "mortality": table}], measures=formula()))
    alive = np.prod(1 - deaths)
    mortality, longevity = 100 * (alive - np.prod(1 - 1.15 * deaths)), 100 * (np.prod(1 - 0.8 * deaths) - alive)
    catastrophe = 100 * 0.0015 * np.prod(1 - deaths[1:])
    assert [found[name] for name in ("mortality", "longevity", "catastrophe")] == pytest.approx(
        [mortality, longevity, catastrophe]
    )
    joint = mortality**2 + longevity**2 + catastrophe**2 + 0.5 * mortality * (catastrophe - longevity)
    assert found["life"] == pytest.approx(sqrt(joint))


def test_concentration_is_each_issuers_excess_over_its_threshold():
    bonds = [zero(60, 2, "A", issuer="a"), zero(40, 3, "A", issuer="a"), zero(50, 2, "BBB", issuer="b"), zero(850, 2)]
    found = value(curve=flat(0), assets={"bonds": {"holdings": bonds}}, measures=formula(segments={"claims": "none"}))
    assert charges(found)["concentration"] == pytest.approx(hypot(0.21 * (100 - 30), 0.27 * (50 - 15)))
    assert charges(found)["spread"] == pytest.approx(0.014 * (60 * 2 + 40 * 3) + 0.025 * 50 * 2)


@pytest.mark.parametrize(("held", "net"), [(0, 500), (400, 300), (1000, 0), (1600, 300)])
def test_the_currency_charge_is_a_quarter_of_the_net_position(held, net):
    bonds = [zero(900, 8), *([zero(held, 8, currency="USD")] if held else [])]
    sections = {"liabilities": [payments({8: 1000})[0] | {"currency": "USD"}], "assets": {"bonds": {"holdings": bonds}}}
    found = value(curve=flat(0), **DOLLARS, **sections, measures=formula(segments={"claims": "none"}))
    assert charges(found)["currency"] == pytest.approx(0.25 * net, abs=1e-9)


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


RISKY = {
    "liabilities": [payments({1: 300, 8: 700})[0] | {"coefficient_of_variation": 0.05}],
    "assets": {"amounts": {"bonds": 800, "equity": 300}, "bonds": {"duration": 3, "credit_spread": 0.01}},
    "model": {"rates": HULL_WHITE, "sectors": EQUITY, "credit": {"spread_volatility": 0.4, "mean_reversion": 0.3}},
    "simulation": {"paths": 4000, "steps_per_year": 2},
    "measures": ["solvency"],
}


def test_contributions_add_up_and_so_do_risks_alone_less_diversification():
    found = value(**RISKY)
    shares = {r["segment"]: r["value"] for r in found.rows if r["measure"] == "capital_requirement"}
    total, alone = shares.pop("total"), [r["value"] for r in found.rows if r["measure"] == "standalone_requirement"]
    assert sum(shares.values()) == pytest.approx(total) and len(alone) == 4
    saving = found("capital_diversification", "simulation", 0.995)
    assert saving > 0 and sum(alone) + shares["spread_income"] - saving == pytest.approx(total)
    found.assert_near(
        300 * (1 - exp(0.05 - 0.02 + 0.2 * norm.ppf(0.005))),
        "standalone_requirement",
        "simulation",
        0.995,
        segment="equity",
        errors=6,
    )
    assert found("typical_move", "simulation", 0.995, segment="equity") < -0.2


def test_the_ratio_can_be_limited_and_its_requirement_found_to_a_precision():
    limited = spec(**RISKY, limits=[{"measure": "solvency_ratio", "at_least": "900%"}])
    done = alm("run", write("a.yaml", limited))
    assert done.exit_code == 1 and "must be at least 900.00%" in done.stderr
    row = value(**RISKY | {"simulation": {"paths": 500, "precision": 0.01}}).row(
        "capital_requirement", "simulation", 0.995
    )
    assert row["std_error"] <= 0.01 * row["value"]


def test_nothing_is_classed_by_guess():
    said = refusal(**RISKY | {"measures": formula()})
    assert all(words in said for words in ("equity_type_1", "bonds: government", "motor_liability"))
    assert "regime: 2027" in refusal(measures={"solvency": {"methods": [FORMULA]}})


def test_a_table_of_ones_own_replaces_ours_and_the_manifest_says_so():
    own = {"concentration": {"rows": [{"step": 0, "threshold": 0, "charge": 0.5}]}}
    assets = {"bonds": {"holdings": [zero(100, 2, "A", issuer="a")]}}
    found = value(curve=flat(0), assets=assets, measures=formula(segments={"claims": "none"}, tables=own))
    sources = {rule["table"]: rule["source"] for rule in found.results.manifest["rules"]["base"]}
    assert charges(found)["concentration"] == pytest.approx(50) and sources["concentration"] != sources["spread"]


def test_a_stress_moves_both_sides():
    stresses = {"up": {"rates": 0.01}, "crash": {"sectors": {"equity": -0.4}, "claims": 0.1}}
    assets = {"amounts": {"bonds": 500, "equity": 200}, "bonds": {"duration": 3}}
    found = value(curve=flat(0.03, "annual"), assets=assets, model={"sectors": EQUITY}, measures={"stresses": stresses})
    owed = 1000 / 1.03**8
    assert found("surplus_change", segment="surplus", scenario="up") == pytest.approx(
        500 * ((1.03 / 1.04) ** 3 - 1) + owed - 1000 / 1.04**8
    )
    assert found("surplus_change", segment="surplus", scenario="crash") == pytest.approx(-80 - owed / 10)


def test_a_shock_is_harsher_from_january_2027():
    old, new = (
        value(valuation_date=day, curve=flat(0.005, "annual") | {"shock": "down"})("central_estimate", "risk_free")
        for day in ("2027-01-29", "2027-01-30")
    )
    assert old == pytest.approx(1000 / (1 + 0.005 * (1 - 0.36)) ** 8) and new > 1000


def test_the_tail_expectation_is_the_mean_of_the_worst_scenarios():
    adequacy = {"cte_levels": [0.7], "by_scenario": True, "steps_per_year": 1}
    sampling = {"paths": 1000, "sampling": "plain", "steps_per_year": 1}
    found = value(model={"rates": HULL_WHITE}, simulation=sampling, measures={"adequacy": adequacy})
    reserves = np.sort(found.results["adequacy_by_scenario"]["additional_reserve"].to_numpy())
    (row,) = (row for row in found.rows if row["measure"] == "additional_reserve_cte")
    assert row["value"] == pytest.approx(reserves[700:].mean(), rel=1e-4)


@pytest.mark.parametrize(("by_halves", "floors"), [(False, [0, 1.43, 2.54]), (True, [0.62, 1.43, 1.985])])
def test_the_modified_down_scenarios_stop_at_new_yorks_published_floors(by_halves, floors):
    starts = {0.25: 0.0124, 5: 0.0286, 10: 0.0397}
    quotes = {"rows": [{"term": t, "rate": r} for t, r in starts.items()], "quotes": "zero", "compounding": "annual"}
    curve = pipeline.load(spec(curve=quotes)).runs[0].curve.fitted.curve
    at_first, lowest = (
        modified_down(curve, by_halves)[name].by_term(np.array(time), np.array([*starts.values()]))
        for name, time in (("gradual_down", 1.0), ("pop_down", 0.0))
    )
    assert at_first == pytest.approx([0.0114, 0.0246, 0.0357])
    assert 100 * lowest == pytest.approx(np.maximum([1.24 - 0.625, 2.86 - 0.895, 3.97 - 1.7275], floors))


def test_deposits_and_callable_bonds_run_on_scenarios_from_a_file():
    """Where every path keeps the flat curve, the test's result is that of the level scenario."""
    rows = "".join(f"{path},{year},0.04\n" for path in (1, 2) for year in range(6))
    rates = {"type": "external", "file": write("paths.csv", "scenario,time,1\n" + rows), "compounding": "annual"}
    found = value(
        curve=flat(0.04, "annual"),
        liabilities=[
            {"spda": {"deposit": 100, "credited_rate": 0.03, "term": 5, "lapses": {"base": 0.1, "sensitivity": 5}}}
        ],
        assets={"bonds": {"holdings": [{"face": 100, "coupon": 0.06, "maturity": 5, "frequency": 1, "first_call": 2}]}},
        model={"rates": rates},
        measures={"adequacy": {"new_york_7": True, "cte_levels": [0.7]}},
    )
    (tail,) = (row["value"] for row in found.rows if row["measure"] == "additional_reserve_cte")
    (level,) = (r["value"] for r in found.rows if (r["measure"], r["scenario"]) == ("additional_reserve", "level"))
    assert tail == pytest.approx(level, rel=1e-6) and tail < 0


def test_the_mix_that_needs_least_capital_holds_few_shares():
    measures = {"solvency": {}, "best_mix": {"minimise": "capital_requirement"}}
    found = value(**RISKY | {"measures": measures, "simulation": {"paths": 1000, "steps_per_year": 1}})
    (share,) = (r["value"] for r in found.rows if r["measure"].startswith("best") and r["segment"] == "equity")
    assert share < 0.1


@pytest.mark.parametrize("correlation", [-0.4, 0.4])
def test_defaults_that_fall_in_a_crash_get_a_warning(correlation):
    matrix = [{"from": "A", "A": 0.9, "default": 0.1}]
    credit = {"transitions": matrix, "recovery": 0.4, "issuer_correlation": 0.2, "spreads": {"A": 0.01}}
    model = {"sectors": EQUITY, "credit": credit, "correlations": {"equity": {"defaults": correlation}}}
    assets = {"amounts": {"equity": 5}, "bonds": {"holdings": [zero(9, 2, "A")]}}
    assert ("write 0.4" in " ".join(value(model=model, assets=assets).results.warnings)) == (correlation < 0)
