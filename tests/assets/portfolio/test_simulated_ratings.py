"""Simulated defaults, against the distribution of the one-factor model."""

from math import exp

import numpy as np
import pytest
from scipy.stats import binom, norm

from tests.support import value


@pytest.mark.parametrize("issuers", [1, 40])
def test_defaults_have_the_one_factor_distribution(issuers):
    bonds = [{"issuer": n % issuers, "face": 2, "coupon": 0, "maturity": 5, "rating": "BB+"} for n in range(40)]
    credit = {"transitions": [{"from": "BB", "BB": 0.98, "D": 0.02}], "recovery": 0.4, "issuer_correlation": 0.2}
    sections = {"assets": {"bonds": {"holdings": bonds}}, "model": {"credit": credit}, "simulation": {"paths": 10_000}}
    figures = value(**sections, measures={"target_capital": {"methods": "es", "levels": 0.97}})
    scores, weights = np.polynomial.hermite_e.hermegauss(100)
    chances, counts = norm.cdf((norm.ppf(0.02) - 0.2**0.5 * scores) / 0.8**0.5), np.arange(issuers, -1, -1)
    tail = np.diff(
        np.minimum(np.cumsum(binom.pmf(counts[:, None], issuers, chances) @ weights / weights.sum()), 0.03), prepend=0
    )
    figures.assert_near(1000 * exp(-0.24) / (1 - 0.6 * tail @ counts / issuers / 0.03), "target_capital", "es", 0.97)
