import pytest

from tests.curves.rates import ZERO
from tests.support import value, write


def test_a_holiday_takes_the_last_curve_before_it_with_a_warning():
    write("c.csv", "Date,1Y,8Y\n2025-12-29,0.1,0.1\n2025-12-30,0.02,0.03\n2025-12-31,,\n")
    figures = value(valuation_date="2025-12-31", curve=ZERO | {"file": "c.csv"})
    assert figures("central_estimate", "risk_free") == pytest.approx(1000 / 1.03**8)
    assert "dated 2025-12-30, 1 day before" in figures.results.warnings[0]
