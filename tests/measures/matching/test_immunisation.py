import pytest

import alm_cli
from tests.measures.duration.support import FLOWS
from tests.support import Figures, payments, spec, value

BONDS = [{"coupon": 0.04, "maturity": term, "frequency": 2} for term in (0.5, 1, 2, 3, 5, 7, 10, 15)]


@pytest.mark.parametrize(
    ("method", "setting", "measure", "rows"),
    [
        ("moments", {"moments": 3}, "duration_moment", 3),
        ("key_rates", {"key_rates": [1, 5, 10]}, "key_rate_duration", 3),
        ("horizon", {"cash_flow_years": 4}, "effective_duration", 1),
    ],
)
def test_matching_gives_holdings_that_a_spec_can_use(method, setting, measure, rows):
    alm_cli.run(spec(liabilities=payments(FLOWS), measures={"matching": {"bonds": BONDS} | setting}), output="out")
    holdings = {"file": "out/holdings.csv", "where": {"method": method}}
    measures = {"duration": {"order": 3, "key_rates": [1, 5, 10]}}
    figures = Figures(
        alm_cli.run(spec(liabilities=payments(FLOWS), assets={"bonds": {"holdings": holdings}}, measures=measures))
    )
    found = figures.results.summary.query("measure == @measure")
    assets, owed = (found[found["segment"] == segment]["value"].tolist() for segment in ("assets", "total"))
    assert len(assets) == rows
    assert assets == pytest.approx(owed)
    assert figures("market_value", segment="surplus") == pytest.approx(0, abs=1e-7)
    if method == "horizon":
        income = figures.results["cash_flows"].query("segment == 'assets'")
        assert all(income["amount"][income["time"] <= time].sum() > due - 1e-7 for time, due in ((1, 20), (4, 50)))


@pytest.mark.parametrize(("flows", "condition"), [({30: 1}, "the duration"), ({6: 1}, "duration moment 2")])
def test_the_condition_that_cannot_be_met_is_named(flows, condition):
    figures = value(liabilities=payments(flows), measures={"matching": {"bonds": BONDS, "moments": 3}})
    assert figures("matching_cost", "moments") is None
    assert f"matches {condition}." in figures.row("matching_cost", "moments")["note"]
