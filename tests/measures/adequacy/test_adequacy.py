"""The worked figures are those of the reserve-adequacy chapter's sections 2 and 3, to their printed digits."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from alm_cli import pipeline
from alm_cli.scenarios.rates.new_york import modified_down
from tests.support import EQUITY, HULL_WHITE, flat, payments, refusal, spec, value, write

YEAR = "investment_year"


def path(*rates):
    return [{"scenario": "path", "time": time, "rate": rate} for time, rate in enumerate(rates)]


def held(coupon, maturity, cash=0, face=1000):
    bond = {"face": face, "coupon": coupon, "maturity": maturity, "frequency": 1}
    return {"amounts": {"cash": cash}, "bonds": {"holdings": [bond]}}


def gic(deposit, rate, term):
    return [{"name": "gic", "gic": {"deposit": deposit, "credited_rate": rate, "term": term}}]


def near(figures, digits=2):
    return pytest.approx(figures, abs=1.1 * 10**-digits)


def test_section_2_cash_flow_based_surplus():
    test = {"scenarios": path(0.14), "tax_rate": 0.368}
    figures = value(
        curve=flat(0.14, "annual"), liabilities=gic(1000, 0.13, 4), assets=held(0.14, 4), measures={"adequacy": test}
    )
    years = figures.results["adequacy"].query("method == 'after_tax'")[1:]
    factors, dividends = years["discount_factor"], years["dividends"]
    assert years["asset_flows"].tolist() == near([140, 140, 140, 1140])
    assert years["liability_flows"].tolist() == near([0, 0, 0, 1630.47])
    assert dividends.tolist() == near([6.32, 7.14, 8.07, 9.12])
    tax = dividends * 0.368 / 0.632
    assert tax.tolist() == near([3.68, 4.16, 4.70, 5.31])
    columns = years["asset_flows"], years["liability_flows"], tax, dividends
    assert [factors @ column for column in columns] == near([1167.47, 1161.53, 14.32, 24.59])
    relief = 0.368 * years["credited_interest"]
    assert relief.tolist()[:3] == near([47.84, 54.06, 61.09])
    assert factors @ (years["liability_flows"] - relief) == near(975.41)
    assert factors @ (years["asset_flows"] - 0.368 * 140) == near(1000)
    reinvested = dividends / 0.632 + years["credited_interest"] - 140
    assert reinvested.tolist() == near([0, 18.20, 38.77, 62.01])
    assert [factors @ reinvested, 0.368 * factors @ reinvested] == near([89.59, 32.97])
    for measure in "cash_flow_surplus", "dividend_value":
        assert figures(measure, "after_tax", scenario="path") == near(24.59)


def section_3(assets=None, **test):
    bonds = {"same": {"coupon": 0.09, "maturity": 3}, "longer": {"coupon": 0.08, "maturity": 4}}
    given = {
        "scenarios": path(0.1, 0.12, 0.14, 0.16),
        "horizon": 3,
        "reinvestment_term": "horizon",
        "additional_assets": bonds,
    }
    return value(
        curve=flat(0.1, "annual"),
        liabilities=gic(1090, 0.09, 2),
        assets=assets or held(0.09, 3, 90),
        measures={"adequacy": given | test},
    )


def test_section_3_investment_year_method():
    figures = section_3()
    years = figures.results["adequacy"]
    flows = years["asset_flows"] - years["liability_flows"]
    assert flows.tolist() == near([90, 90, -1205.03, 1090])
    assert years["investment_income"].tolist() == near([0, 99, 110.88, 110.88 - 165.78])
    assert years["credited_interest"].tolist() == near([0, 98.10, 106.93, 0])
    assert years["earnings"].tolist() == near([0, 0.90, 3.95, -54.90])
    assert years["surplus"].tolist() == near([0, 0.90, 4.85, -50.05])
    assert years["assets"].tolist()[:3] == near([1090, 1189, 1189 - 1184.15])
    assert years["flag"].tolist() == ["", "", "", "negative surplus"]
    assert years["accumulation_factor"].tolist() == near([1.3397, 1.2568, 1.14, 1], 4)
    assert years["discount_factor"].tolist() == near([1, 0.9381, 0.8509, 0.7464], 4)
    assert [flows @ years["accumulation_factor"], flows @ years["discount_factor"]] == near([-50.05, -37.36])
    for asset, worth in ("same", 0.97459), ("longer", 0.89775):
        needed = figures("additional_reserve", YEAR, segment=asset, scenario="path")
        assert -figures("cash_equivalent_value", YEAR, scenario="path") / needed == near(worth, 4)


def test_section_3_one_year_rates_strung_together():
    """The chapter's present value, -30.22, is from factors rounded to four places."""
    figures = section_3(reinvestment_term=1)
    assert figures("accumulated_surplus", YEAR, scenario="path") == near(-42.42)
    assert figures("cash_equivalent_value", YEAR, scenario="path") == near(-42.42 / (1.1 * 1.12 * 1.14))


