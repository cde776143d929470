import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

import alm_cli
from alm_cli.curves.investor import InvestorCurve
from alm_cli.curves.short_rate import VasicekCurve
from alm_cli.scenarios.rates.gaussian import heath_jarrow_morton, vasicek
from tests.scenarios.rates.test_rate_models import CURVE, assert_mean, simulate
from tests.support import CIR, EQUITY, HULL_WHITE, Figures, payments, real, refusal, spec, value, write

TWIST = [{0.0: 0.006, 0.5: 0.004}, {0.0: 0.005, 0.5: -0.02}]
HJM = {
    "type": "hjm",
    "factors": [{"shape": [{"mean_reversion": k, "volatility": v} for k, v in f.items()]} for f in TWIST],
}
FUND = {
    "curve": {
        "rows": [{"term": 1, "rate": 0.01}, {"term": 3.7, "rate": 0.025}, {"term": 20, "rate": 0.03}],
        "compounding": "annual",
    },
    "liabilities": [payments({0.3: 100, 2: 300, 6.5: 400})[0] | {"coefficient_of_variation": 0.05}],
    "assets": {"mix": {"bonds": 0.7, "equity": 0.3}, "bonds": {"duration": 4.3}},
    "simulation": {"paths": 2100, "steps_per_year": 2},
    "measures": None,
}


def test_hjm_with_one_factor_is_hull_white():
    rates = HULL_WHITE | {"market_price_of_risk": 0.2}
    one_factor = {"type": "hjm", "factors": [{key: rates[key] for key in rates if key != "type"}]}
    model = {"sectors": EQUITY, "correlations": {"rates": {"equity": -0.4}}}
    first, second = (value(**FUND, model=model | {"rates": given}).results.summary for given in (rates, one_factor))
    assert first.equals(second)


def test_hjm_forward_rates_have_the_stated_covariance_and_can_twist():
    rates, terms = simulate(heath_jarrow_morton(CURVE, TWIST, [0, 0]), 2, 1), (0.1, 15)
    prices = rates.bonds.prices_at(2, 2 + np.array([t + dt for t in terms for dt in (0, 1e-5)]))

    def covariance(first, second):
        def volatilities(term):
            return np.array([sum(v * np.exp(-k * term) for k, v in factor.items()) for factor in TWIST])

        return integrate.quad(lambda u: volatilities(first + u) @ volatilities(second + u), 0, 2)[0]

    expected = np.array([[covariance(a, b) for a in terms] for b in terms])
    assert np.cov(np.log(prices[::2] / prices[1::2]) / 1e-5) == pytest.approx(expected, abs=0.02 * expected.max())
    assert expected[0, 1] < 0.2 * np.sqrt(expected[0, 0] * expected[1, 1])


def test_a_market_price_of_risk_pays_bonds_that_much_per_unit_of_volatility():
    rates = simulate(heath_jarrow_morton(CURVE, [{0.1: 0.01}, {1.0: 0.02}], [0.3, -0.1]), 1, 1)
    excess = rates.bonds.log_price(slice(None), np.full(2, 10.0))
    premium = integrate.quad(lambda t: 0.3 * 0.1 * -np.expm1(-0.1 * (10 - t)) - 0.1 * 0.02 * -np.expm1(t - 10), 0, 1)[0]
    assert_mean(np.exp(excess[1] - excess[0] - rates.log_growth[0]), np.exp(premium))


