from math import exp, sqrt

import numpy as np
from scipy.stats import norm

from tests.measures.solvency.support import CASH
from tests.support import payments, value


def test_the_simulated_risk_margin_of_a_lognormal_payment():
    block = payments({1: 1000})[0] | {"coefficient_of_variation": 0.1}
    figures = value(liabilities=[block], assets=CASH, measures=["solvency"], simulation={"paths": 4000})
    variance = np.log(1.01)
    scr = 1000 * exp(-0.03) * (exp(norm.ppf(0.995) * sqrt(variance) - variance / 2) - 1)
    figures.assert_near(0.06 * scr * exp(-0.03), "risk_margin", "simulation")
