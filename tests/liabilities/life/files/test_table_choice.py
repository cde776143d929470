import pytest

from tests.liabilities.life.books import TABLE, TERM, flows, from_file, life
from tests.support import refusal, write


def test_a_table_by_sex_and_one_by_class_that_both_fit_are_refused():
    tables = {"rows": None, "tables": {"male": TABLE, "smoker": TABLE}}
    assert '"male" and "smoker"' in refusal(liabilities=life([TERM | {"sex": "M", "class": "smoker"}], tables))
    assert flows([TERM | {"sex": "M"}]) == flows([TERM])


def test_a_table_for_men_alone_is_not_used_for_women():
    men = from_file(write("m.csv", "age,Male,comment\n60,0.02,smoothed\n61,0.03,raw\n"))
    assert flows([TERM], men) == flows([TERM | {"sex": "M"}], men) == pytest.approx({0: 0, 1: 2, 2: 2.94})
    assert '"F" has no table' in refusal(liabilities=life([TERM | {"sex": "F"}], men))
