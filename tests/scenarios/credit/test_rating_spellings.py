"""The ways in which ratings are written."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alm_cli.scenarios.credit.rating_scale import GRADES, rank
from alm_cli.scenarios.credit.rating_spellings import rating_named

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
