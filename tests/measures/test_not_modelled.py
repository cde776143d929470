"""A figure says what it leaves out."""

import json
from pathlib import Path

import pytest

from tests.liabilities.life.books import TABLE
from tests.support import EQUITY, HULL_WHITE, alm, payments, spec, value, write

AMOUNTS = "the amounts of payments"
PENSIONS = {"policies": [{"product": "annuity", "age": 60, "term": 5, "benefit": 100}], "mortality": TABLE}
LINKED = PENSIONS["policies"][0] | {"indexation": "inflation"}
TERM = {"policies": [{"product": "term", "age": 60, "term": 5, "benefit": 100}], "mortality": TABLE}
UNCERTAIN = {"value": 100, "duration": 5, "coefficient_of_variation": 0.2}
BONDS = {"bonds": {"duration": 5}}
RATES = {"rates": HULL_WHITE}
BY_DURATION = {"target_capital": {"methods": ["duration"], "duration_model": {"rate_change_sd": 0.01}}}


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ({}, ["interest rates", AMOUNTS]),
        ({"model": RATES}, [AMOUNTS]),
        ({"model": {"rates": HULL_WHITE | {"volatility": 0}}}, ["interest rates", AMOUNTS]),
        ({"model": RATES, "assets": BONDS}, [AMOUNTS, "spreads", "defaults"]),
        (
            {"model": RATES, "assets": {"bonds": {"duration": 5, "default_rate": 0.01, "recovery": 0.4}}},
            [AMOUNTS, "spreads"],
        ),
        ({"model": RATES | {"sectors": EQUITY}, "assets": {"mix": {"equity": 1}}}, [AMOUNTS]),
        (
            {
                "model": RATES | {"sectors": {"land": {"volatility": 0, "risk_premium": 0}}},
                "assets": {"mix": {"land": 1}},
            },
            [AMOUNTS, "returns on land"],
        ),
        ({"model": RATES, "liabilities": [PENSIONS]}, ["longevity", "expenses", "inflation"]),
        (
            {"model": RATES, "liabilities": [TERM]},
            ["mortality", "pandemics", "lapses (none are given)", "expenses", "inflation"],
        ),
        (
            {"model": RATES, "liabilities": [PENSIONS | {"deaths": "expected"}]},
            ["longevity", "the luck of individual deaths", "expenses", "inflation"],
        ),
        (
            {"model": RATES, "liabilities": [TERM | {"lapses": 0.1, "deaths": "normal"}]},
            ["mortality", "pandemics", "lapses", "chance in the number of lapses", "expenses", "inflation"],
        ),
        (
            {
                "inflation": 0.02,
                "model": RATES | {"inflation": {"volatility": 0.01, "mean_reversion": 0.2}},
                "liabilities": [
                    PENSIONS | {"name": "level"},
                    PENSIONS | {"name": "linked", "policies": [LINKED], "expenses": {"per_policy": 1}},
                ],
            },
            ["longevity", "expenses", "the inflation of expenses", "inflation (in level)"],
        ),
        ({"measures": BY_DURATION}, [AMOUNTS]),
        ({"measures": BY_DURATION, "liabilities": [UNCERTAIN]}, [AMOUNTS]),
        ({"measures": ["pad"], "liabilities": [UNCERTAIN], "model": RATES}, []),
        ({"measures": ["pad"], "liabilities": [UNCERTAIN, *payments({1: 1})], "model": RATES}, [AMOUNTS]),
        (
            {"measures": ["cost_of_mismatch"], "model": RATES | {"sectors": EQUITY}, "assets": {"mix": {"equity": 1}}},
            [AMOUNTS, "returns on equity"],
        ),
        ({"measures": BY_DURATION | {"pad": {}}}, ["interest rates", AMOUNTS]),
    ],
)
def test_exposures_less_what_is_modelled(sections, expected):
    assert value(**sections, simulation={"paths": 100}).results.manifest["not_modelled"] == {"base": expected}


def test_it_is_said_everywhere_and_is_no_warning():
    sections = {"liabilities": [PENSIONS], "assets": BONDS, "model": RATES, "simulation": {"paths": 5000}}
    path = write("pensions.yaml", spec(**sections, measures=["target_capital"], output={"formats": ["html"]}))
    left_out = ["longevity", "expenses", "inflation", "spreads", "defaults"]
    line = f"Not modelled: {', '.join(left_out)}"
    assert alm("run", path, "--output", "shown").output.count(line) == 1
    assert Path("shown/report.html").read_text("utf-8").count(line) == 1
    assert line.lower() in alm("validate", path).output
    assert alm("run", path, "--output", "quiet", "--quiet").output == ""
    (report,) = json.loads(alm("run", path, "--output", "data", "--json").output)["results"]
    assert (report["not_modelled"], report["warnings"]) == ({"base": left_out}, [])
    notes = {row["measure"]: row["note"] for row in report["summary"]}
    assert (notes["target_capital"], notes["central_estimate"]) == (f"{line}.", "")
