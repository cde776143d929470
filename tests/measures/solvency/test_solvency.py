import pytest

from tests.measures.solvency.support import RISKY, zero
from tests.support import EQUITY, alm, spec, value, write


def test_the_ratio_can_be_limited_and_its_scr_found_to_a_precision():
    limited = spec(**RISKY, limits=[{"measure": "solvency_ratio", "at_least": "900%"}])
    done = alm("run", write("a.yaml", limited))
    assert done.exit_code == 1 and "must be at least 900.00%" in done.stderr
    row = value(**RISKY | {"simulation": {"paths": 500, "precision": 0.01}}).row(
        "capital_requirement", "simulation", 0.995
    )
    assert row["std_error"] <= 0.01 * row["value"]


@pytest.mark.parametrize("correlation", [-0.4, 0.4])
def test_defaults_that_fall_in_a_crash_get_a_warning(correlation):
    matrix = [{"from": "A", "A": 0.9, "default": 0.1}]
    credit = {"transitions": matrix, "recovery": 0.4, "issuer_correlation": 0.2, "spreads": {"A": 0.01}}
    model = {"sectors": EQUITY, "credit": credit, "correlations": {"equity": {"defaults": correlation}}}
    assets = {"amounts": {"equity": 5}, "bonds": {"holdings": [zero(9, 2, "A")]}}
    assert ("write 0.4" in " ".join(value(model=model, assets=assets).results.warnings)) == (correlation < 0)
