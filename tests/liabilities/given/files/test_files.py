"""Files of cash flows that are well formed and do not mean what they seem to."""

from tests.loaders.small_tables import sections
from tests.support import value


def test_a_last_period_that_is_open_ended_is_warned_of():
    figures = value(**sections("cash_flows", "Year,Amount\n2026,1\n2027+,2", payment_timing="end"))
    assert "paid in its first period" in figures.results.warnings[0]
