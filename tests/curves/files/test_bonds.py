import pytest

from tests.support import refusal, value, write


def test_holdings_files():
    def holdings(content):
        return {
            "curve": {"flat": 0},
            "assets": {"bonds": {"holdings": {"file": write("h.csv", content), "frequency": 1}}},
        }

    content = "Face,Quantity,Coupon,Maturity,Market Value\n1000,500,3%,2,530000\nTotal,,,,530000\n"
    assert value(**holdings(content))("market_value", segment="assets") == pytest.approx(530_000)
    assert "percent" in refusal(**holdings("face,coupon,maturity\n100,0.125,2\n"))
    assert "EUR, USD" in refusal(**holdings("face,coupon,maturity,Currency\n100,1%,2,EUR\n100,1%,2,USD\n"))
