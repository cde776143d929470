"""The over-dispersed Poisson bootstrap, and its re-reserving after a year."""

import numpy as np
import pytest
from scipy import stats

from alm_cli import pipeline
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.rereserving import Rereserving
from alm_cli.liabilities.claims.triangle import Triangle
from tests.liabilities.claims.triangles import WIDE, triangle
from tests.support import spec, value


def test_the_bootstrap_agrees_with_the_generalised_linear_models_prediction_error():
    """The delta method on the over-dispersed Poisson model, which the bootstrap exceeds only by second-order terms."""
    ladder = pipeline.load(spec(**triangle())).runs[0].project().book.blocks["claims"].source.estimate.paid
    developed = np.append(1, np.cumprod(ladder.development_factors))
    means = np.outer(ladder.completed_triangle[:, -1], np.diff(developed, prepend=0) / developed[-1]).ravel()
    design = np.hstack([np.kron(np.eye(10), np.ones((10, 1))), np.kron(np.ones((10, 1)), np.eye(10))[:, 1:]])
    past = ladder.triangle.is_past.ravel()
    observed = np.diff(WIDE.to_numpy(), prepend=0).ravel()
    dispersion = np.sum((observed - means)[past] ** 2 / means[past]) / 36
    gradient = means[~past] @ design[~past]
    estimation = gradient @ np.linalg.solve(design[past].T * means[past] @ design[past], gradient)
    figures = value(**triangle(paths=100_000))
    assert figures.diagnostic("bootstrap_dispersion", "claims") == pytest.approx(dispersion)
    assert figures("prediction_error", "bootstrap") == pytest.approx(
        np.sqrt(dispersion * (means[~past].sum() + estimation)), rel=0.025
    )


def bootstrap_of(**options):
    return Bootstrap(
        pipeline.load(spec(**triangle(**options))).runs[0].project().book.blocks["claims"].source.estimate.paid
    )


def test_scaled_samples_have_the_chain_ladders_mean_in_every_period():
    bootstrap = bootstrap_of(tail_factor=1.05, tail_years=2)
    for scaled in True, False:
        paid, _ = bootstrap.sample(np.random.default_rng(1), 200_000, scaled, None)
        errors = (paid.mean(axis=1) - bootstrap.ladder.payments) / stats.sem(paid, axis=1)
        assert (abs(errors).max() < 4) == scaled


def test_the_reestimate_redoes_the_chain_ladder_with_the_new_diagonal(monkeypatch):
    diagonal, add_step = {}, Rereserving.add_step

    def spy(self, step, future, sampled):
        diagonal[step] = sampled[0, 0]
        add_step(self, step, future, sampled)

    monkeypatch.setattr(Rereserving, "add_step", spy)
    _, reestimated = bootstrap_of().sample(np.random.default_rng(1), 1, False, 1)
    later = WIDE.to_numpy().copy()
    for step, amount in diagonal.items():
        later[9 - step, step + 1] = later[9 - step, step] + amount
    redone = ChainLadder(Triangle(later, np.arange(10, 0, -1), 1, [], []))
    assert reestimated[:, 0] == pytest.approx([sum(diagonal.values()), *redone.payments])


def test_one_years_capital_is_less_than_the_whole_run_offs():
    figures = value(**triangle(paths=8000), measures={"pad": {"levels": 0.99}, "target_capital": {"levels": 0.99}})
    assert 0.5 < figures("target_surplus", "var", 0.99) / figures("pad", "total", 0.99) < 0.95
