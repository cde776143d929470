from math import exp

import numpy as np
import pandas as pd
import pytest

from alm_cli import pipeline
from tests.liabilities.life.pensions import (
    COUPLE,
    ENDOWMENT,
    LAPSES_AND_EXPENSES,
    LONGEVITY,
    couple_flows,
    endowment_flows,
    life_sections,
    sampled,
    survival,
)
from tests.support import flat, real, value


@pytest.mark.usefixtures("table_by_sex")
def test_groups_give_each_paths_value_under_longevity_and_lapses():
    """Against every policy on its own, with the product's own paths of the multiples."""
    ages = range(55, 90)
    couples = [COUPLE | {"age": age, "spouse_age": age - 6 + age % 9} for age in ages]
    model = {"longevity": LONGEVITY, "lapses": {"volatility": 0.3, "mean_reversion": 0.2}}
    block = sampled(life_sections(couples, deaths="expected") | {"model": model}, 200)
    multiples = block.market.process_paths["longevity"].yearly(len(block.market.rates.times) - 1, 60)
    theirs = sum(
        couple_flows(survival("male", c["age"], multiples), survival("female", c["spouse_age"], multiples))
        for c in couples
    )
    ours, theirs = (np.exp(-0.03 * np.arange(len(flows))) @ flows for flows in (block.outgo.paid[1:], theirs))
    assert abs(ours - theirs).max() < 0.02 * abs(theirs - theirs.mean()).max()
    block = sampled(life_sections([ENDOWMENT], deaths="expected", **LAPSES_AND_EXPENSES) | {"model": model}, 200)
    dying, lapsing = (block.market.process_paths[name].yearly(12, 60) for name in ("longevity", "lapses"))
    theirs = endowment_flows(survival("female", 60, dying), 1 - np.array([0.8] + [0.9] * 59)[:, None] ** lapsing).sum(
        axis=0
    )
    assert abs(block.outgo.paid.sum(axis=0) - theirs).max() < 0.1 * theirs.std()


@pytest.mark.usefixtures("table_by_sex")
def test_a_pandemic_adds_to_assured_lives_deaths_in_the_year():
    row = {"product": "term", "sex": "F", "age": 40, "term": 1, "benefit": 1e6}
    model = {"longevity": {"pandemic": {"probability": 0.05, "extra_deaths": 0.0015}}}
    figures = value(
        **life_sections([row], deaths="expected"),
        curve=flat(0),
        model=model,
        simulation={"paths": 2000},
        measures=["target_capital"],
    )
    assert figures("target_surplus", "var", 0.995) == pytest.approx(1500, rel=0.002)
    assert "pandemics" not in figures.results.manifest["not_modelled"]["base"]


@pytest.mark.usefixtures("table_by_sex")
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


@pytest.mark.usefixtures("table_by_sex")
def test_the_human_mortality_databases_files_as_they_are():
    files = {key: real(f"mortality/hmd_uk_{key.title()}_1x1.txt") for key in ("deaths", "exposures")}
    result = pipeline.estimate({"calibration": {"longevity": files | {"sex": "male"}, "end": "1990-12-31"}})
    assert not result.warnings and result.others["percentile of 2010 in the forecast"] < 50
