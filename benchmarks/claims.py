"""The bootstrap of the Taylor-Ashe triangle, against chainladder's; and the calibrated model against it."""

import warnings
from functools import partial

import numpy as np
import pandas as pd

from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.calibrated import FOR_ONE_METHOD, calibrated_outcomes
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.methods import Reserve
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.liabilities.trial import TrialDraws
from benchmarks.timing import ROOT, compare_times


def _taylor_ashe() -> Triangle:
    cumulative = pd.read_csv(ROOT / "sample_data" / "taylor_ashe.csv", index_col=0).to_numpy()[:10]
    return Triangle(cumulative, diagonal=np.arange(9, -1, -1), period_years=1, origins=[], developments=[])


def _compare_with_chainladder(triangle: Triangle) -> None:
    """Times chainladder's bootstrap against ours. Its sample "genins" is the same triangle."""
    import chainladder

    peer_triangle = chainladder.load_sample("genins")

    def our_bootstrap(sample_count: int) -> object:
        bootstrap = Bootstrap(ChainLadder(triangle))
        random = np.random.default_rng(1)
        return bootstrap.sample(random, sample_count, scales_to_reserve=True, periods_to_revaluation=None)

    def peer_bootstrap(sample_count: int) -> object:
        sampler = chainladder.BootstrapODPSample(n_sims=sample_count, random_state=1)
        return chainladder.Chainladder().fit(sampler.fit_transform(peer_triangle)).ibnr_

    for sample_count in 10_000, 50_000:
        compare_times(
            f"speed for {sample_count:,} samples, fitting included",
            partial(peer_bootstrap, sample_count),
            partial(our_bootstrap, sample_count),
            target="at least 20",
            repeats=3,
        )


def _compare_calibrated_with_bootstrap(triangle: Triangle) -> None:
    """Times the sampling of each model, with the reserve re-estimated after a year."""
    reserve = Reserve(ChainLadder(triangle))
    calibrated = calibrated_outcomes(reserve, FOR_ONE_METHOD)
    bootstrap = Bootstrap(reserve.paid)
    draws = TrialDraws(number=0, steps=0, paths=50_000)

    def sample_calibrated() -> object:
        return calibrated.sample(draws, "claims", periods_to_revaluation=1, uses_path_normals=False, has_noise=True)

    def sample_bootstrap() -> object:
        random = draws.generator("claims")
        return bootstrap.sample(random, draws.paths, scales_to_reserve=True, periods_to_revaluation=1)

    label = "time for 50,000 calibrated samples with their revaluation, against the bootstrap"
    compare_times(label, sample_calibrated, sample_bootstrap, target="at most 2")


def main() -> None:
    """Prints each comparison as a ratio of times taken in the same run."""
    warnings.simplefilter("ignore")
    triangle = _taylor_ashe()
    _compare_with_chainladder(triangle)
    _compare_calibrated_with_bootstrap(triangle)
