"""No figure depends on how many threads the machine gives to matrix products."""

import os
from pathlib import Path

from tests.support import HULL_WHITE, alm_process, spec, write


def test_a_valuation_on_the_lattice_has_the_same_digits_on_any_number_of_threads():
    """Each run has a process of its own, since a process keeps the lattices that it has built."""
    account = {"deposit": 120e6, "credited_rate": 0.0375, "term": 10, "lapses": {"base": 0.04, "sensitivity": 8}}
    write("s.yaml", spec(liabilities=[{"spda": account}], model={"rates": HULL_WHITE}, output={"formats": ["csv"]}))
    for threads in "1", "2":
        done = alm_process("run", "s.yaml", "-o", threads, env=os.environ | {"OPENBLAS_NUM_THREADS": threads})
        assert done.returncode == 0, done.stderr
    for table in "summary.csv", "cash_flows.csv":
        assert Path("1", table).read_bytes() == Path("2", table).read_bytes()
