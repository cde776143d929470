"""Timing, reporting and running the command, for every benchmark."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parents[1]
STANDARD_ERRORS_FOR_95_PERCENT = 1.96

Spec = dict[str, Any]
"""A spec, or one section of a spec."""

_PRINT_PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def best_seconds(*tasks: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least time that each task takes. The tasks run in turn, so that a busy moment slows them alike."""
    best = [float("inf")] * len(tasks)
    for _ in range(repeats):
        for index, task in enumerate(tasks):
            start = perf_counter()
            task()
            best[index] = min(best[index], perf_counter() - start)
    return best


def report(label: str, numerator: float, denominator: float, target: str = "", unit: str = "s") -> None:
    """Prints the ratio of two measurements, then both of them, then the target for the ratio."""
    line = f"  {label:<66}{numerator / denominator:>9.3g} x   ({numerator:.3g} / {denominator:.3g} {unit})   {target}"
    print(line.rstrip(), flush=True)


def compare_times(
    label: str, numerator: Callable[[], object], denominator: Callable[[], object], target: str = "", repeats: int = 5
) -> None:
    """Times two tasks, and prints the ratio of their best times."""
    numerator_seconds, denominator_seconds = best_seconds(numerator, denominator, repeats=repeats)
    report(label, numerator_seconds, denominator_seconds, target)


def write_spec(name: str, spec: Spec) -> tuple[str, ...]:
    """Writes a spec to NAME.yaml in the working folder, and returns the command's arguments for running it quietly."""
    Path(f"{name}.yaml").write_text(yaml.safe_dump(spec))
    return "run", f"{name}.yaml", "-q"


def alm(*arguments: object) -> None:
    """Runs the command in a process of its own, and raises an error if it fails."""
    subprocess.run([sys.executable, "-m", "alm_cli", *map(str, arguments)], check=True, capture_output=True)


def peak_megabytes(*arguments: str) -> float:
    """The command's peak resident memory, in megabytes.

    A small process starts the command, since a child's peak counts its parent's size too.
    """
    command = [sys.executable, "-m", "alm_cli", *arguments]
    printed_peak = subprocess.check_output([sys.executable, "-c", _PRINT_PEAK_MEMORY, *command])
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return int(printed_peak) * bytes_per_unit / 1e6
