"""Inflation and currencies; and every new risk with every measure."""

from math import exp, sqrt
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.stats import norm

import alm_cli
from alm_cli.changes.explain import explain
from tests.assets.test_credit import BONDS, MOVING, RATINGS
from tests.support import CIR, EQUITY, HULL_WHITE, ROOT, Figures, alm, flat, payments, real, refusal, spec, value, write

INFLATION = {"volatility": 0.01, "mean_reversion": 0.2}
USD = {"currency": "EUR", "currencies": {"USD": {"rate": 0.9, "curve": flat(0.045)}}}
TRIANGLE = {"file": str(ROOT / "sample_data" / "taylor_ashe.csv"), "amounts": "cumulative"}


def indexed(amounts, **keys):
    return [payments(amounts)[0] | {"indexation": "inflation"} | keys]


def annuity(speed, term):
    return (1 - exp(-speed * term)) / speed


@pytest.mark.parametrize("correlation", [0, 0.6])
def test_an_indexed_payment_against_cash_is_lognormal(correlation):
    """Its value is a martingale, discounted, so the variance alone gives each quantile."""
    model = {"rates": HULL_WHITE, "inflation": INFLATION, "correlations": {"rates": {"inflation": correlation}}}
    sections = {"inflation": 0.025, "liabilities": indexed({20: 100}), "model": model}
    measures = {"target_capital": {"methods": "var"}, "pad": {"levels": 0.9}}
    figures = value(**sections, simulation={"paths": 6000, "steps_per_year": 1}, measures=measures)

    def quantile(years, level):
        def squared(time):
            prices, rates = 0.01 * annuity(0.2, 20 - time), 0.01 * annuity(0.1, 20 - time)
            return prices**2 + rates**2 - 2 * correlation * prices * rates

        variance = quad(squared, 0, years)[0]
        return 100 * 1.025**20 * exp(-0.6) * exp(norm.ppf(level) * sqrt(variance) - variance / 2)

    figures.assert_near(quantile(1, 0.995), "target_capital", "var", 0.995)
    figures.assert_near(quantile(20, 0.9), "required_assets", "total", 0.9)


def test_the_drift_under_cir_is_near_enough_to_pass_the_martingale_test():
    model = {"rates": CIR, "inflation": INFLATION, "correlations": {"rates": {"inflation": 0.9}}}
    sections = {"inflation": 0.02, "liabilities": indexed({20: 100}), "model": model, "curve": flat(0.06)}
    results = value(**sections, simulation={"paths": 6000, "steps_per_year": 1}, measures=["pad"]).results
    last = results.diagnostics.query("subject == 'inflation'").iloc[-1]
    assert abs(last["value"] - 1) < 4 * last["std_error"] < 0.02  # With no drift it would be 0.96.


@pytest.mark.parametrize("strategy", ["constant_mix", "fixed_sales", "buy_and_hold"])
def test_bonds_that_pay_the_same_need_no_capital_or_provision(strategy):
    bond = {"face": 100, "coupon": 0.02, "maturity": 7.3, "frequency": 2, "indexation": "inflation", "currency": "USD"}
    owed = {7.3 - half / 2: 1 + 100 * (not half) for half in range(15)}
    model = {"rates": HULL_WHITE, "inflation": INFLATION, "currencies": {"USD": {"volatility": 0.1}}}
    sections = USD | {"inflation": 0.03, "liabilities": indexed(owed, currency="USD"), "model": model}
    sections["assets"] = {"bonds": {"holdings": [bond]}, "strategy": strategy}
    figures = value(**sections, simulation={"paths": 100}, measures={"target_capital": {}, "pad": {}, "adequacy": {}})
    central = sum(0.9 * amount * 1.03**time * exp(-0.045 * time) for time, amount in owed.items())
    assert figures("central_estimate", "risk_free") == pytest.approx(central)
    assert figures("target_capital", "es", 0.995) == pytest.approx(central, rel=1e-8)
    assert figures("required_assets", "total", 0.995) == pytest.approx(central, rel=1e-8)
    assert figures("additional_reserve", "investment_year", 0.95, segment="cash") == pytest.approx(0, abs=1e-6)


