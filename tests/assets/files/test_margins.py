"""The margins of floating-rate notes."""

from math import exp

import pytest

from tests.assets.support import cures, held, reconciled
from tests.support import flat, refusal, value

FLOATER = "Type,Face,Coupon,Spread,Maturity\nFRN,1000,1%,1%,5\n"


def test_a_spread_that_only_floating_rows_have_is_their_margin():
    found = reconciled(FLOATER + "Note,100,0,,2\n", curve=flat(0))
    assert list(found["value"]) == pytest.approx([1050, 100])


@pytest.mark.parametrize(("fixed_row", "wanted"), [("", [1050]), ("Note,100,0,2%,2\n", [1050, 100 * exp(-0.04)])])
def test_any_other_spread_beside_a_floater_is_a_question_whose_cure_works(fixed_row, wanted):
    message = refusal(**held(FLOATER + fixed_row))
    assert "margin: 0" not in message
    (cure,) = cures(message)
    assert list(reconciled(FLOATER + fixed_row, cure, curve=flat(0))["value"]) == pytest.approx(wanted)


def test_a_default_margin_of_nil_beside_a_spread_is_pointed_out():
    warnings = value(**held(FLOATER, {"defaults": {"margin": 0}})).results.warnings
    assert any('columns: {margin: "Spread"}' in warning for warning in warnings)


def test_a_margin_in_basis_points_is_offered_that_unit_first():
    rows = "Type,Face,Coupon,Margin,Maturity\nFRN,1000,0.25%,25,4\n"
    in_points, in_percent = cures(refusal(**held(rows)))
    assert reconciled(rows, in_points, curve=flat(0))["value"].item() == pytest.approx(1010)
    assert "not a credible margin" in refusal(**held(rows, in_percent))
