import json
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats

import alm_cli
from alm_cli.arrays import running_sum
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.scenarios.calibration.intervals import correlation, regression
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.rates.calibration.short_rates import fit_short_rate
from alm_cli.scenarios.rates.cir import CirRates
from alm_cli.scenarios.rates.gaussian import vasicek
from alm_cli.scenarios.sectors.calibration.estimates import (
    fit_lognormal,
)
from alm_cli.scenarios.sectors.sector import Sector
from tests.scenarios.calibration.sample_histories import calibrated
from tests.scenarios.rates.models import simulate
from tests.support import ROOT, flat, real, spec, write

HISTORY = str(ROOT / "sample_data" / "history.csv")
BILLS = {"file": HISTORY, "columns": {"rate": "bill rate (%)"}, "compounding": "continuous"}
SECTORS = {
    "shares": {"file": HISTORY, "columns": {"value": "shares"}},
    "offices": {"file": HISTORY, "columns": {"value": "offices"}, "unsmoothing": "estimate"},
}


@pytest.mark.parametrize("kind", ["vasicek", "cir"])
def test_intervals_hold_the_true_parameters_about_as_often_as_they_claim(kind):
    volatility = 0.06 if kind == "cir" else 0.012
    rates = (
        CirRates(CirCurve(0.3, 0.04, volatility, 0.04), 0.04)
        if kind == "cir"
        else vasicek(VasicekCurve(0.3, 0.04, volatility, 0.04), 0.04)
    )
    correlations = {frozenset(("rates", "a")): -0.3, frozenset("ab"): 0.5}
    market = simulate(Economy(rates, [Sector("a", 0.2, 0.05), Sector("b", 0.1, 0.02)], correlations), 40, 12, paths=400)
    short = -market.rates.bonds.log_price(slice(None), market.rates.times + 1e-6) / 1e-6
    held = Counter()
    for path in range(400):
        first, second = (market.excess_growth[name][:, path] for name in "ab")
        fit = fit_short_rate(short[:, path], 1 / 12, kind == "cir", 0.95)
        found = [fit.mean_reversion, fit.long_run_mean, fit.volatility, *fit_lognormal(first, 1 / 12, 0.95)]
        found += [correlation(fit.shocks, first, 0.95), regression(first, second, 0.95).slope]
        truths = [0.3, 0.04, volatility, 0.2, 0.05, -0.3, 0.25]
        held.update(
            index for index, (i, truth) in enumerate(zip(found, truths, strict=True)) if i.low <= truth <= i.high
        )
    assert all(0.91 <= held[index] / 400 <= 0.985 for index in range(7)), held


def test_the_estimates_are_the_papers_regressions():
    table = pd.read_csv(HISTORY)
    rates, shares = table["bill rate (%)"].to_numpy() / 100, table["shares"].to_numpy()
    line = stats.linregress(rates[:-1], rates[1:])
    variance = np.var(rates[1:] - line.slope * rates[:-1], ddof=2)
    speed = -12 * np.log(line.slope)
    done = calibrated(
        "--json", calibration={"rates": BILLS, "sectors": {"shares": SECTORS["shares"]}, "duration_model": True}
    )
    keys = json.loads(done.stdout)["spec"]
    expected = {
        "mean_reversion": speed,
        "long_run_mean": line.intercept / (1 - line.slope),
        "volatility": np.sqrt(2 * speed * variance / (1 - line.slope**2)),
    }
    assert {name: keys["model"]["rates"][name]["value"] for name in expected} == pytest.approx(expected)
    model_a, returns = (
        keys["measures"]["target_capital"]["duration_model"],
        stats.linregress(np.diff(rates), shares[1:] / shares[:-1] - 1),
    )
    assert model_a["rate_change_sd"]["value"] == pytest.approx(np.sqrt(variance / (1 - line.slope**2)))
    found = [model_a["sectors"]["shares"][name]["value"] for name in ("duration", "expected_return")]
    assert found == pytest.approx([-returns.slope, 12 * returns.intercept])


@pytest.mark.parametrize("kind", ["vasicek", "hull_white"])
def test_the_printed_block_is_pulled_into_a_spec_unchanged(kind):
    sectors = SECTORS | {"shares": SECTORS["shares"] | {"dividends": {"dividend_yield": 0.03}}}
    done = calibrated(
        curve=flat(0.03),
        calibration={"rates": BILLS | {"type": kind}, "sectors": sectors, "market": "shares", "duration_model": True},
    )
    assert done.exit_code == 0 and "confidence intervals" in done.stdout
    model = yaml.safe_load(done.stdout)["model"]
    assert model["sectors"]["shares"]["beta"] == 1 and ("risk_neutral_mean" in model["rates"]) == (kind == "vasicek")
    assert model["sectors"]["offices"]["volatility"] == pytest.approx(0.1, abs=0.02)
    given = spec(
        extends=write("model.yaml", done.stdout),
        assets={"mix": {"cash": 0.9, "shares": 0.05, "offices": 0.05}},
        simulation={"paths": 50},
    )
    summary = alm_cli.run(given | {"measures": {"target_capital": {"methods": ["duration", "var"]}}}).summary
    assert (summary.query("measure == 'target_capital'")["value"] > 786).sum() == 2


