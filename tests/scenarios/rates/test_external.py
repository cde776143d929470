import pytest

import alm_cli
from tests.scenarios.rates.models import FUND, HJM
from tests.support import CIR, EQUITY, HULL_WHITE, spec


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rates", "kind"), [(HULL_WHITE, "parquet"), (HJM, "csv"), (CIR, "parquet")], ids=["hull_white", "hjm", "cir"]
)
def test_our_scenarios_read_back_give_the_same_figures(rates, kind):
    given = spec(**FUND, model={"rates": rates, "sectors": EQUITY})
    written = alm_cli.run(given | {"output": {"scenarios": True, "formats": kind}}, output="out").summary
    given["model"]["rates"] = {"type": "external", "file": f"out/scenarios.{kind}"}
    read = alm_cli.run(given).summary
    assert read["value"].tolist() == pytest.approx(written["value"].tolist(), rel=1e-5, abs=1e-3)
