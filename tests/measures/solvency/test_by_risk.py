from math import exp

import pytest
from scipy.stats import norm

from tests.measures.solvency.support import RISKY
from tests.support import value


def test_euler_contributions_add_up_and_so_do_standalone_capitals_less_diversification():
    found = value(**RISKY)
    shares = {r["segment"]: r["value"] for r in found.rows if r["measure"] == "capital_requirement"}
    total, standalone = (
        shares.pop("total"),
        [r["value"] for r in found.rows if r["measure"] == "standalone_requirement"],
    )
    assert sum(shares.values()) == pytest.approx(total) and len(standalone) == 4
    saving = found("capital_diversification", "simulation", 0.995)
    assert saving > 0 and sum(standalone) + shares["spread_income"] - saving == pytest.approx(total)
    found.assert_near(
        300 * (1 - exp(0.05 - 0.02 + 0.2 * norm.ppf(0.005))),
        "standalone_requirement",
        "simulation",
        0.995,
        segment="equity",
        errors=6,
    )
    assert found("typical_move", "simulation", 0.995, segment="equity") < -0.2
