"""The assets needed under each strategy, against closed forms and a parcel-by-parcel sale."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import optimize, stats

from tests.support import EQUITY, HULL_WHITE, payments, refusal, value

YEARLY = {"steps_per_year": 1}


def left_under_fixed_sales(start, flows, weights, growth):
    values = start * weights
    for payment in flows:
        values = values * growth - weights * min(payment, 0)
        values, payment = np.maximum(values, 0), max(payment, 0) - np.minimum(values, 0).sum()  # Debt is paid too.
        if values.sum() <= payment:
            values = weights * (values.sum() - payment)
            continue
        while payment > 1e-13:
            shares = weights * (values > 1e-13) / (weights @ (values > 1e-13))
            part = min(payment, *(values[shares > 0] / shares[shares > 0]))
            values, payment = values - part * shares, payment - part
    return values.sum()


@example([-16.0, -30.0], (0.5, 0.3, 0.2))
@given(st.lists(st.floats(-30, 100), max_size=8), st.sampled_from([(0.5, 0.3, 0.2), (0.1, 0.1, 0.8)]))
def test_fixed_sales_agree_with_selling_parcel_by_parcel(flows, weights):
    flows, growth = [*flows, 50], np.exp([0.03, 0.2, -0.1])
    figures = value(
        liabilities=payments(dict(enumerate(flows, 1))),
        assets={"mix": dict(zip(("cash", "up", "down"), weights, strict=True)), "strategy": "fixed_sales"},
        model={
            "sectors": {"up": {"volatility": 0, "risk_premium": 0.17}, "down": {"volatility": 0, "risk_premium": -0.13}}
        },
    )
    root = optimize.brentq(left_under_fixed_sales, -1000, 3000, args=(flows, np.array(weights), growth))
    assert figures("central_estimate", "asset_mix") == pytest.approx(root, abs=1e-7)


def test_against_one_payment_fixed_sales_is_buy_and_hold():
    figures = value(
        assets={"mix": {"bonds": 0.5, "equity": 0.5}, "bonds": {"duration": 4}, "strategy": "fixed_sales"},
        model={"rates": HULL_WHITE, "sectors": EQUITY},
        simulation=YEARLY | {"paths": 1000},
        measures={"pad": {"levels": 0.9}, "target_capital": {"levels": 0.9}},
        runs={"held": {"assets": {"strategy": "buy_and_hold"}}},
    )
    for key in ("required_assets", "total", 0.9), ("target_capital", "es", 0.9):
        assert figures(*key) == pytest.approx(figures(*key, run="held"), rel=1e-8)


def test_a_glide_path_with_a_capm_premium():
    assets = {"mix": {"cash": 1}, "glide_path": [{"time": 4, "mix": {"equity": 1}}]}
    model = {"market_risk_premium": 0.05, "sectors": {"equity": {"volatility": 0.2, "beta": 1.2}}}
    growth = np.prod([np.exp(0.03) * (1 + min(year / 4, 1) * np.expm1(0.06)) for year in range(8)])
    assert value(assets=assets, model=model, simulation=YEARLY)("central_estimate", "asset_mix") == pytest.approx(
        1000 / growth
    )
    assert "has no model" in refusal(assets=assets)
    assert "rebalances" in refusal(assets=assets | {"strategy": "buy_and_hold"}, model=model)


@pytest.mark.parametrize("bonds", [{"duration": 3}, {"matched": True}, {"maturity": 12}], ids=str)
@pytest.mark.parametrize("strategy", ["constant_mix", "buy_and_hold"])
def test_credit_lowers_the_central_estimate_and_defaults_need_a_provision(bonds, strategy):
    credit = {"credit_spread": 0.02, "default_rate": 0.02, "recovery": 0.4, "issuers": 20}
    figures = value(
        assets={"bonds": bonds | credit, "strategy": strategy},
        simulation=YEARLY | {"paths": 20_000},
        measures={"pad": {"levels": 0.93}},
    )
    assert figures("central_estimate", "asset_mix") == pytest.approx(1000 * np.exp(-8 * (0.03 + 0.02 - 0.012)))
    defaults = stats.poisson(20 * 0.02 * 8).ppf(0.93)
    assert figures("required_assets", "total", 0.93) == pytest.approx(1000 * np.exp(-8 * 0.05) / 0.97**defaults)


def test_holdings_are_priced_at_their_credit_spread():
    assets = {"bonds": {"holdings": [{"face": 1000, "coupon": 0, "maturity": 8}], "credit_spread": 0.01}}
    figures = value(assets=assets, measures=["cost_of_mismatch"])
    assert figures("market_value", segment="assets") == pytest.approx(1000 * np.exp(-0.32))
    assert figures("cost_of_mismatch", "cfvm") == pytest.approx(0, abs=1e-9)


def test_shares_overtake_bonds_at_the_level_where_their_growth_falls_short():
    figures = value(
        model={"sectors": EQUITY},
        simulation=YEARLY | {"paths": 40_000},
        measures=["pad"],
        runs={"shares": {"assets": {"mix": {"equity": 1}}}, "same": {}},
    )
    figures.assert_near(stats.norm.cdf(0.03 * 8 / (0.2 * np.sqrt(8))), "overtaking_level", run="shares")
    assert figures("overtaking_level", run="same") is None
    table = figures.results.distribution.query("run == 'shares'")
    expected = 1000 * np.exp(-0.48 + 0.2 * np.sqrt(8) * stats.norm.ppf(table["level"]))
    assert (abs(table["required_assets"] - expected) < 4 * table["std_error"]).all()
