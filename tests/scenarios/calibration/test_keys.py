"""Spreads, defaults, inflation and currencies are recovered from simulated histories, and read from publishers'."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import alm_cli
from alm_cli import pipeline
from tests.scenarios.calibration.simulated_histories import holds, reverting
from tests.support import alm, real, spec, write

MONTHS = 1200


def history(name, values, frequency="ME"):
    dates = pd.date_range("1900-01-01", periods=len(values), freq=frequency)
    pd.DataFrame({"date": dates, "value": values}).to_csv(name, index=False)
    return name


def test_spreads_defaults_and_a_currency_are_recovered_with_their_correlation():
    first, second, third = np.random.default_rng(3).standard_normal((3, MONTHS))
    rates = 0.05 + 0.01 * np.sin(np.arange(MONTHS) / 30)
    spreads = 0.015 * np.exp(reverting(first, 0.5, 0.4, 1 / 12))
    per_unit = np.exp(-np.cumsum(0.1 / 12**0.5 * (0.6 * first + 0.8 * second)))
    section = {
        "spreads": {"file": history("y.csv", rates + spreads), "over": history("r.csv", rates)},
        "currencies": {"USD": {"file": history("x.csv", per_unit), "inverted": True}},
        "defaults": history("d.csv", norm.cdf((norm.ppf(0.01) - 0.15**0.5 * third[:100]) / 0.85**0.5), "YE"),
        "confidence": 0.99,
    }
    result = pipeline.estimate({"calibration": section})
    model = result.keys["model"]
    assert holds(model["credit"]["spread_volatility"], 0.4) and holds(model["credit"]["mean_reversion"], 0.5)
    assert holds(model["credit"]["issuer_correlation"], 0.15) and holds(model["currencies"]["USD"]["volatility"], 0.1)
    assert holds(model["correlations"]["spreads"]["USD"], 0.6) and not result.warnings
    assert model["credit"]["spread_volatility"].high < 0.44 and model["credit"]["issuer_correlation"].high < 0.25


def test_monthly_averages_of_a_rate_a_spread_or_a_currency_are_noticed():
    daily = reverting(np.random.default_rng(2).standard_normal((20 * MONTHS, 3)), 0.1, 0.1, 1 / 240)
    rate, spread, price = np.exp(daily).reshape(MONTHS, 20, 3).mean(axis=1).T
    section = {"rates": {"file": history("r.csv", rate / 50), "compounding": "annual"}}
    section |= {"spreads": history("s.csv", spread / 100), "currencies": {"USD": history("x.csv", price)}}
    warnings = pipeline.estimate({"calibration": section}).warnings
    assert sum("period averages" in warning for warning in warnings) == 3, warnings


def test_the_publishers_files_as_they_are_give_a_model_that_runs():
    exchange = real("history/eurofxref-hist.csv")
    section = {"spreads": {"file": real("history/BAA.csv"), "over": real("history/GS10.csv")}}
    section |= {"inflation": real("history/CPIAUCSL.csv"), "currencies": {"USD": exchange, "EUR": exchange}}
    done = alm("calibrate", write("c.yaml", {"currency": "GBP", "calibration": section}), "--json")
    found = json.loads(done.stdout)["spec"]["model"]
    table = pd.read_csv(exchange, index_col=0, parse_dates=True).sort_index()[:"2023-11-30"].resample("ME").last()
    volatility = np.log(table["GBP"] / table["USD"]).diff().std() * 12**0.5
    assert found["currencies"]["USD"]["volatility"]["value"] == pytest.approx(volatility)
    assert "2025-10 has no value" in done.stderr and "period averages" in done.stderr
    write("model.yaml", alm("calibrate", "c.yaml").stdout)
    rates = {code: {"rate": 0.8, "curve": {"flat": 0}} for code in ("USD", "EUR")}
    assert "summary" in alm_cli.run(spec(extends="model.yaml", currency="GBP", currencies=rates))


@pytest.mark.parametrize(
    ("section", "values", "words"),
    [
        ("spreads", 0.01 * np.sin(np.arange(99)).round(1), "always positive"),
        ("inflation", np.exp(np.sin(np.arange(99)) / 50), "at least 15"),
        ("defaults", 0.01 + np.sin(np.arange(99)) / 500, "for each of more than 12 years"),
    ],
)
def test_a_history_that_cannot_tell(section, values, words):
    with pytest.raises(alm_cli.InputError, match=words):
        pipeline.estimate({"calibration": {section: history("h.csv", values)}})
