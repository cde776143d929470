from tests.curves.support import RATES, TERMS, table
from tests.support import value


def test_a_poor_fit_is_warned_of():
    rates = RATES + 0.01 * (TERMS == 7)
    assert "misses the quote for 7 years" in value(curve=table(rates=rates, fit="nelson_siegel")).results.warnings[0]
