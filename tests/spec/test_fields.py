"""Numbers and dates as people write them, and what the user is told of a figure that is out of range."""

import pytest

import alm_cli
from tests.spec.small_specs import BASE, resolved
from tests.support import Figures, refusal, value, write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_numbers_as_people_write_them(encoding):
    figures = Figures(alm_cli.run(write("a.yaml", "# Rückstellung\n" + BASE, encoding)))
    assert figures("central_estimate", "risk_free") == pytest.approx(1e6)


@pytest.mark.parametrize("written", ["2025-12-31", "31.12.2025", "12/31/2025", "31 Dec 2025", "20251231"])
def test_a_date_that_can_mean_only_one_day(written):
    assert str(resolved(write("a.yaml", f"{BASE}valuation_date:\u00a0{written}")).valuation_date) == "2025-12-31"


@pytest.mark.parametrize(
    ("measures", "expected"),
    [
        ({"stresses": {"up": {"rates": "25%"}}}, "found 25%, but this must be from -20% to 20%."),
        ({"stresses": {"up": {"rates": "2500bp"}}}, "found 2500bp, but this must be from -20% to 20%."),
        ({"pad": {"levels": "995%"}}, "found 995%, but a level lies between 0% and 100%. Write it like 99.5%."),
        ({"stresses": {"up": {"rates": 2}}}, "For 2% write 0.02 or 2%."),
        ({"pad": {"levels": 99.5}}, "For 99.5% write 0.995 or 99.5%."),
    ],
)
def test_only_a_bare_number_is_offered_back_in_percent(measures, expected):
    assert refusal(measures=measures).endswith(expected)


def planned(pattern):
    terms = {"premium": 100, "loss_ratio": 0.7, "coefficient_of_variation": 0, "received": 1, "pattern": pattern}
    return [{"future_business": terms}]


def test_a_pattern_may_not_pay_beyond_the_longest_term():
    assert "200 years" in refusal(liabilities=planned([1 / 201] * 201))
    for pattern in [1 / 200] * 200, [1] + [0] * 300:
        assert value(liabilities=planned(pattern))("undiscounted_liability") == pytest.approx(70)


def test_a_payment_may_not_be_spread_beyond_the_longest_term():
    block = {"cash_flows": [{"time": 150, "amount": 1}], "payment_timing": "start"}
    assert "200 years" in refusal(liabilities=[block | {"spread_over": 60}])
    assert value(liabilities=[block | {"spread_over": 50}])("undiscounted_liability") == pytest.approx(1)


def test_a_guarantee_may_not_run_beyond_the_longest_term():
    policy = {"product": "annuity", "age": 60, "deferment": 30, "guarantee": 180, "benefit": 1}
    mortality = {"rows": [{"age": age, "q": 0.1} for age in range(60, 101)], "close_table": True}
    assert "200 years" in refusal(liabilities=[{"policies": [policy], "mortality": mortality}])
