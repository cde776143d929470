"""Spouses, guarantees, indexation, lapses and longevity, against direct sums and simulation life by life."""

from math import exp, sqrt

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import alm_cli
from alm_cli import pipeline
from alm_cli.simulation.engine import sample_batch
from tests.support import HULL_WHITE, alm, flat, real, refusal, spec, value, write

AGES = np.arange(20, 111)
RATES = {
    "male": np.minimum(0.0004 + 0.01 * np.exp(0.1 * (AGES - 65)), 0.6),
    "female": np.minimum(0.006 * np.exp(0.1 * (AGES - 65)), 0.6),
}
RATES["male"][-1] = RATES["female"][-1] = 1
COUPLE = {
    "product": "annuity",
    "sex": "M",
    "age": 70,
    "benefit": 100,
    "guarantee": 3,
    "spouse_share": 0.5,
    "spouse_age": 66,
}
TERM = {"product": "endowment", "sex": "F", "age": 60, "term": 12, "benefit": 1000, "premium": 70}
RUNNING = {
    "lapses": [0.2, 0.1],
    "surrender_values": [0, 0.1, 0.3],
    "expenses": {"per_policy": [9, 4], "of_premium": 0.05, "inflation": 0.02},
}
LONGEVITY = {"volatility": 0.03, "trend_volatility": 0.004, "level_uncertainty": 0.08}


@pytest.fixture(autouse=True)
def _table(_in_a_scratch_folder):
    pd.DataFrame({"age": AGES} | RATES).to_csv("q.csv", index=False)


def life(policies, **keys):
    return {"liabilities": [{"name": "life", "policies": policies, "mortality": "q.csv"} | keys]}


def survival(sex, age, multiples=1.0):
    """To each of the next 60 birthdays, by row, on each column of multiples of the force."""
    staying = np.append(1 - RATES[sex][age - 20 :], np.zeros(60))[:60, None]
    return np.cumprod(staying**multiples, axis=0)


def couple_flows(member, spouse):
    member = np.where(np.arange(1, 61)[:, None] <= 3, 1, member)
    return 100 * (member + 0.5 * spouse * (1 - member))


def endowment_flows(alive, lapses):
    """At times 0 to 12, from the chances or the facts of being alive and of lapsing in each year."""
    flows, in_force, before = np.zeros((13, alive.shape[1])), 1.0, 1.0
    for year in range(12):
        flows[year] += in_force * before * (-70 * 0.95 + (4 if year else 9) * 1.02**year)
        lapsing = lapses[year] * (year < 11)
        flows[year + 1] += (
            1000
            * in_force
            * (before - alive[year] + alive[year] * (lapsing * [0, 0.1, 0.3][min(year, 2)] + (year == 11)))
        )
        in_force, before = in_force * (1 - lapsing), alive[year]
    return flows


def sampled(sections, paths, review=False):
    measures = ["pad", "target_capital"] if review else ["pad"]
    projection = pipeline.load(spec(**sections, measures=measures, simulation={"steps_per_year": 1})).runs[0].project()
    return sample_batch(projection, projection.grid, 3, 0, paths)


def test_expected_flows_and_each_policys_own_value():
    rows = [COUPLE | {"id": "A", "proportion_married": 0.8}, TERM | {"id": "B", "count": 2}]
    table = (
        value(**life(rows, **RUNNING | {"expenses": None}, by_policy=True), curve=flat(0))
        .results["policies"]
        .set_index("policy")
    )
    assert table["central_estimate"]["A"] == pytest.approx(
        couple_flows(survival("male", 70), 0.8 * survival("female", 66)).sum()
    )
    results = value(**life([TERM], **RUNNING, by_policy=True)).results
    flows = endowment_flows(survival("female", 60), [0.2] + [0.1] * 11)[:, 0]
    assert results["cash_flows"]["amount"].tolist() == pytest.approx(flows)
    row = results["policies"].iloc[0]
    assert row["benefits"] - row["premiums"] + row["expenses"] == pytest.approx(flows @ np.exp(-0.03 * np.arange(13)))


def test_a_deferred_member_keeps_the_guarantee_only_by_reaching_it_and_an_age_rating_adds_years():
    row = COUPLE | {"product": "deferred_annuity", "age": 58, "age_rating": 2, "deferment": 5, "spouse_age": 60}
    member = survival("male", 60)[:, 0]
    member[5:8] = member[4]
    expected = 100 * (member + 0.5 * survival("female", 60)[:, 0] * (1 - member))[5:].sum()
    assert value(**life([row]))("undiscounted_liability") == pytest.approx(expected)


