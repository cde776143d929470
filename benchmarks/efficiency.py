"""Precision per second: 1 / (variance across seeds x seconds), from the spec to the figure."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

import alm_cli
from benchmarks.examples import annuity, mixed_fund
from benchmarks.peers import pyesg_cost_of_mismatch
from benchmarks.timing import Spec, report

SEEDS = 100
PATHS = 20_000

Estimator = Callable[[int], float]
"""A function that estimates a figure, given a seed."""


def efficiencies(first: Estimator, second: Estimator) -> list[float]:
    """Each estimator's precision per second. Their means must agree to within four standard errors."""
    estimates = np.empty((SEEDS, 2))
    seconds = np.empty((SEEDS, 2))
    for seed in range(SEEDS):
        for column, estimator in enumerate((first, second)):
            start = perf_counter()
            estimates[seed, column] = estimator(seed)
            seconds[seed, column] = perf_counter() - start

    means = estimates.mean(axis=0)
    standard_errors = estimates.std(axis=0) / SEEDS**0.5
    assert np.ptp(means) < 4 * np.hypot(*standard_errors), "the two do not estimate the same figure"

    precisions_per_second = 1 / (estimates.var(axis=0) * np.median(seconds, axis=0))
    return precisions_per_second.tolist()


def our_estimate(spec: Spec, row_query: str, seed: int) -> float:
    """The value in the one row of the summary that the query selects, when the spec is run with this seed."""
    simulation = spec["simulation"] | {"seed": seed}
    results = alm_cli.run(spec | {"simulation": simulation})
    return results.summary.query(row_query)["value"].item()


def main() -> None:
    """Prints the efficiency of our default sampling, against pyesg's and against plain sampling."""
    mismatch_query = "measure == 'cost_of_mismatch' and method == 'simulation'"
    ours, pyesg = efficiencies(
        partial(our_estimate, annuity(paths=PATHS), mismatch_query),
        partial(pyesg_cost_of_mismatch, PATHS),
    )
    report("The annuities' 99% cost of mismatch, against pyesg and NumPy", ours, pyesg, "at least 100", unit="")

    pad_query = "measure == 'pad' and level == 0.995"
    default, plain = efficiencies(
        partial(our_estimate, mixed_fund(paths=PATHS, sampling="auto"), pad_query),
        partial(our_estimate, mixed_fund(paths=PATHS, sampling="plain"), pad_query),
    )
    report("The mixed fund's 99.5% PAD, against plain sampling", default, plain, "at least 20", unit="")
