import numpy as np
import pytest

from alm_cli.errors import InputError
from alm_cli.scenarios.sectors.calibration.estimates import (
    dividend_duration,
    smoothing_weight,
    unsmoothed_returns,
)


def test_unsmoothing_recovers_the_true_returns():
    true, appraised = np.random.default_rng(0).normal(0.05, 0.1, 3000), [0.05]
    for value in true:
        appraised.append(0.4 * value + 0.6 * appraised[-1])
    assert unsmoothed_returns(np.array(appraised), 0.4) == pytest.approx(true)
    assert smoothing_weight(np.array(appraised), 0.99).value == pytest.approx(0.4, abs=0.04)
    with pytest.raises(InputError, match="100%"):
        unsmoothed_returns(np.array([0.1, -0.1]), 0.01)


def test_dividend_duration_is_the_mean_time_of_the_discounted_dividends():
    years = np.arange(1, 3000)
    values = (1.04 / 1.07) ** years
    assert dividend_duration(0.03, 0.04) == pytest.approx(years @ values / values.sum())
