import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from alm_cli.measures.capital.simulated import expected_shortfall
from alm_cli.simulation.sample import Sample
from tests.support import EQUITY, HULL_WHITE, value

RANDOM = {
    "model": {"rates": HULL_WHITE, "sectors": EQUITY},
    "assets": {"mix": {"cash": 0.5, "equity": 0.5}},
    "measures": {"pad": {"levels": 0.9}},
    "simulation": {"paths": 500, "steps_per_year": 2},
}


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(1, 4)), min_size=2, max_size=30), st.integers(1, 99))
def test_a_quantile_is_the_least_value_whose_probability_reaches_the_level(pairs, percent):
    values, weights = np.array(pairs, dtype=float).T
    expected = min(x for x in values if 100 * weights[values <= x].sum() >= percent * weights.sum())
    assert Sample(weights).distribution(values).value_at(percent / 100) == expected


def test_standard_errors_cover_the_truth_about_as_often_as_they_claim():
    sample, level, z = Sample(np.ones(4000)), 0.98, stats.norm.ppf(0.98)
    truths = np.exp(0.2 * z), (1 - level) / (np.exp(0.02) * stats.norm.cdf(-z - 0.2)), level
    covered = np.zeros(3)
    for seed in range(300):
        growth = np.exp(0.2 * np.random.default_rng(seed).standard_normal(4000))
        needed = sample.distribution(1 / growth)
        found = (
            needed.quantile(level),
            expected_shortfall(sample, 1 / growth, growth, level).capital,
            needed.probability(truths[0]),
        )
        covered += [abs(e.value - truth) < 1.96 * e.std_error for e, truth in zip(found, truths, strict=True)]
    assert ((covered >= 0.91 * 300) & (covered <= 0.98 * 300)).all(), covered


def test_errors_come_from_replicates_when_paths_are_not_independent():
    values = np.random.default_rng(0).standard_normal(100)
    student = stats.sem(values) * stats.t.ppf(0.975, 99) / stats.norm.ppf(0.975)
    assert Sample(np.ones(1000), 10).mean(values.repeat(10)).std_error == pytest.approx(student, rel=0.004)


def test_too_few_paths_beyond_a_level_are_warned_of():
    figures = value(**RANDOM | {"measures": {"pad": {"levels": [0.5, 0.995]}}})
    assert len(figures.results.warnings) == 1 and "0.995" in figures.results.warnings[0]
    assert "Too few paths" in figures.row("pad", "total", 0.995)["note"]
    assert figures.row("pad", "total", 0.5)["note"] == "Not modelled: the amounts of payments."
