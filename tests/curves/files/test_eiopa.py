import pytest

from tests.curves.rates import rate
from tests.support import eiopa_workbook, refusal, value


@pytest.fixture
def workbook():
    return eiopa_workbook()


def test_eiopas_layout_by_name_with_and_without_the_adjustment(workbook):
    assert rate(7, {"file": workbook, "name": "euro"}) == pytest.approx(0.02)
    assert rate(7, {"file": workbook, "name": "EUR", "volatility_adjustment": True}) == pytest.approx(0.022)
    assert 'Did you mean "Euro"' in refusal(curve={"file": workbook, "name": "Eurro"})
    assert "curve is for NOK" in value(currency="EUR", curve={"file": workbook, "name": "NOK"}).results.warnings[0]
    assert "Norway, Euro" in refusal(curve=workbook)
    assert "stale" in refusal(curve={"file": workbook, "name": "Euro", "sheet": "Spot_NO_VA_shock_UP"})


def test_a_stale_workbook_is_warned_of_in_the_figure_too_and_can_be_refused(workbook):
    curve = {"file": workbook, "name": "Euro"}
    figures = value(valuation_date="2025-12-31", curve=curve)
    assert "2025-11-30, 31 days before" in figures.results.warnings[0]
    assert "2025-11-30" in figures.row("central_estimate", "risk_free")["note"]
    assert value(valuation_date="2025-11-30", curve=curve).results.warnings == []
    assert "the limit is 5" in refusal(valuation_date="2025-12-31", curve=curve | {"max_age_days": 5})
