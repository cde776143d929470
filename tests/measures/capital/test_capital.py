from functools import cache

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import alm_cli
from alm_cli import pipeline
from alm_cli.arrays import running_sum
from alm_cli.measures.capital.deviation import deviation_capital
from alm_cli.simulation.engine import sample_batch
from tests.scenarios.rates.test_hjm_and_external import HJM
from tests.support import CIR, EQUITY, HULL_WHITE, ROOT, Figures, payments, refusal, spec, value

PAPER = yaml.safe_load((ROOT / "configs/capital/inputs.yaml").read_text())
PRINTED = {
    "life_model_a": {
        11: "109 133 266 * 196 539 * * * *",
        12: "91 96 116 171 115 133 155 573 241 *",
        13: "102 117 134 137 203 267 238 911 * * * *",
        14: "101 133 220 162 981 *",
        15: "90 99 116 110 146 217",
    },
    "life_model_b": {
        11: "103 105 115 148 106 122 130 190 147 245",
        12: "78 79 83 90 81 85 88 100 93 110",
        13: "83 92 106 88 101 117 95 111 132 114 147 197",
        14: "79 84 91 104 120 145",
        15: "77 80 83 97 101 108",
    },
    "vehicle_model_a": {17: "1144 1242 1555 2416 1477 1790 2103 7658 *", 18: "1320 1829 3002", 19: "1164 1340 1575"},
    "vehicle_model_b": {17: "1118 1135 1191 1298 1157 1224 1259 1434 1586", 18: "1129 1209 1306", 19: "1105 1141 1185"},
}


@cache
def paper_gaps(config):
    """Our figure over the printed one, less 1; NaN where both say that no capital is enough."""
    rows = alm_cli.run(ROOT / "configs/capital" / f"{config}.yaml").summary.query(
        "measure == 'target_capital' and run != 'base'"
    )
    printed = np.array([float(cell.replace("*", "nan")) for row in PRINTED[config].values() for cell in row.split()])
    assert (rows["value"].isna() == np.isnan(printed)).all()
    assert rows["note"][rows["value"].isna()].str.startswith("No capital is enough").all()
    return rows["value"] / printed - 1


@pytest.mark.parametrize(
    ("config", "widest"),
    [("life_model_a", 0.025), ("life_model_b", 0.035), ("vehicle_model_a", 0.025), ("vehicle_model_b", 0.035)],
)
def test_tables_11_to_19(config, widest):
    gaps = abs(paper_gaps(config)).to_numpy(copy=True)
    if config == "life_model_a":
        # Table 14's 981 is 14 times the liability. Capital has a pole there, so its reciprocal is what inputs fix.
        assert 69 * gaps[36] / 981 < 0.005
        gaps[36] = 0
    assert np.nanmax(gaps) < widest


@given(st.floats(0.5, 2), st.floats(0, 0.5), st.floats(0, 0.8), st.floats(-1, 1), st.sampled_from([0.3, 0.9, 0.995]))
def test_the_deviation_principle_finds_the_least_capital_that_is_enough(growth, owed_sd, growth_sd, correlation, level):
    covariance = np.outer([owed_sd, growth_sd], [owed_sd, growth_sd]) * [[1, correlation], [correlation, 1]]

    def risk(assets):
        variance = covariance[0, 0] - 2 * assets * covariance[0, 1] + assets**2 * covariance[1, 1]
        return 1 - growth * assets + stats.norm.ppf(level) * np.sqrt(np.maximum(variance, 0))

    found = deviation_capital(1, growth, covariance, level)
    assert found is None or risk(found) == pytest.approx(0, abs=1e-6 * found)
    assert (risk(np.linspace(0, (found or 1000) * 0.999, 500)) > 0).all()


def paper(capital=None, **sections):
    measures = {"target_capital": PAPER["measures"]["target_capital"] | (capital or {})} | sections.pop("more", {})
    return PAPER | {"measures": measures} | sections


RATES = [PAPER["model"]["rates"], HULL_WHITE | {"market_price_of_risk": 0.2}, HJM]
BONDS = [
    {"duration": 6},
    {"maturity": 9.28},
    {"maturity": 1.5},
    {"holdings": [{"face": 59, "coupon": 0.05, "maturity": 7, "frequency": 1}]},
]


