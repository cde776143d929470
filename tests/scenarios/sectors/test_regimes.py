"""Regime-switching sectors, against the exact distribution from the time spent in each regime (Hardy 2001)."""

import json
from math import exp, log
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from alm_cli import pipeline
from alm_cli.errors import InputError
from alm_cli.scenarios.sectors.calibration.regimes import fit_regimes
from tests.support import EQUITY, HULL_WHITE, alm, payments, refusal, spec, value, write

STRESSED = {"volatility": 0.28, "return_gap": 0.35, "enter": 0.04, "leave": 0.2}
SHARES = {"type": "regime_switching", "volatility": 0.12, "risk_premium": 0.05, "stressed": STRESSED}


def held(years=1, sectors=None, paths=20_000, steps=12, **more):
    sectors = sectors or {"shares": SHARES}
    return {
        "liabilities": payments({years: 1000}),
        "assets": {"mix": dict.fromkeys(sectors, 1 / len(sectors))},
        "model": {"sectors": sectors} | more,
        "simulation": {"paths": paths, "steps_per_year": steps},
    }


def exact_quantile(months, level):
    """Of the growth over cash. `chances` are by the current regime and the months spent in stress so far."""
    chances = np.zeros((2, months + 1))
    chances[0, 0], chances[1, 1] = 0.2 / 0.24, 0.04 / 0.24
    for _ in range(months - 1):
        chances = np.array([0.96 * chances[0] + 0.2 * chances[1], np.roll(0.04 * chances[0] + 0.8 * chances[1], 1)])
    weights, stressed = chances.sum(axis=0), np.arange(months + 1) / 12
    means, variances = -0.35 * stressed, 0.28**2 * stressed + 0.12**2 * (months / 12 - stressed)
    means += 0.05 * months / 12 - log(weights @ np.exp(means + variances / 2))
    return exp(brentq(lambda x: weights @ norm.cdf(x, means, np.sqrt(variances)) - level, -20, 20))


@pytest.mark.parametrize(("years", "steps"), [(1, 12), (1, 1), (10, 4), (0.5, 52)])
def test_the_provision_is_that_of_the_exact_distribution(years, steps):
    figures = value(**held(years, steps=steps), measures={"pad": {"levels": [0.5, 0.9, 0.995]}})
    for level in 0.5, 0.9, 0.995:
        expected = 1000 * exp(-0.03 * years) / exact_quantile(round(12 * years), 1 - level)
        figures.assert_near(expected, "required_assets", "total", level)
    assert figures("central_estimate", "asset_mix") == pytest.approx(1000 * exp(-0.08 * years))
    tested = figures.results.diagnostics.query("check == 'martingale' and subject == 'shares'")
    assert len(tested) and (abs(tested["value"] - 1) < 4 * tested["std_error"]).all()


def test_two_like_regimes_are_one_lognormal():
    alike = SHARES | {"stressed": STRESSED | {"volatility": 0.12, "return_gap": 0}}
    expected = 1000 * exp(-0.08 + 0.12**2 / 2 + 0.12 * NormalDist().inv_cdf(0.995))
    figures = value(**held(sectors={"shares": alike}), measures=["target_capital"])
    figures.assert_near(expected, "target_capital", "var", 0.995)


def test_tail_sampling_reaches_it():
    sections = held() | {"measures": ["target_capital"]}
    aimed, plain = value(**sections), value(**sections | {"simulation": {"paths": 20_000, "sampling": "plain"}})
    errors = [figures.row("target_capital", "var", 0.995)["std_error"] for figures in (aimed, plain)]
    assert errors[0] < errors[1] / 1.5


@pytest.mark.parametrize("steps", [1, 12])
def test_its_covariance_with_another_sector_is_the_same_at_any_step(steps):
    sections = held(sectors={"shares": SHARES} | EQUITY, steps=steps, correlations={"shares": {"equity": 0.9}})
    paths = value(**sections, output={"scenarios": True}).results.scenarios
    returns = np.log1p(paths[["shares_return", "equity_return"]]).groupby(paths["scenario"]).sum()
    assert returns.cov().iloc[0, 1] == pytest.approx(0.9 * 0.2 * (0.12 * 5 + 0.28) / 6, rel=0.03)


def test_sectors_crash_together():
    sections = held(sectors={"a": SHARES, "b": SHARES}, correlations={"a": {"b": 1}})
    figures = value(**sections, measures=["target_capital"])
    figures.assert_near(1000 * exp(-0.03) / exact_quantile(12, 0.005), "target_capital", "var", 0.995)


def test_its_scenarios_read_back_give_the_same_figures():
    sections = held(paths=5000) | {"measures": ["target_capital"]}
    ours = value(**sections, output={"scenarios": True})
    ours.results.scenarios.drop(columns="run").to_parquet("paths.parquet")
    theirs = value(**sections | {"model": {"rates": {"type": "external", "file": "paths.parquet"}}})
    assert theirs("target_capital", "es", 0.995) == pytest.approx(ours("target_capital", "es", 0.995), rel=1e-6)


@pytest.mark.parametrize("strategy", ["constant_mix", "fixed_sales", "buy_and_hold"])
def test_it_combines_with_every_strategy_and_measure(strategy):
    capital = {"methods": ["var", "split"], "contributions": True}
    measures = {"pad": {}, "target_capital": capital, "best_mix": {}, "adequacy": {}, "cost_of_mismatch": {}}
    assets = {"mix": {"shares": 0.3, "bonds": 0.7}, "bonds": {"duration": 3}, "strategy": strategy}
    figures = value(**held(3, paths=4000, steps=4, rates=HULL_WHITE) | {"assets": assets}, measures=measures)
    parts = [figures("capital_contribution", "var", 0.995, segment=source) for source in ("rates", "shares")]
    assert sum(parts) == pytest.approx(figures("target_surplus", "var", 0.995)) and parts[1] > parts[0]
    assert figures("best_mix", "var", 0.995, segment="shares") < 0.1


