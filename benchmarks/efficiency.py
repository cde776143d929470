"""Precision per second: 1 / (variance across seeds x seconds), from the spec to the figure."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

import alm_cli
from benchmarks.examples import Spec, annuity, mixed_fund
from benchmarks.peers import pyesg_cost_of_mismatch
from benchmarks.timing import report

SEEDS = 100


def efficiencies(*estimators: Callable[[int], float]) -> list[float]:
    values, seconds = np.empty((2, SEEDS, len(estimators)))
    for seed, which in np.ndindex(values.shape):
        start = perf_counter()
        values[seed, which] = estimators[which](seed)
        seconds[seed, which] = perf_counter() - start
    means, errors = values.mean(axis=0), values.std(axis=0) / SEEDS**0.5
    assert np.ptp(means) < 4 * np.hypot(*errors), "the two do not estimate the same figure"
    return (1 / (values.var(axis=0) * np.median(seconds, axis=0))).tolist()


def ours(spec: Spec, row: str, seed: int) -> float:
    results = alm_cli.run(spec | {"simulation": spec["simulation"] | {"seed": seed}})
    return results.summary.query(row)["value"].item()


def main() -> None:
    mismatch = partial(ours, annuity(paths=20_000), "measure == 'cost_of_mismatch' and method == 'simulation'")
    both = efficiencies(mismatch, partial(pyesg_cost_of_mismatch, 20_000))
    report("The annuities' 99% cost of mismatch, against pyesg and NumPy", *both, "at least 100", "")
    funds = (mixed_fund(paths=20_000, sampling=sampling) for sampling in ("auto", "plain"))
    both = efficiencies(*(partial(ours, fund, "measure == 'pad' and level == 0.995") for fund in funds))
    report("The mixed fund's 99.5% PAD, against plain sampling", *both, "at least 20", "")
