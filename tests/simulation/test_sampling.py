import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import alm_cli
from alm_cli.arrays import running_sum
from alm_cli.measures.capital.simulated import expected_shortfall
from alm_cli.scenarios.grid import Grid
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import Streams
from tests.support import EQUITY, HULL_WHITE, payments, spec, value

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
    assert Sample(weights).distribution(values).at(percent / 100) == expected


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


def test_new_dates_and_a_longer_horizon_leave_the_brownian_motion_alone():
    def motion(grid):
        normals = Streams(3, 0, 20_000, grid).normals("rates")
        return normals, running_sum(normals * np.sqrt(grid.lengths)[:, None])

    plain, fuller = Grid.covering([], [2], 2), Grid.covering([], [0.1, 0.2, 0.45, 1.3, 3.2], 2)
    normals, bridged = motion(fuller)
    assert bridged[[fuller.point(time) for time in plain.times]] == pytest.approx(motion(plain)[1], abs=1e-12)
    assert np.cov(normals) == pytest.approx(np.eye(len(normals)), abs=0.04)


def test_a_run_is_valued_on_the_base_runs_random_numbers():
    unheld = {"sectors": {"art": EQUITY["equity"]}, "correlations": {"art": {"equity": 0.5}}}
    figures = value(
        **RANDOM,
        runs={
            "doubled": {"liabilities": payments({8: 1000}) + payments({8: 1000}, "more")},
            "another_sector": {"model": unheld},
            "another_measure": {"measures": {"target_capital": {"horizon": 20}}},
        },
    )
    base = figures("pad", "total", 0.9)
    assert figures("pad", "total", 0.9, run="doubled") == pytest.approx(2 * base, rel=1e-12)
    assert figures("pad", "total", 0.9, run="another_sector") == base
    assert figures("pad", "total", 0.9, run="another_measure") == pytest.approx(base, rel=1e-12)


def test_memory_does_not_hold_the_paths():
    def peak(paths):
        tracemalloc.start()
        alm_cli.run(spec(**RANDOM | {"simulation": {"paths": paths}}), workers=1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(2)
    assert peak(40_000) < 1.5 * peak(4000)


def test_too_few_paths_beyond_a_level_are_warned_of():
    figures = value(**RANDOM | {"measures": {"pad": {"levels": [0.5, 0.995]}}})
    assert len(figures.results.warnings) == 1 and "0.995" in figures.results.warnings[0]
    assert "Too few paths" in figures.row("pad", "total", 0.995)["note"]
    assert figures.row("pad", "total", 0.5)["note"] == "Not modelled: the amounts of payments."