def test_a_triangle_follows_only_inflation_above_expectation_and_its_errors_are_converted():
    def run(**keys):
        sections = USD | {"inflation": 0.05, "model": {"inflation": INFLATION}, "simulation": {"paths": 2000}}
        return value(**sections, liabilities=[{"triangle": TRIANGLE} | keys], measures={"pad": {"levels": 0.9}})

    plain, linked, abroad = run(), run(indexation="inflation"), run(currency="USD")
    assert linked("central_estimate", "risk_free") == plain("central_estimate", "risk_free")
    assert "inflation" in plain.results.manifest["not_modelled"]["base"]
    assert "inflation" not in linked.results.manifest["not_modelled"]["base"]
    rate = abroad("undiscounted_liability") / plain("undiscounted_liability")
    assert 0.85 < rate < 0.9 and abroad("prediction_error", "mack") == pytest.approx(
        rate * plain("prediction_error", "mack")
    )


def test_the_bank_of_englands_inflation_curve_as_published():
    path = real("curves/GLC Inflation daily data current month.xlsx")
    sheet = pd.read_excel(path, "4. spot curve", header=3, index_col=0, engine="calamine").dropna(how="all")
    day, rate = sheet.index[-1].date(), sheet.iloc[-1][20]
    figures = value(valuation_date=day, currency="GBP", inflation=path, liabilities=indexed({20: 100}))
    assert (
        figures("undiscounted_liability") == pytest.approx(100 * exp(20 * rate / 100)) and not figures.results.warnings
    )


@pytest.mark.parametrize(
    ("sections", "words"),
    [
        ({"liabilities": indexed({1: 1})}, "liabilities[0].indexation: the spec gives no inflation"),
        (USD | {"liabilities": [payments({1: 1})[0] | {"currency": "CHF"}]}, "CHF has no rate"),
        (USD | {"model": {"currencies": {"CHF": {"volatility": 0.1}}}}, "CHF has no rate"),
        (USD | {"currency": None}, "currency: CODE"),
        (USD | {"liabilities": [{"cash_flows": [{"time": 1, "amount (USD)": 1}]}]}, "Add  currency: USD"),
        (USD | {"liabilities": [{"cash_flows": [{"time": 1, "amount (EUR)": 1}], "currency": "USD"}]}, "is for EUR"),
        (USD | {"liabilities": [{"gic": {"deposit": 1, "credited_rate": 0, "term": 3}, "currency": "USD"}]}, "deposit"),
        ({"inflation": 2.5}, "write 0.025"),
        ({"model": {"inflation": INFLATION, "sectors": {"inflation": EQUITY["equity"]}}}, "another name"),
        ({"model": {"credit": {"transitions": RATINGS["transitions"]}}}, "needs recovery and issuer_correlation"),
    ],
)
def test_what_is_missing_is_named(sections, words):
    assert words in refusal(**sections)


def test_a_sector_called_inflation_is_still_only_a_sector():
    sections = {"inflation": 0.02, "liabilities": indexed({3: 100}), "simulation": {"paths": 100}, "measures": ["pad"]}
    sections |= {"assets": {"mix": {"inflation": 1}}, "model": {"sectors": {"inflation": EQUITY["equity"]}}}
    figures = value(**sections)
    assert figures("pad", "total", 0.995) > 50 and "inflation" in figures.results.manifest["not_modelled"]["base"]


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


@pytest.mark.parametrize(("keys", "expected"), [({"currency": "USD"}, 90), ({"indexation": "inflation"}, 100)])
def test_a_block_given_by_its_value_has_that_value(keys, expected):
    figures = value(**USD, inflation=0.02, liabilities=[{"value": 100, "duration": 10} | keys])
    assert figures("central_estimate", "risk_free") == pytest.approx(expected)
