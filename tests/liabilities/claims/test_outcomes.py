"""The distribution of a reserve's outcomes, and how it emerges."""

from math import exp, log1p, sqrt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from alm_cli import pipeline
from alm_cli.liabilities.claims.outcomes import OutcomeDistribution
from alm_cli.liabilities.trial import TrialDraws
from alm_cli.simulation.engine import plain_batch
from tests.liabilities.claims.triangles import BOOK, TAYLOR_ASHE_TABLE, WITH_ALL, reserved
from tests.support import flat, spec


@pytest.mark.parametrize(
    ("keys", "whole", "one_year"),
    [
        ({"uncertainty": "mack"}, "mack", "merz_wuthrich"),
        (WITH_ALL | {"uncertainty": "calibrated", "reserving": "blend"}, "calibrated", "calibrated_one_year"),
    ],
)
def test_samples_have_the_stated_mean_and_errors_over_the_run_off_and_over_a_year(keys, whole, one_year):
    block = {"triangle": BOOK} | keys
    given = spec(curve=flat(0), liabilities=[block], measures=["target_capital"], simulation={"steps_per_year": 1})
    projection, figures = pipeline.load(given).runs[0].project(), reserved(**block)
    outgo = plain_batch(projection, projection.grid, 1, 0, 100_000).outgo
    for flows, method in (outgo.paid, whole), (outgo.reestimated, one_year):
        assert flows.sum(axis=0).std() == pytest.approx(figures("prediction_error", method), rel=0.025)
        assert (abs(flows.mean(axis=1) - projection.expected_outgo) <= 4 * flows.std(axis=1) / 316).all()
    assert figures("prediction_error", one_year) < 0.9 * figures("prediction_error", whole)


def test_macks_model_is_lognormal():
    figures = reserved({"pad": {"levels": 0.995}}, 10_000, triangle=TAYLOR_ASHE_TABLE, uncertainty="mack")
    variance = log1p((2_447_095 / 18_680_856) ** 2)
    expected = 18_680_856 * exp(norm.ppf(0.995) * sqrt(variance) - variance / 2)
    figures.assert_near(expected, "required_assets", "total", 0.995)
    assert "uncertainty: calibrated" in figures.row("pad", "total", 0.995)["note"]


@given(st.lists(st.floats(-5, 50), min_size=1, max_size=6), st.floats(0, 0.8), st.floats(1, 1.6), st.integers(0, 7))
def test_what_has_been_paid_is_never_revised_and_the_last_revaluation_knows_all(expected, spread, weight, seen):
    known = np.linspace(0, 1, len(expected) + 1)[1:]
    paid, reestimated = OutcomeDistribution(np.array(expected), 10, spread, known, 1, weight).sample(
        TrialDraws(0, 0, 50), "", seen, True, True
    )
    assert np.isfinite(paid).all() and paid[:seen] == pytest.approx(reestimated[:seen])
    assert seen < len(expected) or reestimated == pytest.approx(paid)