@given(
    st.sampled_from(["borrow", "sell"]), st.sampled_from([1, 2, "horizon"]), st.floats(0, 0.05), st.sampled_from([1, 4])
)
def test_adding_the_reserve_ends_at_zero(when_short, term, spread, steps):
    test = {"when_short": when_short, "reinvestment_term": term, "borrowing_spread": spread, "steps_per_year": steps}
    figures = section_3(**test)
    cash, face = (figures("additional_reserve", YEAR, segment=asset, scenario="path") for asset in ("cash", "same"))
    for assets in held(0.09, 3, 90 + cash), held(0.09, 3, 90, 1000 + face):
        assert section_3(assets, **test)("accumulated_surplus", YEAR, scenario="path") == pytest.approx(0, abs=1e-6)


def test_borrowing_and_selling_by_hand():
    common = {"liabilities": payments({1: 500}), "assets": held(0.05, 2)}
    test = {"scenarios": path(0.05, 0.10), "horizon": 2, "borrowing_spread": 0.02}
    for when_short, cost in ("borrow", 1.12), ("sell", 1.10):
        figures = value(**common, measures={"adequacy": test | {"when_short": when_short}})
        assert figures("accumulated_surplus", YEAR, scenario="path") == pytest.approx(1050 - 450 * cost)


@given(
    st.sampled_from(["borrow", "sell"]),
    st.sampled_from([1, 3, "horizon"]),
    st.sampled_from([1, 12]),
    st.floats(0.3, 12),
)
def test_at_a_level_rate_the_cash_equivalent_is_the_present_value_and_earnings_add_up(when_short, term, steps, horizon):
    test = {"scenarios": path(0.04), "when_short": when_short, "reinvestment_term": term, "steps_per_year": steps}
    figures = value(
        curve=flat(0.04, "annual"),
        liabilities=payments({0.3: 200, 2.71: 700, 9: 300}),
        assets=held(0.06, 7.4, 20),
        measures={"adequacy": test | {"horizon": horizon, "tax_rate": 0.3}},
    )
    surplus = figures("market_value", segment="assets") - figures("central_estimate", "risk_free")
    assert figures("cash_equivalent_value", YEAR, scenario="path") == pytest.approx(surplus)
    for _, years in figures.results["adequacy"].groupby("method"):
        assert np.diff(years["surplus"]) == pytest.approx(years["earnings"][1:].to_numpy(), abs=1e-8)
    if when_short == "borrow":
        paid, today = (figures(name, "after_tax", scenario="path") for name in ("dividend_value", "cash_flow_surplus"))
        assert paid == pytest.approx(today, abs=1e-6)


def test_the_new_york_7_and_their_floor():
    figures = value(
        curve=flat(0.04, "annual"),
        liabilities=payments({12: 1000}),
        assets={"market_value": 600},
        measures=["adequacy"],
    )
    years = np.arange(12)
    rises = {"gradual": np.minimum(years, 10) / 200, "pop": np.full(12, 0.03)}
    there_and_back = np.maximum(5 - abs(years - 5), 0) / 100
    shifts = {"level": 0 * years, "up_down": there_and_back, "down_up": -there_and_back}
    shifts |= {f"{name}_{way}": sign * rise for name, rise in rises.items() for way, sign in (("up", 1), ("down", -1))}
    for name, shift in shifts.items():
        expected = 600 * np.prod(1.04 + np.maximum(shift, -0.02)) - 1000
        assert figures("accumulated_surplus", YEAR, scenario=name) == pytest.approx(expected)
    assert figures.row("additional_reserve", YEAR, segment="cash")["note"].startswith(
        "The worst is pop_down. Not modelled"
    )


