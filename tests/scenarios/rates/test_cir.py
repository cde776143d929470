import numpy as np
from scipy import stats

from tests.scenarios.rates.models import MODELS, assert_mean, simulate


def test_cir_stays_non_negative_and_keeps_its_law_when_fellers_condition_fails():
    rates = simulate(MODELS["cir_without_feller"], 4, 12)
    assert rates.bonds.states[0].min() == 0 and rates.log_growth.min() >= 0
    scale = 0.3**2 * (1 - np.exp(-0.8)) / 0.8
    exact = stats.ncx2(4 * 0.2 * 0.03 / 0.3**2, 0.01 * np.exp(-0.8) / scale, scale=scale)
    for level in 0.9, 0.99:
        assert_mean(rates.bonds.states[0][-1] <= exact.ppf(level), level)
