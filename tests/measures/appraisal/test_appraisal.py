import numpy as np
import pytest
from scipy import integrate

from tests.measures.duration.support import FLOWS
from tests.support import payments, value


def test_appraisal_against_quadrature():
    terms = {"discount_rate": 0.1, "asset_return": 0.04, "opportunity_cost": 0.02, "restricted_surplus": 0.5}
    book = payments(FLOWS) + payments({2: -10}, "premiums")
    figures = value(liabilities=book, assets={"market_value": 130}, measures={"appraisal": terms})
    unpaid = integrate.quad(lambda t: sum(a for due, a in FLOWS.items() if due > t) / 1.1**t, 0, 9, points=[1, 4])[0]
    assert figures("appraisal_value", "cash_flow") == pytest.approx(
        130 + 10 / 1.21 - sum(a / 1.1**t for t, a in FLOWS.items())
    )
    assert figures("appraisal_value", "income") == pytest.approx(
        30 + 10 / 1.21 + (np.log(1.04) - np.log(1.02) / 2) * unpaid
    )
    assert figures("appraisal_difference", "unexplained") == pytest.approx(0, abs=1e-10)