def test_hjm_passes_the_martingale_test_and_has_the_simulations_moments():
    measures = {"cost_of_mismatch": {"methods": ["simulation", "moments"]}}
    figures = value(
        **FUND | {"measures": measures, "simulation": {"paths": 40_000, "steps_per_year": 1}},
        model={"rates": HJM, "sectors": EQUITY},
    )
    test = figures.results.diagnostics.query("check == 'martingale'")
    assert len(test) == 6 and (abs(test["value"] - test["expected"]) < 4 * test["std_error"]).all()
    for measure in "present_value_standard_deviation", "future_value_skewness":
        figures.assert_near(figures(measure, "moments"), measure, "simulation")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rates", "kind"), [(HULL_WHITE, "parquet"), (HJM, "csv"), (CIR, "parquet")], ids=["hull_white", "hjm", "cir"]
)
def test_our_scenarios_read_back_give_the_same_figures(rates, kind):
    given = spec(**FUND, model={"rates": rates, "sectors": EQUITY})
    written = alm_cli.run(given | {"output": {"scenarios": True, "formats": kind}}, output="out").summary
    given["model"]["rates"] = {"type": "external", "file": f"out/scenarios.{kind}"}
    read = alm_cli.run(given).summary
    assert read["value"].tolist() == pytest.approx(written["value"].tolist(), rel=1e-5, abs=1e-3)


FOREIGN = "Trial;Month;1Y;10Y;Equity index\n" + "".join(
    f"{trial};{12 * year};{rate if year else 3};{rate if year else 3};{100 * growth**year}\n"
    for trial, rate, growth in [("a", 1, 0.9), ("b", 5, 1.2)]
    for year in range(3)
)
EXTERNAL = {"type": "external", "file": "s.csv", "compounding": "annual", "units": "percent"}


def test_another_generators_file_by_hand():
    write("s.csv", FOREIGN)
    figures = value(
        liabilities=payments({2: 100}),
        model={"rates": EXTERNAL},
        measures={"pad": {"levels": [0.5, 0.9]}, "target_capital": {"levels": 0.9}},
        runs={
            "shares": {"assets": {"mix": {"equity": 1}}},
            "long": {"liabilities": payments({7: 100}), "measures": {"pad": None}},
        },
    )
    assert [figures("required_assets", "total", level) for level in (0.5, 0.9)] == pytest.approx(
        [100 / 1.03 / 1.05, 100 / 1.03 / 1.01]
    )
    assert figures("required_assets", "total", 0.9, run="shares") == pytest.approx(100 / 0.81)
    assert figures("target_capital", "var", 0.9, run="long") == pytest.approx(100 / 1.03 / 1.01**6)


@pytest.mark.parametrize(
    ("content", "changes", "expected"),
    [
        (FOREIGN, {"liabilities": payments({3: 1})}, "end at 2 years"),
        (FOREIGN, {"measures": {"target_capital": {"horizon": 0.4}}}, "not one of the scenarios' times"),
        (FOREIGN, {"measures": {"cost_of_mismatch": {"methods": "moments"}}}, "no moments"),
        (FOREIGN, {"assets": {"mix": {"property": 1}}}, "no column gives the property"),
        (FOREIGN.rpartition("b;24")[0], {}, '"b" has no row for time 2'),
        (FOREIGN + "b;24;1;1;1\n", {}, "repeated"),
    ],
)
def test_scenarios_that_cannot_serve(content, changes, expected):
    write("s.csv", content)
    assert expected in refusal(
        **{"liabilities": payments({2: 1}), "model": {"rates": EXTERNAL}, "measures": ["pad"]} | changes
    )


def test_one_path_with_no_headings():
    path = real("other/academy_sample_scenario.csv")
    rates = {"type": "external", "file": path, "compounding": "semiannual", "steps_per_year": 12}
    rates["header"] = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30]
    figures = Figures(alm_cli.run(spec(model={"rates": rates}, liabilities=payments({30: 1}), measures=["pad"])))
    rolled = np.prod((1 + np.loadtxt(path, delimiter=",")[:-1, 0] / 2) ** (-1 / 6))
    assert figures("required_assets", "total", 0.75) == pytest.approx(rolled, rel=0.02)


INVESTOR = {"mean_reversion": 0.3, "long_run_mean": 0.04, "volatility": 0.03, "initial_rate": 0.04}
INVESTOR |= {"risk_aversion": 2, "wealth_covariance": 0.002, "horizon": 10}


