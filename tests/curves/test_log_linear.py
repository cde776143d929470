import pytest

from tests.support import payments, value


def test_discount_factors_are_log_linear_with_the_last_forward_carried_on():
    curve = [{"term": 0, "DF": 1}, {"term": 1, "DF": 0.9}, {"term": 3, "DF": 0.576}]
    figures = value(curve=curve, liabilities=payments({2: 1, 4: 1}))
    assert figures("central_estimate", "risk_free") == pytest.approx(0.72 + 0.4608)
    assert figures("extrapolated_share") == pytest.approx(0.4608 / (0.72 + 0.4608))
    year_3 = figures.results.curve.set_index("term").loc[3]
    expected = [0.576 ** (-1 / 3) - 1, 0.25, 0.424 / (0.9 + 0.72 + 0.576)]
    assert year_3[["zero_rate", "forward_rate", "par_rate"]].tolist() == pytest.approx(expected)
