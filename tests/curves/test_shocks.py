import numpy as np
import pandas as pd
import pytest

from tests.curves.support import fitted
from tests.support import flat, real, value


def test_spreads_and_shocks_in_runs():
    changes = {
        "parallel": {"spread": "50bp"},
        "by_term": {"spread": [{"term": "5Y", "spread": "0.2%"}, {"term": "15Y", "spread": "1.2%"}]},
        "up": {"shock": "up"},
        "down": {"shock": "down"},
        "low_up": {"flat": -0.002, "shock": "up"},
        "low_down": {"flat": -0.002, "shock": "down"},
    }
    figures = value(curve=flat(0.03, "annual"), runs={name: {"curve": change} for name, change in changes.items()})
    for name, rate in zip(changes, [0.035, 0.035, 0.03 * 1.47, 0.03 * 0.64, 0.008, -0.002], strict=True):
        assert figures("central_estimate", "risk_free", run=name) == pytest.approx(1000 / (1 + rate) ** 8)


@pytest.mark.parametrize("adjusted", [False, True])
@pytest.mark.parametrize("shock", ["up", "down"])
def test_shocks_agree_with_eiopas_2015_sheets(shock, adjusted):
    path = real("curves/EIOPA_RFR_20151231_Term_Structures.xlsx")
    sheet = f"Spot_{'WITH' if adjusted else 'NO'}_VA_shock_{shock.upper()}"
    published = pd.read_excel(path, sheet, header=1, engine="calamine")["Euro"][8:158].tolist()
    curve = fitted({"file": path, "name": "Euro", "shock": shock, "volatility_adjustment": adjusted}).curve
    assert curve.zero_rate(np.arange(1.0, 151), "annual") == pytest.approx(published, abs=0.51e-5)
