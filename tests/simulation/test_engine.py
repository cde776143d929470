import tracemalloc

import pytest

import alm_cli
from tests.support import EQUITY, HULL_WHITE, payments, spec, value

RANDOM = {
    "model": {"rates": HULL_WHITE, "sectors": EQUITY},
    "assets": {"mix": {"cash": 0.5, "equity": 0.5}},
    "measures": {"pad": {"levels": 0.9}},
    "simulation": {"paths": 500, "steps_per_year": 2},
}


def test_memory_does_not_hold_the_paths():
    def peak(paths):
        tracemalloc.start()
        alm_cli.run(spec(**RANDOM | {"simulation": {"paths": paths}}), workers=1)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(2)
    assert peak(40_000) < 1.5 * peak(4000)


FUND = {"assets": {"mix": {"cash": 0.7, "equity": 0.3}}, "model": {"rates": HULL_WHITE, "sectors": EQUITY}}


@pytest.mark.parametrize("more", [{}, {"coefficient_of_variation": 0.1}])
@pytest.mark.parametrize("sampling", ["auto", "plain"])
def test_a_batch_in_slices_gives_the_figures_that_it_gives_whole(sampling, more, monkeypatch):
    given = FUND | {"liabilities": [payments({2.01: 100})[0] | more], "measures": None}
    given["simulation"] = {"paths": 2100, "sampling": sampling}
    whole = value(**given).results
    monkeypatch.setattr("alm_cli.simulation.engine._MOST_CELLS", 10_000)
    sliced = value(**given).results
    for table in "summary", "diagnostics":
        assert sliced[table]["value"].tolist() == pytest.approx(whole[table]["value"].tolist(), rel=1e-9, abs=1e-9)