def test_on_simulated_paths():
    common = {
        "measures": {"adequacy": {"levels": 0.9, "reinvestment_term": "horizon"}},
        "simulation": {"paths": 20_000, "steps_per_year": 1},
    }
    shares = value(**common, assets={"market_value": 700, "mix": {"equity": 1}}, model={"sectors": EQUITY})
    growth = stats.lognorm(0.2 * np.sqrt(8), scale=np.exp(8 * 0.06))
    shares.assert_near(growth.sf(1000 / 700), "probability_of_adequacy", YEAR)
    shares.assert_near((1000 - 700 * growth.ppf(0.1)) * np.exp(-0.24), "additional_reserve", YEAR, 0.9, segment="cash")
    matched = value(**common, assets={"bonds": {"matched": True}}, model={"rates": HULL_WHITE})
    assert matched("additional_reserve", YEAR, 0.9, segment="cash") == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        ({"scenarios": path(0.1, 0.2)[::-1]}, "not after the scenario's previous time"),
        ({"reinvestment_term": -1}, "reinvestment_term"),
        ({"reinvestment_term": 0.5}, "whole number of steps"),
        ({"new_york_7": False}, "nothing to test"),
    ],
)
def test_bad_settings_are_refused(test, expected):
    assert expected in refusal(measures={"adequacy": test})


def test_the_tail_expectation_is_the_mean_of_the_worst_scenarios():
    adequacy = {"cte_levels": [0.7], "by_scenario": True, "steps_per_year": 1}
    sampling = {"paths": 1000, "sampling": "plain", "steps_per_year": 1}
    found = value(model={"rates": HULL_WHITE}, simulation=sampling, measures={"adequacy": adequacy})
    reserves = np.sort(found.results["adequacy_by_scenario"]["additional_reserve"].to_numpy())
    (row,) = (row for row in found.rows if row["measure"] == "additional_reserve_cte")
    assert row["value"] == pytest.approx(reserves[700:].mean(), rel=1e-4)


@pytest.mark.parametrize(("by_halves", "floors"), [(False, [0, 1.43, 2.54]), (True, [0.62, 1.43, 1.985])])
def test_the_modified_down_scenarios_stop_at_new_yorks_published_floors(by_halves, floors):
    starts = {0.25: 0.0124, 5: 0.0286, 10: 0.0397}
    quotes = {"rows": [{"term": t, "rate": r} for t, r in starts.items()], "quotes": "zero", "compounding": "annual"}
    curve = pipeline.load(spec(curve=quotes)).runs[0].curve.for_liabilities.curve
    at_first, lowest = (
        modified_down(curve, by_halves)[name].by_term(np.array(time), np.array([*starts.values()]))
        for name, time in (("gradual_down", 1.0), ("pop_down", 0.0))
    )
    assert at_first == pytest.approx([0.0114, 0.0246, 0.0357])
    assert 100 * lowest == pytest.approx(np.maximum([1.24 - 0.625, 2.86 - 0.895, 3.97 - 1.7275], floors))


def test_deposits_and_callable_bonds_run_on_scenarios_from_a_file():
    """Where every path keeps the flat curve, the test's result is that of the level scenario."""
    rows = "".join(f"{path},{year},0.04\n" for path in (1, 2) for year in range(6))
    rates = {"type": "external", "file": write("paths.csv", "scenario,time,1\n" + rows), "compounding": "annual"}
    found = value(
        curve=flat(0.04, "annual"),
        liabilities=[
            {"spda": {"deposit": 100, "credited_rate": 0.03, "term": 5, "lapses": {"base": 0.1, "sensitivity": 5}}}
        ],
        assets={"bonds": {"holdings": [{"face": 100, "coupon": 0.06, "maturity": 5, "frequency": 1, "first_call": 2}]}},
        model={"rates": rates},
        measures={"adequacy": {"new_york_7": True, "cte_levels": [0.7]}},
    )
    (tail,) = (row["value"] for row in found.rows if row["measure"] == "additional_reserve_cte")
    (level,) = (r["value"] for r in found.rows if (r["measure"], r["scenario"]) == ("additional_reserve", "level"))
    assert tail == pytest.approx(level, rel=1e-6) and tail < 0
