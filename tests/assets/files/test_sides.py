"""Which side of a derivative is held."""

from math import exp

import pytest

from tests.assets.support import held, reconciled
from tests.support import refusal


@pytest.mark.parametrize(("side", "sign"), [("Receive", 1), ("Pay", -1), ("Pay fixed / rec float", -1)])
def test_a_swaps_side_may_be_in_a_column_of_its_own(side, sign):
    rows = f"Asset Class,Type,Pay/Receive,Notional,Coupon,Maturity\nDerivatives,OIS,{side},1000,4%,1\nCash,,,1000,,\n"
    assert reconciled(rows)["value"][0] == pytest.approx(sign * (1040 * exp(-0.03) - 1000))


def test_a_side_with_no_swap_or_both_sides_are_refused():
    heading = "Type,Side,Notional,Coupon,Maturity\n"
    assert "no type says that this row is one" in refusal(**held(heading + "bond,Receive,1000,4%,1\n"))
    assert "both sides" in refusal(**held(heading + "payer,Receive,1000,4%,1\n"))