@pytest.mark.parametrize("bonds", BONDS[:3], ids=str)
@pytest.mark.parametrize("rates", RATES, ids=lambda rates: rates["type"])
def test_the_bounds_mean_and_variance_are_those_of_the_simulated_geometric_mean(rates, bonds):
    given = paper(
        {"horizon": 3},
        model=PAPER["model"] | {"rates": rates},
        assets=PAPER["assets"] | {"bonds": bonds},
        simulation={"steps_per_year": 24},
    )
    projection = pipeline.load(given).runs[0].project()
    market = sample_batch(projection, projection.grid.until(3), 1, 0, 30_000).market
    fund, point = projection.fund_on_grid, projection.grid.point(3)
    logs = sum(weight * np.log(fund.value_if_held(sector, market, point)) for sector, weight in fund.weights.items())
    needed, figures = 3 * np.log(1.03) + running_sum(market.rates.log_growth)[-1] - logs, value(**given)
    assert abs(figures.diagnostic("lognormal_bound", "mean") - needed.mean()) < 4 * stats.sem(needed)
    assert abs(figures.diagnostic("lognormal_bound", "variance") - needed.var()) < 4 * stats.sem(
        (needed - needed.mean()) ** 2
    )


@given(
    st.sampled_from(RATES),
    st.sampled_from(BONDS),
    st.sampled_from([0, 0.3, 1]),
    st.sampled_from(["buy_and_hold", "constant_mix"]),
    st.booleans(),
)
def test_the_bound_is_never_below_the_simulated_figure(rates, bonds, shares, strategy, conservative):
    assets = {
        "mix": {"bonds": 1 - shares, "equity": 0.7 * shares, "property": 0.3 * shares},
        "bonds": bonds,
        "strategy": strategy,
    }
    model = PAPER["model"] | {"rates": rates} | ({"correlations": "conservative"} if conservative else {})
    capital = {"horizon": 2, "methods": ["lognormal_bound", "var"], "liability": "accrual", "levels": 0.95}
    figures = value(**paper(capital, assets=assets, model=model, simulation={"paths": 4000}))
    margin = figures.row("bound_margin", "lognormal_bound", 0.95)
    assert margin["value"] == pytest.approx(
        figures("target_capital", "lognormal_bound", 0.95) - figures("target_capital", "var", 0.95)
    )
    assert margin["value"] > -4 * margin["std_error"]


SHARES = {
    "assets": {"mix": {"equity": 1}},
    "model": {"sectors": EQUITY},
    "simulation": {"paths": 40_000, "steps_per_year": 1},
}


def test_the_deviation_principle_by_simulation_and_when_no_capital_is_enough():
    capital = {"methods": "sdp", "levels": 0.99, "liability": "accrual", "guarantee": 0.02}
    figures = value(
        **SHARES,
        measures={"target_capital": capital},
        runs={"long": {"measures": {"target_capital": {"horizon": "duration"}}}},
    )
    expected = 1000 * np.exp(-0.24) * 1.02 / np.exp(0.05) / (1 - stats.norm.ppf(0.99) * np.sqrt(np.expm1(0.04)))
    figures.assert_near(expected, "target_capital", "sdp", 0.99)
    assert figures.row("target_capital", "sdp", 0.99, run="long")["note"].startswith("No capital")


def test_splitting_the_probability_of_failure():
    sizes = np.sqrt(np.log(1.01)), 0.2

    def split(share):
        scores = stats.norm.isf([0.02 * share, 0.02 * (1 - share)])
        return 100 * np.exp(scores @ sizes - sizes[0] ** 2 / 2 - 0.03)

    figures = value(
        **SHARES,
        liabilities=[{"value": 100, "duration": 5, "coefficient_of_variation": 0.1}],
        measures={"target_capital": {"methods": ["split", "var"], "liability": "accrual", "levels": 0.98}},
        runs={"given": {"measures": {"target_capital": {"insurance_share": 0.8}}}},
    )
    figures.assert_near(split(0.8), "target_capital", "split", 0.98, run="given")
    figures.assert_near(optimize.minimize_scalar(split, bounds=(0.01, 0.99)).fun, "target_capital", "split", 0.98)
    joint = 100 * np.exp(stats.norm.ppf(0.98) * np.hypot(*sizes) - sizes[0] ** 2 / 2 - 0.03)
    figures.assert_near(joint, "target_capital", "var", 0.98)


def test_contributions_add_up_to_the_surplus():
    methods = ["duration", "lognormal_bound", "var", "es", "sdp"]
    capital = {"methods": methods, "horizon": 1, "liability": "accrual", "contributions": True, "levels": 0.95}
    figures = value(**paper(capital, simulation={"paths": 60_000}))
    parts = figures.results.summary.query("measure == 'capital_contribution'").pivot(
        index="segment", columns="method", values="value"
    )
    assert sorted(parts.index) == ["equity", "guarantee", "property", "rates"]
    assert parts.sum().to_dict() == pytest.approx(
        {method: figures("target_surplus", method, 0.95) for method in methods}
    )


