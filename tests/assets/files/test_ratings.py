"""Ratings in a table of holdings."""

import pytest

from alm_cli import pipeline
from tests.assets.support import held, reconciled
from tests.support import refusal, spec, value

CREDIT = {"credit": {"spreads": {"A": 0.01, "BBB": 0.02}}}


def table(heading, *ratings):
    return f"{heading},face,coupon,maturity\n" + "".join(f"{r},100,0,{2 + n}\n" for n, r in enumerate(ratings))


def test_of_several_ratings_the_second_best_is_taken():
    rows = "face,coupon,maturity,Price,S&P Rating,Moody's Rating,Fitch Rating\n1,0,2,90,AA,A1,BBB\n1,0,2,90,,Ba2,NR\n"
    assert list(reconciled(rows)["rating"]) == ["A+", "BB"]


@pytest.mark.parametrize(
    ("rows", "options", "wanted"),
    [
        (table("NAIC Designation", 1, 2), {}, ["A", "BBB"]),
        (table("Rating", "1.F", 2), {}, ["A", "BBB"]),
        (table("Rating", 1, 2), {"rating_scale": "naic"}, ["A", "BBB"]),
        (table("Rating", 2, 3), {"rating_scale": "steps"}, ["A", "BBB"]),
        (table("CQS", 2, 3), {}, ["A", "BBB"]),
        (table("Rating", 0, 2), {}, ["AAA", "A"]),
    ],
)
def test_a_bare_number_is_read_where_its_scale_is_known(rows, options, wanted):
    assert list(reconciled(rows, options, model=CREDIT)["rating"]) == wanted


def test_a_bare_1_or_2_stops_whatever_rests_on_it():
    formula = {"solvency": {"methods": "standard_formula", "standard_formula": {"segments": {"claims": "none"}}}}
    for sections in {"model": CREDIT}, {"measures": formula}:
        message = refusal(**held(table("Rating", 1, 2), **sections))
        assert "line 2" in message
        assert "rating_scale: steps  or  rating_scale: naic" in message
    assert any("NAIC" in warning for warning in value(**held(table("Rating", 1, 2))).results.warnings)


def test_a_bond_in_default_is_never_valued_at_its_promised_payments():
    assert "Give its price" in refusal(**held(table("Rating", "D")))


@pytest.mark.parametrize(("rows", "lost"), [(("CC", "C"), 0.5), (("CC",), 0.25)])
def test_the_lowest_ratings_have_rows_of_their_own_or_share_one(rows, lost):
    chances = {"CC": {"CC": 0.5, "C": 0.25, "default": 0.25}, "C": {"CC": 0, "C": 0.5, "default": 0.5}}
    credit = {"transitions": [{"from": name} | chances[name] for name in rows], "recovery": 0, "issuer_correlation": 0}
    bond = {"face": 100, "coupon": 0, "maturity": 1, "rating": "C", "spread": 0.2}
    run = pipeline.load(spec(**held([bond], model={"credit": credit}))).runs[0]
    assert run.sheet.fund.bonds.expected_flows(0.0).amounts.sum() == pytest.approx(100 * (1 - lost))
