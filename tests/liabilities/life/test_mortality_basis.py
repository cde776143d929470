import pytest

from tests.liabilities.life.books import flows


def test_improvement_runs_from_the_valuation_date_or_the_middle_of_the_base_year():
    policy = {"product": "term", "age": 60, "term": 2, "benefit": 100}
    assert flows([policy], {"improvement": 0.1}) == pytest.approx({0: 0, 1: 2, 2: 100 * 0.98 * 0.027})
    assert flows([policy], {"improvement": 0.1, "base_year": 2023})[1] == pytest.approx(2 * 0.9**2.5, rel=1e-4)
