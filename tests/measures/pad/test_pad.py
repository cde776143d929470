"""The PAD and target capital against closed forms, for one payment and lognormal returns."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from tests.support import CIR, EQUITY, HULL_WHITE, VASICEK, flat, payments, refusal, value

SIMULATION = {"paths": 40_000, "steps_per_year": 1}
FLOWS = {0: 50, 0.4: 300, 3: 200, 7.25: 400}
BONDS = st.sampled_from([{"duration": 0.01}, {"duration": 6}, {"maturity": 2.2}, {"maturity": 30}, {"matched": True}])
STRATEGIES = st.sampled_from(["constant_mix", "buy_and_hold"])


def b(term, speed=0.1):
    return (1 - np.exp(-speed * term)) / speed


@pytest.mark.parametrize("flows", [{0: 100}, {5: 0}])
def test_a_book_with_nothing_in_the_future_needs_no_provision(flows):
    figures = value(liabilities=payments(flows), model={"rates": HULL_WHITE}, measures=None, simulation={"paths": 50})
    assert figures("pad", "total", 0.75) == figures("cost_of_mismatch", "cfvm") == 0


def test_shares_against_one_payment():
    figures = value(
        assets={"mix": {"equity": 1}, "market_value": 900},
        model={"sectors": EQUITY},
        simulation=SIMULATION,
        measures={"pad": {"levels": 0.9}, "target_capital": {"levels": 0.99}},
        runs={"risk_free": {"measures": {"pad": {"basis": "risk_free"}}}},
    )
    mean, sd, central = (0.08 - 0.02) * 8, 0.2 * np.sqrt(8), 1000 * np.exp(-0.64)
    required = 1000 * np.exp(-mean + sd * norm.ppf(0.9))
    figures.assert_near(required, "required_assets", "total", 0.9)
    figures.assert_near(required - central, "pad", "total", 0.9)
    figures.assert_near(required - 1000 * np.exp(-0.24), "pad", "total", 0.9, run="risk_free")
    figures.assert_near(required / central, "asset_multiplier", "total", 0.9)
    figures.assert_near(norm.cdf((np.log(0.9) + mean) / sd), "probability_of_adequacy", "total")
    owed, z = 1000 * np.exp(-0.21), norm.ppf(0.99)
    figures.assert_near(owed * np.exp(-0.06 + 0.2 * z), "target_capital", "var", 0.99)
    shortfall = owed * 0.01 / (np.exp(0.08) * norm.cdf(-z - 0.2))
    figures.assert_near(shortfall, "target_capital", "es", 0.99)
    figures.assert_near(shortfall - 1000 * np.exp(-0.24), "target_surplus", "es", 0.99)


@pytest.mark.parametrize("strategy", ["constant_mix", "buy_and_hold"])
@pytest.mark.parametrize("maturity", [0, 3, 15])
def test_one_zero_against_one_payment_under_hull_white(strategy, maturity):
    """The log of the assets needed is normal, with the variance of the hedging error."""
    assets = {"bonds": {"maturity": maturity} if maturity else {"duration": 0}, "strategy": strategy}
    figures = value(
        assets=assets, model={"rates": HULL_WHITE}, simulation=SIMULATION, measures={"pad": {"levels": 0.95}}
    )
    times = np.arange(0.00005, 8, 0.0001)
    bond, payment = 0.01 * b(np.maximum(maturity - times, 0)), 0.01 * b(8 - times)
    mean, variance = np.mean(bond**2 - payment**2) * 4, np.mean((bond - payment) ** 2) * 8
    figures.assert_near(
        1000 * np.exp(-0.24 + mean + np.sqrt(variance) * norm.ppf(0.95)), "required_assets", "total", 0.95
    )


def test_a_rolled_zero_against_a_revalued_payment():
    figures = value(
        assets={"bonds": {"duration": 3}},
        model={"rates": HULL_WHITE},
        simulation={"paths": 40_000},
        measures={"target_capital": {"levels": 0.95, "horizon": 2, "methods": "var"}},
    )
    times = np.arange(0.00005, 2, 0.0001)
    bond, payment = 0.01 * b(3 - times % (1 / 12)), 0.01 * b(8 - times)
    mean, variance = np.mean(bond**2 - payment**2), np.mean((bond - payment) ** 2) * 2
    figures.assert_near(1000 * np.exp(-0.24 + mean + np.sqrt(variance) * norm.ppf(0.95)), "target_capital", "var", 0.95)


@pytest.mark.parametrize("strategy", ["constant_mix", "buy_and_hold"])
@pytest.mark.parametrize("flows", [FLOWS, {1: -500, 2: 100, 6: 50}, {n / 365: 1 for n in range(1, 1200)}], ids=len)
def test_matched_bonds_need_no_provision_or_surplus(strategy, flows):
    figures = value(
        liabilities=payments(flows),
        assets={"bonds": {"matched": True}, "strategy": strategy},
        model={"rates": HULL_WHITE},
        simulation={"paths": 200},
        measures=None,
    )
    for key in ("pad", "total", 0.995), ("cost_of_mismatch", "simulation", 0.99), ("target_surplus", "es", 0.995):
        assert figures(*key) == pytest.approx(0, abs=1e-8)
    assert figures("probability_of_adequacy", "total") == 1


def test_matched_bonds_of_negative_value_cannot_be_part_of_a_mix():
    assets = {"bonds": {"matched": True}, "mix": {"bonds": 0.5, "cash": 0.5}}
    assert "not always positive" in refusal(liabilities=payments({1: 500, 2: -100}), assets=assets)


def test_holdings_that_pay_the_liabilities_are_a_match_at_their_own_value():
    figures = value(
        liabilities=payments({0.5: 25, 1: 25, 1.5: 1025}),
        assets={"bonds": {"holdings": [{"face": 1000, "coupon": "5%", "maturity": 1.5, "frequency": 2}]}},
        model={"rates": HULL_WHITE},
        simulation={"paths": 200},
        measures={"pad": {"levels": 0.9}},
        runs={"with_cash": {"assets": {"amounts": {"cash": 90}}}, "scaled": {"assets": {"market_value": 5}}},
    )
    central = figures("central_estimate", "risk_free")
    assert figures("pad", "total", 0.9) == pytest.approx(0, abs=1e-9)
    assert figures("market_value", segment="assets", run="with_cash") == pytest.approx(central + 90)
    assert ["scaled to the mix" in warning for warning in figures.results.warnings] == [True]


@given(BONDS, STRATEGIES, st.floats(-0.02, 0.1), st.sampled_from([0.3, 1]))
def test_for_bonds_and_cash_the_central_estimates_agree_and_certainty_needs_no_pad(bonds, strategy, rate, share):
    assets = {"bonds": bonds, "strategy": strategy, "mix": {"bonds": share, "cash": 1 - share}}
    figures = value(curve=flat(rate), liabilities=payments(FLOWS), assets=assets, measures=None)
    assert figures("central_estimate", "asset_mix") == pytest.approx(figures("central_estimate", "risk_free"))
    assert figures("pad", "total", 0.995) == pytest.approx(0, abs=1e-9)
    assert figures("target_surplus", "es", 0.995) == pytest.approx(0, abs=1e-9)
    assert figures.row("pad", "total", 0.995)["std_error"] is None


@given(BONDS, STRATEGIES, st.sampled_from([HULL_WHITE, VASICEK, CIR]))
def test_any_model_and_strategy_give_ordered_figures_with_errors(bonds, strategy, rates):
    figures = value(
        liabilities=payments(FLOWS),
        assets={"bonds": bonds, "strategy": strategy, "mix": {"bonds": 0.7, "equity": 0.3}},
        model={"rates": rates, "sectors": EQUITY},
        simulation={"paths": 600, "steps_per_year": 2},
        measures=None,
    )
    assert figures("pad", "total", 0.75) < figures("pad", "total", 0.995)
    assert figures("target_capital", "var", 0.995) < figures("target_capital", "es", 0.995)
    assert all(row["std_error"] > 0 for row in figures.rows if row["level"])
