import numpy as np
import pytest

from tests.curves.support import TERMS, fitted, table


def test_exponential_splines_recover_a_cubic_in_the_exponential():
    x = np.exp(-0.03 * TERMS)
    rates = -np.log(0.7 * x + 0.5 * x**2 - 0.2 * x**3) / TERMS
    assert fitted(table(rates=rates, fit="exponential_splines")).curve.zero_rate(TERMS) == pytest.approx(
        rates, abs=1e-8
    )
