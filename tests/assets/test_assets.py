"""What every kind of bond sector must do."""

from math import exp

import pytest
from scipy.stats import norm

from tests.assets.support import MOVING
from tests.support import value


@pytest.mark.parametrize("bonds", [{"maturity": 8}, {"matched": True}, {"duration": 8}])
def test_any_fund_with_a_credit_spread_feels_it_move(bonds):
    """In one yearly step, the rolled zero is the held one."""
    sections = {"assets": {"bonds": bonds | {"credit_spread": 0.015}}, "model": {"credit": MOVING}}
    figures = value(**sections, simulation={"paths": 4000, "steps_per_year": 1}, measures={"target_capital": {}})
    variance = 0.45**2 * (1 - exp(-0.4)) / 0.4
    multiple = exp(norm.ppf(0.995) * variance**0.5 - variance / 2)
    figures.assert_near(1000 * exp(-0.24 + 0.015 * (7 * multiple - 8)), "target_capital", "var", 0.995)
    assert "spreads" not in figures.results.manifest["not_modelled"]["base"]
