"""Every risk together, with every measure."""

from math import exp
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import alm_cli
from alm_cli.changes.explain import explain
from tests.assets.support import BONDS, MOVING, RATINGS
from tests.scenarios.indexed_specs import INFLATION, USD, indexed
from tests.support import EQUITY, HULL_WHITE, Figures, alm, flat, refusal, spec, value, write

EVERYTHING = USD | {
    "valuation_date": "2025-12-31",
    "inflation": 0.02,
    "liabilities": [
        *indexed({2: 30, 9: 40}, coefficient_of_variation=0.05),
        {
            "name": "abroad",
            "cash_flows": [{"time": 4, "amount": 30}],
            "currency": "USD",
            "coefficient_of_variation": 0.1,
        },
    ],
    "assets": {"amounts": {"equity": 10}, "bonds": {"holdings": BONDS[:4]}},
    "model": {
        "rates": HULL_WHITE,
        "sectors": EQUITY,
        "credit": MOVING | RATINGS,
        "inflation": INFLATION,
        "currencies": {"USD": {"volatility": 0.1}},
        "correlations": {"equity": {"spreads": -0.5, "defaults": 0.4, "USD": -0.2}},
        "liability_correlations": 0.5,
    },
    "simulation": {"paths": 2000, "steps_per_year": 1},
    "measures": {"pad": {"levels": 0.9}, "target_capital": {"levels": 0.9, "contributions": True}},
}


def test_contributions_add_up_and_every_risk_is_tested_and_the_cost_of_mismatch_sees_none():
    measures = {"cost_of_mismatch": {"methods": ["simulation", "cfvm"], "levels": 0.9}}
    plain = {"simulation": {"paths": 2000, "steps_per_year": 1, "sampling": "plain"}}
    figures = value(**EVERYTHING | plain | {"measures": EVERYTHING["measures"] | measures})
    parts = {
        r["segment"]: r["value"] for r in figures.rows if (r["measure"], r["method"]) == ("capital_contribution", "es")
    }
    assert parts.keys() == {"rates", "bonds", "spreads", "defaults", "inflation", "USD", "equity", "liabilities"}
    assert sum(parts.values()) == pytest.approx(figures("target_surplus", "es", 0.9))
    tested = figures.results.diagnostics.query("check == 'martingale'")
    assert set(tested["subject"]) == {"cash", "equity", "spreads", "defaults", "inflation", "USD"}
    assert (abs(tested["value"] - tested["expected"]) < 4 * tested["std_error"]).all()
    assert figures.results.manifest["not_modelled"]["base"] == [] and not figures.results.warnings
    model = {"rates": HULL_WHITE, "sectors": EQUITY, "credit": RATINGS, "liability_correlations": 0.5}
    alone = value(**EVERYTHING | plain | {"model": model, "measures": measures})
    assert alone("cost_of_mismatch", "simulation", 0.9) == pytest.approx(figures("cost_of_mismatch", "simulation", 0.9))


def test_scenarios_with_every_risk_read_back_to_the_same_figures():
    given = EVERYTHING | {"simulation": {"paths": 300, "steps_per_year": 1}}
    ours = Figures(alm_cli.run(given | {"curve": flat(0.03), "output": {"scenarios": True}}, output="out"))
    model = given["model"] | {"rates": {"type": "external", "file": "out/scenarios.csv"}, "correlations": {}}
    model["sectors"] = {"equity": {"volatility": 0, "risk_premium": 0.05}}
    back = value(**given | {"model": model, "simulation": {}})
    assert not back.results.warnings
    for key in ("required_assets", "total", 0.9), ("target_capital", "es", 0.9):
        assert back(*key) == pytest.approx(ours(*key), rel=1e-5)
    pd.read_csv("out/scenarios.csv").drop(columns="usd_exchange_rate").to_csv("out/scenarios.csv", index=False)
    (warning,) = value(**given | {"model": model, "simulation": {}}).results.warnings
    assert 'no column "usd_exchange_rate"' in warning


def test_the_best_mix_hedges_and_closed_forms_say_what_they_cannot_see():
    linker = {"holdings": [{"face": 1, "coupon": 0, "maturity": 9, "indexation": "inflation"}]}
    sections = {"inflation": 0.02, "liabilities": indexed({9: 100}), "model": {"inflation": INFLATION}}
    sections |= {"assets": {"mix": {"cash": 0.5, "bonds": 0.5}, "bonds": linker}, "simulation": {"paths": 500}}
    best = value(**sections, measures={"target_capital": {"methods": "var", "levels": 0.9}, "best_mix": {}})
    assert best("best_mix", "var", 0.9, segment="bonds") == pytest.approx(1)
    assert "cannot see spreads, inflation" in refusal(
        **sections, measures={"target_capital": {"methods": "lognormal_bound"}}
    )
    duration = {"target_capital": {"methods": "duration", "duration_model": {"rate_change_sd": 0.01}}}
    assert any("cannot see inflation" in warning for warning in value(**sections, measures=duration).results.warnings)


def test_explain_keeps_spreads_until_the_new_prices_and_ages_todays_money():
    def result(name, day, rate, inflation, price, years):
        bond = {"face": 100, "coupon": 0, "maturity": years, "price": price}
        given = spec(valuation_date=day, curve=flat(rate), inflation=inflation, liabilities=indexed({years: 100}))
        given |= {"assets": {"bonds": {"holdings": [bond]}}}
        assert alm("run", write(f"{name}.yaml", given), "-o", name).exit_code == 0

    result("old", "2025-12-31", 0.03, 0.02, 100 * exp(-0.2), 5)
    result("new", "2026-12-31", 0.04, 0.03, 80, 4)
    changes = {(c.old["measure"], c.old["method"]): c for c in explain(Path("old"), Path("new"), 1).changes}
    owed, mixed = changes["central_estimate", "risk_free"], changes["central_estimate", "asset_mix"]
    assert owed.old["value"] + owed.steps["time"] == pytest.approx(100 * 1.02**5 * exp(-0.12))
    reached = mixed.old["value"] + np.cumsum([mixed.steps[step] for step in ("time", "curve", "spreads", "inflation")])
    assert reached[1:] == pytest.approx([100 * 1.02**5 * exp(-0.2), 80 * 1.02**5, 80 * 1.02 * 1.03**4])
