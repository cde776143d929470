"""Ratings as custodians write them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alm_cli import pipeline
from alm_cli.scenarios.credit.ratings import GRADES, rank, rating_named
from tests.assets.test_holdings import held, reconciled
from tests.support import refusal, spec, value

SPELLINGS = {
    "agencies": {
        "Aa2": "AA", "Baa3": "BBB-", "A (high)": "A+", "bb–": "BB-", "Caa-C": "CCC", "CCC/C": "CCC", "AA+u": "AA+",
        "(P)A1": "A+", "BBB *-": "BBB", "Govt": "government", "WR": "unrated", "N/A": "unrated", "Ca": "CC", "C": "C",
    },
    "steps": {"3": "BBB", "CQS 0": "AAA"},
    "designations": {
        "1.A": "AAA", "1.D FE": "AA-", "1G": "A-", "1.FFE": "A", "2.C PL": "BBB-", "NAIC 2": "BBB", "1FE": "A",
        "NAIC 3.A": "BB+", "4.B": "B", "5.C": "CCC-", "6*": "CC",
    },
    "short-term": {
        "A-1+": "AA", "A-1": "A", "A-2": "BBB", "P-1": "AA", "P2": "A", "Prime-3": "BBB", "F1+": "AA", "F1": "A",
        "F3": "BBB", "R-1 (high)": "AA", "R-1 (low)": "A", "NP": "BB",
    },
    "split": {
        "A-/Baa1": "BBB+", "AA / Aa3 / A+": "AA-", "NR/BBB": "BBB", "N/A / A2": "A", "A+/A-1": "A+", "B+/B": "B",
        "BBB+/Stable/A-2": "BBB+", "A-1+/P-1": "AA", "Aaa; AA+": "AA+",
    },
    "outlooks": {
        "A- (neg)": "A-", "A- Negative": "A-", "BBB+ stable": "BBB+", "Aa2 (Stable)": "AA", "A - Stable": "A",
        "BBB-/Watch Neg": "BBB-", "AA RWN": "AA", "A (S)": "A", "BBB (low) Stable": "BBB-",
        "A+, positive outlook": "A+", "A1/*-": "A+", "Baa1 (on review for downgrade)": "BBB+",
    },
}  # fmt: skip
CREDIT = {"credit": {"spreads": {"A": 0.01, "BBB": 0.02}}}


@pytest.mark.parametrize("kind", SPELLINGS)
def test_each_spelling_is_its_rating(kind):
    assert {text: rating_named(text) for text in SPELLINGS[kind]} == SPELLINGS[kind]


@pytest.mark.parametrize("text", ["AAAA", "7", "ABC", "2.D", "BB+/B", "Stable", "1/2", "A/junk", "/"])
def test_what_is_no_rating_or_could_be_two_is_not_read(text):
    assert rating_named(text) is None


@given(st.text("AaBbCc+-123 ()usfp*/.", max_size=9))
def test_any_text_is_no_rating_or_one_that_reads_as_itself(text):
    rating = rating_named(text)
    assert rating is None or rating_named(rating) == rating
    assert rating is None or rating.rstrip("+-") in (*GRADES, "CC", "C", "unrated")


@given(st.lists(st.sampled_from(["AAA", "AA-", "A+", "A", "BBB-", "BB+", "CCC"]), min_size=2, max_size=3))
def test_a_split_rating_is_the_second_best_whatever_its_outlook(ratings):
    assert rating_named("/".join(ratings) + " (negative)") == sorted(ratings, key=rank)[1]


def table(heading, *ratings):
    return f"{heading},face,coupon,maturity\n" + "".join(f"{r},100,0,{2 + n}\n" for n, r in enumerate(ratings))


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
    assert run.sheet.fund.bonds.income(0.0).amounts.sum() == pytest.approx(100 * (1 - lost))
