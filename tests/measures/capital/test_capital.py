from functools import cache

import numpy as np
import pytest

import alm_cli
from tests.support import CIR, ROOT, Figures, payments, refusal, spec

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
