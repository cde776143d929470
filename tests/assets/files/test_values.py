"""The prices, market values and spreads that a table gives."""

from math import exp

import pytest

from tests.assets.support import CASH, FORWARD, USD, held
from tests.support import value


@pytest.mark.parametrize("terms", [{"market_value": 0}, {"price": 104}])
def test_a_derivatives_nil_value_or_price_is_not_dropped_in_silence(terms):
    warnings = value(**held([FORWARD | terms, CASH], **USD)).results.warnings
    assert any("not used for the derivative on row 1" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ("face,coupon,maturity,Price\n200,4%,2.5,101\n", {}, 206),
        ("face,coupon,maturity,Price\n200,4%,2.5,103\n", {"prices": "dirty"}, 206),
        ("face,coupon,maturity,Dirty Price,Clean Price\n200,4%,2.5,103,101\n", {}, 206),
        ("face,coupon,maturity,Market Value,Price,YTM\n200,4%,2.5,206.01,101,3\n", {}, 206.01),
        ("face,coupon,maturity,Market Value,Price,Accrued Interest\n200,4%,2.5,202,101,4\n", {}, 206),
        ("face,coupon,maturity,Clean Value\n200,4%,2.5,202\n", {}, 206),
        ("face,coupon,maturity,OAS (bp)\n200,0,2,150\n", {}, 200 * exp(-0.09)),
        ("face,coupon,maturity,Price\n200,0,2,80\n", {"ignore": "Price"}, 200 * exp(-0.06)),
        ("Name,face,coupon,maturity,Market Value\nA,200,0,2,180\nCash at bank,,,,15\n", {}, 195),
        ("Name,face,coupon,maturity,ccy,Price\nA,200,0,2,USD,90\nUSD cash,10,,,,\nB,100,0,2,EUR,93\n", {}, 264),
        ("face,coupon,maturity,Currency,Price,Market Value\n200,0,2,USD,90,162\n", {}, 162),
        ("face,coupon,maturity,Currency,Price,Market Value\n200,0,2,USD,90,180\n", {}, 162),
        ("face,coupon,maturity,Currency,Market Currency\n200,0,2,EUR,USD\n", {}, 180 * exp(-0.1)),
        ("face,coupon,maturity,Type,Index Ratio,Price\n100,0,2,Index-linked,1.5,98\n", {}, 147),
        ("face,coupon,maturity,Coupon Type,Price,Market Value\n100,0,2,Index-linked,98,147\n", {}, 147),
        ("Name,face,coupon,maturity,Market Value\nA,200,0,2,180\nMoney market fund,5,,,52\nTotal,,,,232\n", {}, 232),
        ("face,coupon,maturity,Currency,Market Value (EUR)\n200,0,2,USD,162\n", {}, 162),
    ],
)
def test_a_table_is_valued_as_it_says(rows, options, expected):
    figures = value(**held(rows, options, **USD, inflation=0.02))
    assert figures("market_value", segment="assets") == pytest.approx(expected)
    assert [warning for warning in figures.results.warnings if "no effect" not in warning] == []