@pytest.mark.parametrize(("deaths", "tolerance"), [("exact", 0.02), ("auto", 0.02), ("normal", 0.05)])
def test_the_luck_of_couples_has_the_spread_of_a_simulation_life_by_life(deaths, tolerance):
    luck = np.random.default_rng(0).random((2, 100_000))
    theirs = couple_flows(luck[0] < survival("male", 70), luck[1] < survival("female", 66)).sum(axis=0)
    outgo = sampled(life([COUPLE | {"count": 4}], deaths=deaths), 20_000, review=True).outgo
    ours, reestimated = outgo.paid.sum(axis=0), outgo.reestimated.sum(axis=0)
    assert ours.std() == pytest.approx(2 * theirs.std(), rel=tolerance)
    assert (ours.mean(), reestimated.mean()) == pytest.approx([4 * theirs.mean()] * 2, rel=0.005)
    assert abs(np.corrcoef(reestimated, ours - reestimated)[0, 1]) < 0.03


def test_exact_lapses_have_the_distribution_of_a_simulation_policy_by_policy():
    random = np.random.default_rng(1)
    lapses = random.random((12, 100_000)) < np.array([0.2] + [0.1] * 11)[:, None]
    theirs = endowment_flows((random.random(100_000) < survival("female", 60)).astype(float), lapses).sum(axis=0)
    ours = sampled(life([TERM], **RUNNING), 20_000).outgo.paid.sum(axis=0)
    assert np.quantile(ours, [0.1, 0.3, 0.9]) == pytest.approx(np.quantile(theirs, [0.1, 0.3, 0.9]), rel=0.01)
    assert ours.mean() == pytest.approx(theirs.mean(), abs=4 * theirs.std() / 130)


def test_groups_give_each_paths_value_under_longevity_and_lapses():
    """Against every policy on its own, with the product's own paths of the multiples."""
    ages = range(55, 90)
    couples = [COUPLE | {"age": age, "spouse_age": age - 6 + age % 9} for age in ages]
    model = {"longevity": LONGEVITY, "lapses": {"volatility": 0.3, "mean_reversion": 0.2}}
    block = sampled(life(couples, deaths="expected") | {"model": model}, 200)
    multiples = block.market.states["longevity"].yearly(len(block.market.rates.times) - 1, 60)
    theirs = sum(
        couple_flows(survival("male", c["age"], multiples), survival("female", c["spouse_age"], multiples))
        for c in couples
    )
    ours, theirs = (np.exp(-0.03 * np.arange(len(flows))) @ flows for flows in (block.outgo.paid[1:], theirs))
    assert abs(ours - theirs).max() < 0.02 * abs(theirs - theirs.mean()).max()
    block = sampled(life([TERM], deaths="expected", **RUNNING) | {"model": model}, 200)
    dying, lapsing = (block.market.states[name].yearly(12, 60) for name in ("longevity", "lapses"))
    theirs = endowment_flows(survival("female", 60, dying), 1 - np.array([0.8] + [0.9] * 59)[:, None] ** lapsing).sum(
        axis=0
    )
    assert abs(block.outgo.paid.sum(axis=0) - theirs).max() < 0.1 * theirs.std()


