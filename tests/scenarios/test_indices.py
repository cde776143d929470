"""Payments and bonds that follow inflation or a currency."""

from math import exp

import pytest

from tests.assets.support import RATINGS
from tests.scenarios.indexed_specs import INFLATION, USD, indexed
from tests.support import EQUITY, HULL_WHITE, ROOT, payments, refusal, value

TRIANGLE = {"file": str(ROOT / "sample_data" / "taylor_ashe.csv"), "amounts": "cumulative"}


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


@pytest.mark.parametrize(("keys", "expected"), [({"currency": "USD"}, 90), ({"indexation": "inflation"}, 100)])
def test_a_block_given_by_its_value_has_that_value(keys, expected):
    figures = value(**USD, inflation=0.02, liabilities=[{"value": 100, "duration": 10} | keys])
    assert figures("central_estimate", "risk_free") == pytest.approx(expected)
