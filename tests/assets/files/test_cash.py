"""The rows of a table of holdings that are cash."""

import pytest

from tests.assets.support import held
from tests.support import refusal


@pytest.mark.parametrize(
    ("row", "words"),
    [("Cash Converters,Equity,50,,,", "is not cash"), ("Fund,Money Market,50,,,1043.2", "number of units")],
)
def test_what_only_looks_like_cash_is_refused(row, words):
    assert words in refusal(**held(f"Name,Type,Face,Coupon,Maturity,Price\nx,Bond,100,4%,2,99\n{row}\n"))
