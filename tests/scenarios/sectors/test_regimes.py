"""Regime-switching sectors, against the exact distribution from the time spent in each regime (Hardy 2001)."""

from math import exp, log
from statistics import NormalDist

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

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
    shifted, plain = (
        value(**sections),
        value(**sections | {"simulation": {"paths": 20_000, "sampling": "plain"}}),
    )
    errors = [figures.row("target_capital", "var", 0.995)["std_error"] for figures in (shifted, plain)]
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


def test_a_stressed_regime_that_is_the_better_one_is_warned_of():
    sector = SHARES | {"stressed": STRESSED | {"return_gap": -0.35}}
    assert "earns more than the calm one" in value(**held(sectors={"shares": sector})).results.warnings[0]
    assert not value(**held()).results.warnings


def test_a_sector_with_a_mistake_is_not_said_to_have_no_entry():
    done = alm("validate", write("s.yaml", spec(**held(sectors={"shares": SHARES | {"volatility": 18}}))))
    assert done.exit_code == 2 and "write 0.18" in done.stderr and "warning" not in done.stderr
