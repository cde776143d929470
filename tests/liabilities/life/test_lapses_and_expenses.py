"""The growth of expenses."""

import pytest

from tests.support import flat, value


@pytest.mark.parametrize(("own", "growth"), [({}, 1.02), ({"inflation": 0}, 1), ({"inflation": 0.05}, 1.05)])
def test_expenses_of_an_indexed_block_grow_at_their_own_rate_even_if_that_is_nil(own, growth):
    block = {
        "policies": [{"product": "term", "age": 60, "term": 3, "benefit": 1000}],
        "mortality": [{"age": age, "q": 0.01} for age in range(60, 64)],
        "indexation": "inflation",
    }

    def central_estimate(**keys):
        return value(curve=flat(0), inflation=0.02, liabilities=[block | keys])("central_estimate", "risk_free")

    expenses = central_estimate(expenses={"per_policy": 100, **own}) - central_estimate()
    assert expenses == pytest.approx(sum(100 * (0.99 * growth) ** year for year in range(3)))
