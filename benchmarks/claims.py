"""The bootstrap of the Taylor-Ashe triangle, against chainladder's; and the calibrated model against it."""

import warnings

import numpy as np
import pandas as pd

from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.calibrated import FOR_ONE_METHOD, calibrated_outcomes
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.methods import Reserve
from alm_cli.liabilities.claims.triangle import Triangle
from alm_cli.liabilities.trial import TrialDraws
from benchmarks.timing import ROOT, best_seconds, report


def main() -> None:
    warnings.simplefilter("ignore")
    import chainladder as cl

    amounts = pd.read_csv(ROOT / "sample_data" / "taylor_ashe.csv", index_col=0).to_numpy()[:10]
    triangle, genins = Triangle(amounts, np.arange(9, -1, -1), 1, [], []), cl.load_sample("genins")
    for samples in 10_000, 50_000:

        def ours(samples: int = samples) -> object:
            return Bootstrap(ChainLadder(triangle)).sample(np.random.default_rng(1), samples, True, None)

        def theirs(samples: int = samples) -> object:
            return (
                cl.Chainladder().fit(cl.BootstrapODPSample(n_sims=samples, random_state=1).fit_transform(genins)).ibnr_
            )

        report(
            f"speed for {samples:,} samples, fitting included", *best_seconds(theirs, ours, repeats=3), "at least 20"
        )
    reserve = Reserve(ChainLadder(triangle))
    models = calibrated_outcomes(reserve, FOR_ONE_METHOD), Bootstrap(reserve.paid)
    draws = TrialDraws(0, 0, 50_000)
    seconds = best_seconds(
        lambda: models[0].sample(draws, "claims", 1, uses_path_normals=False, has_noise=True),
        lambda: models[1].sample(draws.generator("claims"), draws.paths, True, 1),
    )
    report("time for 50,000 calibrated samples with their review, against the bootstrap", *seconds, "at most 2")
