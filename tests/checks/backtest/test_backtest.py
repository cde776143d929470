import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

from alm_cli.checks.backtest.scoring import Trial
from tests.support import ROOT, alm, spec, write


def outcome_of(content, *options):
    done = alm("backtest", write("a.yaml", content), "--json", *options)
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def test_separate_trials_get_the_binomial_test_and_overlapping_ones_count_for_less():
    shares = np.array([0.001] * 4 + [0.5] * 96)
    alone, overlapping = (next(Trial("", "", [""] * 100, shares, shares, count).levels()) for count in (100, 9))
    assert alone.p_value == pytest.approx(binom.sf(3, 100, 0.005)) and alone.verdict == "failed"
    assert overlapping.verdict == "too little data"


@pytest.mark.parametrize(("growth", "verdict"), [(1, "too little data"), (1.8, "failed")])
def test_what_was_paid_on_hidden_diagonals_is_placed_in_the_forecast(growth, verdict):
    cells = pd.read_csv(ROOT / "sample_data/liability_claims.csv")
    steps = cells.groupby("origin")["paid"].diff().fillna(cells["paid"])
    steps *= np.where(cells["origin"] + cells["development"] == 2026, growth**2, 1)
    cells.assign(paid=steps.round())[["origin", "development", "paid"]].to_csv("paid.csv", index=False)
    block = {"triangle": {"file": "paid.csv", "amounts": "incremental"}, "uncertainty": "calibrated"}
    found = outcome_of(spec(liabilities=[block]), "-o", "out")
    last = steps.round()[(cells["origin"] + cells["development"] == 2026) & cells["development"].between(2, 9)]
    assert found["outcomes"][0]["outcome"] == last.sum() and len(found["outcomes"]) == 6
    assert found["verdicts"][0]["verdict"] == verdict and "<svg" in Path("out/backtest.html").read_text("utf-8")


@pytest.mark.parametrize(("later", "verdict"), [(0.1, "held"), (0.5, "failed")])
def test_a_series_is_refitted_on_its_past_alone(later, verdict):
    moves = np.random.default_rng(1).standard_normal(480) * np.where(np.arange(480) < 330, 0.1, later) / 12**0.5
    months = np.datetime64("1980-01") + np.arange(480)
    pd.DataFrame({"month": months.astype(str), "level": 100 * np.exp(moves.cumsum())}).to_csv("h.csv", index=False)
    found = outcome_of({"calibration": {"cash_rate": 0, "sectors": {"shares": "h.csv"}}})
    assert found["verdicts"][0]["verdict"] == verdict
    assert found["outcomes"][0]["outcome"] == pytest.approx(np.expm1(moves[161:173].sum()))


def test_a_spec_with_nothing_to_test_is_told_what_to_add():
    done = alm("backtest", write("a.yaml", spec()))
    assert done.exit_code == 2 and "triangle" in done.stderr and "calibration" in done.stderr