@pytest.mark.parametrize("bounds", [(0, 0.03), (0.01, np.inf), (-np.inf, np.inf)])
def test_capped_and_floored_indexation_agrees_with_brute_force(bounds):
    step, speed, size, paths = 1 / 24, 0.3, 0.015, 20_000
    half = np.random.default_rng(2).standard_normal((24 * 25, paths // 2))
    shocks = size * sqrt((1 - exp(-2 * speed * step)) / (2 * speed)) * np.hstack([half, -half])
    rates = np.vstack([np.zeros(paths), lfilter([1], [1, -exp(-speed * step)], shocks, axis=0)])
    logs = np.cumsum(rates[1:] + rates[:-1], axis=0)[23::24] * step / 2
    index = np.vstack(
        [np.ones(paths), np.exp(logs) / np.exp(logs).mean(axis=1, keepdims=True) * 1.025 ** np.arange(1, 26)[:, None]]
    )
    raised = np.cumprod(np.clip(index[1:-1] / index[:-2], 1 + bounds[0], 1 + bounds[1]), axis=0)
    theirs = survival("male", 65)[:25, 0] @ np.vstack([np.ones(paths), raised]) * 100
    row = {"product": "annuity", "sex": "M", "age": 65, "term": 25, "current_benefit": 100, "indexation": "CPI"}
    row |= {
        f"indexation_{name}": bound for name, bound in zip(("floor", "cap"), bounds, strict=True) if np.isfinite(bound)
    }
    sections = life([row], deaths="expected") | {
        "inflation": 0.025,
        "model": {"inflation": {"volatility": size, "mean_reversion": speed}},
    }
    assert value(**sections)("undiscounted_liability") == pytest.approx(theirs.mean(), rel=4e-4)
    outgo = sampled(sections, 10_000, review=True).outgo
    ours, reestimated = outgo.paid.sum(axis=0), outgo.reestimated.sum(axis=0)
    assert ours.std() == pytest.approx(theirs.std(), rel=0.04) and reestimated.mean() == pytest.approx(
        theirs.mean(), rel=1e-3
    )
    assert np.polyfit(reestimated, ours, 1)[0] == pytest.approx(1, abs=0.1)


def test_a_pandemic_adds_to_assured_lives_deaths_in_the_year():
    row = {"product": "term", "sex": "F", "age": 40, "term": 1, "benefit": 1e6}
    model = {"longevity": {"pandemic": {"probability": 0.05, "extra_deaths": 0.0015}}}
    figures = value(
        **life([row], deaths="expected"),
        curve=flat(0),
        model=model,
        simulation={"paths": 2000},
        measures=["target_capital"],
    )
    assert figures("target_surplus", "var", 0.995) == pytest.approx(1500, rel=0.002)
    assert "pandemics" not in figures.results.manifest["not_modelled"]["base"]


def test_every_measure_takes_them_together_and_longevity_counts_as_a_liability_risk():
    rows = [
        COUPLE | {"indexation": "inflation", "indexation_cap": 0.05, "count": 500, "term": 15},
        TERM | {"count": 50},
    ]
    model = {"rates": HULL_WHITE, "longevity": LONGEVITY, "inflation": {"volatility": 0.01, "mean_reversion": 0.2}}
    model |= {"lapses": {"volatility": 0.3, "mean_reversion": 0.2}, "correlations": {"rates": {"lapses": 0.5}}}
    sections = life(rows, deaths="auto", currency="USD", reinsurance={"quota_share": 0.1}, **RUNNING) | {"model": model}
    sections |= {"inflation": 0.02, "currency": "EUR", "currencies": {"USD": {"rate": 0.9, "curve": flat(0.04)}}}
    sections |= {"simulation": {"paths": 400, "steps_per_year": 1}, "valuation_date": "2025-12-31"}
    measures = {
        "pad": {"levels": 0.9},
        "target_capital": {"levels": 0.9, "contributions": True},
        "adequacy": {"levels": 0.9},
    }
    figures = value(**sections, measures=measures)
    parts = {
        r["segment"]: r["value"] for r in figures.rows if (r["measure"], r["method"]) == ("capital_contribution", "es")
    }
    assert parts.keys() == {"rates", "inflation", "longevity", "lapses", "liabilities"} and parts["longevity"] > 0
    assert sum(parts.values()) == pytest.approx(figures("target_surplus", "es", 0.9))
    without = value(**sections | {"model": model | {"longevity": None}}, measures=measures)
    assert figures("pad", "investment", 0.9) == pytest.approx(without("pad", "investment", 0.9), rel=0.02)
    assert figures("pad", "liability", 0.9) > 1.2 * without("pad", "liability", 0.9)
    assert "spouses, lapses" in refusal(**sections, measures={"cost_of_mismatch": {"methods": "moments"}})
    for day in "2025-12-31", "2026-06-30":
        alm_cli.run(
            spec(**sections | {"valuation_date": day}, measures={"target_capital": {"levels": 0.9}}), output=day
        )
    done = alm("explain", "2025-12-31", "2026-06-30")
    assert done.exit_code == 0 and "cannot be valued alone" not in done.stdout + done.stderr


def test_auto_follows_the_few_largest_lives_and_states_its_error():
    rows = [TERM | {"product": "term", "count": 3000, "benefit": 1000}, TERM | {"product": "term", "benefit": 200_000}]
    auto, normal = (
        value(**life(rows, deaths=d), simulation={"paths": 100}, measures={"pad": {"levels": 0.7}})
        for d in ("auto", "normal")
    )
    assert auto.diagnostic("lives_followed_exactly", "life") == 1
    assert (
        abs(auto.diagnostic("normal_deaths_error", "life"))
        < 0.01
        < 0.3
        < normal.diagnostic("normal_deaths_error", "life")
    )


def test_a_scheme_s_own_headings():
    text = "Member No;Type;Gender;DOB;Start Date;Current Annual Pension;Escalation;"
    text += "Spouse's Pension (%);Spouse DOB;Guarantee Period\n"
    text += "7;Pensioner;M;31.12.1950;31.12.2015;1.200,00;3%;50;31.12.1954;13\n"
    row = COUPLE | {
        "age": 65,
        "in_force": 10,
        "benefit": 1200 / 1.03**10,
        "benefit_growth": 0.03,
        "guarantee": 13,
        "spouse_age": 71,
    }
    ours, plain = (value(**life(rows), valuation_date="2025-12-31") for rows in (write("p.csv", text), [row]))
    assert ours("central_estimate", "risk_free") == pytest.approx(plain("central_estimate", "risk_free"))
    assert not ours.results.warnings and "Say whether it is today's amount" in plain.results.warnings[0]


def test_a_scale_by_age_and_year_in_any_layout():
    """The table is for 2024. A year of age that starts on 1 January 2026 has had the improvements of 2025 and 2026."""
    wide = pd.DataFrame({"age": AGES, "2025": 0.03, "2026": 0.02, "2027": 0.01})
    wide.to_csv("wide.csv", index=False)
    wide.melt("age", var_name="year", value_name="rate").to_csv("long.csv", index=False)
    deaths = RATES["male"][45:48] * 0.97 * 0.98 * 0.99 ** np.arange(3)
    row = {"product": "annuity", "sex": "M", "age": 65, "term": 3, "benefit": 1}
    for scale in "wide.csv", {"male": "long.csv", "female": "wide.csv"}:
        mortality = {"file": "q.csv", "improvement": scale, "base_year": 2024}
        figures = value(**life([row], mortality=mortality), valuation_date="2025-12-31")
        assert figures("undiscounted_liability") == pytest.approx(np.cumprod(1 - deaths).sum(), rel=1e-12)


@pytest.mark.parametrize(
    ("row", "keys", "words"),
    [
        ({"spouse_age": None}, {}, "no spouse_age"),
        ({"spouse_share": 50}, {}, "not a share from 0 to 1"),
        ({"spouse_age": 5}, {}, "spouse is outside the mortality table"),
        ({"indexation": "RPI", "indexation_cap": 0.01, "indexation_floor": 0.02}, {}, "below this policy's floor"),
        ({"indexation": "LPI 5"}, {}, "not inflation, none or a rate"),
        ({"indexation_cap": 0.05}, {}, "which this policy lacks"),
        ({"current_benefit": 120}, {}, "beside a benefit"),
        ({}, {"mortality": {"file": "q.csv", "improvement": [{"age": 70, "rate": 0.01}]}}, "it covers 70 to 70"),
        ({}, {"mortality": {"file": "q.csv", "improvement": [{"age": 70, "2020": 0.01}]}}, "base_year"),
        ({}, {"lapses": [0.1, 5]}, "lapses[1]: found 5"),
        ({}, {"lapses": [{"year": 1, "rate": 0.1}, {"year": 2, "rate": 5}]}, "not from 0 to 1"),
        ({"indexation": "RPI"}, {"indexation": "inflation"}, "count twice"),
    ],
)
def test_bad_input_is_named(row, keys, words):
    assert words in refusal(**life([COUPLE | row], **keys), inflation=0.02)


def test_longevitys_volatilities_are_recovered_and_a_pandemic_can_be_left_out():
    random, years = np.random.default_rng(5), np.arange(1840, 2023)
    shocks = random.standard_normal((3, len(years), 12))
    trend = np.cumsum(0.002 * shocks[0] / 12**0.5)
    level = np.cumsum(trend / 12 + 0.02 * shocks[1].ravel() / 12**0.5)[::12] - 0.01 * (years - 1840)
    level += 0.01 * shocks[2, :, 0] + 0.5 * np.isin(years, [1918, 2020, 2021])
    cells = pd.DataFrame(
        [
            (y, age, 0.01 * exp(k - level.max()) * 1e6, 1e6)
            for y, k in zip(years, level, strict=True)
            for age in (60, 61)
        ]
    )
    cells.set_axis(["Year", "Age", "Deaths", "Exposure"], axis=1).to_csv("h.csv", index=False)
    section = {"deaths": "h.csv", "exposures": "h.csv", "ages": [60, 61], "exclude_years": [1918, 2020, 2021]}
    found = pipeline.estimate({"calibration": {"longevity": section}}).keys["model"]["longevity"]
    for interval, truth in zip(found.values(), (0.02, 0.002), strict=True):
        assert truth / 4 < interval.low < truth < interval.high < 3 * truth


def test_the_human_mortality_databases_files_as_they_are():
    files = {key: real(f"mortality/hmd_uk_{key.title()}_1x1.txt") for key in ("deaths", "exposures")}
    result = pipeline.estimate({"calibration": {"longevity": files | {"sex": "male"}, "end": "1990-12-31"}})
    assert not result.warnings and result.others["percentile of 2010 in the forecast"] < 50
