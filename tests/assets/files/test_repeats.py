"""A holding that is listed twice."""

import pytest

from tests.assets.support import BOND, cures, held
from tests.support import value


def test_a_repeated_holding_is_pointed_out_and_both_cures_work():
    rows = "No,ISIN,Face,Coupon,Maturity\n1,XS1,100,4%,2\n2,XS1,50,4%,2\n3,XS1,100,4%,2\n"
    (warning,) = value(**held(rows)).results.warnings
    assert "line 4 repeats line 2" in warning
    for cure, lots in zip(cures(warning), (2.5, 1.5), strict=True):
        found = value(**held(rows, cure))
        assert found("market_value", segment="assets") == pytest.approx(lots * BOND)
        assert not found.results.warnings
    assert not value(**held(rows.replace("No,", "Lot,"))).results.warnings
    with_cash = value(**held(rows + "4,cash,7,,\n5,cash,7,,\n", {"repeated_rows": "exclude"}))
    assert with_cash("market_value", segment="assets") == pytest.approx(1.5 * BOND + 7)
