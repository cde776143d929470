"""The currency of a country that writes decimal points settles a lone comma."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import flat, refusal, value, write


def flows(cell, time="1"):
    return {"curve": flat(0), "liabilities": [{"cash_flows": write("f.csv", f"time;amount\n{time};{cell}\n")}]}


@settings(max_examples=10)
@given(
    st.integers(1000, 999_999),
    st.sampled_from([("£{}", 1), ("${}", 1), ("-£{}", -1), ("(£{})", -1), ("GBP {}", 1), ("{} USD", 1), ("A$-{}", -1)]),
)
def test_the_comma_marks_thousands(amount, spelling):
    pattern, sign = spelling
    assert value(**flows(pattern.format(f"{amount:,}")))("undiscounted_liability") == sign * amount


@pytest.mark.parametrize("cell", ["€100,000", "€100.000", "R$100,000", "100,000 $", "$100.000", "CHF 100,000"])
def test_other_signs_settle_nothing(cell):
    assert "could be 100000 or 100" in refusal(**flows(cell))


def test_a_sign_that_the_other_columns_contradict_settles_nothing():
    assert "could be 100000 or 100" in refusal(**flows("£100,000", time="1,5"))
