"""Transition matrices, as the agencies publish them."""

import pytest

from tests.assets.support import BONDS, RATINGS, ROWS
from tests.support import real, refusal, value, write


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
