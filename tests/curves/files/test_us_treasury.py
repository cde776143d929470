import pytest

from tests.curves.rates import rate
from tests.support import refusal, value, write


def test_the_treasurys_layout_is_par_percent_and_month_first():
    write("t.csv", "Date,3 Mo,6 Mo,1 Yr,2 Yr,3 Yr,5 Yr,7 Yr,10 Yr\n01/02/2025" + ",4" * 8 + "\n02/01/2025" + ",5" * 8)
    assert rate(7, "t.csv", "2025-01-02") == pytest.approx(1.02**2 - 1)
    assert "semiannual" in refusal(valuation_date="2025-01-02", curve={"file": "t.csv", "compounding": "annual"})
    figures = value(valuation_date="2025-01-02", runs={"treasury": {"curve": {"file": "t.csv"}}})
    assert figures("central_estimate", "risk_free", run="treasury") == pytest.approx(1000 / 1.02**16)
