import pytest

from tests.measures.solvency.support import NO_RISK, formula
from tests.support import flat, value


@pytest.mark.parametrize(("regime", "is_idle"), [(2016, True), (2027, False)])
def test_cover_that_is_stated_before_it_counts_is_remarked_on(regime, is_idle):
    found = value(measures=formula(regime, **NO_RISK, non_proportional_cover="claims"))
    assert any("no effect until 30 January 2027" in warning for warning in found.results.warnings) is is_idle


@pytest.mark.parametrize(
    "premiums", [{"book": 1001}, {"book": 1000, "a": 1}, {"a": 1, "book": 1000}, {"book": 1000, "b": 1}]
)
def test_no_premium_is_lost_when_a_table_and_one_of_its_blocks_each_have_one(premiums):
    book = {"name": "book", "cash_flows": [{"block": name, "time": 1, "amount": 100} for name in "ab"]}
    measures = formula(2016, segments={"book": "motor_liability"}, premiums=premiums)
    found = value(curve=flat(0), liabilities=[book], measures=measures)
    premium_risk, reserve_risk = 0.8 * 0.1 * 1001, 0.09 * 200
    expected = 3 * (premium_risk**2 + premium_risk * reserve_risk + reserve_risk**2) ** 0.5
    assert found("capital_requirement", "standard_formula", segment="non_life") == pytest.approx(expected)
