"""Separators."""

from tests.support import refusal, write


def test_a_separator_that_splits_nothing_is_named():
    table = {"file": write("f.csv", "time,amount\n1,100\n"), "separator": "space"}
    assert "separator: spaces do not split" in refusal(liabilities=[{"cash_flows": table}])
