import subprocess
import sys
import time

import pytest
from threadpoolctl import threadpool_limits

from alm_cli.options import lattice
from alm_cli.simulation.executors import Threads
from tests.support import HULL_WHITE, value


def test_a_valuation_on_the_lattice_has_the_same_digits_on_any_number_of_threads():
    """No figure depends on how many threads the machine gives to matrix products."""
    account = {"deposit": 120e6, "credited_rate": 0.0375, "term": 10, "lapses": {"base": 0.04, "sensitivity": 8}}
    found = []
    for threads in 1, 2:
        lattice._chain.cache_clear()
        with threadpool_limits(threads, "blas"):
            figures = value(liabilities=[{"spda": account}], model={"rates": HULL_WHITE})
        found.append([figures.results[table].to_csv() for table in ("summary", "cash_flows")])
    assert found[0] == found[1]


INTERRUPTED_AT_EVERY_MOMENT = """
import itertools, sys, time
from alm_cli.simulation.executors import on_threads

for moment in itertools.count():
    events = itertools.count()

    def interrupt(frame, event, argument):
        # Python looks for signals on entering a function, and on leaving one written in C.
        if event in ("call", "c_return") and next(events) == moment:
            raise KeyboardInterrupt

    try:
        sys.setprofile(interrupt)
        list(on_threads(time.sleep, [0.001] * 3, 2))
    except (KeyboardInterrupt, RuntimeError):  # Python's own locks may complain of being left half-way.
        continue
    finally:
        sys.setprofile(None)
    if next(events) <= moment:
        break
print(moment)
"""


def test_an_interrupt_at_any_moment_never_leaves_the_process_hanging():
    done = subprocess.run([sys.executable, "-c", INTERRUPTED_AT_EVERY_MOMENT], capture_output=True, timeout=60)
    assert done.returncode == 0 and int(done.stdout) > 20


def test_results_come_in_the_order_of_the_tasks():
    pauses = [0.03, 0.0, 0.01, 0.0]
    assert list(Threads(3)(lambda pause: time.sleep(pause) or pause, pauses)) == pauses


def test_the_first_task_to_fail_gives_the_error_and_ends_the_rest():
    begun = []

    def work(task):
        begun.append(task)
        time.sleep(0.02 if task == 1 else 0.001)
        if task:
            raise ValueError(task)

    with pytest.raises(ValueError, match=r"^1$"):
        list(Threads(2)(work, range(100_000)))
    assert len(begun) < 100_000
