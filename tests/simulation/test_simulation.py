from tests.support import EQUITY, HULL_WHITE, alm, spec, write

FUND = {"assets": {"mix": {"cash": 0.7, "equity": 0.3}}, "model": {"rates": HULL_WHITE, "sectors": EQUITY}}


def test_validate_says_that_a_run_will_be_long_and_what_would_help():
    def cost(**simulation):
        said = alm("validate", write("a.yaml", spec(**FUND, measures=["pad"], simulation=simulation))).stdout
        return next(line for line in said.splitlines() if line.startswith("  cost:"))

    assert "To cut that" not in cost(paths=100)
    assert "lower simulation.steps_per_year from 360" in cost(paths=20_000_000, steps_per_year=360)
