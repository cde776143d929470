"""Files of holdings that are well formed and do not mean what they seem to."""

import pytest

from tests.loaders.small_tables import BONDS, plain, plus, sections
from tests.support import flat, refusal, value


@pytest.mark.parametrize(
    ("kind", "content", "expected"),
    [
        ("holdings", plus(BONDS, "Asset Class", "Bond", "Interest rate swap"), "is a derivative"),
        ("holdings", plain(BONDS).replace("B,", "B SONIA+120,"), "not a plain fixed-coupon bond"),
        ("holdings", plain(BONDS).replace("Coupon", "Coupon (real)"), "index-linked"),
        ("holdings", plus(BONDS, "Long/Short", "Long", "Short"), "not an asset held"),
        ("holdings", plain(BONDS) + "Cash collateral owed,500,,,", "not an asset held"),
        ("holdings", plain(BONDS) + "USD cash,500,,,\nEUR cash,500,,,", "nothing is converted"),
    ],
)
def test_what_would_give_a_wrong_figure_stops_the_run(kind, content, expected):
    assert expected in refusal(**sections(kind, content))


@pytest.mark.parametrize(
    ("kind", "content", "expected", "cure"),
    [
        ("holdings", "Index-linked gilts\n" + plain(BONDS), "taken as fixed-coupon", {"header_row": 2}),
        ("holdings", plus(BONDS, "Notes", "", "Defaulted"), "the whole face", {"ignore": ["Notes"]}),
    ],
)
def test_what_may_give_one_is_warned_of_until_it_is_settled(kind, content, expected, cure):
    assert expected in " ".join(value(**sections(kind, content)).results.warnings)
    if cure:
        assert expected not in " ".join(value(**sections(kind, content, **cure)).results.warnings)


def test_a_call_price_of_0_is_none():
    bond = {"face": 100, "coupon": "5%", "maturity": 2, "frequency": 1, "call_price": 0}
    assert value(curve=flat(0), assets={"bonds": {"holdings": [bond]}})("market_value", segment="assets") == 110
