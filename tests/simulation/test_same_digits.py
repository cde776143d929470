"""No figure depends on how many threads the machine gives to matrix products."""

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

from tests.support import value


def test_long_sums_outside_the_simulation_have_the_same_digits_on_any_number_of_threads():
    """BLAS splits a sum among threads only beyond some ten thousand terms."""
    amounts = np.random.default_rng(1).lognormal(5, 2, 12_000)
    rows = [{"time": (day + 1) / 365, "amount": amount} for day, amount in enumerate(amounts.tolist())]
    found = []
    for threads in 1, 2:
        with threadpool_limits(threads, "blas"):
            before = threadpool_info()
            found.append(value(liabilities=[{"cash_flows": rows}]).rows)
            assert threadpool_info()[: len(before)] == before
    assert found[0] == found[1]
