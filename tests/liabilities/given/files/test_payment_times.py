"""The times of payments."""

from tests.support import refusal, write


def test_periods_across_beside_a_column_of_amounts_are_a_question():
    flows = write("f.csv", "line,1Y,2Y,amount\nMotor,5,6,7\n")
    assert "none for their times" in refusal(liabilities=[{"cash_flows": flows}])
