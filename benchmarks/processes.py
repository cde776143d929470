"""The command as a whole process: how soon it starts, and how its time and memory grow with the paths."""

import compileall
import subprocess
import sys
from functools import partial

from benchmarks.examples import annuity
from benchmarks.timing import ROOT, alm, best_seconds, compare_times, peak_megabytes, report, write_spec

_QUICK_START = ("run", ROOT / "configs/quick_start.yaml", "-o", "out", "--set", "simulation.paths=10000")
_WITHOUT_REPORT = ("--set", "output.formats=[parquet, csv]")


def _python(statement: str) -> None:
    subprocess.run([sys.executable, "-c", statement], check=True)


def _report_start_up() -> None:
    """Prints the time for the help and for a small run, against that to import the libraries that a run needs."""
    import_seconds, help_seconds, run_seconds = best_seconds(
        partial(_python, "import numpy, pandas, pyarrow.parquet"),
        partial(alm, "--help"),
        partial(alm, *_QUICK_START, *_WITHOUT_REPORT),
    )
    label = "alm --help, against importing numpy, pandas and pyarrow.parquet"
    report(label, help_seconds, import_seconds, "at most 0.5")
    report("The quick start on 10,000 paths with no report, against the same", run_seconds, import_seconds, "at most 3")


def _report_cost_of_report() -> None:
    """Prints the time that writing the report adds to a run, against that to import the plotting library."""
    import_seconds, seconds_with_report, seconds_without_report = best_seconds(
        partial(_python, "import matplotlib.figure"),
        partial(alm, *_QUICK_START),
        partial(alm, *_QUICK_START, *_WITHOUT_REPORT),
    )
    added_seconds = seconds_with_report - seconds_without_report
    report("What the report adds, against importing matplotlib.figure", added_seconds, import_seconds, "at most 3")


def _report_growth_with_paths() -> None:
    """Prints the time and memory for the annuities on a million paths, against those on a tenth as many."""
    annuity_run = (*write_spec("annuity", annuity()), "-o", "out")
    large_run = (*annuity_run, "--set", f"simulation.paths={10**6}")
    small_run = (*annuity_run, "--set", f"simulation.paths={10**5}")
    label = "Time for a million paths of 360 steps, against 100,000"
    compare_times(label, partial(alm, *large_run), partial(alm, *small_run), target="at most 11", repeats=3)

    large_peak = peak_megabytes(*large_run)
    small_peak = peak_megabytes(*small_run)
    report("their peak memory, against the same", large_peak, small_peak, "at most 1.5", unit="MB")
    report("and against 500 MB", large_peak, 500, "at most 1", unit="MB")


def main() -> None:
    """Compiles the package, as pip does on installing it, and prints each comparison as a ratio."""
    compileall.compile_dir(ROOT / "alm_cli", quiet=1)
    _report_start_up()
    _report_cost_of_report()
    _report_growth_with_paths()
