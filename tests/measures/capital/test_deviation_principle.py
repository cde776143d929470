import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from alm_cli.measures.capital.deviation_principle import solve_deviation_principle


@given(st.floats(0.5, 2), st.floats(0, 0.5), st.floats(0, 0.8), st.floats(-1, 1), st.sampled_from([0.3, 0.9, 0.995]))
def test_the_deviation_principle_finds_the_least_capital_that_is_enough(growth, owed_sd, growth_sd, correlation, level):
    covariance = np.outer([owed_sd, growth_sd], [owed_sd, growth_sd]) * [[1, correlation], [correlation, 1]]

    def risk(assets):
        variance = covariance[0, 0] - 2 * assets * covariance[0, 1] + assets**2 * covariance[1, 1]
        return 1 - growth * assets + stats.norm.ppf(level) * np.sqrt(np.maximum(variance, 0))

    found = solve_deviation_principle(1, growth, covariance, level)
    assert found is None or risk(found) == pytest.approx(0, abs=1e-6 * found)
    assert (risk(np.linspace(0, (found or 1000) * 0.999, 500)) > 0).all()
