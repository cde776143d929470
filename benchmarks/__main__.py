"""Usage: python -m benchmarks [NAME ...]"""

import contextlib
import importlib
import os
import platform
import sys
import tempfile

NAMES = (
    "efficiency",
    "paths",
    "processes",
    "reading",
    "life",
    "pensions",
    "claims",
    "reserve_outcomes",
    "many_runs",
    "options",
    "credit",
    "insurer",
    "coverage",
    "mortality_tables",
    "crashes",
)

if __name__ == "__main__":
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or NAMES:
        module = importlib.import_module(f"benchmarks.{name}")
        print(f"\n{name}: {module.__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
            module.main()
