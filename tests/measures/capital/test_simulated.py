import numpy as np
from scipy import stats

from tests.measures.capital.support import SHARES
from tests.support import value


def test_the_deviation_principle_by_simulation_and_when_no_capital_is_enough():
    capital = {"methods": "sdp", "levels": 0.99, "liability": "accrual", "guarantee": 0.02}
    figures = value(
        **SHARES,
        measures={"target_capital": capital},
        runs={"long": {"measures": {"target_capital": {"horizon": "duration"}}}},
    )
    expected = 1000 * np.exp(-0.24) * 1.02 / np.exp(0.05) / (1 - stats.norm.ppf(0.99) * np.sqrt(np.expm1(0.04)))
    figures.assert_near(expected, "target_capital", "sdp", 0.99)
    assert figures.row("target_capital", "sdp", 0.99, run="long")["note"].startswith("No capital")