def monthly(values, start="2000-01-31"):
    return "date,value\n" + "".join(
        f"{day:%Y-%m-%d},{v}\n"
        for day, v in zip(pd.date_range(start, periods=len(values), freq="ME"), values, strict=True)
    )


WAVE = (0.03 + 0.01 * np.sin(np.arange(60) / 3) + 0.001 * np.cos(np.arange(60) ** 2)).round(5).tolist()
INDEX = np.exp(running_sum(np.cos(np.arange(59) ** 2) / 20)).round(4).tolist()


@pytest.mark.parametrize(
    ("rates", "index", "expected"),
    [
        (monthly(WAVE[:8]), monthly(INDEX), "too short"),
        (monthly([*WAVE[:20], "", *WAVE[21:]]), monthly(INDEX), "r.csv has a gap from 2001-08-31 to 2001-10-31"),
        (monthly(WAVE), monthly(INDEX, "2010-01-31"), "no monthly period in common"),
        (monthly(0.01 * 1.03 ** np.arange(60)), monthly(INDEX), "no mean reversion"),
        (monthly([0.03] * 60), monthly(INDEX), "never moves"),
        (monthly([*WAVE[:50], *(100 * rate for rate in WAVE[50:])]), monthly(INDEX), "part-way"),
        (monthly(WAVE), monthly([*INDEX[:30], 0, *INDEX[31:]]), 'line 32, column "value": "0" is not a positive index'),
        (monthly(WAVE), monthly([*INDEX[:30], *(100 * level for level in INDEX[30:])]), "change its base"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_bad_history_gets_a_message(rates, index, expected):
    history = {
        "rates": {"file": write("r.csv", rates), "compounding": "annual"},
        "sectors": {"shares": write("i.csv", index)},
    }
    done = calibrated(calibration=history)
    assert (done.exit_code, done.stdout) == (2, "") and expected in done.stderr


def test_a_rate_that_may_be_a_random_walk_is_warned_of():
    walk = 0.05 + np.random.default_rng(1).normal(0, 0.001, 200).cumsum()
    done = calibrated(calibration={"rates": {"file": write("r.csv", monthly(walk)), "compounding": "annual"}})
    assert done.exit_code == 0 and "no mean reversion" in done.stderr


@pytest.mark.parametrize(("bills", "kind"), [("TB3MS.csv", "vasicek"), ("DGS3MO.csv", "cir")])
def test_real_bills_shares_and_house_prices(bills, kind):
    sectors = {
        "equity": real("history/SP500TR.csv"),
        "us_houses": {"file": real("history/CSUSHPINSA.csv"), "unsmoothing": "estimate"},
    }
    sectors["uk_houses"] = {
        "file": real("history/nationwide.xls"),
        "sheet": "UK HP Since 1952",
        "header_row": 4,
        "columns": {"value": "All Houses (UK)"},
    }
    rates = {"file": real(f"history/{bills}"), "type": kind, "units": "percent", "compounding": "simple"}
    done = calibrated(calibration={"rates": rates, "sectors": sectors})
    assert done.exit_code == 0 and "quarterly observations" in done.stdout
    closes = pd.read_csv(sectors["equity"], index_col="Date", parse_dates=True, date_format="%b %d %Y").sort_index()[
        "Adj Close**"
    ]
    quarterly = np.log(closes["2000":"2021"].resample("QE").last()).diff().std() * 2
    assert yaml.safe_load(done.stdout)["model"]["sectors"]["equity"]["volatility"] == pytest.approx(
        quarterly, abs=0.005
    )


def test_a_change_of_units_in_a_real_file_is_noticed():
    rates = {"file": real("history/ust_historical.csv"), "type": "hjm", "compounding": "semiannual"}
    for units in {}, {"units": "decimal"}, {"units": "percent"}:
        message = calibrated(calibration={"rates": rates | units}).stderr
        assert "3_month" in message and "units" in message and ("part-way" in message or "seem to change" in message)
    done = calibrated(calibration={"rates": rates | {"units": "decimal"}, "end": "2018-12-31"})
    assert done.exit_code == 0 and len(alm_cli.run(spec(extends=write(Path("m.yaml"), done.stdout))).summary)


def test_series_dated_at_opposite_ends_of_the_month_are_warned_of():
    firsts = re.sub(r"-\d\d,", "-01,", monthly(INDEX))
    for index, warned in (monthly(INDEX), False), (firsts, True):
        rates = {"file": write("r.csv", monthly(WAVE)), "compounding": "annual"}
        done = calibrated(calibration={"rates": rates, "sectors": {"shares": write("i.csv", index)}})
        assert done.exit_code == 0 and ("is paired with" in done.stderr) == warned
