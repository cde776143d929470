"""A liability, a risk and a measure, each added from one module and one list entry, and run together from a spec."""

import json
from math import exp, sqrt
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest

from alm_cli.liabilities.keys.kinds import LIABILITIES
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.scenarios.keys.kinds import RISKS
from tests.support import EQUITY, alm, payments, refusal, spec, value, write
from tests.toys.liability import IndexedKeys
from tests.toys.measure import MostPaidKeys
from tests.toys.risk import PricesKeys

Z = NormalDist().inv_cdf(0.995)
TOYS = {
    "liabilities": [{"name": "linked", "indexed": 1000, "due": 4}],
    "model": {"prices": {"volatility": 0.1}},
    "simulation": {"paths": 10_000, "steps_per_year": 1},
    "measures": ["most_paid"],
}


@pytest.fixture(autouse=True)
def listed():
    LIABILITIES.append(IndexedKeys)
    RISKS.append(PricesKeys)
    MEASURES.append(MostPaidKeys)
    yield
    for kinds in LIABILITIES, RISKS, MEASURES:
        kinds.pop()


def lognormal_quantile(variance):
    return exp(Z * sqrt(variance) - variance / 2)


def test_they_give_the_closed_form_beside_a_block_of_another_kind():
    figures = value(**TOYS | {"liabilities": [*TOYS["liabilities"], *payments({2: 500})]})
    figures.assert_near(500 + 1000 * lognormal_quantile(0.04), "most_paid", "", 0.995)
    assert figures("central_estimate", "risk_free", segment="linked") == pytest.approx(1000 * exp(-0.12))


def test_tail_sampling_and_the_martingale_test_reach_the_new_risk():
    aimed, plain = (value(**TOYS | {"simulation": TOYS["simulation"] | {"sampling": s}}) for s in ("auto", "plain"))
    assert aimed.row("most_paid", "", 0.995)["std_error"] < plain.row("most_paid", "", 0.995)["std_error"] / 5
    tested = aimed.results.diagnostics.query("check == 'martingale' and subject == 'prices'")
    assert list(tested["value"]) == pytest.approx([1, 1], abs=0.01)


@pytest.mark.parametrize("correlation", [-0.5, 0.8])
def test_the_new_risk_is_correlated_with_a_sector_in_the_provision(correlation):
    model = TOYS["model"] | {"sectors": EQUITY, "correlations": {"prices": {"equity": correlation}}}
    figures = value(**TOYS | {"model": model, "assets": {"mix": {"equity": 1}}, "measures": ["pad"]})
    mean, variance = 4 * (-0.005 - 0.03 - 0.05 + 0.02), 4 * (0.01 + 0.04 - 2 * correlation * 0.02)
    figures.assert_near(1000 * exp(mean + Z * sqrt(variance)), "required_assets", "total", 0.995)


def test_capital_is_put_down_to_the_new_risk():
    figures = value(**TOYS | {"measures": {"target_capital": {"methods": ["var"], "contributions": True}}})
    surplus = 1000 * exp(-0.12) * (lognormal_quantile(0.01) - 1)
    figures.assert_near(surplus, "capital_contribution", "var", 0.995, segment="prices")
    assert figures("capital_contribution", "var", 0.995, segment="rates") == pytest.approx(0, abs=1e-9)


def test_the_new_risk_is_written_with_the_scenarios():
    scenarios = value(**TOYS, output={"scenarios": True}).results.scenarios.query("time > 0")
    assert np.log1p(scenarios["prices_change"]).std() == pytest.approx(0.1, rel=0.02)


def test_the_new_measure_has_its_lines_and_says_what_is_left_out():
    certain = {"runs": {"certain": {"model": {"prices": None}}}, "output": {"formats": ["html"]}}
    base, other = alm("run", write("toys.yaml", spec(**TOYS, **certain)), "--output", "out").output.split("=== certain")
    assert "Most paid\n  99.5%" in base
    assert "Not modelled: interest rates\n" in base
    assert "Not modelled: interest rates, inflation\n" in other
    assert "All payments, undiscounted." in Path("out/report.html").read_text("utf-8")


def test_their_keys_are_checked_and_in_the_schema():
    assert 'Did you mean "indexed"' in refusal(**TOYS | {"liabilities": [{"indexd": 1, "due": 1}]})
    assert "due: this key is missing" in refusal(**TOYS | {"liabilities": [{"indexed": 1}]})
    sections = json.loads(alm("schema").output)["$defs"]
    assert sections["BlockSpec"]["properties"]["indexed"]["description"] == "In today's prices."
    assert sections["ModelSpec"]["properties"]["prices"]["description"] == "An index of prices."
    assert "MostPaidKeys" in sections
