import numpy as np
import pytest
from scipy import stats

from tests.measures.capital.support import SHARES, paper
from tests.support import value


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
