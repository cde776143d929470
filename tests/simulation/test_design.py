"""Stratified and weighted paths, and the precision target."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import alm_cli
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.rates.linear_steps import LinearSteps
from alm_cli.simulation.design import Component, Design, normal_scores
from alm_cli.simulation.sample import Sample
from alm_cli.simulation.streams import Streams
from tests.support import CIR, EQUITY, HULL_WHITE, ROOT, VASICEK, Figures, flat, payments, refusal, spec, value

MIXED = {
    "model": {"rates": HULL_WHITE, "sectors": EQUITY},
    "assets": {"mix": {"cash": 0.7, "equity": 0.3}},
    "liabilities": payments(dict.fromkeys(range(1, 9), 100)),
    "measures": {"pad": {"levels": [0.75, 0.995]}, "cost_of_mismatch": {}, "target_capital": {}},
}


def by_seed(sections, seeds, **simulation):
    runs = {f"seed_{seed}": {"simulation": {"seed": seed}} for seed in range(1, seeds)}
    return alm_cli.run(spec(**sections, simulation=simulation, runs=runs), workers=1).summary


@given(st.floats(1e-15, 1 - 1e-15))
def test_normal_scores(probability):
    assert normal_scores(np.array([probability])) == pytest.approx(stats.norm.ppf(probability), abs=1e-6)


def test_whatever_the_design_the_weighted_normals_are_standard_and_independent():
    basis = np.linalg.qr(np.random.default_rng(0).standard_normal((30, 2)))[0]
    shifted = Component(0.3, np.array([0.6, 0.8]), 2.5, 0.6), Component(0.3, np.array([-1.0, 0.0]), 2.0, 0.8)
    design = Design({"rates": basis}, [Component(0.4, np.array([1.0, 0.0])), *shifted], 50)
    streams = Streams(1, 0, 59_990, Grid.covering([], [30], 1), design)
    sample, normals = Sample(streams.weights, 50), streams.normals("rates")
    assert streams.weights.max() <= 2.5 and streams.weights.mean() == pytest.approx(1, abs=0.005)
    assert np.cov(normals, aweights=streams.weights) == pytest.approx(np.eye(30), abs=0.06)
    for direction in *basis.T, basis @ shifted[0].direction, np.eye(30)[-1], np.arange(30) >= 24:
        for score in -2, 0.5, 3:
            below = sample.mean(direction @ normals <= score * np.linalg.norm(direction))
            assert abs(below.value - stats.norm.cdf(score)) < 4 * below.std_error


def test_normals_within_steps_are_independent_along_each_path():
    grid = Grid.covering([], [0.5], 12)
    normals = np.hstack([Streams(1, batch, 5, grid).minor_normals("rates") for batch in range(4000)])
    assert np.cov(normals) == pytest.approx(np.eye(6), abs=0.05)


@given(st.integers(1, 20), st.integers(0, 2), st.integers(1, 3))
def test_steps_taken_several_at_once_are_the_plain_recursion(length, states, sources):
    random = np.random.default_rng(length)
    steps = random.normal(0, 0.5, (length, states + 1, states + sources + 1))
    normals, state = random.standard_normal((sources, length, 3)), np.zeros((states, 3))
    found, output = LinearSteps(steps).run(list(normals))
    for step, matrix in enumerate(steps):
        after = matrix @ np.vstack([state, normals[:, step], np.ones(3)])
        assert np.array([*(path[step + 1] for path in found), output[step]]) == pytest.approx(after)
        state = after[:-1]


def test_intervals_cover_a_closed_form_over_200_seeds():
    """One payment, backed by cash and never revalued, needs its amount x exp(-a normal integral of the rate)."""
    speed, volatility, term = VASICEK["mean_reversion"], VASICEK["volatility"], 8
    decay = (1 - np.exp(-speed * term)) / speed
    deviation = volatility / speed * np.sqrt(term - decay - speed * decay**2 / 2)
    sections = {"curve": flat(0.06), "model": {"rates": VASICEK}, "measures": {"pad": {"levels": [0.75, 0.995]}}}
    summary = by_seed(sections, 200, paths=4000, steps_per_year=4)
    for level in 0.75, 0.995:
        rows = summary.query("measure == 'required_assets' and level == @level")
        misses = rows["value"] - 1000 * np.exp(-0.06 * term + stats.norm.ppf(level) * deviation)
        assert 0.92 <= (abs(misses) < 1.96 * rows["std_error"]).mean() <= 0.98
        assert abs(misses.mean()) < 0.25 * misses.std()
    plain_error = (
        np.sqrt(0.995 * 0.005 / 4000) / stats.norm.pdf(stats.norm.ppf(0.995)) * deviation * rows["value"].mean()
    )
    assert misses.std() < plain_error / 10


LIVES = {
    "mortality": str(ROOT / "sample_data/basic_1946_49.csv"),
    "policies": [{"product": "term", "age": 60, "term": 5, "benefit": 100, "count": 500}],
}
CLAIMS = {"triangle": {"file": str(ROOT / "sample_data/taylor_ashe.csv"), "amounts": "cumulative"}}
DEPOSITS = {"spda": {"deposit": 1000, "credited_rate": 0.03, "term": 6, "lapses": {"base": 0.04, "sensitivity": 12}}}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"model": {"rates": CIR | {"volatility": 0.3}, "sectors": EQUITY}},
        {"assets": {"mix": {"bonds": 1}, "bonds": {"duration": 4.4}}},
        *({"liabilities": [block]} for block in (LIVES, CLAIMS, DEPOSITS)),
    ],
    ids=["flows", "cir", "immunised", "deaths", "triangle", "options"],
)
def test_the_figures_are_those_of_plain_paths_and_never_much_less_precise(change):
    def headlines(sampling):
        summary = by_seed(MIXED | change, 10, paths=6000, steps_per_year=1, sampling=sampling)
        rows = summary.query("measure in ('pad', 'cost_of_mismatch', 'target_capital') and std_error > 1e-6")
        means = rows.assign(variance=rows["std_error"] ** 2).fillna(0).groupby(["measure", "method", "level"])
        return means["value"].mean(), means["variance"].mean() ** 0.5

    (auto, auto_error), (plain, plain_error) = headlines("auto"), headlines("plain")
    assert len(auto) >= 5 and (abs(auto - plain) < 4 * np.hypot(auto_error, plain_error) / 10**0.5).all()
    assert (auto_error < 1.75 * plain_error).all(), auto_error / plain_error


def test_both_tails_are_importance_sampled_when_rates_hurt_whichever_way_they_move():
    callable_bonds = [{"face": 800, "coupon": 0.055, "maturity": 8, "frequency": 1, "first_call": 2}]
    sections = {
        "curve": flat(0.06),
        "liabilities": payments(dict.fromkeys(range(1, 11), 100)),
        "assets": {"mix": {"bonds": 0.85, "equity": 0.15}, "bonds": {"holdings": callable_bonds}},
        "measures": {"pad": {"levels": 0.995}},
    }
    auto, plain = (
        by_seed(MIXED | sections, 8, paths=6000, steps_per_year=1, sampling=sampling).query("measure == 'pad'")
        for sampling in ("auto", "plain")
    )
    assert auto["std_error"].mean() < plain["std_error"].mean() / 3
    assert abs(auto["value"].mean() - plain["value"].mean()) < 4 * plain["std_error"].mean() / 8**0.5


def test_the_paths_in_the_cost_of_mismatchs_tail_are_counted_on_its_own_side():
    measures = {"cost_of_mismatch": {"levels": 0.999}}
    figures = value(**MIXED | {"measures": measures}, simulation={"paths": 4000, "steps_per_year": 1})
    assert figures.diagnostic("paths_beyond_level", "cost_of_mismatch") > 500 and not figures.results.warnings


@pytest.mark.parametrize("method", ["var", "es", "sdp"])
def test_the_errors_of_capital_contributions_match_their_scatter(method):
    measures = {"target_capital": {"methods": method, "levels": 0.95, "contributions": True}}
    summary = by_seed(MIXED | {"measures": measures}, 40, paths=1500, steps_per_year=1)
    rows = summary.query("measure == 'capital_contribution'").groupby("segment")
    assert len(rows) == 2 and (rows["std_error"].mean() / rows["value"].std()).between(0.7, 1.4).all()


def test_paths_are_added_until_the_precision_is_reached_whoever_runs_them():
    given = spec(**MIXED, simulation={"precision": 0.002, "steps_per_year": 1})
    results = alm_cli.run(given, workers=1)
    rows = results.summary.query("measure in ('pad', 'cost_of_mismatch', 'target_capital') and std_error > 0")
    assert 0.0005 < (rows["std_error"] / rows["value"]).max() <= 0.002 and not results.warnings
    paths = Figures(results).diagnostic("paths", "stratified and weighted")
    assert paths > 10_000 and alm_cli.run(given, workers=3).summary.equals(results.summary)


def test_a_precision_out_of_reach_stops_at_the_cap_and_says_so():
    figures = value(**MIXED, simulation={"precision": 1e-6, "max_paths": 15_000, "steps_per_year": 1})
    assert figures.diagnostic("paths", "stratified and weighted") == 15_000
    assert "was not reached. After 15,000 paths" in figures.results.warnings[0]
    assert figures.results.manifest["spec"]["simulation"]["paths"] == 10_000
    assert "Raise it" in refusal(simulation={"precision": 0.01, "paths": 5000, "max_paths": 4000})
