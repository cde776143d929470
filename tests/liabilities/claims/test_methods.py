"""Each reserving method against the chainladder package."""

import pytest

from tests.liabilities.claims.triangles import WITH_ALL, reserved


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("basis", ["paid", "reported"])
@pytest.mark.parametrize(
    ("keys", "method", "development"),
    [
        ({"recent": 3}, "Chainladder", {"n_periods": 3}),
        ({"exclude": [{"origin": 2019, "development": 2}]}, "Chainladder", {"drop": ("2019", 24)}),
        ({"method": "bornhuetter_ferguson", "expected_loss_ratio": 0.7}, "BornhuetterFerguson", {}),
        ({"method": "benktander", "expected_loss_ratio": 0.7, "recent": 4}, "Benktander", {"n_periods": 4}),
        ({"method": "cape_cod"}, "CapeCod", {}),
    ],
)
def test_each_method_agrees_with_chainladder(peer, basis, keys, method, development):
    cl, triangle = peer
    options = {"BornhuetterFerguson": {"apriori": 0.7}, "Benktander": {"apriori": 0.7, "n_iters": 2}}.get(method, {})
    developed = cl.Development(**development).fit_transform(triangle[basis])
    model = getattr(cl, method)(**options).fit(developed, sample_weight=triangle["premium"].latest_diagonal)
    figures = reserved(**WITH_ALL, reserving=keys | {"basis": basis})
    assert list(figures.results["reserves"]["ultimate"]) == pytest.approx(model.ultimate_.values.ravel())
    assert figures("undiscounted_liability") == pytest.approx(figures.results["reserves"]["reserve"].sum())
