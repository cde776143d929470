import numpy as np
import pytest

from tests.support import EQUITY, flat, payments, value


def test_central_estimates_and_duration_of_each_block():
    figures = value(
        liabilities=payments({1: 100, 3: 200}) + payments({10: 50}, "long"),
        assets={"mix": {"equity": 1}},
        model={"sectors": EQUITY},
    )
    values = np.array([100, 200, 50]) * np.exp(-0.03 * np.array([1, 3, 10]))
    assert figures("central_estimate", "risk_free") == pytest.approx(values.sum())
    assert figures("macaulay_duration") == pytest.approx(values @ [1, 3, 10] / values.sum())
    assert figures("macaulay_duration", segment="long") == pytest.approx(10)
    assert figures("central_estimate", "asset_mix", segment="long") == pytest.approx(50 * np.exp(-0.8))
    assert figures.row("central_estimate", "asset_mix")["std_error"] is None


def test_a_figure_that_does_not_exist_is_empty_with_a_note():
    figures = value(curve=flat(0), liabilities=payments({1: -100, 2: 100}), measures=None)
    for row in figures.row("macaulay_duration"), figures.row("asset_multiplier", "total", 0.75):
        assert row["value"] is None and row["note"]


def test_the_strategies_central_estimates_agree_with_a_projection():
    common = {
        "liabilities": payments({1: 300, 4: 500}),
        "model": {"sectors": EQUITY},
        "simulation": {"steps_per_year": 1},
    }
    mix = {"cash": 0.6, "equity": 0.4}
    fund = value(**common, assets={"mix": mix})("central_estimate", "asset_mix")
    for payment in 300, 0, 0, 500:
        fund = fund * (0.6 * np.exp(0.03) + 0.4 * np.exp(0.08)) - payment
    assert fund == pytest.approx(0, abs=1e-9)
    held = value(**common, assets={"mix": mix, "strategy": "buy_and_hold"})("central_estimate", "asset_mix")
    assert held * (0.6 * np.exp(0.12) + 0.4 * np.exp(0.32)) == pytest.approx(300 * np.exp(0.09) + 500)
