import pytest

from tests.measures.solvency.support import FORMULA, NO_RISK, RISKY, charges, formula
from tests.support import refusal, value


def test_nothing_is_classed_by_guess():
    said = refusal(**RISKY | {"measures": formula()})
    assert all(words in said for words in ("equity_type_1", "bonds: government", "motor_liability"))
    assert "regime: 2027" in refusal(measures={"solvency": {"methods": [FORMULA]}})


def test_the_symmetric_adjustment_is_held_within_its_regimes_limit():
    keys = NO_RISK | {"sectors": {"shares": "equity_type_1"}, "symmetric_adjustment": -0.13}
    assets = {"amounts": {"shares": 100}}
    assert "Write -10%" in refusal(assets=assets, measures=formula(2016, **keys))
    assert charges(value(assets=assets, measures=formula(2027, **keys)))["equity"] == pytest.approx(26)


@pytest.mark.parametrize(("product", "could_share_profits"), [("annuity", False), ("endowment", True)])
def test_the_life_risks_that_are_left_out_are_named(product, could_share_profits):
    policies = [{"product": product, "age": 60, "term": 2, "benefit": 100}]
    mortality = {"rows": [{"age": age, "q": 0.1} for age in (60, 61, 62)]}
    found = value(liabilities=[{"policies": policies, "mortality": mortality}], measures=formula())
    left_out = found.results.manifest["not_modelled"]["base"]
    assert "disability and revision risk" in left_out
    assert ("the loss-absorbing capacity of provisions" in left_out) == could_share_profits
    assert "non-life lapse risk" not in left_out
