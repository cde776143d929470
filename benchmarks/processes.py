"""The command as a whole process: how soon it starts, and how its time and memory grow with the paths."""

import compileall
import subprocess
import sys
from functools import partial
from pathlib import Path

import yaml

from benchmarks.examples import annuity
from benchmarks.timing import ROOT, alm, best_seconds, report

_PEAK = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], check=True); print(r.getrusage(-1).ru_maxrss)"


def peak_megabytes(*arguments: str) -> float:
    """A small process starts the command, since a child's peak counts its parent's size too."""
    printed = subprocess.check_output([sys.executable, "-c", _PEAK, sys.executable, "-m", "alm_cli", *arguments])
    return int(printed) * (1 if sys.platform == "darwin" else 1024) / 1e6


def main() -> None:
    compileall.compile_dir(ROOT / "alm_cli", quiet=1)  # As pip does on installing.
    small = "--set", "simulation.paths=10000", "--set", "output.formats=[parquet, csv]"
    imports, helped, ran = best_seconds(
        partial(subprocess.run, [sys.executable, "-c", "import numpy, pandas, pyarrow.parquet"], check=True),
        partial(alm, "--help"),
        partial(alm, "run", ROOT / "configs/quick_start.yaml", "-o", "out", *small),
    )
    report("alm --help, against importing numpy, pandas and pyarrow.parquet", helped, imports, "at most 0.5")
    report("The quick start on 10,000 paths with no report, against the same", ran, imports, "at most 3")

    plotting, with_report, without = best_seconds(
        partial(subprocess.run, [sys.executable, "-c", "import matplotlib.figure"], check=True),
        partial(alm, "run", ROOT / "configs/quick_start.yaml", "-o", "out", *small[:2]),
        partial(alm, "run", ROOT / "configs/quick_start.yaml", "-o", "out", *small),
    )
    report("What the report adds, against importing matplotlib.figure", with_report - without, plotting, "at most 3")

    Path("annuity.yaml").write_text(yaml.safe_dump(annuity()))
    runs = [("run", "annuity.yaml", "-q", "-o", "out", "--set", f"simulation.paths={n}") for n in (10**6, 10**5)]
    times = best_seconds(*(partial(alm, *run) for run in runs), repeats=3)
    report("Time for a million paths of 360 steps, against 100,000", *times, "at most 11")
    large, small_peak = (peak_megabytes(*run) for run in runs)
    report("their peak memory, against the same", large, small_peak, "at most 1.5", "MB")
    report("and against 500 MB", large, 500, "at most 1", "MB")
