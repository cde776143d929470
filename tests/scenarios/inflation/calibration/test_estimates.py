import numpy as np
import pytest

from alm_cli.scenarios.inflation.calibration.estimates import fit_inflation
from tests.scenarios.calibration.simulated_histories import holds, reverting


def test_inflations_intervals_hold_the_truth_about_as_often_as_they_claim():
    """The histories are made in weekly steps, by other code than the estimate's own."""
    rates = reverting(np.random.default_rng(1).standard_normal((48 * 90, 200)), 0.4, 0.012, 1 / 48)[48 * 30 :]
    fits = [fit_inflation(index, 12, 0.9) for index in (np.cumsum(rates + 0.02, axis=0) / 48)[::4].T]
    for intervals, truth in zip(zip(*fits, strict=True), (0.012, 0.4), strict=True):
        assert 0.83 < np.mean([holds(interval, truth) for interval in intervals]) < 0.97
        assert np.median([interval.value for interval in intervals]) == pytest.approx(truth, rel=0.12)
