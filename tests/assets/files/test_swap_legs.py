"""A swap that is listed with a row for each leg."""

import pytest

from tests.assets.support import held
from tests.support import refusal


@pytest.mark.parametrize(
    "legs",
    [
        ("a,IRS,Receive,Fixed", "a,IRS,Pay,Floating"),
        ("a,IRS,Receive fixed,", "a,IRS,Pay float,"),
        ("a fixed leg,receiver,,", "a floating leg,payer,,"),
        ("a,IRS,Receive,", "a,IRS,Pay,"),
    ],
)
def test_a_swap_with_a_row_for_each_leg_is_not_two_swaps(legs):
    rows = f"Name,Type,Side,Coupon Type,Face,Coupon,Maturity\n{legs[0]},100,4%,9\n{legs[1]},100,2.9%,9\ncash,,,,99,,\n"
    message = refusal(**held(rows))
    assert "line 3" in message
    assert "List each swap on one row" in message
