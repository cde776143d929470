import numpy as np
from scipy import optimize, stats

from tests.measures.capital.support import SHARES
from tests.support import value


def test_splitting_the_probability_of_failure():
    sizes = np.sqrt(np.log(1.01)), 0.2

    def split(share):
        scores = stats.norm.isf([0.02 * share, 0.02 * (1 - share)])
        return 100 * np.exp(scores @ sizes - sizes[0] ** 2 / 2 - 0.03)

    figures = value(
        **SHARES,
        liabilities=[{"value": 100, "duration": 5, "coefficient_of_variation": 0.1}],
        measures={"target_capital": {"methods": ["split", "var"], "liability": "accrual", "levels": 0.98}},
        runs={"given": {"measures": {"target_capital": {"insurance_share": 0.8}}}},
    )
    figures.assert_near(split(0.8), "target_capital", "split", 0.98, run="given")
    figures.assert_near(optimize.minimize_scalar(split, bounds=(0.01, 0.99)).fun, "target_capital", "split", 0.98)
    joint = 100 * np.exp(stats.norm.ppf(0.98) * np.hypot(*sizes) - sizes[0] ** 2 / 2 - 0.03)
    figures.assert_near(joint, "target_capital", "var", 0.98)
