"""Operational risk, against direct sums."""

from math import sqrt

import pytest

from tests.measures.solvency.support import MOTOR, charges, formula
from tests.support import flat, payments, value


@pytest.mark.parametrize(("premium", "wanted"), [(500, 0.03 * 1000), (1500, 0.03 * 1500)])
def test_operational_risk_is_on_the_larger_of_gross_premiums_and_gross_provisions(premium, wanted):
    block = payments({1: 1000})[0] | {"reinsurance": {"quota_share": 0.4}}
    found = charges(
        value(curve=flat(0), liabilities=[block], measures=formula(segments=MOTOR, premiums={"claims": premium}))
    )
    on_premium, on_reserve = 0.6 * premium * 0.1 * 0.8, 0.6 * 1000 * 0.09
    assert found["non_life"] == pytest.approx(3 * sqrt(on_premium**2 + on_premium * on_reserve + on_reserve**2))
    assert found["operational"] == pytest.approx(wanted)


def test_operational_risk_is_at_most_three_tenths_of_the_basic_scr():
    block = payments({1: 1000})[0] | {"reinsurance": {"quota_share": 0.9}}
    found = charges(value(curve=flat(0), liabilities=[block], measures=formula(segments=MOTOR)))
    assert found["operational"] == pytest.approx(0.3 * 3 * 0.09 * 100)
