"""No figure depends on how many threads the machine gives to matrix products."""

from threadpoolctl import threadpool_limits

from alm_cli.options import lattice
from tests.support import HULL_WHITE, value


def test_a_valuation_on_the_lattice_has_the_same_digits_on_any_number_of_threads():
    account = {"deposit": 120e6, "credited_rate": 0.0375, "term": 10, "lapses": {"base": 0.04, "sensitivity": 8}}
    found = []
    for threads in 1, 2:
        lattice._chain.cache_clear()
        with threadpool_limits(threads, "blas"):
            figures = value(liabilities=[{"spda": account}], model={"rates": HULL_WHITE})
        found.append([figures.results[table].to_csv() for table in ("summary", "cash_flows")])
    assert found[0] == found[1]
