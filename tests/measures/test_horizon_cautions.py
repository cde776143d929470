import pytest

from tests.measures.solvency.support import zero
from tests.support import value


@pytest.mark.parametrize(("coupon", "is_warned_of"), [(0.055, True), (0.01, False)])
def test_a_call_that_wider_spreads_would_stop_gets_a_warning(coupon, is_warned_of):
    bond = zero(1000, 20, "BBB") | {"coupon": coupon, "spread": 0.014, "first_call": 2}
    figures = value(
        assets={"strategy": "buy_and_hold", "bonds": {"holdings": [bond]}},
        model={"credit": {"spread_volatility": 0.6, "mean_reversion": 0.3}},
        measures=["solvency"],
        simulation={"paths": 200, "steps_per_year": 1},
    )
    assert any("the simulated capital is too low" in warning for warning in figures.results.warnings) == is_warned_of
