"""Paths per second, from the spec to the figure: against peers, on more workers, and with other bonds."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import alm_cli
from benchmarks.examples import CIR, annuity, mixed_fund
from benchmarks.peers import draw_normals, pyesg_cost_of_mismatch, quantlib_paths
from benchmarks.timing import best_seconds, report

PATHS = 200_000


def _pyesg() -> None:
    for seed in range(PATHS // 10_000):  # It is quickest in batches of about this size.
        pyesg_cost_of_mismatch(10_000, seed)


def _normals_on_two_threads() -> None:
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(draw_normals, [PATHS // 2] * 2))


def main() -> None:
    specs = annuity(paths=PATHS), annuity(CIR, paths=PATHS), annuity(paths=PATHS, sampling="plain")
    one, two, cir_one, cir_two, plain_one, plain_two, pyesg, quantlib, normals, normals_two = best_seconds(
        *(partial(alm_cli.run, spec, workers=workers) for spec in specs for workers in (1, 2)),
        _pyesg,
        partial(quantlib_paths, PATHS),
        partial(draw_normals, PATHS),
        _normals_on_two_threads,
        repeats=7,
    )
    report("Speed on the annuities, against pyesg and NumPy", pyesg, two, "at least 4")
    report("against QuantLib's path generator alone", quantlib, two, "at least 2")
    report("against drawing a normal for each step and path, on two threads", normals_two, two)
    report("The same with plain sampling, against pyesg and NumPy", pyesg, plain_two)
    report("Speed of two workers against one: drawing normals", normals, normals_two)
    report("Vasicek", one, two, "at least 1.6")
    report("Vasicek, plain sampling", plain_one, plain_two)
    report("CIR", cir_one, cir_two)
    fund = partial(alm_cli.run, mixed_fund(paths=100_000))
    report("the mixed fund, on 100,000 paths", *best_seconds(partial(fund, workers=1), partial(fund, workers=2)))

    holdings = [{"face": 1e6, "coupon": 0.03, "maturity": term, "frequency": 2} for term in range(1, 41)]
    funds = (mixed_fund(bonds, paths=20_000) for bonds in ({"duration": 7}, {"matched": True}, {"holdings": holdings}))
    rolled, matched, held = best_seconds(*(partial(alm_cli.run, fund) for fund in funds))
    report("Time with matched bonds, against a constant duration", matched, rolled, "at most 3")
    report("with 40 bonds held", held, rolled, "at most 3")