@pytest.mark.parametrize(
    ("sector", "measures", "expected"),
    [
        (SHARES, {"target_capital": {"methods": ["lognormal_bound"]}}, "sectors without regimes"),
        (SHARES | {"stressed": None}, ["pad"], "needs its second regime"),
        (SHARES | {"type": "lognormal"}, ["pad"], "add  type: regime_switching"),
        (SHARES | {"stressed": STRESSED | {"enter": 4}}, ["pad"], "write 0.04"),
    ],
)
def test_what_cannot_be_valued_is_refused(sector, measures, expected):
    assert expected in refusal(**held(sectors={"shares": sector}), measures=measures)


def simulated_history(months, seed):
    """By its own loop, with a mean log return of 10% a year in the calm regime."""
    random, is_stressed, returns = np.random.default_rng(seed), False, []
    for _ in range(months):
        is_stressed = random.random() < (0.8 if is_stressed else 0.04)
        mean, volatility = (0.1 - 0.35, 0.28) if is_stressed else (0.1, 0.12)
        returns.append(random.normal(mean / 12, volatility / 12**0.5))
    return np.array(returns)


@pytest.mark.slow
def test_calibration_recovers_known_parameters_about_as_often_as_it_claims():
    growth = np.exp(np.array([[0.1 + 0.12**2 / 2], [-0.25 + 0.28**2 / 2]]) / 12) * [[0.96, 0.04], [0.2, 0.8]]
    premium = log(np.linalg.matrix_power(growth, 2412)[0].sum() / np.linalg.matrix_power(growth, 2400)[0].sum())
    fits = [fit_regimes(simulated_history(1200, seed), 0.9) for seed in range(12)]
    truth = premium, 0.35, 0.12, 0.28, 0.04, 0.2
    holds = [[found.low < true < found.high for found, true in zip(fit, truth, strict=True)] for fit in fits]
    assert 0.8 < np.mean(holds) < 0.98
    assert np.median([[found.value for found in fit] for fit in fits], axis=0) == pytest.approx(truth, rel=0.25)


def test_normal_returns_show_no_regimes():
    with pytest.raises(InputError, match="do not show two regimes"):
        fit_regimes(np.random.default_rng(0).normal(0.005, 0.04, 600), 0.95)


def test_a_calibrated_sector_runs_as_it_is_printed():
    random, rates = np.random.default_rng(1), [0.03]
    for _ in range(900):
        rates.append(0.03 + 0.95 * (rates[-1] - 0.03) + random.normal(0, 0.002))
    index = np.exp(np.cumsum([0, *simulated_history(900, 2) + np.array(rates[1:]) / 12]))
    dates = pd.date_range("1950-01-31", periods=901, freq="ME")
    pd.DataFrame({"date": dates, "rate": rates, "shares": index}).to_csv("h.csv", index=False)
    sector = {"file": "h.csv", "columns": {"value": "shares"}, "type": "regime_switching"}
    history = {
        "rates": {"file": "h.csv", "columns": {"value": "rate"}, "compounding": "continuous"},
        "sectors": {"shares": sector},
    }
    write("model.yaml", alm("calibrate", write("c.yaml", {"calibration": history})).stdout)
    run = spec(extends="model.yaml", assets={"mix": {"shares": 1}}, simulation={"paths": 4000}, measures=["pad"])
    assert alm("run", write("run.yaml", run), "--output", "out").exit_code == 0
    found = json.loads(alm("calibrate", "c.yaml", "--json").stdout)["spec"]["model"]["sectors"]["shares"]
    assert found["stressed"]["volatility"]["low"] < 0.28 < found["stressed"]["volatility"]["high"]
    yearly = alm("calibrate", "c.yaml", "--set", "calibration.frequency=quarterly")
    assert yearly.exit_code == 2 and "regimes switch monthly" in yearly.stderr


def test_a_sector_needs_no_history_of_rates():
    dates, index = pd.date_range("2000-01-31", periods=121, freq="ME"), np.exp(np.cumsum(simulated_history(121, 3)))
    pd.DataFrame({"date": dates, "value": index}).to_csv("h.csv", index=False)
    bare, net = (
        pipeline.estimate({"calibration": {"sectors": {"shares": "h.csv"}} | cash})
        for cash in ({}, {"cash_rate": 0.03})
    )
    returns = np.diff(np.log(index))
    expected = 12 * returns.mean() + 6 * returns.var(ddof=1) - log(1.03)
    assert net.keys["model"]["sectors"]["shares"]["risk_premium"].value == pytest.approx(expected)
    assert not net.warnings and "cash_rate: RATE" in bare.warnings[0]


def test_a_stressed_regime_that_is_the_better_one_is_warned_of():
    sector = SHARES | {"stressed": STRESSED | {"return_gap": -0.35}}
    assert "earns more than the calm one" in value(**held(sectors={"shares": sector})).results.warnings[0]
    assert not value(**held()).results.warnings


def test_a_sector_with_a_mistake_is_not_said_to_have_no_entry():
    done = alm("validate", write("s.yaml", spec(**held(sectors={"shares": SHARES | {"volatility": 18}}))))
    assert done.exit_code == 2 and "write 0.18" in done.stderr and "warning" not in done.stderr
