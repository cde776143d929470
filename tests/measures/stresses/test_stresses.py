import pytest

from tests.measures.solvency.support import CASH, adjusted
from tests.support import EQUITY, flat, value


def test_a_stress_moves_both_sides():
    stresses = {"up": {"rates": 0.01}, "crash": {"sectors": {"equity": -0.4}, "claims": 0.1}}
    assets = {"amounts": {"bonds": 500, "equity": 200}, "bonds": {"duration": 3}}
    found = value(curve=flat(0.03, "annual"), assets=assets, model={"sectors": EQUITY}, measures={"stresses": stresses})
    owed = 1000 / 1.03**8
    assert found("surplus_change", segment="surplus", scenario="up") == pytest.approx(
        500 * ((1.03 / 1.04) ** 3 - 1) + owed - 1000 / 1.04**8
    )
    assert found("surplus_change", segment="surplus", scenario="crash") == pytest.approx(-80 - owed / 10)


def test_the_volatility_adjustment_is_held_under_a_stress():
    found = adjusted(assets=CASH, measures={"stresses": {"up": {"rates": 0.01}}})
    assert found("surplus_change", segment="surplus", scenario="up") == pytest.approx(1000 / 1.022**8 - 1000 / 1.032**8)
