import pytest

from tests.support import EQUITY, HULL_WHITE, alm, payments, spec, value, write

FUND = {"assets": {"mix": {"cash": 0.7, "equity": 0.3}}, "model": {"rates": HULL_WHITE, "sectors": EQUITY}}


@pytest.mark.parametrize("more", [{}, {"coefficient_of_variation": 0.1}])
@pytest.mark.parametrize("sampling", ["auto", "plain"])
def test_a_block_in_slices_gives_the_figures_that_it_gives_whole(sampling, more, monkeypatch):
    given = FUND | {"liabilities": [payments({2.01: 100})[0] | more], "measures": None}
    given["simulation"] = {"paths": 2100, "sampling": sampling}
    whole = value(**given).results
    monkeypatch.setattr("alm_cli.simulation.engine._MOST_CELLS", 10_000)
    sliced = value(**given).results
    for table in "summary", "diagnostics":
        assert sliced[table]["value"].tolist() == pytest.approx(whole[table]["value"].tolist(), rel=1e-9, abs=1e-9)


def test_validate_says_that_a_run_will_be_long_and_what_would_help():
    def cost(**simulation):
        said = alm("validate", write("a.yaml", spec(**FUND, measures=["pad"], simulation=simulation))).stdout
        return next(line for line in said.splitlines() if line.startswith("  cost:"))

    assert "To cut that" not in cost(paths=100)
    assert "lower simulation.steps_per_year from 360" in cost(paths=20_000_000, steps_per_year=360)
