"""The analysis of change."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import alm_cli
from tests.support import (
    EQUITY,
    HULL_WHITE,
    ROOT,
    alm,
    flat,
    payments,
    spec,
)


def steps_between(old, new):
    for name, sections in ("old", old), ("new", new):
        alm_cli.run(spec(**sections), output=name)
    done = alm("explain", "old", "new", "--json")
    assert done.exit_code == 0, done.stderr
    figures = {}
    for row in json.loads(done.stdout)["steps"]:
        figures.setdefault((row["measure"], row["method"]), {})[row["step"]] = row["value"]
    for steps in figures.values():
        assert sum(steps.values()) == pytest.approx(2 * steps["new"], rel=1e-13) and "software" not in steps
    return figures


def test_explain_gives_each_cause_its_closed_form():
    old = {"valuation_date": "2025-12-31", "liabilities": payments({0.5: 50, 8: 1000}), "assets": {"market_value": 900}}
    new = {"valuation_date": "2026-12-31", "liabilities": payments({7: 1100}), "curve": flat(0.04)}
    new |= {"assets": {"market_value": 950, "mix": {"equity": 1}}, "model": {"sectors": EQUITY}}
    figures = steps_between(old, new)
    reached = np.cumsum(list(figures["central_estimate", "risk_free"].values())[:4])
    assert reached[1:] == pytest.approx([1000 * np.exp(-0.21), 1000 * np.exp(-0.28), 1100 * np.exp(-0.28)])
    assert figures["market_value", ""]["assets and model"] == pytest.approx(
        950 - 900 * np.exp(0.03) + 50 * np.exp(0.015), abs=0.01
    )


@pytest.mark.parametrize("config", ["term_portfolio", "non_life", pytest.param("spda", marks=pytest.mark.slow)])
def test_explain_ages_every_kind_of_block(config):
    """A day's ageing moves the figures by a day's worth, and new files for the same day undo it."""
    for name, day in ("old", "2025-12-31"), ("new", "2026-01-01"):
        options = "--valuation-date", day, "--set", "simulation.paths=2000", "--output", name
        options += "--set", "measures.duration=null"
        assert alm("run", ROOT / f"configs/{config}.yaml", *options).exit_code == 0
    table = pd.read_csv(io.StringIO(alm("explain", "old", "new", "--csv").stdout))
    central = table.query("method == 'risk_free'").set_index("step")["value"]
    assert central["time"] != 0 and central["curve"] == 0
    assert central.drop(["new"]).sum() == pytest.approx(central["new"])
    if config != "term_portfolio":  # Whose premiums fall due on the day itself.
        assert 0 < central["time"] / central["old"] < 0.06 / 365


@pytest.mark.parametrize(
    "assets", [{"bonds": {"maturity": 8}, "amounts": {"bonds": 1000 * float(np.exp(-0.24))}}, {"market_value": 900}]
)
def test_in_explain_payments_leave_both_sides_and_a_zero_ages(assets):
    is_matched = "bonds" in assets
    owed = payments({8: 1000} if is_matched else {0.5: 50, 8: 1000})
    old = {"valuation_date": "2025-12-31", "liabilities": owed, "assets": assets}
    surplus = steps_between(old, old | {"valuation_date": "2026-12-31", "curve": flat(0.05)})["surplus", ""]
    assert surplus["time"] == pytest.approx(surplus["old"] * np.expm1(0.03), abs=0.01)
    assert surplus["curve"] == pytest.approx(0 if is_matched else 1000 * (np.exp(-0.21) - np.exp(-0.35)), abs=0.1)


def test_explain_separates_spreads_inflation_and_currencies_and_draws_them():
    def market(spread, inflation, rate):
        bond = {"face": 2000, "coupon": 0, "maturity": 5, "frequency": 1, "rating": "A", "spread": spread}
        blocks = [
            payments({2: 100}, "a")[0] | {"currency": "USD"},
            payments({1: 100}, "b")[0] | {"indexation": "inflation"},
        ]
        return {
            "curve": flat(0),
            "liabilities": blocks,
            "assets": {"bonds": {"holdings": [bond]}},
            "currency": "EUR",
        } | {
            "inflation": inflation,
            "currencies": {"USD": {"rate": rate, "curve": flat(0)}},
            "model": {"rates": HULL_WHITE},
            "measures": ["solvency"],
            "simulation": {"paths": 300},
        }

    figures = steps_between(market(0, 0.02, 1), market(0.01, 0.05, 1.1))
    steps = [figures["surplus", ""][step] for step in ("curve", "spreads", "inflation", "currencies", "assets")]
    assert steps == pytest.approx([0, 2000 * np.expm1(-0.05), -3, -10, 0], abs=1e-6)
    assert figures["solvency_ratio", "simulation"]["spreads"] != 0
    assert (
        alm("explain", "old", "new", "--html", "a.html").exit_code
        == alm("history", ".", "--html", "b.html").exit_code
        == 0
    )
    assert [Path(page).read_text("utf-8").count("<svg") for page in ("a.html", "b.html")] == [4, 1]
    assert "Since" in alm("run", "new", "--previous", "old", "-o", "last", "--set", "output.formats=html").stdout
    assert " points" in Path("last/report.html").read_text("utf-8")


def test_explain_uses_common_random_numbers():
    old = {"model": {"rates": HULL_WHITE}, "measures": {"pad": {"levels": 0.9}}, "simulation": {"paths": 2000}}
    steps = steps_between(old, old | {"liabilities": payments({8: 1100}), "simulation": {"paths": 2000, "seed": 9}})
    pad = steps["pad", "total"]
    assert pad["liabilities"] == pytest.approx(pad["old"] / 10) and pad["settings"] != 0
