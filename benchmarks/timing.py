"""Timing and reporting, for every benchmark."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

ROOT = Path(__file__).resolve().parents[1]


def best_seconds(*works: Callable[[], object], repeats: int = 5) -> list[float]:
    """The least time that each takes. They run in turn, so that a busy moment slows them alike."""
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for index, work in enumerate(works):
            start = perf_counter()
            work()
            best[index] = min(best[index], perf_counter() - start)
    return best


def report(what: str, ours: float, peer: float, target: str = "", unit: str = "s") -> None:
    print(f"  {what:<66}{ours / peer:>9.3g} x   ({ours:.3g} / {peer:.3g} {unit})   {target}".rstrip(), flush=True)


def alm(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "alm_cli", *map(str, arguments)], check=True, capture_output=True)
