"""How far index-linked bonds have grown."""

from math import exp

import pytest

from tests.assets.support import held, reconciled
from tests.support import flat, real, refusal, value


def test_gilts_as_published_imply_their_index_ratios():
    table = {"file": real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv"), "frequency": 2, "units": "percent"}
    table |= {"where": {"ISIN": ["GB00B85SFQ54", "GB00BYY5F144"]}, "defaults": {"face": 100}, "ignore": "others"}
    figures = value(
        valuation_date="2023-12-04", curve=flat(0.045), inflation=0.035, assets={"bonds": {"holdings": table}}
    )
    assert list(figures.results["reconciliation"]["value"]) == pytest.approx([154.539631, 143.950553])


@pytest.mark.parametrize(
    ("heading", "cell"), [("Inflation Compensation", 250), ("Inflation-adjusted par", 1250), ("Index Ratio", 1.25)]
)
def test_a_linkers_growth_may_be_given_in_money(heading, cell):
    rows = f"Type,Par,{heading},Coupon,Maturity\nTIPS,1000,{cell},0,2\nNote,1000,,0,2\n"
    assert list(reconciled(rows, inflation=0.02)["value"]) == pytest.approx(
        [1250 * 1.02**2 * exp(-0.06), 1000 * exp(-0.06)]
    )


def test_growth_on_a_nominal_bond_or_two_growths_that_differ_are_refused():
    heading = "Type,Par,Inflation Compensation,Index Ratio,Coupon,Maturity\n"
    assert "no indexation" in refusal(**held(heading + "Note,1000,250,,0,2\n", inflation=0.02))
    assert "at odds" in refusal(**held(heading + "TIPS,1000,250,1.1,0,2\n", inflation=0.02))


@pytest.mark.parametrize(
    ("heading", "cell", "options"),
    [
        ("Inflation Compensation (%)", 20, {}),
        ("Inflation Uplift", 1.2, {}),
        ("Uplift", 2e5, {"units": {"face": "thousands"}}),
    ],
)
def test_growth_that_is_not_in_the_faces_money_is_refused(heading, cell, options):
    rows = f"Type,Face,{heading},Coupon,Maturity\nTIPS,1000000,{cell},0,2\n"
    assert heading in refusal(**held(rows, options, inflation=0))
