import json
from math import log

import numpy as np
import pandas as pd
import pytest

from alm_cli import pipeline
from alm_cli.errors import InputError
from alm_cli.scenarios.sectors.calibration.regimes import fit_regimes
from tests.support import alm, spec, write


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
