"""Ratings as custodians write them, and the transition matrices that they are looked up in."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from alm_cli import pipeline
from alm_cli.scenarios.credit.rating_scale import GRADES, rank
from alm_cli.scenarios.credit.rating_spellings import rating_named
from tests.assets.support import BONDS, RATINGS, ROWS, held, reconciled
from tests.support import real, refusal, spec, value, write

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


def table(heading, *ratings):
    return f"{heading},face,coupon,maturity\n" + "".join(f"{r},100,0,{2 + n}\n" for n, r in enumerate(ratings))


def test_withdrawn_ratings_in_the_published_matrix_are_shared_out():
    credit = RATINGS | {"transitions": real("bonds/sp_one_year_1981_2016.csv"), "spreads": None, "recovery": 0}
    bonds = {"holdings": [{"face": 100, "coupon": 0, "maturity": 1, "rating": "Caa2", "spread": 0}]}
    paid = value(assets={"bonds": bonds}, model={"credit": credit}).results["cash_flows"].query("segment == 'assets'")
    assert paid["amount"].sum() == pytest.approx(100 * (1 - 26.78 / 84.61))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("from,A,B,D\nA,90,9,1\nB,5,80,5\n", 'line 3, column "from": the row for "B" adds up to 90.00%'),
        ("from,A,B,D\nA,90,9,1\n", 'can become "B", which has no row'),
        ("from,A,B\nA,90,10\nB,5,95\n", "no column gives default"),
        ("from,A,B,D\nA,90,9,1\nA,5,90,5\n", "has a row already"),
        ("from,A,B,D\nA,90,11,-1\nB,5,90,5\n", "not a probability"),
        ("from,A,BB,D\nA,90,9,1\nBB,5,90,5\n", "lead to BB, with no spread"),
    ],
)
def test_a_bad_matrix(table, words):
    assert words in refusal(model={"credit": RATINGS | {"transitions": write("m.csv", table)}})


def test_a_matrix_in_another_order_and_spelling_is_the_same():
    def figure(transitions):
        sections = {
            "assets": {"bonds": {"holdings": BONDS}},
            "model": {"credit": RATINGS | {"transitions": transitions}},
        }
        return value(**sections, simulation={"paths": 200}, measures=["target_capital"])("target_capital", "es", 0.995)

    table = "Migration, one year\n;Default;WR;B;A\nB;10,0;50;35;5\nA;4;20;12;64\nDefault;100;-;-;-\n"
    assert figure(write("m.csv", table)) == pytest.approx(figure(ROWS))


def test_agencies_own_layouts():
    table = "Five-Year Rates\nFrom/to,Caa,Ca-C,Default\nCaa,80,10,10\n,(1.2),(0.5),(2.0)\nCa-C,10,50,40\n,(1),(1),(1)\n"
    credit = RATINGS | {"transitions": write("m.csv", table), "spreads": {"CCC": 0}, "recovery": 0}
    bonds = {"holdings": [{"face": 100, "coupon": 0, "maturity": 1, "rating": "CC"}]}
    results = value(assets={"bonds": bonds}, model={"credit": credit}).results
    assert results["cash_flows"].query("segment == 'assets'")["amount"].sum() == pytest.approx(60)
    assert "is taken as a matrix for one year" in results.warnings[0]


def test_of_several_ratings_the_second_best_is_taken():
    rows = "face,coupon,maturity,Price,S&P Rating,Moody's Rating,Fitch Rating\n1,0,2,90,AA,A1,BBB\n1,0,2,90,,Ba2,NR\n"
    assert list(reconciled(rows)["rating"]) == ["A+", "BB"]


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
