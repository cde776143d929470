"""Paths per second, from the spec to the figure: against peers, on more workers, and with other bonds."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import alm_cli
from benchmarks.examples import CIR, annuity, mixed_fund
from benchmarks.peers import draw_normals, pyesg_cost_of_mismatch, quantlib_paths
from benchmarks.timing import best_seconds, compare_times, report

PATHS = 200_000
_PYESG_BATCH_PATHS = 10_000
"""The size of batch at which pyesg is about its quickest."""


def _pyesg_in_batches() -> None:
    for seed in range(PATHS // _PYESG_BATCH_PATHS):
        pyesg_cost_of_mismatch(_PYESG_BATCH_PATHS, seed)


def _normals_on_two_threads() -> None:
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(draw_normals, [PATHS // 2] * 2))


def _report_annuities() -> None:
    """Prints our speed on the annuities against each peer's, and the speed of two workers against one."""
    vasicek = annuity(paths=PATHS)
    cir = annuity(CIR, paths=PATHS)
    plain = annuity(paths=PATHS, sampling="plain")
    tasks: dict[str, Callable[[], object]] = {
        "Vasicek on one": partial(alm_cli.run, vasicek, workers=1),
        "Vasicek on two": partial(alm_cli.run, vasicek, workers=2),
        "CIR on one": partial(alm_cli.run, cir, workers=1),
        "CIR on two": partial(alm_cli.run, cir, workers=2),
        "plain on one": partial(alm_cli.run, plain, workers=1),
        "plain on two": partial(alm_cli.run, plain, workers=2),
        "pyesg": _pyesg_in_batches,
        "QuantLib": partial(quantlib_paths, PATHS),
        "normals on one": partial(draw_normals, PATHS),
        "normals on two": _normals_on_two_threads,
    }
    seconds = dict(zip(tasks, best_seconds(*tasks.values(), repeats=7), strict=True))

    our_seconds = seconds["Vasicek on two"]
    report("Speed on the annuities, against pyesg and NumPy", seconds["pyesg"], our_seconds, "at least 4")
    report("against QuantLib's path generator alone", seconds["QuantLib"], our_seconds, "at least 2")
    report("against drawing a normal for each step and path, on two threads", seconds["normals on two"], our_seconds)
    report("The same with plain sampling, against pyesg and NumPy", seconds["pyesg"], seconds["plain on two"])

    report("Speed of two workers against one: drawing normals", seconds["normals on one"], seconds["normals on two"])
    report("Vasicek", seconds["Vasicek on one"], seconds["Vasicek on two"], "at least 1.6")
    report("Vasicek, plain sampling", seconds["plain on one"], seconds["plain on two"])
    report("CIR", seconds["CIR on one"], seconds["CIR on two"])


def _report_mixed_fund() -> None:
    """Prints the speed of two workers against one on the mixed fund, and its time with each kind of bonds."""
    run_fund = partial(alm_cli.run, mixed_fund(paths=100_000))
    compare_times("the mixed fund, on 100,000 paths", partial(run_fund, workers=1), partial(run_fund, workers=2))

    holdings = [{"face": 1e6, "coupon": 0.03, "maturity": term, "frequency": 2} for term in range(1, 41)]
    duration_seconds, matched_seconds, holdings_seconds = best_seconds(
        partial(alm_cli.run, mixed_fund({"duration": 7}, paths=20_000)),
        partial(alm_cli.run, mixed_fund({"matched": True}, paths=20_000)),
        partial(alm_cli.run, mixed_fund({"holdings": holdings}, paths=20_000)),
    )
    report("Time with matched bonds, against a constant duration", matched_seconds, duration_seconds, "at most 3")
    report("with 40 bonds held", holdings_seconds, duration_seconds, "at most 3")


def main() -> None:
    """Prints each comparison as a ratio of times taken in the same run."""
    _report_annuities()
    _report_mixed_fund()
