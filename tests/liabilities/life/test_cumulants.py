"""The moments of the present value of policies."""

import numpy as np
import pytest

from tests.liabilities.life.books import MIXED, life
from tests.support import CIR, HULL_WHITE, VASICEK, payments, value


@pytest.mark.parametrize(
    "rates", [HULL_WHITE | {"volatility": 0.02}, VASICEK, CIR, {"type": "deterministic"}], ids=lambda r: r["type"]
)
def test_without_a_borrowing_spread_the_moments_are_those_of_the_simulation(rates):
    figures = value(
        liabilities=life(MIXED) + payments({3.3: 2000}),
        assets={"market_value": 20_000, "mix": {"bonds": 0.5, "cash": 0.5}, "bonds": {"maturity": 4}},
        model={"rates": rates},
        simulation={"paths": 60_000, "steps_per_year": 2},
        measures={"cost_of_mismatch": {"methods": ["simulation", "moments"], "horizon": 22}},
    )
    for measure in (
        f"{v}_value_{m}" for v in ("present", "future") for m in ("mean", "standard_deviation", "skewness")
    ):
        assert figures.row(measure, "moments")["note"] == ""
        figures.assert_near(figures(measure, "moments"), measure, "simulation")


def test_moments_of_one_life_by_enumeration():
    policy = {"product": "endowment", "age": 70, "term": 3, "premium": 20, "benefit": 100}
    figures = value(
        liabilities=life([policy]), assets={"market_value": 0}, measures={"cost_of_mismatch": {"methods": "moments"}}
    )
    discount = np.exp(-0.03 * np.arange(4))
    outcomes = [20 * discount[:year].sum() - 100 * discount[year] for year in (1, 2, 3)]
    chances = np.array([0.12, 0.88 * 0.13, 0.88 * 0.87])
    mean = chances @ outcomes
    variance, third = (chances @ (outcomes - mean) ** power for power in (2, 3))
    found = [figures(f"present_value_{moment}", "moments") for moment in ("mean", "standard_deviation", "skewness")]
    assert found == pytest.approx([mean, variance**0.5, third / variance**1.5], rel=1e-9)


def test_a_cir_moment_that_does_not_exist_is_empty_with_the_reason():
    figures = value(
        liabilities=payments({40: 100}),
        model={"rates": CIR | {"volatility": 0.17}},
        measures={"cost_of_mismatch": {"methods": "moments", "quantiles": 0.5}},
    )
    assert figures("future_value_mean", "moments") > 0 and figures("cost_of_mismatch", "moments", 0.99) > 0
    for row in figures.row("future_value_skewness", "moments"), figures.row("future_value_quantile", "moments", 0.5):
        assert row["value"] is None and "not exist" in row["note"]
