"""Unexpired risk and next year's business."""

from math import exp, log1p, sqrt

import numpy as np
import pytest
from scipy.stats import norm

from tests.liabilities.claims.triangles import PAID, reserved
from tests.support import refusal


def test_next_years_business():
    terms = {"premium": 100, "loss_ratio": 0.7, "coefficient_of_variation": 0.1, "received": 0.25, "expense_ratio": 0.2}
    figures = reserved({"pad": {"levels": 0.9}}, future_business=terms | {"pattern": [0.6, 0.4]})
    assert figures("central_estimate", "risk_free") == pytest.approx(70 - 60)
    figures.assert_near(70 * exp(norm.ppf(0.9) * sqrt(log1p(0.01))) / sqrt(1.01) - 60, "required_assets", "total", 0.9)
    flows = reserved(future_business=terms | {"pattern_of": PAID, "received": 1}).results["cash_flows"]
    assert flows["amount"].tolist() == pytest.approx(70 * np.diff([0, 1, 320 / 220, 1.6]) / 1.6)
    assert "sums to 1.6" in refusal(liabilities=[{"future_business": terms | {"pattern": [0.6, 1]}}])