def investor_factor(term, **changes):
    return value(curve={"investor": INVESTOR | changes}, liabilities=payments({term: 1}))(
        "central_estimate", "risk_free"
    )


def test_the_investors_discount_factor_is_the_ratio_of_expectations_in_b1_4():
    from alm_cli.scenarios.economy import Economy
    from alm_cli.scenarios.sectors.sector import Sector

    rates = vasicek(VasicekCurve(0.3, 0.04, 0.03, 0.04), 0.04)
    economy = Economy(rates, [Sector("wealth", 0.1, 0)], {frozenset(("rates", "wealth")): 0.002 / 0.003})
    market = simulate(economy, 10, 1, paths=200_000)
    marginal_utility, growth = np.exp(-2 * market.excess_growth["wealth"].sum(axis=0)), market.rates.log_growth
    gap = marginal_utility * (np.exp(growth[4:].sum(axis=0)) - investor_factor(4) * np.exp(growth.sum(axis=0)))
    assert abs(gap.mean()) < 4 * stats.sem(gap) < 0.002 * marginal_utility.mean()


def test_the_special_cases_of_appendix_b():
    uncoupled = {"mean_reversion": 1e7, "volatility": 0.05e7}  # Log growth is then a random walk, of volatility 0.05.
    reciprocal = np.exp(-(0.04 + 0.05**2 / 2) * 6)
    assert investor_factor(6, volatility=0, wealth_covariance=0) == pytest.approx(np.exp(-0.24))
    assert investor_factor(6, **uncoupled, risk_aversion=0) == pytest.approx(reciprocal)
    assert investor_factor(6, **uncoupled, wealth_covariance=0) == pytest.approx(reciprocal)
    assert investor_factor(6, **uncoupled, wealth_covariance=0.001e7) == pytest.approx(
        reciprocal * np.exp(2 * 0.001 * 6)
    )
    neutral = InvestorCurve(**INVESTOR | {"wealth_covariance": 0, "horizon": 40})
    assert (np.diff(neutral.zero_rate(np.arange(1.0, 30))) > 0).all()


FACTORS = np.exp(np.random.default_rng(0).normal(0.05, 0.15, (50, 8)))
FROM_ONE = np.column_stack([np.ones(50), FACTORS])


def with_columns(**columns):
    scenario, time = np.indices(FROM_ONE.shape).reshape(2, -1)
    table = {"scenario": scenario, "time": time, "10Y": 0.031, "1Y": 0.03}
    pd.DataFrame(table | {name: values.ravel() for name, values in columns.items()}).to_csv("s.csv", index=False)
    rates = {"type": "external", "file": "s.csv", "compounding": "continuous"}
    return {"model": {"rates": rates}, "assets": {"mix": {"equity": 1}}, "measures": {"pad": {"levels": 0.5}}}


def test_returns_by_step_cumulative_returns_and_an_index_all_give_the_same():
    index = FROM_ONE.cumprod(axis=1)
    for columns in {"equity": FROM_ONE - 1}, {"equity": index}, {"equity (cumulative)": index - 1}:
        found = value(**with_columns(**columns))("required_assets", "total", 0.5)
        assert found == pytest.approx(np.sort(1000 / index[:, -1])[24])


def test_columns_that_would_be_misread_or_ignored_get_a_message():
    assert "take away the 1" in refusal(**with_columns(equity=FROM_ONE))
    returns = FROM_ONE - 1
    assert "equally likely" in refusal(**with_columns(equity=returns, weight=np.indices(returns.shape)[0] + 1))
    assert not value(**with_columns(equity=returns, weight=returns * 0 + 0.02)).results.warnings
    assert "priced from the rates" in value(**with_columns(equity=returns, bonds=returns)).results.warnings[0]
    factors = np.where(np.arange(9), 1.03, 1) + 0 * returns
    assert "cash earns 0.37%" in value(**with_columns(equity=returns, cash=factors)).results.warnings[0]
