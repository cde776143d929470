"""Simulations whose numbers have gaps, as in a catastrophe model's year loss table."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alm_cli.liabilities.given.files.simulation_count import simulation_numbers
from tests.support import refusal, value, write


def mean_and_warnings(content, **options):
    figures = value(liabilities=[{"simulated_cash_flows": {"file": write("s.csv", content)} | options}])
    return figures("undiscounted_liability"), [text for text in figures.results.warnings if "skip" in text]


@pytest.mark.parametrize(
    "content",
    [
        "simulation,time,amount\n2,1,10\n7,1,15\n7,2,5\n9,1,30\n",
        "trial,time,amount\nYear 002,1,10\nYear 007,1,20\nYear 009,1,30\n",
        "simulation,time,amount\n2,1,10\n3,1,20\n4,1,30\n",
        "simulation,1,2\n2,10,0\n7,15,5\n9,0,30\n",
    ],
)
def test_gaps_are_pointed_out_and_both_cures_work(content):
    mean, (warning,) = mean_and_warnings(content)
    assert mean == 20 and "simulations: NUMBER" in warning and "simulations: listed" in warning
    assert mean_and_warnings(content, simulations=10) == (pytest.approx(6), [])
    assert mean_and_warnings(content, simulations="listed") == (20, [])


@pytest.mark.parametrize("labels", [(1, 2), (1, 0), (1001, 1002), ("low", "high"), ("1.1", "1.3")])
def test_a_whole_set_gets_no_warning(labels):
    assert mean_and_warnings("simulation,time,amount\n{},1,10\n{},1,30\n".format(*labels)) == (20, [])


def test_fewer_simulations_than_the_table_shows_are_refused():
    rows = [{"simulation": number, "time": 1, "amount": 1} for number in (1, 50)]
    assert "from 1 to 50" in refusal(liabilities=[{"simulated_cash_flows": {"rows": rows, "simulations": 10}}])


@pytest.mark.parametrize(
    "content", ["simulation,time,amount\n-1,1,400\n2,1,100\n7,1,300\n", "simulation,1,2\n-1,400,0\n2,100,0\n7,300,0\n"]
)
def test_a_negative_number_may_be_a_statistic(content):
    flows = {"file": write("s.csv", content)}
    cure = 'exclude: {"simulation": ["-1"]}'
    assert cure in refusal(liabilities=[{"simulated_cash_flows": flows | {"simulations": 10}}])
    assert cure in "".join(value(liabilities=[{"simulated_cash_flows": flows}]).results.warnings)
    assert mean_and_warnings(content, simulations=10, exclude={"simulation": ["-1"]}) == (pytest.approx(40), [])


@settings(max_examples=40, derandomize=True)
@given(st.sets(st.integers(0, 10**7), min_size=1), st.sampled_from(["{}", "{:,}", "{}.0", "sim_{:08}", "{} (base)"]))
def test_numbers_are_found_however_they_are_written(numbers, style):
    assert simulation_numbers([style.format(number) for number in numbers]) == sorted(numbers)