def test_contributions_of_small_independent_risks_are_eulers():
    """Near the normal limit, each sector's part is score x its variance / the mix's deviation."""
    sectors = {"a": {"volatility": 0.002, "risk_premium": 0}, "b": {"volatility": 0.004, "risk_premium": 0}}
    capital = {"methods": ["lognormal_bound", "var", "sdp"], "liability": "accrual", "contributions": True}
    given = SHARES | {"assets": {"mix": {"a": 0.5, "b": 0.5}}, "model": {"sectors": sectors}}
    figures = value(**given, measures={"target_capital": capital})
    for sector, size in ("a", 0.001), ("b", 0.002):
        expected = 1000 * np.exp(-0.24) * stats.norm.ppf(0.995) * size**2 / np.hypot(0.001, 0.002)
        assert figures("capital_contribution", "lognormal_bound", 0.995, segment=sector) == pytest.approx(
            expected, 0.01
        )
        for method in "var", "sdp":
            figures.assert_near(expected, "capital_contribution", method, 0.995, segment=sector)


def test_the_best_mix_under_the_bound_is_the_optimisers():
    given = paper({"horizon": 1}, more={"best_mix": {"bounds": {"equity": [0.05, 0.5], "cash": [0, 0.2]}}})
    figures, sectors = value(**given), ("bonds", "cash", "equity", "property")

    def capital(weights):
        mix = dict(zip(sectors, (abs(weights) / abs(weights).sum()).tolist(), strict=True))
        return value(**paper({"horizon": 1}, assets=PAPER["assets"] | {"mix": mix}))(
            "target_capital", "lognormal_bound", 0.99
        )

    whole = {"type": "eq", "fun": lambda weights: weights.sum() - 1}
    best = optimize.minimize(
        capital, [0.6, 0.1, 0.1, 0.2], bounds=[(0, 1), (0, 0.2), (0.05, 0.5), (0, 1)], constraints=whole, tol=1e-9
    )
    assert figures("target_capital", "lognormal_bound", 0.99, scenario="best_mix") == pytest.approx(best.fun, rel=1e-7)
    assert [figures("best_mix", "lognormal_bound", 0.99, segment=sector) for sector in sectors] == pytest.approx(
        best.x, abs=1e-3
    )


def test_the_best_mix_by_simulation_is_confirmed_on_fresh_paths():
    """Against one payment, the best share in equities is (premium - score x volatility / root T) / variance."""
    given = SHARES | {"assets": {"mix": {"cash": 1, "equity": 0}}, "simulation": {"paths": 20_000, "steps_per_year": 4}}
    figures = value(**given, measures={"pad": {"levels": 0.65}, "best_mix": {"minimise": "required_assets"}})
    share = (0.05 - stats.norm.ppf(0.65) * 0.2 / np.sqrt(8)) / 0.04
    found = figures("best_mix", "total", 0.65, segment="equity")
    assert found == pytest.approx(share, abs=0.08)
    needed = 1000 * np.exp(-0.24 - 8 * 0.02 * (share**2 - (found - share) ** 2))
    figures.assert_near(needed, "required_assets", "total", 0.65, scenario="best_mix")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"model": {"rates": CIR}, "measures": {"target_capital": {"methods": "lognormal_bound"}}},
            "needs Gaussian rates",
        ),
        ({"measures": {"target_capital": {"methods": "duration"}}}, "duration_model"),
        ({"measures": {"target_capital": {"horizon": "durations"}}}, "Or write: duration"),
        (
            {"liabilities": payments({1: -5}), "measures": {"target_capital": {"liability": "accrual"}}},
            "positive liability",
        ),
        ({"measures": {"target_capital": {}, "best_mix": {"bounds": {"cash": [0, 0.5]}}}}, "no mix sums to 1"),
        ({"measures": ["best_mix"]}, "Add  target_capital"),
    ],
)
def test_what_cannot_be_done_says_what_can(changes, expected):
    assert expected in refusal(**changes)


def test_many_runs_read_each_input_once():
    given = spec(runs={f"run {n}": {"assets": {"market_value": n}} for n in range(20)})
    assert len(Figures(alm_cli.run(given)).results.manifest["inputs"]) == 1
