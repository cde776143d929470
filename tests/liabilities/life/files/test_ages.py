import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alm_cli.liabilities.life.files.ages import OLDER, YOUNGER, open_end
from tests.liabilities.life.tables import block, outcome, paid
from tests.support import refusal, write


def test_a_mortality_tables_first_age_may_be_open():
    assert outcome(write("t.csv", "age,q\n≤ 86,0.2\n87+,0.3\n"))[0] == pytest.approx(paid([0.2, 0.2, 0.3]))
    assert "rows of their own" in refusal(**block(write("t.csv", "age,q\n85,0.1\n≤ 86,0.2\n87,0.3\n")))


@settings(max_examples=40, derandomize=True)
@given(st.integers(1, 150), st.sampled_from(["", " ", "\u00a0"]), st.text("<>=+ 12and", max_size=8))
def test_an_open_end_is_the_nearest_age_that_its_comparison_admits(age, gap, noise):
    ages = range(200)
    assert open_end(f"<{gap}{age}") == (max(x for x in ages if x < age), YOUNGER)
    assert open_end(f"≤{gap}{age}") == (max(x for x in ages if x <= age), YOUNGER)
    assert open_end(f">{gap}{age}") == (min(x for x in ages if x > age), OLDER)
    assert open_end(f"{age}{gap}+") == (min(x for x in ages if x >= age), OLDER)
    assert open_end(str(age)) is None and open_end(f"{noise}?") is None
