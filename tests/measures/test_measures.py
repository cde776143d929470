from math import hypot

import pytest

from tests.measures.solvency.support import CASH
from tests.support import HULL_WHITE, payments, value


def test_capital_over_two_horizons_in_one_run():
    model = {"rates": HULL_WHITE}
    block = payments({8: 1000})[0] | {"coefficient_of_variation": 0.1}
    sections = {"liabilities": [block], "assets": CASH, "model": model, "simulation": {"paths": 4000}}
    longer = {"target_capital": {"horizon": 3, "methods": ["var"]}}
    both = value(**sections, measures=longer | {"solvency": {}})
    for measures, key in (
        (longer, ("target_capital", "var", 0.995)),
        (["solvency"], ("capital_requirement", "simulation", 0.995)),
    ):
        alone = value(**sections, measures=measures).row(*key)
        assert both(*key) == pytest.approx(
            alone["value"], abs=4 * hypot(alone["std_error"], both.row(*key)["std_error"])
        )
